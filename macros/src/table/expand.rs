//! A table as an expression of type `impl Handler`.

use std::collections::HashMap;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Expr;
use syn::spanned::Spanned;

use super::ast::{Route, Table, Target};
use super::{arm, closure, document, listing, state, tree};
use crate::{at, private};

/// Whether the table's expressions can name local variables.
#[derive(Clone, Copy, PartialEq)]
pub enum Captures {
    /// They can, in `routes!`. Each is evaluated once, when the table is made, and cloned for each
    /// request.
    Possible,
    /// They cannot, in `h!`. Each is evaluated only when a request reaches it.
    Impossible,
}

/// The statements that make a table's values.
struct Bindings {
    captures: Captures,
    statements: Vec<TokenStream>,
}

impl Bindings {
    /// Returns an expression that yields `value` for one request. If captures are possible, `value`
    /// is first stored in a variable, `keep` writes the code that makes it cloneable, and the
    /// expression is a clone of that variable.
    fn each_request(
        &mut self,
        value: TokenStream,
        keep: impl FnOnce(&TokenStream) -> TokenStream,
        span: Span,
    ) -> TokenStream {
        if self.captures == Captures::Impossible {
            return value;
        }
        let name = format_ident!("kept{}", self.statements.len(), span = span).into_token_stream();
        let kept = keep(&name);
        self.statements.push(quote_spanned!(span=> let #name = #value; let #name = #kept;));
        quote_spanned!(span=> ::core::clone::Clone::clone(&#name))
    }
}

/// A table that sends every request to the first of `arms`.
pub fn single(arms: &TokenStream) -> TokenStream {
    let mint = private(Span::mixed_site());
    quote!(#mint::Table::<_, false>::new(&#mint::Patterns { trees: &[], methods: &[] }, #arms))
}

/// Expands a table into a `Table` of constant routing trees and a closure with a `match` arm for
/// each handler, and puts the table's middleware and state around it.
pub fn table(table: &Table, captures: Captures) -> TokenStream {
    let span = Span::mixed_site();
    let mint = private(span);
    let mut bindings = Bindings { captures, statements: Vec::new() };
    let (arm_of, groups) = group(&table.routes);
    let arms =
        groups.iter().map(|route| route_arm(route, table, &mut bindings)).collect::<Vec<_>>();
    let numbers = 0..arms.len();
    let arms = quote_spanned!(span=> move |arm, visit| match arm { #(#numbers => { #arms })* _ => { let _ = visit; ::core::option::Option::None } });

    let mut expression = if table.single {
        single(&arms)
    } else {
        let trees = tree::expand(&table.routes, &arm_of);
        quote!(#mint::Table::<_, true>::new(#trees, #arms))
    };
    let listing = listing::expand(table, &arm_of);
    expression = quote_spanned!(span=> {
        let table = #expression;
        #mint::with_openapi! {
            { table.described(|arms, walk| #mint::openapi::describe(arms, walk, __MINT_LISTING)) }
            { table }
        }
    });
    for middleware in table.wraps.iter().rev() {
        expression = wrap(&expression, middleware, &mut bindings);
    }
    let expression = state::around(&table.states, expression);
    let states = state::lines(&table.states, captures == Captures::Impossible);
    let config = table.config.iter().map(|config| {
        quote_spanned!(at(config.span())=> #mint::initialize_once({ static SITE: u8 = 0; &SITE }, || #config);)
    });
    let expression = document::with_outside(table, expression);
    let statements = bindings.statements;
    quote_spanned!(span=> {
        #[allow(unused_imports)]
        use #mint::probes::*;
        #mint::with_openapi! { { const __MINT_LISTING: &#mint::openapi::Listing = &#listing; } {} }
        #(#config)*
        #(#statements)*
        #states
        #expression
    })
}

/// The arm of each route, and for each arm its route with the fewest wildcards. Routes that name
/// the same function share an arm, and so their code.
fn group(routes: &[Route]) -> (Vec<usize>, Vec<&Route>) {
    let (mut groups, mut by_name) = (Vec::<&Route>::new(), HashMap::new());
    let arm_of = routes.iter().map(|route| {
        let arm = match &route.target {
            Target::Handler(Expr::Path(path)) => {
                *by_name.entry(path.to_token_stream().to_string()).or_insert(groups.len())
            }
            _ => groups.len(),
        };
        match groups.get_mut(arm) {
            Some(other)
                if route.pattern.wildcards().count() < other.pattern.wildcards().count() =>
            {
                *other = route
            }
            Some(_) => {}
            None => groups.push(route),
        }
        arm
    });
    (arm_of.collect(), groups)
}

fn route_arm(route: &Route, table: &Table, bindings: &mut Bindings) -> TokenStream {
    match &route.target {
        Target::Handler(handler) => {
            let span = at(handler.span());
            let mint = private(span);
            let keep =
                |name: &TokenStream| quote_spanned!(span=> (&&#mint::probe(&#name)).keep(#name));
            let value = bindings.each_request(handler.to_token_stream(), keep, span);
            arm::handler(handler, &value, (!table.single).then_some(route))
        }
        Target::Mount(table) => {
            let span = at(table.span());
            let mint = private(span);
            let keep = |name: &TokenStream| quote_spanned!(span=> #mint::share(#name));
            arm::mount(&bindings.each_request(table.to_token_stream(), keep, span), span)
        }
        Target::Document => document::arm(route, table),
        Target::Page => document::page_arm(route, table),
    }
}

/// Middleware runs as a handler whose one argument is the request.
fn wrap(inner: &TokenStream, middleware: &Expr, bindings: &mut Bindings) -> TokenStream {
    let span = at(middleware.span());
    let mint = private(span);
    let run = arm::run(&[], span);
    let wrapped = |middleware: &TokenStream| {
        quote_spanned!(span=> #mint::wrap(#inner, move |request, next| {
            let middleware = #middleware;
            let handler = move |request: ::mint_wasi::Request| middleware(request, next);
            #run
        }))
    };
    if closure::may_end_in_one(middleware) {
        // A closure's arguments get their types only where it stands right inside this call.
        let function = quote_spanned!(span=> #mint::middleware(#middleware));
        return wrapped(&bindings.each_request(function, Clone::clone, span));
    }
    let keep =
        |name: &TokenStream| quote_spanned!(span=> (&&#mint::probe(&#name)).keep_middleware(#name));
    let value = bindings.each_request(middleware.to_token_stream(), keep, span);
    // With the user's own span, an error about this value does not speak of the macro.
    let name = format_ident!("__mint_middleware", span = middleware.span());
    let function = quote_spanned!(span=> {
        let #name = (&&#mint::probe(&value)).middleware_function(value);
        #mint::middleware(#name)
    });
    let wrapped = wrapped(&quote_spanned!(span=> { let value = #value; #function }));
    document::behind(&wrapped, &value, &function, bindings.captures == Captures::Possible, span)
}
