//! Where hosts and HTTP's fine print matter, with the app in `guests/protocol`.

mod client;
mod deaths;
mod fetch;
mod framing;
mod gzip;
mod scene;
#[allow(dead_code)]
#[path = "../host/upstream.rs"]
mod upstream;
