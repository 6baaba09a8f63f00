//! The code that checks one rule. `report` is in scope.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Error, Expr, ExprLit, Ident, Lit, LitStr, Result};

use super::ast::Variant;
use super::rule::{Kind, Rule};
use crate::{at, private};

/// What a rule is on.
pub struct Subject<'a> {
    /// A variable that refers to it.
    pub binding: Ident,
    /// Its type as it is written, without any `Option` round it. It is empty for an item.
    pub written: String,
    pub variant: &'a Variant,
}

/// The variable that refers to a field.
pub fn binding(index: usize) -> Ident {
    format_ident!("field{index}", span = Span::mixed_site())
}

pub fn wording(rule: &Rule) -> TokenStream {
    let [code, message] = [&rule.code, &rule.message].map(|text| {
        text.as_ref().map_or(
            quote!(::core::option::Option::None),
            |text| quote!(::core::option::Option::Some(#text)),
        )
    });
    quote!(::mint_wasi::__private::rules::Wording { code: #code, message: #message })
}

pub fn check(rule: &Rule, subject: &Subject<'_>) -> Result<TokenStream> {
    let span = at(rule.span);
    let (mint, wording) = (private(span), wording(rule));
    let own = Ident::new(&subject.binding.to_string(), span);
    let require = |name: &str, holds: TokenStream, complaint: &str| quote_spanned!(span=> #mint::rules::require(report, #wording, #name, #holds, #complaint););
    let measured =
        |value: TokenStream| quote_spanned!(span=> &*(&&&&&#mint::probe(#value)).measured(#value));
    let number = quote_spanned!(span=> let number = &*(&&#mint::probe(value)).as_number(value););
    let on_value = match &rule.kind {
        Kind::Nested | Kind::Skip | Kind::Schema { .. } => return Ok(TokenStream::new()),
        Kind::Required => {
            let own = measured(own.to_token_stream());
            let holds = quote_spanned!(span=> #mint::rules::Given::is_given(own));
            let require = require("required", holds, "is required");
            return Ok(quote_spanned!(span=> let own = #own; #require));
        }
        Kind::MustMatch(other) => {
            let (index, fields) = (position(other, subject.variant)?, &subject.variant.fields);
            let other = given(&binding(index), span);
            let holds = quote_spanned!(span=> #other.is_some_and(|other| value == other));
            require("must_match", holds, &format!("must match {}", fields[index].name))
        }
        Kind::Format(format) => {
            quote_spanned!(span=> #mint::rules::#format(report, #wording, value);)
        }
        Kind::Contains(pattern) => {
            quote_spanned!(span=> #mint::rules::contains(report, #wording, value, #pattern);)
        }
        Kind::Pattern(pattern) => {
            let automaton = automaton(pattern)?;
            quote_spanned!(span=>
                static AUTOMATON: #mint::rules::Automaton = #automaton;
                #mint::rules::regex(report, #wording, value, |text| AUTOMATON.is_match(text), &#pattern);
            )
        }
        Kind::Regex(path) => quote_spanned!(span=>
            let regex = &(#path);
            #mint::rules::regex(report, #wording, value, |text| regex.is_match(text), &regex.as_str());
        ),
        Kind::Each(rules) => {
            let binding = Ident::new("item", span);
            let item = Subject { binding, written: String::new(), variant: subject.variant };
            let checks = rules.iter().map(|rule| check(rule, &item)).collect::<Result<Vec<_>>>()?;
            quote_spanned!(span=>
                (&&&&&#mint::probe(value)).each_item(value, report, |item, report| { #(#checks)* });
            )
        }
        Kind::Length(limits) => {
            let (limits, bounds): (Vec<_>, Vec<_>) = limits.iter().cloned().unzip();
            let value = measured(quote_spanned!(span=> value));
            quote_spanned!(span=>
                let value = #value;
                #(#mint::rules::length(report, #wording, value, #mint::rules::Limit::#limits, (#bounds) as u64);)*
            )
        }
        Kind::Range(_) if subject.written == "String" || subject.written.starts_with("Vec<") => {
            return Err(Error::new(
                rule.span,
                "`range` is for numbers; text and lists take `length`",
            ));
        }
        Kind::Range(limits) => {
            let checks = limits.iter().map(|(limit, written)| {
                let (bound, shown) = (bound(written, subject, quote!(&&&&&), span), shown(written));
                quote_spanned!(span=> #mint::rules::range(report, #wording, number, #mint::rules::Limit::#limit, #bound, #shown);)
            });
            quote!(#number #(#checks)*)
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
                    let choice = bound(choice, subject, quote!(&&&&&&&), span);
                    quote_spanned!(span=> (#choice).is_some_and(|choice| *number == choice))
                }
            });
            let require = require("one_of", quote_spanned!(span=> #(#equals)||*), &complaint);
            quote!(#number #require)
        }
        Kind::Custom(function) => quote_spanned!(span=>
            #mint::rules::custom(report, #wording, (#function)((&&#mint::probe(value)).as_argument(value)));
        ),
    };
    let given = given(&own, span);
    Ok(quote_spanned!(span=> if let ::core::option::Option::Some(value) = #given { #on_value }))
}

/// A field's value, unless it is `None`. This looks twice, for the `Option<Option<T>>` of a patch.
fn given(field: &Ident, span: Span) -> TokenStream {
    let mint = private(span);
    quote_spanned!(span=>
        (&&#mint::probe(#field)).given(#field).and_then(|value| (&&#mint::probe(value)).given(value))
    )
}

/// The index of the field that `must_match` names.
fn position(other: &Expr, variant: &Variant) -> Result<usize> {
    let wanted = other.to_token_stream().to_string();
    let mut members = variant.fields.iter().map(|field| field.member.to_token_stream());
    members
        .position(|member| member.to_string() == wanted)
        .ok_or_else(|| Error::new_spanned(other, format!("there is no field `{wanted}` to match")))
}

#[cfg(feature = "regex")]
fn automaton(pattern: &LitStr) -> Result<TokenStream> {
    super::regex::compile(&pattern.value()).map_err(|fault| Error::new_spanned(pattern, fault))
}

#[cfg(not(feature = "regex"))]
fn automaton(pattern: &LitStr) -> Result<TokenStream> {
    let advice = "a pattern needs the feature `regex` of mint-wasi: add it in Cargo.toml";
    Err(Error::new_spanned(pattern, advice))
}

/// A number to compare `value` with, as an `Option`. A float's whole bound gets its point here
/// where the type's name allows, which spares parsing it. `refs` picks the top rank to ask.
fn bound(number: &Expr, subject: &Subject<'_>, refs: TokenStream, span: Span) -> TokenStream {
    let (mint, shown) = (private(span), shown(number));
    let number = match literal(number).and_then(|digits| digits.parse::<i64>().ok()) {
        Some(whole) if matches!(subject.written.as_str(), "f32" | "f64") => {
            Literal::f64_unsuffixed(whole as f64).into_token_stream()
        }
        _ => number.to_token_stream(),
    };
    quote_spanned!(span=> {
        let bound = #number;
        (#refs #mint::fields::bounded(value, &bound)).as_bound(bound, #shown)
    })
}

/// A `&dyn Display` of a number.
fn shown(number: &Expr) -> TokenStream {
    literal(number).map_or(quote!(&(#number)), |digits| quote!(&#digits))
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

/// A type as it is written, without any `Option` round it.
pub fn written(ty: &syn::Type) -> String {
    let text = ty.to_token_stream().to_string().replace(' ', "");
    text.trim_start_matches("Option<").trim_end_matches('>').into()
}
