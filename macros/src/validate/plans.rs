//! The searches for the rules inside a type's fields, and inside its type parameters.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Generics, Type};

use crate::{at, private, search};

/// Steps for the types that an alias or a `Deref` hides, beside those that are written out.
const SPARE_STEPS: usize = 12;

/// A type's parameters, each with the name of the plan that is given for it.
#[derive(Default)]
pub struct Scope(Vec<(Ident, Ident)>);

impl Scope {
    pub fn of(generics: &Generics) -> Self {
        let names = generics.type_params().enumerate();
        Self(names.map(|(at, name)| (name.ident.clone(), format_ident!("__Plan{at}"))).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The list of the parameters.
    pub fn parameters(&self) -> TokenStream {
        let mint = private(Span::mixed_site());
        self.0.iter().rfold(quote!(()), |rest, (name, _)| quote!(#mint::plan::Types<#name, #rest>))
    }

    /// The list of their plans.
    pub fn plans(&self) -> TokenStream {
        self.0.iter().rfold(quote!(()), |rest, (_, plan)| quote!((#plan, #rest)))
    }

    /// `generics`, with a further parameter for each plan.
    pub fn with_plans(&self, generics: &Generics) -> Generics {
        let (mint, mut generics) = (private(Span::mixed_site()), generics.clone());
        generics.params.extend(self.0.iter().map(|(name, plan)| -> syn::GenericParam {
            syn::parse_quote!(#plan: #mint::plan::Check<#name>)
        }));
        generics
    }

    /// The plans that the parameters' own bounds give.
    pub fn plans_by_bounds(&self) -> TokenStream {
        let span = Span::mixed_site();
        let (mint, parameters) = (private(span), self.parameters());
        let start = quote!(#mint::search::search::<#parameters, ()>());
        search::plans(&start, SPARE_STEPS + self.0.len(), span)
    }

    /// A field's type with its plan. With `warns`, a gap in the plan gives a warning.
    pub fn field(&self, ty: &Type, warns: bool) -> TokenStream {
        let span = at(ty.span());
        let mint = private(span);
        let scope = self.0.iter().rfold(
            quote!(()),
            |rest, (name, plan)| quote!((#mint::plan::Types<#name, #plan>, #rest)),
        );
        let start =
            quote_spanned!(span=> #mint::search::search::<#mint::plan::Types<#ty, ()>, #scope>());
        let steps = SPARE_STEPS + 2 * names(ty.to_token_stream());
        let plans = search::plans(&start, steps, if warns { ty.span() } else { span });
        quote_spanned!(span=> #mint::planned::field::<#ty, _>(#plans))
    }
}

fn names(tokens: TokenStream) -> usize {
    let count = |token| match token {
        TokenTree::Group(group) => names(group.stream()),
        TokenTree::Ident(_) => 1,
        _ => 0,
    };
    tokens.into_iter().map(count).sum()
}
