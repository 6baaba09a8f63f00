//! The lines that serve the OpenAPI document and its page, and what middleware adds to it.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use super::ast::{Route, Table, Target};
use super::listing::path_template;
use crate::{at, private};

/// The arm of `openapi = "…";`.
pub fn arm(route: &Route, table: &Table) -> TokenStream {
    let span = at(route.literal.span());
    let (mint, outside) = (private(span), outside(table, span));
    quote_spanned!(span=> #mint::with_openapi! {
        { #mint::openapi::document(visit, __MINT_LISTING, #outside) }
        { ::core::compile_error!("`openapi = …` needs the feature `openapi` of mint-wasi: add it in Cargo.toml") }
    })
}

/// The arm of `docs = "…";`.
pub fn page_arm(route: &Route, table: &Table) -> TokenStream {
    let span = at(route.literal.span());
    if !cfg!(feature = "docs") {
        return quote_spanned!(span=> ::core::compile_error!("`docs = …` needs the feature `docs` of mint-wasi: add it in Cargo.toml"));
    }
    let (mint, outside) = (private(span), outside(table, span));
    let document = table.routes.iter().find(|other| matches!(other.target, Target::Document));
    let url = document.map_or(String::new(), |document| {
        format!(".{}{}", "/..".repeat(route.pattern.segments.len() - 1), path_template(document))
    });
    quote_spanned!(span=> #mint::openapi::page(visit, __MINT_LISTING, #outside, #url))
}

/// Whether an arm serves a document that the table's own middleware must be seen in.
fn needs_outside(table: &Table) -> bool {
    let serves = |route: &Route| matches!(route.target, Target::Document | Target::Page);
    !table.wraps.is_empty() && table.routes.iter().any(serves)
}

fn outside(table: &Table, span: Span) -> TokenStream {
    if needs_outside(table) {
        quote_spanned!(span=> ::core::option::Option::Some(&outside))
    } else {
        quote_spanned!(span=> ::core::option::Option::None)
    }
}

/// `expression`, which is `table` with its middleware, where its arms can reach it.
pub fn with_outside(table: &Table, expression: TokenStream) -> TokenStream {
    if !needs_outside(table) {
        return expression;
    }
    let span = Span::mixed_site();
    let mint = private(span);
    quote_spanned!(span=> {
        #mint::with_openapi! { { #[allow(unused_variables)] let (outside, holder) = #mint::openapi::Outside::pair(); } {} }
        let table = #expression;
        #mint::with_openapi! { { holder.hold(table) } { table } }
    })
}

/// `wrapped`, with what its middleware says of itself. `value` gives the middleware, and `function`
/// makes a function of the variable `value`. A `kept` value is at hand, and any other is made only
/// when the document is.
pub fn behind(
    wrapped: &TokenStream,
    value: &TokenStream,
    function: &TokenStream,
    kept: bool,
    span: Span,
) -> TokenStream {
    let mint = private(span);
    let (keep, value) = if kept {
        (
            quote_spanned!(span=> let own = #value;),
            quote_spanned!(span=> ::core::clone::Clone::clone(&own)),
        )
    } else {
        (TokenStream::new(), value.clone())
    };
    quote_spanned!(span=> {
        #mint::with_openapi! { { #keep } {} }
        let table = #wrapped;
        #mint::with_openapi! {
            {
                #mint::openapi::behind(move |operations| {
                    let value = #value;
                    (&&#mint::probe(&value)).describe_middleware(&value, operations);
                    // A generic function has no type until it is used as middleware.
                    let _ = #function;
                }, table)
            }
            { table }
        }
    })
}
