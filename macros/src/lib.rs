//! The macros of `mint-wasi`, which re-exports and documents them. They only parse, check and wire.

mod embed;
mod http_error;
mod migrations;
mod search;
mod spans;
#[cfg(feature = "docs")]
mod swagger_ui;
mod table;
mod validate;

use proc_macro::TokenStream;

use spans::{at, private};

/// Makes a table the component: `wasi:http` requests go to it.
#[proc_macro]
pub fn h(input: TokenStream) -> TokenStream {
    table::component(input.into()).into()
}

/// A table as a value, `impl Handler`.
#[proc_macro]
pub fn routes(input: TokenStream) -> TokenStream {
    table::value(input.into()).into()
}

/// A folder inside the component, as `Files`.
#[proc_macro]
pub fn embed(input: TokenStream) -> TokenStream {
    let folder = syn::parse_macro_input!(input as syn::LitStr);
    embed::folder(&folder).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// The table of media types that `mint-wasi` itself reads at run time.
#[doc(hidden)]
#[proc_macro]
pub fn media_types(input: TokenStream) -> TokenStream {
    let extensions = syn::parse_macro_input!(input as syn::LitStr);
    embed::media_types(&extensions).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Derives `Validate` from `#[validate(…)]` attributes.
#[proc_macro_derive(Validate, attributes(validate))]
pub fn derive_validate(input: TokenStream) -> TokenStream {
    let input = syn::parse_macro_input!(input as syn::DeriveInput);
    validate::derive(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Gives each variant of an error its status and tag, from `#[http(…)]` attributes.
#[proc_macro_derive(HttpError, attributes(http))]
pub fn derive_http_error(input: TokenStream) -> TokenStream {
    let input = syn::parse_macro_input!(input as syn::DeriveInput);
    http_error::derive(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// The numbered SQL files of a folder.
#[proc_macro]
pub fn migrations(input: TokenStream) -> TokenStream {
    let folder = syn::parse_macro_input!(input as syn::LitStr);
    migrations::expand(&folder).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// A file of Swagger UI as gzipped bytes, for the library's own use.
#[cfg(feature = "docs")]
#[doc(hidden)]
#[proc_macro]
pub fn swagger_ui(input: TokenStream) -> TokenStream {
    let name = syn::parse_macro_input!(input as syn::LitStr);
    match swagger_ui::gzipped(&name.value()) {
        Ok(gzip) => proc_macro::TokenTree::from(proc_macro::Literal::byte_string(&gzip)).into(),
        Err(error) => syn::Error::new(name.span(), error).into_compile_error().into(),
    }
}
