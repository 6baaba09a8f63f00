//! Our entry, with 1000 numbered routes.

include!(concat!(env!("OUT_DIR"), "/app.rs"));
