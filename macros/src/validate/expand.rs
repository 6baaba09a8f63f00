//! The `Validate` impl.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DeriveInput, Member, Result};

use super::ast::{Field, Type, Variant};
use super::checks::{Subject, binding, check, wording, written};
use super::plans::Scope;
use super::rule::Kind;
use super::{constraints, ranges};
use crate::{at, private, search};

pub fn derive(input: &DeriveInput, parsed: &Type) -> Result<TokenStream> {
    let span = Span::mixed_site();
    let (mint, name, scope) = (private(span), &input.ident, Scope::of(&input.generics));
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    let methods = |names: [TokenStream; 3], bodies: [TokenStream; 3]| {
        let ([check, range_at, constrain], [checks, ranges, constraints]) = (names, bodies);
        quote_spanned!(span=>
            #[allow(unused_imports, unused_variables, unreachable_code)]
            fn #check(&self, report: &mut #mint::Report) {
                use #mint::probes::*;
                #checks
            }

            #[allow(unused_imports, unused_variables, unused_braces)]
            fn #range_at(way: #mint::ranges::Way<'_>) -> ::core::option::Option<#mint::ranges::Range> {
                use #mint::probes::*;
                #ranges
            }

            #mint::with_openapi! { {
                #[allow(unused_imports, unused_variables)]
                fn #constrain(schema: &mut #mint::Constraints<'_>) {
                    use #mint::probes::*;
                    #constraints
                }
            } {} }
        )
    };
    let validate = |bodies| {
        let methods = methods([quote!(check), quote!(range_at), quote!(constrain)], bodies);
        quote_spanned!(span=>
            #[automatically_derived]
            impl #generics ::mint_wasi::Validate for #name #arguments #bounds { #methods }
        )
    };
    let bodies =
        [checks(parsed, &scope)?, ranges::body(parsed, &scope), constraints::body(parsed, &scope)];
    if scope.is_empty() {
        return Ok(validate(bodies));
    }

    // A generic type is checked with a plan for each parameter. A table finds these where the types
    // are concrete; `Validate` has only the parameters' bounds to go by.
    let (parameters, plans, by_bounds) =
        (scope.parameters(), scope.plans(), scope.plans_by_bounds());
    let validate = validate([
        quote_spanned!(span=> #mint::planned::check_with(self, #by_bounds, report);),
        quote_spanned!(span=> #mint::planned::range_with::<Self, _>(#by_bounds, way)),
        quote_spanned!(span=> #mint::planned::constrain_with::<Self, _>(#by_bounds, schema);),
    ]);
    let methods = methods([quote!(check_with), quote!(range_with), quote!(constrain_with)], bodies);
    let with_plans = scope.with_plans(&input.generics);
    let with_plans = with_plans.split_for_impl().0;
    Ok(quote_spanned!(span=>
        #validate

        #[automatically_derived]
        impl #generics #mint::plan::Generic for #name #arguments #bounds {
            type Parameters = #parameters;
            type HasRules = #mint::plan::True;
        }

        #[automatically_derived]
        impl #with_plans #mint::plan::CheckWith<#plans> for #name #arguments #bounds { #methods }
    ))
}

fn checks(parsed: &Type, scope: &Scope) -> Result<TokenStream> {
    let span = Span::mixed_site();
    let mint = private(span);
    let arms = parsed.variants.iter().map(|variant| arm(variant, scope));
    let arms = arms.collect::<Result<Vec<_>>>()?;
    let whole = parsed.rules.iter().filter_map(|rule| {
        let Kind::Schema { function, after_field_errors } = &rule.kind else { return None };
        let wording = wording(rule);
        Some(quote_spanned!(at(rule.span)=> if fields_passed || #after_field_errors {
            #mint::rules::custom(report, #wording, #function(self));
        }))
    });
    Ok(quote_spanned!(span=>
        let before = report.count();
        match *self { #(#arms)* }
        let fields_passed = report.count() == before;
        #(#whole)*
    ))
}

fn arm(variant: &Variant, scope: &Scope) -> Result<TokenStream> {
    let (path, name) = (variant.ident.iter(), &variant.name);
    let members = variant.fields.iter().map(|field| &field.member);
    let bindings = (0..variant.fields.len()).map(binding);
    let fields = variant.fields.iter().enumerate().map(|(index, own)| {
        field(own, &Subject { binding: binding(index), written: written(&own.ty), variant }, scope)
    });
    let fields = fields.collect::<Result<Vec<_>>>()?;
    Ok(quote_spanned!(Span::mixed_site()=> Self #(::#path)* { #(#members: ref #bindings),* } => {
        report.enter(#name);
        #(#fields)*
        report.leave();
    }))
}

fn field(field: &Field, subject: &Subject<'_>, scope: &Scope) -> Result<TokenStream> {
    let (span, name) = (at(field.ty.span()), &field.name);
    let checks = field.rules.iter().map(|rule| check(rule, subject)).collect::<Result<Vec<_>>>()?;
    let inside = inside(field, subject, scope);
    let enter = match &field.member {
        Member::Unnamed(index) if !name.is_empty() => {
            quote_spanned!(span=> report.enter_item(#index))
        }
        _ => quote_spanned!(span=> report.enter(#name)),
    };
    Ok(quote_spanned!(span=>
        #enter;
        #(#checks)*
        #inside
        report.leave();
    ))
}

/// Checks the rules of a field's type.
fn inside(field: &Field, subject: &Subject<'_>, scope: &Scope) -> TokenStream {
    let (span, binding) = (at(field.ty.span()), &subject.binding);
    // The demand is made without the scope, as a plan that is given may turn out to have no rules.
    let demand = field.rules.iter().any(|rule| matches!(rule.kind, Kind::Nested)).then(|| {
        let rules = search::ask(&Scope::default().field(&field.ty, false), "demanded_rules", span);
        quote_spanned!(span=> let _ = || #rules;)
    });
    let check = field.is_searched().then(|| {
        let rules = search::ask(&scope.field(&field.ty, true), "rules", span);
        quote_spanned!(span=> if let ::core::option::Option::Some((check, _)) = #rules {
            check(#binding, report);
        })
    });
    quote!(#demand #check)
}
