//! The rules as constraints in a JSON schema, for the OpenAPI document.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Expr, ExprLit, ExprUnary, Lit, UnOp};

use super::ast::{Field, Type};
use super::rule::{Kind, Rule};
use crate::private;

pub fn method(parsed: &Type) -> TokenStream {
    let span = Span::mixed_site();
    let (mint, count) = (private(span), parsed.variants.len());
    let variants = parsed.variants.iter().enumerate().map(|(index, variant)| {
        let (name, fields) = (&variant.name, variant.fields.iter().map(field));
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
    quote_spanned!(span=>
        #[allow(unused_imports, unused_variables)]
        fn constrain(schema: &mut #mint::Constraints<'_>) {
            use #mint::probes::*;
            #(#variants)*
        }
    )
}

fn field(Field { name, ty, rules, .. }: &Field) -> TokenStream {
    let span = Span::mixed_site();
    let (mint, rules) = (private(span), rules.iter().map(rule));
    quote_spanned!(span=> schema.field(#name, |schema| {
        let probe = #mint::openapi::probe_of::<#ty>();
        (&&probe).constraints()(schema);
        #(#rules)*
    });)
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
        // schemars reads `contains` itself, and a schema cannot say the others.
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

fn digits(value: &Expr) -> Option<String> {
    match value {
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => Some(number.base10_digits().into()),
        Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }) => {
            Some(format!("-{}", digits(expr)?))
        }
        Expr::Group(group) => digits(&group.expr),
        _ => None,
    }
}
