//! The code that finds the `range` rule of a field by its name. `way` is in scope.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Expr;

use super::ast::{Field, Type};
use super::constraints::digits;
use super::plans::Scope;
use super::rule::{Kind, Rule};
use crate::{private, search};

/// An expression of the type `Option<Range>`.
pub fn body(parsed: &Type, scope: &Scope) -> TokenStream {
    let span = Span::mixed_site();
    let places = parsed
        .variants
        .iter()
        .flat_map(|variant| variant.fields.iter().map(move |own| (&variant.name, own)));
    // Variants with a tag may share a field's name, and an error does not say whose field it is.
    let is_unique = |(variant, own): &(&String, &Field)| {
        let others = places.clone().filter(|other| other.0 == *variant && other.1.name == own.name);
        own.name.is_empty() || others.count() == 1
    };
    let finds = places.clone().filter(is_unique).flat_map(|(variant, own)| {
        let name = &own.name;
        let inside = own.is_searched().then(|| {
            let rules = search::ask(&scope.field(&own.ty, false), "rules", span);
            quote_spanned!(span=> (#rules?.1)(way))
        });
        let variant = (!variant.is_empty()).then(|| quote_spanned!(span=> .field(#variant)?));
        let finds = own.rules.iter().filter_map(of_rule).chain(inside);
        finds.map(move |find| quote_spanned!(span=> .or_else(|| { let way = way #variant .field(#name)?; #find })))
    });
    quote_spanned!(span=> ::core::option::Option::None #(#finds)*)
}

fn of_rule(rule: &Rule) -> Option<TokenStream> {
    let span = Span::mixed_site();
    match &rule.kind {
        Kind::Range(limits) => {
            let end = |inclusive: &str, exclusive: &str, step| {
                let mut bounds =
                    limits.iter().filter_map(|(limit, value)| match limit.to_string() {
                        name if name == inclusive => bound(value, 0),
                        name if name == exclusive => bound(value, step),
                        _ => None,
                    });
                bounds.next().unwrap_or(quote!(::core::option::Option::None))
            };
            let (min, max) = (end("Min", "ExclusiveMin", 1), end("Max", "ExclusiveMax", -1));
            Some(quote_spanned!(span=> way.end((#min, #max))))
        }
        Kind::Each(rules) => {
            let find = rules.iter().find_map(of_rule)?;
            Some(quote_spanned!(span=> { let way = way.item()?; #find }))
        }
        _ => None,
    }
}

/// An `Option<i64>`, for a bound that is an integer or a constant.
fn bound(value: &Expr, step: i64) -> Option<TokenStream> {
    let mint = private(Span::mixed_site());
    if let Expr::Path(constant) = value {
        return Some(quote!(#mint::ranges::whole(&#constant, #step)));
    }
    let number = digits(value)?.parse::<i64>().ok()?.checked_add(step)?;
    Some(quote!(::core::option::Option::Some(#number)))
}
