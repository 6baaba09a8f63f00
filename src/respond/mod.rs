//! From a handler's return value to a response.

mod cookie;
mod draft;
pub(crate) mod envelope;
mod finish;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod handled;
mod html;
pub(crate) mod json;
mod outcome;
mod redirect;
mod reply;
mod responder;
pub mod sse;
mod success;
mod writer;

pub use cookie::{SameSite, SetCookie};
pub use draft::Draft;
pub(crate) use finish::Finish;
pub use html::{Html, escape_html};
pub use outcome::{Answer, Running};
pub use redirect::Redirect;
pub use reply::Reply;
pub use responder::Responder;
pub use success::{Accepted, Created, NoContent};
pub use writer::ResponseWriter;
