//! The code that starts one handler. `visit` is in scope, and the value is an `Option<Running>`.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Index};

use super::ast::Route;
use crate::{at, private, search};

const MAX_ARGUMENTS: usize = 8;
/// How many of `Result`, `Option` and `Reply` may stand around a return value.
const MAX_LAYERS: usize = 4;

/// `value` evaluates to `handler`. Without a route, it takes every request.
pub fn handler(handler: &Expr, value: &TokenStream, route: Option<&Route>) -> TokenStream {
    let span = at(handler.span());
    let mint = private(span);
    let arity = if let Expr::Closure(closure) = handler {
        closure.inputs.len().min(MAX_ARGUMENTS)
    } else {
        MAX_ARGUMENTS
    };
    let probes: Vec<_> = (0..arity as u32)
        .map(|index| Index { index, span })
        .map(|index| quote_spanned!(span=> probes.#index))
        .collect();
    let planned = search::arguments(&quote_spanned!(span=> probes), handler.span());
    let plans: Vec<_> = (0..arity as u32)
        .map(|index| Index { index, span })
        .map(|index| quote_spanned!(span=> planned.#index))
        .collect();
    let constraints = plans.iter().map(|plan| search::ask(plan, "constraints", span));
    let wildcards = route.map_or(0, |route| route.pattern.wildcards().count());
    let enough_wildcards =
        (arity > wildcards).then(|| enough_wildcards(handler, route, wildcards, span));
    let layers = std::iter::repeat_n(
        quote_spanned!(span=> let output = (&&&&output).layer(walk, &mut layers);),
        MAX_LAYERS,
    );
    let function = matches!(handler, Expr::Path(_))
        .then(|| quote_spanned!(span=> #mint::openapi::function(&handler, walk);));
    let request = request(
        &quote_spanned!(span=>
            let walk = #mint::openapi::walk(walk)?;
            let mut layers = <#mint::openapi::Layers as ::core::default::Default>::default();
            (&&#mint::probe(&handler)).list(&handler, walk);
            #function
            #({
                let (input, value) = (&&&#probes).input();
                input.add(walk, &mut layers, (&&value).schema(), #constraints);
            })*
            let output = (&&#mint::openapi::output(&handler)).awaited();
            #(#layers)*
            layers.finish(walk, (&&&&&&&output).output());
        ),
        span,
    );
    let run = run(&plans, span);
    let states_are_given = super::state::are_given(&probes, span);
    quote_spanned!(span=>
        let handler = #value;
        #[allow(unused_variables)]
        let probes = #mint::arguments(&handler);
        #[allow(unused_variables)]
        let planned = #planned;
        let tally = #mint::takes::NONE_TAKEN #(.and((&&#probes).takes()))*;
        #mint::takes::one_body(tally.1);
        #enough_wildcards
        #states_are_given
        let request = #request;
        ::core::option::Option::Some(#run)
    )
}

/// Starts `handler` on `request`. Each call has one `&` more than the top rank that answers it.
pub fn run(plans: &[TokenStream], span: Span) -> TokenStream {
    let mint = private(span);
    let none = || quote_spanned!(span=> ::core::option::Option::None);
    let rules = (0..MAX_ARGUMENTS)
        .map(|index| plans.get(index).map_or_else(none, |plan| search::ask(plan, "rules", span)));
    let peel = quote_spanned!(span=> let value = (&&&&&&#mint::probe(&value)).peel(value, draft)?;);
    let layers = std::iter::repeat_n(peel, MAX_LAYERS);
    quote_spanned!(span=> #mint::run(
        request,
        handler,
        move || (#(#rules,)*),
        |value| (&&#mint::probe(&value)).settle(value),
        |value, draft| {
            #(#layers)*
            ::core::result::Result::Ok((&&&&&&#mint::probe(&value)).answer(value, draft))
        },
    ))
}

/// A trait of the route's own, so that the compiler's message can name the route.
fn enough_wildcards(
    handler: &Expr,
    route: Option<&Route>,
    wildcards: usize,
    span: Span,
) -> TokenStream {
    let mint = private(span);
    let name = match handler {
        Expr::Path(path) => format!("`{}`", path.to_token_stream().to_string().replace(' ', "")),
        _ => "its handler".into(),
    };
    let subject = route.map_or("a handler with no pattern".into(), Route::shown);
    let plural = if wildcards == 1 { "" } else { "s" };
    let start = format!("{subject} has {wildcards} wildcard{plural}, but {name} takes")
        .replace('{', "{{")
        .replace('}', "}}");
    let message =
        start + if wildcards == 0 { " `Path` arguments ({N})" } else { " {N} `Path` arguments" };
    // With only one impl, inference would pick it and report a mismatch of types.
    let fitting = (0..=wildcards).chain([MAX_ARGUMENTS + 1]);
    quote_spanned!(span=> {
        #[diagnostic::on_unimplemented(message = #message, label = "each `Path` needs a `{{wildcard}}` in the pattern, in braces")]
        trait EnoughWildcards<const N: usize> {}
        #(#[diagnostic::do_not_recommend] impl EnoughWildcards<#fitting> for () {})*
        fn check<const N: usize>(_: #mint::takes::Count<N>) where (): EnoughWildcards<N> {}
        check(tally.0);
    })
}

/// The request of a visit. A visit for the OpenAPI document runs `describe`, and ends there.
fn request(describe: &TokenStream, span: Span) -> TokenStream {
    let mint = private(span);
    let serve = quote_spanned!(span=> #mint::Visit::Serve(request, _) => request,);
    quote_spanned!(span=> #mint::with_openapi! {
        { match visit { #serve #mint::Visit::Describe(walk) => { #describe return ::core::option::Option::None; } } }
        { match visit { #serve } }
    })
}

pub fn mount(table: &TokenStream, span: Span) -> TokenStream {
    let mint = private(span);
    let request =
        request(&quote_spanned!(span=> ::mint_wasi::Handler::describe(&table, walk);), span);
    quote_spanned!(span=>
        let table = #table;
        let request = #request;
        ::core::option::Option::Some(#mint::run_handler(request, table))
    )
}
