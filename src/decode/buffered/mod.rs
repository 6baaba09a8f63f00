//! Values that serde buffers: those under `flatten`, and in an enum with a `tag` or with none.
//!
//! serde copies such a value before it knows the type, and fills the type from its copy. No reader
//! sees that happen, so an error comes without a place, and under a flattened `Option` it does not
//! come at all. [`heard`] catches such errors, and an [`Inquiry`] finds their place and what was lost.

mod buffer;
pub(super) mod heard;
mod inquiry;
mod loss;
mod narrow;

pub(super) use buffer::{Buffer, Edit, FEW, ODD_KEY, Reading};
pub(super) use inquiry::Inquiry;
pub(super) use narrow::{Narrowed, narrow};
