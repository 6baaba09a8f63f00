//! The questions that the document asks of a handler's types. See [`crate::bind`] for the technique.

mod arguments;
mod returns;
mod schemas;

pub use returns::Layers;

/// Only the methods, without the names.
pub mod methods {
    pub use super::arguments::{
        IsFunction as _, IsTable as _, KnownInput as _, OwnInput as _, UnfitInput as _,
    };
    #[cfg(feature = "std")]
    pub use super::returns::Streamed as _;
    pub use super::returns::{
        AnyReply as _, Awaits as _, Delegated as _, ForcedJson as _, JsonReply as _,
        KnownReply as _, Layered as _, OpenReply as _, OwnErr as _, PipedErr as _,
        StatusOwnErr as _, Unlayered as _, Yields as _,
    };
    pub use super::schemas::{HasSchema as _, IsOption as _, NoOption as _, NoSchema as _};
}
