//! `derive(Validate)`.

mod ast;
mod constraints;
mod expand;
mod rule;
mod wire_name;

pub fn derive(input: &syn::DeriveInput) -> syn::Result<proc_macro2::TokenStream> {
    expand::derive(input, &ast::Type::parse(input)?)
}
