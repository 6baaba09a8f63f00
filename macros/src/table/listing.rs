//! What the OpenAPI document needs of the table's own text.

use percent_encoding::{AsciiSet, CONTROLS, percent_encode};
use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{Expr, LitStr};

use super::annotations::Annotations;
use super::ast::{Route, Table, Target};
use super::pattern::Segment;

const IN_SEGMENT: &AsciiSet =
    &CONTROLS.add(b' ').add(b'#').add(b'%').add(b'/').add(b'?').add(b'{').add(b'}');

/// A `Listing`. `arms` has the arm of each route.
pub fn expand(table: &Table, arms: &[usize]) -> TokenStream {
    let entries = table.routes.iter().zip(arms).map(|(route, arm)| entry(route, *arm));
    let servers = table.servers.as_ref().map_or(quote!([]), |servers| quote!(#servers));
    quote!(::mint_wasi::__private::openapi::Listing {
        title: ::core::option_env!("CARGO_PKG_NAME"),
        version: ::core::option_env!("CARGO_PKG_VERSION"),
        description: ::core::option_env!("CARGO_PKG_DESCRIPTION"),
        servers: &#servers,
        entries: &[#(#entries),*],
    })
}

fn entry(route: &Route, arm: usize) -> TokenStream {
    let (method, host, mount) = (&route.pattern.method, &route.pattern.host, route.is_mount());
    let path = path_template(route);
    let subtree = matches!(route.pattern.segments.last(), Some(Segment::Rest(_)));
    let wildcards = route.pattern.wildcards();
    let Annotations { docs, id, tags, deprecated, hidden, .. } = &route.annotations;
    let (docs, id) = (docs.join("\n"), id.as_ref().map(LitStr::value).unwrap_or_default());
    let hidden = *hidden || !matches!(route.target, Target::Handler(_) | Target::Mount(_));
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
        id: #id,
        tags: &[#(#tags),*],
        deprecated: #deprecated,
        hidden: #hidden,
    })
}

/// The route's path, as OpenAPI writes it.
pub fn path_template(route: &Route) -> String {
    route.pattern.segments.iter().map(template).collect()
}

fn template(segment: &Segment) -> String {
    match (segment, segment.name()) {
        (Segment::Literal(text), _) => format!("/{}", percent_encode(text, IN_SEGMENT)),
        (_, Some(name)) => format!("/{{{name}}}"),
        (_, None) => "/".into(),
    }
}
