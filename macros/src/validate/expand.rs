//! The `Validate` impl.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DeriveInput, Error, Expr, ExprLit, Ident, Lit, Member, Result};

use super::ast::{Field, Type, Variant};
use super::constraints;
use super::rule::{Kind, Rule};
use crate::{at, private, rules_of};

pub fn derive(input: &DeriveInput, parsed: &Type) -> Result<TokenStream> {
    let span = Span::mixed_site();
    let (mint, name) = (private(span), &input.ident);
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    let arms = parsed.variants.iter().map(arm).collect::<Result<Vec<_>>>()?;
    let whole = parsed.rules.iter().filter_map(|rule| {
        let Kind::Schema { function, after_field_errors } = &rule.kind else { return None };
        let wording = wording(rule);
        Some(quote_spanned!(at(rule.span)=> if fields_passed || #after_field_errors {
            #mint::rules::custom(report, #wording, #function(self));
        }))
    });
    let constrain = constraints::method(parsed);
    Ok(quote_spanned!(span=>
        #[automatically_derived]
        impl #generics ::mint_wasi::Validate for #name #arguments #bounds {
            #[allow(unused_imports, unused_variables, unreachable_code)]
            fn check(&self, report: &mut #mint::Report) {
                use #mint::probes::*;
                let before = report.count();
                match *self { #(#arms)* }
                let fields_passed = report.count() == before;
                #(#whole)*
            }

            #mint::with_openapi! { { #constrain } {} }
        }
    ))
}

fn binding(index: usize) -> Ident {
    format_ident!("field{index}", span = Span::mixed_site())
}

fn arm(variant: &Variant) -> Result<TokenStream> {
    let (path, name) = (variant.ident.iter(), &variant.name);
    let members = variant.fields.iter().map(|field| &field.member);
    let bindings = (0..variant.fields.len()).map(binding);
    let fields = variant
        .fields
        .iter()
        .enumerate()
        .map(|(index, own)| field(own, &binding(index), variant))
        .collect::<Result<Vec<_>>>()?;
    Ok(quote_spanned!(Span::mixed_site()=> Self #(::#path)* { #(#members: ref #bindings),* } => {
        report.enter(#name);
        #(#fields)*
        report.leave();
    }))
}

fn field(field: &Field, binding: &Ident, variant: &Variant) -> Result<TokenStream> {
    let span = at(field.ty.span());
    let (mint, name) = (private(span), &field.name);
    let checks = field
        .rules
        .iter()
        .map(|rule| check(rule, field, binding, variant))
        .collect::<Result<Vec<_>>>()?;
    let demanded = field.rules.iter().any(|rule| matches!(rule.kind, Kind::Nested));
    let nested = rules_of(
        &quote_spanned!(span=> #mint::probe(#binding)),
        if demanded { "demanded_rules" } else { "rules" },
        span,
    );
    let enter = match &field.member {
        Member::Unnamed(index) if !name.is_empty() => {
            quote_spanned!(span=> report.enter_item(#index))
        }
        _ => quote_spanned!(span=> report.enter(#name)),
    };
    Ok(quote_spanned!(span=>
        #enter;
        #(#checks)*
        if let ::core::option::Option::Some(check) = #nested {
            check(#binding, report);
        }
        report.leave();
    ))
}

fn wording(rule: &Rule) -> TokenStream {
    let [code, message] = [&rule.code, &rule.message].map(|text| {
        text.as_ref().map_or(
            quote!(::core::option::Option::None),
            |text| quote!(::core::option::Option::Some(#text)),
        )
    });
    quote!(::mint_wasi::__private::rules::Wording { code: #code, message: #message })
}

fn check(rule: &Rule, field: &Field, own: &Ident, variant: &Variant) -> Result<TokenStream> {
    let span = at(rule.span);
    let (mint, wording) = (private(span), wording(rule));
    let require = |name: &str, holds: TokenStream, complaint: &str| quote_spanned!(span=> #mint::rules::require(report, #wording, #name, #holds, #complaint););
    let on_value = match &rule.kind {
        Kind::Nested | Kind::Schema { .. } => return Ok(TokenStream::new()),
        Kind::Required => {
            let own = Ident::new(&own.to_string(), span);
            return Ok(require(
                "required",
                quote_spanned!(span=> #mint::rules::Given::is_given(#own)),
                "is required",
            ));
        }
        Kind::MustMatch(other) => {
            let wanted = other.to_token_stream().to_string();
            let index = variant
                .fields
                .iter()
                .position(|field| field.member.to_token_stream().to_string() == wanted);
            let index = index.ok_or_else(|| {
                Error::new_spanned(other, format!("there is no field `{wanted}` to match"))
            })?;
            let other = binding(index);
            return Ok(require(
                "must_match",
                quote_spanned!(span=> #own == #other),
                &format!("must match {}", variant.fields[index].name),
            ));
        }
        Kind::Format(format) => {
            quote_spanned!(span=> #mint::rules::#format(report, #wording, value);)
        }
        Kind::Contains(pattern) => {
            quote_spanned!(span=> #mint::rules::contains(report, #wording, value, #pattern);)
        }
        Kind::Length(limits) => {
            let (limits, bounds): (Vec<_>, Vec<_>) = limits.iter().cloned().unzip();
            quote_spanned!(span=> #(#mint::rules::length(report, #wording, value, #mint::rules::Limit::#limits, (#bounds) as u64);)*)
        }
        Kind::Range(_) if has_length(&field.ty) => {
            return Err(Error::new(
                rule.span,
                "`range` is for numbers; text and lists take `length`",
            ));
        }
        Kind::Range(limits) => {
            let checks = limits.iter().map(|(limit, bound)| {
                let shown = literal(bound).map_or(bound.to_token_stream(), ToTokens::into_token_stream);
                let bound = as_type_of(field, bound);
                quote_spanned!(span=> #mint::rules::range(report, #wording, value, #mint::rules::Limit::#limit, #bound, &(#shown));)
            });
            checks.collect()
        }
        Kind::OneOf(choices) => {
            let shown = choices.iter().map(|choice| {
                literal(choice)
                    .ok_or_else(|| Error::new_spanned(choice, "a choice is a string or a number"))
            });
            let complaint =
                format!("must be one of {}", shown.collect::<Result<Vec<_>>>()?.join(", "));
            let equals = choices.iter().map(|choice| match choice {
                Expr::Lit(ExprLit { lit: Lit::Str(_), .. }) => {
                    quote_spanned!(span=> #mint::rules::Text::text(value) == #choice)
                }
                _ => {
                    let choice = as_type_of(field, choice);
                    quote_spanned!(span=> *value == #choice)
                }
            });
            require("one_of", quote_spanned!(span=> #(#equals)||*), &complaint)
        }
        Kind::Custom(function) if number_type(&field.ty).is_some() => {
            quote_spanned!(span=> #mint::rules::custom(report, #wording, #mint::rules::with_number(#function, value));)
        }
        Kind::Custom(function) => {
            quote_spanned!(span=> #mint::rules::custom(report, #wording, (#function)(value));)
        }
    };
    // Twice, for the `Option<Option<T>>` of a patch.
    Ok(quote_spanned!(span=>
        if let ::core::option::Option::Some(value) = (&&#mint::probe(#own)).given(#own) {
            if let ::core::option::Option::Some(value) = (&&#mint::probe(value)).given(value) {
                #on_value
            }
        }
    ))
}

/// A literal as a message shows it.
fn literal(value: &Expr) -> Option<String> {
    match value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => Some(number.base10_digits().into()),
        Expr::Lit(ExprLit { lit: Lit::Float(number), .. }) => Some(number.base10_digits().into()),
        Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(_), expr, .. }) => {
            Some(format!("-{}", literal(expr)?))
        }
        Expr::Group(group) => literal(&group.expr),
        _ => None,
    }
}

/// A number for a field to be compared with. `min = 0` does for a float too.
fn as_type_of(field: &Field, number: &Expr) -> TokenStream {
    let is_float = number_type(&field.ty).is_some_and(|name| name.starts_with('f'));
    match literal(number).and_then(|digits| digits.parse::<i64>().ok()) {
        Some(whole) if is_float => Literal::f64_unsuffixed(whole as f64).into_token_stream(),
        _ => number.to_token_stream(),
    }
}

/// A type as it is written, without any `Option` round it.
fn written(ty: &syn::Type) -> String {
    let text = ty.to_token_stream().to_string().replace(' ', "");
    text.trim_start_matches("Option<").trim_end_matches('>').into()
}

/// The name of a primitive number.
fn number_type(ty: &syn::Type) -> Option<String> {
    Some(written(ty)).filter(|name| {
        let bits = name.strip_prefix(['u', 'i', 'f']);
        matches!(bits, Some("8" | "16" | "32" | "64" | "128" | "size"))
    })
}

fn has_length(ty: &syn::Type) -> bool {
    let name = written(ty);
    name == "String" || name.starts_with("Vec<")
}
