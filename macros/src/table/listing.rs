//! What the OpenAPI document needs of the table's own text.

use percent_encoding::{AsciiSet, CONTROLS, percent_encode};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Expr;
use syn::ext::IdentExt;

use super::ast::{Route, Target};
use super::pattern::Segment;

const IN_SEGMENT: &AsciiSet =
    &CONTROLS.add(b' ').add(b'#').add(b'%').add(b'/').add(b'?').add(b'{').add(b'}');

/// A `Listing`. `arms` has the arm of each route.
pub fn expand(routes: &[Route], arms: &[usize]) -> TokenStream {
    let entries = routes
        .iter()
        .zip(arms)
        .filter(|(route, _)| !matches!(route.target, Target::Document))
        .map(|(route, arm)| entry(route, *arm));
    quote!(::mint_wasi::__private::openapi::Listing {
        title: ::core::option_env!("CARGO_PKG_NAME"),
        version: ::core::option_env!("CARGO_PKG_VERSION"),
        description: ::core::option_env!("CARGO_PKG_DESCRIPTION"),
        entries: &[#(#entries),*],
    })
}

fn entry(route: &Route, arm: usize) -> TokenStream {
    let (method, host, mount) = (&route.pattern.method, &route.pattern.host, route.is_mount());
    let path: String = route.pattern.segments.iter().map(template).collect();
    let subtree = matches!(route.pattern.segments.last(), Some(Segment::Rest(_)));
    let wildcards = route.pattern.wildcards();
    let lines: Vec<&str> =
        route.docs.iter().map(|line| line.strip_prefix(' ').unwrap_or(line)).collect();
    let docs = lines.join("\n");
    let name = match &route.target {
        Target::Handler(Expr::Path(path)) => path.path.segments.last(),
        _ => None,
    };
    let name = name.map(|last| last.ident.unraw().to_string()).unwrap_or_default();
    quote!(::mint_wasi::__private::openapi::Entry {
        method: #method,
        host: #host,
        path: #path,
        subtree: #subtree,
        wildcards: &[#(#wildcards),*],
        docs: #docs,
        name: #name,
        mount: #mount,
        arm: #arm,
    })
}

fn template(segment: &Segment) -> String {
    match (segment, segment.name()) {
        (Segment::Literal(text), _) => format!("/{}", percent_encode(text, IN_SEGMENT)),
        (_, Some(name)) => format!("/{{{name}}}"),
        (_, None) => "/".into(),
    }
}
