//! The chain of calls that finds the rules inside a type. The library's `bind::search` explains it.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use crate::private;

/// The plans that the search `start` finds, if it needs to look at no more than `steps` types.
/// The compiler shows a warning about a gap at `span`, unless that is inside a derive.
pub fn plans(start: &TokenStream, steps: usize, span: Span) -> TokenStream {
    let mint = private(crate::at(span));
    let steps = std::iter::repeat_n(quote_spanned!(span=> .step()), steps);
    let finish = quote_spanned!(span=> .finish());
    quote_spanned!(crate::at(span)=> #mint::search::found(|| #start #(#steps)* #finish))
}

/// A tuple of the type and the plan of each argument. `probes` is the tuple of their probes.
pub fn arguments(probes: &TokenStream, handler: Span) -> TokenStream {
    /// The eight arguments share these, and one that is absent takes one.
    const STEPS: usize = 48;
    let span = crate::at(handler);
    let mint = private(span);
    let start = quote_spanned!(span=> #mint::planned::search_arguments(&#probes));
    let plans = plans(&start, STEPS, handler);
    quote_spanned!(span=> #mint::planned::arguments(&#probes, #plans))
}

/// Calls `rules`, `demanded_rules` or `constraints` on a type with its plan. There is one `&` more
/// than the top rank has.
pub fn ask(planned: &TokenStream, method: &str, span: Span) -> TokenStream {
    let method = syn::Ident::new(method, span);
    quote_spanned!(span=> (&&&&#planned).#method())
}
