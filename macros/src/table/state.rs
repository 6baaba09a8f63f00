//! The `state = …;` lines of a table.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Index};

use crate::{at, private, search};

/// A function's probes are padded to this many.
const MAX_ARGUMENTS: u32 = 8;

/// The statements that define `lines` for [`around`], and `_states` for [`are_given`].
/// `is_component` says that the table is that of `h!`.
pub fn lines(states: &[Expr], is_component: bool) -> TokenStream {
    let span = Span::mixed_site();
    let mint = private(span);
    let is_open = if is_component { quote!({ ::core::cfg!(test) }) } else { quote!(true) };
    let none = quote!(#mint::state_check::none::<#is_open>());
    if states.is_empty() {
        return quote_spanned!(span=> let _states = #none;);
    }
    let (lines, checks): (Vec<_>, Vec<_>) =
        states.iter().enumerate().map(|(number, state)| line(number, state, is_component)).unzip();
    quote_spanned!(span=>
        let lines = #mint::state_line::Lines::after(#none);
        #(#lines)*
        let _states = lines.types();
        #(#checks)*
    )
}

/// The statements that add one line, and those that check its own arguments once all are added.
fn line(number: usize, state: &Expr, is_component: bool) -> (TokenStream, TokenStream) {
    let span = at(state.span());
    let mint = private(span);
    let method = format_ident!("{}", if is_component { "fresh" } else { "kept" }, span = span);
    let name = format_ident!("arguments{number}", span = span);
    let probes: Vec<_> = (0..MAX_ARGUMENTS)
        .map(|index| Index { index, span })
        .map(|index| quote_spanned!(span=> #name.#index))
        .collect();
    let planned = search::arguments(&quote_spanned!(span=> #name), state.span());
    let rules = (0..MAX_ARGUMENTS)
        .map(|index| Index { index, span })
        .map(|index| search::ask(&quote_spanned!(span=> planned.#index), "rules", span));
    let line = quote_spanned!(span=>
        let expression = move || #state;
        let recipe = (&&#mint::state_line::probe(&expression)).#method(expression);
        let #name = recipe.arguments();
        let planned = #planned;
        let rules = (#(#rules,)*);
        let lines = lines.and(
            recipe,
            move || rules,
            |value| (&&#mint::probe(&value)).settle(value),
            |value| (&&&#mint::probe(&value)).built(value),
        );
        lines.types().newest().is_new();
    );
    (line, are_given(&probes, span))
}

/// Statements that do not compile if an argument is a `State` that nothing can give.
pub fn are_given(probes: &[TokenStream], span: Span) -> TokenStream {
    quote_spanned!(span=> #((&&#probes).state_in(_states).is_given();)*)
}

/// `table`, inside its lines if it has any.
pub fn around(states: &[Expr], table: TokenStream) -> TokenStream {
    if states.is_empty() {
        table
    } else {
        quote_spanned!(Span::mixed_site()=> lines.around(#table))
    }
}
