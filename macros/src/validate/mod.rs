//! `derive(Validate)`.

mod ast;
mod checks;
mod constraints;
mod expand;
mod plans;
mod ranges;
#[cfg(feature = "regex")]
mod regex;
mod rule;
mod wire_name;

/// An expression without the invisible brackets that a `macro_rules!` puts round its arguments.
fn ungrouped(value: syn::Expr) -> syn::Expr {
    match value {
        syn::Expr::Group(group)
            if matches!(*group.expr, syn::Expr::Lit(_) | syn::Expr::Group(_)) =>
        {
            ungrouped(*group.expr)
        }
        other => other,
    }
}

pub fn derive(input: &syn::DeriveInput) -> syn::Result<proc_macro2::TokenStream> {
    expand::derive(input, &ast::Type::parse(input)?)
}
