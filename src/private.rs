//! What the macros expand to. None of it is API: it changes with `mint-wasi-macros`, in step.

pub use crate::bind::{Call, Rules, arguments, middleware, probe, run, run_handler, takes};
pub use crate::bind::{fields, planned, search};
pub use crate::config::initialize_once;
pub use crate::error::declared;
pub use crate::files::{EmbeddedFile, embedded_table};
#[cfg(target_family = "wasm")]
pub use crate::host::bindings;
pub use crate::message::Wildcard;
pub use crate::respond::Draft;
pub use crate::route::{Host, Node, Patterns, Route, Table, Tree, Visit, wrap};
#[cfg(target_family = "wasm")]
pub use crate::serve::serve;
pub use crate::state::{check as state_check, line as state_line};
pub use crate::validate::{Report, plan, ranges, rules};
pub use crate::{__export as export, __openapi as with_openapi};
#[cfg(feature = "openapi")]
pub use crate::{openapi::table as openapi, validate::Constraints};

/// The traits whose methods an expansion calls on a probe. They come without their names, which
/// would hide the user's own.
pub mod probes {
    #[cfg(feature = "std")]
    pub use crate::bind::returns::AsReader as _;
    pub use crate::bind::returns::{AcceptedLayer as _, CreatedLayer as _};
    pub use crate::bind::returns::{
        AsHandler as _, AsJson as _, AsLiteralArray as _, AsNumbers as _, AsResponder as _,
        Awaited as _, ClonedFunction as _, Immediate as _, LocalErr as _, NoLayer as _,
        OptionLayer as _, PlainErr as _, ReplyLayer as _, RespondingErr as _, SendErr as _,
        SharedTable as _, UnfitErr as _,
    };
    pub use crate::bind::rules::{
        MissingRules as _, NoRules as _, OwnRules as _, PlannedRules as _,
    };
    pub use crate::bind::takes::{TakesNothing as _, TakesSomething as _};
    pub use crate::bind::{fields::methods::*, returns::with_status::*, search::InScope as _};
    pub use crate::middleware::bind::{WrapsWithFunction as _, WrapsWithValue as _};
    #[cfg(feature = "openapi")]
    pub use crate::openapi::probes::methods::*;
    pub use crate::state::check::{NeedsNoState as _, NeedsState as _};
    pub use crate::state::line::{
        GivesError as _, GivesMessage as _, GivesPlain as _, GivesValue as _, IsFunction as _,
        IsValue as _,
    };
}

/// Picks the first of two expansions with the `openapi` feature, and the second without it.
#[cfg(feature = "openapi")]
#[doc(hidden)]
#[macro_export]
macro_rules! __openapi {
    ({ $($with:tt)* } { $($without:tt)* }) => { $($with)* };
}

/// Picks the first of two expansions with the `openapi` feature, and the second without it.
#[cfg(not(feature = "openapi"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __openapi {
    ({ $($with:tt)* } { $($without:tt)* }) => { $($without)* };
}

/// A `routes!` table's handle on a mounted one.
pub fn share(table: impl crate::Handler) -> crate::Next {
    crate::Next::new(table)
}
