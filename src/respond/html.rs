use alloc::string::String;

use super::Responder;
use crate::error::Error;
use crate::message::{Body, Request, Response};

/// A reply of type `text/html`. Pass a user's text through [`escape_html`] first.
///
/// ```
/// use mint_wasi::{Html, Path, escape_html};
///
/// fn greet(Path(name): Path<String>) -> Html<String> {
///     Html(format!("<h1>Hello, {}</h1>", escape_html(&name)))
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Html<T = String>(pub T);

impl<T: Into<Body>> Responder for Html<T> {
    fn respond(self, _request: &Request) -> Result<Response, Error> {
        Ok(Response::typed("text/html; charset=utf-8", self.0.into()))
    }
}

/// `text`, made safe between tags and inside a quoted attribute. That does not make it safe in a
/// script, in a style, or as a whole URL.
///
/// ```
/// assert_eq!(mint_wasi::escape_html("<b a='1'>"), "&lt;b a=&#39;1&#39;&gt;");
/// ```
pub fn escape_html(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            _ => escaped.push(character),
        }
    }
    escaped
}
