//! The rules as constraints in a JSON schema, for the OpenAPI document.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use super::ast::{Field, Type};
use super::rule::{Kind, Rule};
use crate::private;

/// An enum gets none: its variants may share a field's name and not its rules.
pub fn method(parsed: &Type) -> TokenStream {
    let span = Span::mixed_site();
    let mint = private(span);
    let fields = parsed
        .variants
        .iter()
        .filter(|variant| variant.ident.is_none())
        .flat_map(|variant| &variant.fields)
        .map(field);
    quote_spanned!(span=>
        #[allow(unused_imports, unused_variables)]
        fn constrain(schema: &mut #mint::Constraints<'_>) {
            use #mint::probes::*;
            #(#fields)*
        }
    )
}

fn field(Field { name, ty, rules, .. }: &Field) -> TokenStream {
    let span = Span::mixed_site();
    let (mint, rules) = (private(span), rules.iter().map(|own| rule(own, ty)));
    quote_spanned!(span=> schema.field(#name, |schema| {
        #(#rules)*
        (&&#mint::openapi::probe_of::<#ty>()).constraints()(schema);
    });)
}

fn rule(rule: &Rule, ty: &syn::Type) -> TokenStream {
    let span = Span::mixed_site();
    let limit = quote!(::mint_wasi::__private::rules::Limit);
    match &rule.kind {
        Kind::Format(format) => quote_spanned!(span=> schema.format(::core::stringify!(#format));),
        Kind::Length(limits) => limits.iter().map(|(kind, bound)| quote_spanned!(span=> schema.length(#limit::#kind, (#bound) as u64);)).collect(),
        Kind::Range(limits) => limits.iter().map(|(kind, bound)| quote_spanned!(span=> schema.range(#limit::#kind, &(#bound));)).collect(),
        Kind::OneOf(choices) => quote_spanned!(span=> schema.one_of(&[#(&(#choices)),*]);),
        // schemars makes a required `Option` required itself.
        Kind::Required if !quote!(#ty).to_string().contains("Option") => quote_spanned!(span=> schema.not_empty();),
        // schemars reads `contains` itself, and a schema cannot say the others.
        Kind::Required | Kind::Contains(_) | Kind::Nested | Kind::MustMatch(_) | Kind::Custom(_) | Kind::Schema { .. } => TokenStream::new(),
    }
}
