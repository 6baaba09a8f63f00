//! The `runtime` feature.

mod allocator;
#[cfg(not(feature = "std"))]
mod bare;
#[cfg(feature = "std")]
mod malloc;
