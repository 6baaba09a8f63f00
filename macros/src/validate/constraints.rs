//! The rules as constraints in a JSON schema, for the OpenAPI document.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Expr, ExprLit, ExprUnary, Lit, UnOp};

use super::ast::{Field, Type};
use super::plans::Scope;
use super::rule::{Kind, Rule};
use crate::{private, search};

/// The statements that constrain `schema`.
pub fn body(parsed: &Type, scope: &Scope) -> TokenStream {
    let span = Span::mixed_site();
    let count = parsed.variants.len();
    let variants = parsed.variants.iter().enumerate().map(|(index, variant)| {
        let (name, fields) = (&variant.name, variant.fields.iter().map(|own| field(own, scope)));
        if variant.ident.is_none() {
            return quote!(#(#fields)*);
        }
        let namesakes = parsed.variants.iter().filter(|other| other.name == *name).count();
        let key = if namesakes == 1 && !name.is_empty() {
            quote!(::core::option::Option::Some(#name))
        } else {
            quote!(::core::option::Option::None)
        };
        quote_spanned!(span=> schema.variant(#key, #index, #count, |schema| {
            schema.field(#name, |schema| { #(#fields)* });
        });)
    });
    variants.collect()
}

fn field(field: &Field, scope: &Scope) -> TokenStream {
    let (span, Field { name, ty, rules, .. }) = (Span::mixed_site(), field);
    let (mint, rules) = (private(span), rules.iter().map(rule));
    let inside = field.is_searched().then(|| {
        let constrain = search::ask(&scope.field(ty, false), "constraints", span);
        quote_spanned!(span=> #constrain(schema);)
    });
    quote_spanned!(span=> schema.field(#name, |schema| {
        let probe = #mint::openapi::probe_of::<#ty>();
        #inside
        #(#rules)*
    });)
}

/// A rule inside `each`, where schemars does not look.
fn item_rule(inner: &Rule) -> TokenStream {
    let span = Span::mixed_site();
    match &inner.kind {
        Kind::Required => quote_spanned!(span=> schema.required_item();),
        Kind::Contains(text) => quote_spanned!(span=> schema.contains(#text);),
        Kind::Regex(path) => quote_spanned!(span=> schema.pattern((#path).as_str());),
        _ => rule(inner),
    }
}

fn rule(rule: &Rule) -> TokenStream {
    let span = Span::mixed_site();
    let limit = quote!(::mint_wasi::__private::rules::Limit);
    match &rule.kind {
        Kind::Format(format) => quote_spanned!(span=> schema.format(::core::stringify!(#format));),
        Kind::Length(limits) => {
            let (kinds, bounds): (Vec<_>, Vec<_>) = limits.iter().cloned().unzip();
            quote_spanned!(span=> #(schema.length(#limit::#kinds, (#bounds) as u64);)*)
        }
        Kind::Range(limits) => {
            let kinds = limits.iter().map(|(kind, _)| kind);
            let bounds = limits.iter().map(|(_, bound)| shown(bound));
            quote_spanned!(span=> #(schema.range(#limit::#kinds, #bounds);)*)
        }
        Kind::OneOf(choices) => {
            let choices = choices.iter().map(shown);
            quote_spanned!(span=> schema.one_of(&[#(#choices),*]);)
        }
        Kind::Required => quote_spanned!(span=> schema.required((&&probe).is_option());),
        Kind::Pattern(pattern) => quote_spanned!(span=> schema.pattern(#pattern);),
        Kind::Each(rules) => {
            let rules = rules.iter().map(item_rule);
            quote_spanned!(span=> schema.each(|schema| { #(#rules)* });)
        }
        // schemars reads `contains` and `regex` itself, and a schema cannot say the others.
        _ => TokenStream::new(),
    }
}

/// A `&dyn Display`. An integer goes as text: with no field to give it a type, it would be an `i32`.
fn shown(value: &Expr) -> TokenStream {
    match digits(value) {
        Some(digits) => quote!(&#digits),
        None => quote!(&(#value)),
    }
}

pub fn digits(value: &Expr) -> Option<String> {
    match value {
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => Some(number.base10_digits().into()),
        Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }) => {
            Some(format!("-{}", digits(expr)?))
        }
        Expr::Group(group) => digits(&group.expr),
        _ => None,
    }
}
