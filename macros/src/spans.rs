//! Where generated code seems to stand, which decides what a compile error points at.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

/// A span whose errors point at the user's code, and whose variables the user's code cannot see.
pub fn at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// The path of the module that expansions call.
pub fn private(span: Span) -> TokenStream {
    quote_spanned!(span=> ::mint_wasi::__private)
}
