//! The patterns as the constants that the library matches against.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::ast::Route;
use super::conflict::carves;
use super::pattern::Segment;

#[derive(Default)]
struct Node<'a> {
    literals: BTreeMap<&'a [u8], Node<'a>>,
    wildcard: Option<Box<Node<'a>>>,
    end: Option<TokenStream>,
    rest: Option<TokenStream>,
}

impl<'a> Node<'a> {
    /// The first route to take a place keeps it.
    fn insert(&mut self, segments: &'a [Segment], route: TokenStream) {
        match segments.first() {
            None => drop(self.end.get_or_insert(route)),
            Some(Segment::Rest(_)) => drop(self.rest.get_or_insert(route)),
            Some(Segment::Wildcard(_)) => {
                self.wildcard.get_or_insert_default().insert(&segments[1..], route)
            }
            Some(Segment::Literal(text)) => {
                self.literals.entry(text).or_default().insert(&segments[1..], route)
            }
        }
    }

    fn expand(&self) -> TokenStream {
        let labels = self.literals.keys().map(|label| Literal::byte_string(label));
        let children = self.literals.values().map(Self::expand);
        let [wildcard, end, rest] =
            [self.wildcard.as_ref().map(|node| node.expand()), self.end.clone(), self.rest.clone()]
                .map(|value| value.map_or(quote!(None), |value| quote!(Some(&#value))));
        quote!(Node { literals: &[#((#labels, #children)),*], wildcard: #wildcard, end: #end, rest: #rest })
    }
}

/// A `&'static Patterns`. `arms` has the arm of each route.
pub fn expand(routes: &[Route], arms: &[usize]) -> TokenStream {
    // The keys sort into the order in which the trees are tried.
    let key = |route: &'_ Route| {
        let (host, method) = (route.pattern.host.clone(), route.pattern.method.clone());
        (host.is_empty(), host, method.is_empty(), method != "HEAD", method)
    };
    let mut trees = BTreeMap::<_, Node<'_>>::new();
    for (route, arm) in routes.iter().zip(arms) {
        trees.entry(key(route)).or_default().insert(&route.pattern.segments, leaf(route, *arm));
    }
    // A named method is tried first, so a mount must also stand beside each route that it is carved from.
    for (mount, arm) in routes.iter().zip(arms).filter(|(route, _)| route.is_mount()) {
        for route in routes.iter().filter(|route| carves(mount, route)) {
            trees.entry(key(route)).or_default().insert(&mount.pattern.segments, leaf(mount, *arm));
        }
    }
    let trees = trees.iter().map(|((_, host, _, _, method), root)| {
        let root = root.expand();
        let host = if host.is_empty() { quote!(None) } else { quote!(Some(Host::named(#host))) };
        quote!(Tree { host: #host, method: #method, root: #root })
    });
    let mut methods: BTreeSet<_> = routes.iter().map(|route| &*route.pattern.method).collect();
    methods.remove("");
    if methods.contains("GET") {
        methods.insert("HEAD");
    }
    quote!({
        #[allow(unused_imports)]
        use {::core::option::Option::{None, Some}, ::mint_wasi::__private::{Host, Node, Patterns, Route, Tree, Wildcard}};
        const PATTERNS: &Patterns = &Patterns { trees: &[#(#trees),*], methods: &[#(#methods),*] };
        PATTERNS
    })
}

fn leaf(route: &Route, arm: usize) -> TokenStream {
    let segments = &route.pattern.segments;
    let wildcards = segments.iter().enumerate().filter_map(|(position, segment)| {
        let (name, rest) = (segment.name()?, matches!(segment, Segment::Rest(_)));
        Some(quote!(Wildcard { name: #name, position: #position, rest: #rest }))
    });
    let strips = if route.is_mount() { segments.len() - 1 } else { 0 };
    quote!(Route { arm: #arm, wildcards: &[#(#wildcards),*], strips: #strips })
}
