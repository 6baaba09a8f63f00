//! Values by key, in whatever the host has. The back ends are in `host::store`.

mod handle;
mod keys;

pub use handle::Store;
pub use keys::Keys;
