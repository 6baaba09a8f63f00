//! `h!` and `routes!`.

mod annotations;
mod arm;
mod ast;
mod closure;
mod conflict;
mod document;
mod expand;
mod listing;
mod pattern;
mod state;
mod tree;

use proc_macro2::TokenStream;
use quote::quote;

pub use annotations::doc_line;
use expand::Captures;

pub fn component(input: TokenStream) -> TokenStream {
    let table = expand_or_fail(input, Captures::Impossible);
    quote! {
        /// The table that this component serves, for tests and for its OpenAPI document.
        #[allow(dead_code, unreachable_pub)]
        pub fn mint_app() -> impl ::mint_wasi::Handler {
            #table
        }

        ::mint_wasi::__private::export!(mint_app);

        #[cfg(all(target_family = "wasm", not(target_os = "wasi")))]
        ::core::compile_error!("this target has no WASI: build with `--target wasm32-wasip2`");
    }
}

pub fn value(input: TokenStream) -> TokenStream {
    expand_or_fail(input, Captures::Possible)
}

fn expand_or_fail(input: TokenStream, captures: Captures) -> TokenStream {
    let checked = syn::parse2::<ast::Table>(input)
        .and_then(|table| conflict::check(&table.routes).map(|()| table));
    checked.map(|table| expand::table(&table, captures)).unwrap_or_else(|error| {
        let error = error.into_compile_error();
        // Still a table, so that no second error follows from the first.
        let table = expand::single(&quote!(|_, _| ::core::option::Option::None));
        quote!({ #error #table })
    })
}
