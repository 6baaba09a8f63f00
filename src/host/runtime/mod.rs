//! The `runtime` feature.

mod allocator;
#[cfg(not(feature = "std"))]
mod bare;
#[cfg(feature = "std")]
mod malloc;

#[cfg(not(feature = "p3"))]
pub(super) use allocator::touch_heap;
