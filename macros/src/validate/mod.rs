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
mod ungroup;
mod wire_name;

pub fn derive(input: &syn::DeriveInput) -> syn::Result<proc_macro2::TokenStream> {
    expand::derive(input, &ast::Type::parse(input)?)
}
