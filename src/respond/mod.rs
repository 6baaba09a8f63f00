//! From a handler's return value to a response.

mod cookie;
pub(crate) mod envelope;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod handled;
mod html;
pub(crate) mod json;
mod outcome;
mod redirect;
mod reply;
mod responder;
mod running;
pub mod sse;
mod success;
mod writer;

pub use cookie::{SameSite, SetCookie};
pub use html::{Html, escape_html};
pub(crate) use outcome::Finish;
pub use outcome::{Answer, Draft};
pub use redirect::Redirect;
pub use reply::Reply;
pub use responder::Responder;
pub use running::Running;
pub use success::{Accepted, Created, NoContent};
pub use writer::ResponseWriter;
