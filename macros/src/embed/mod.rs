//! `embed!`: a folder as a table of constants.

mod media_type;
mod walk;

use std::path::{Path, PathBuf};
use std::{env, fs};

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, LitStr};
use twox_hash::XxHash64;

use crate::private;

/// An expression of type `Files`.
pub fn folder(literal: &LitStr) -> syn::Result<TokenStream> {
    let mint = private(literal.span());
    let rows = rows(&literal.value(), &mint).map_err(|fault| Error::new(literal.span(), fault))?;
    Ok(quote!({
        static FILES: &[#mint::EmbeddedFile] = &[#(#rows),*];
        #mint::embedded_table(FILES)
    }))
}

/// A string with a line of `extension type` for each word of `literal`.
pub fn media_types(literal: &LitStr) -> syn::Result<TokenStream> {
    let line = |extension| match media_type::of(extension) {
        Some(media_type) => Ok(format!("{extension} {media_type}\n")),
        None => Err(Error::new(literal.span(), format!("`{extension}` has no known media type"))),
    };
    let extensions = literal.value();
    let table = extensions.split_whitespace().map(line).collect::<syn::Result<String>>()?;
    Ok(quote!(#table))
}

fn rows(folder: &str, mint: &TokenStream) -> Result<Vec<TokenStream>, String> {
    let row = |(path, place): (String, PathBuf)| {
        let bytes = fs::read(&place).map_err(|error| walk::unreadable(&place, &error))?;
        let etag = format!("\"{:016x}\"", XxHash64::oneshot(0, &bytes));
        let media_type = match path.rsplit_once('.').and_then(|(_, end)| media_type::of(end)) {
            Some(media_type) => quote!(::core::option::Option::Some(#media_type)),
            None => quote!(::core::option::Option::None),
        };
        let place = place.to_str().ok_or_else(|| walk::not_utf8(&place))?;
        // `include_bytes!` tells cargo to build again when the file changes, which renews the ETag.
        Ok(quote!(#mint::EmbeddedFile {
            path: #path,
            media_type: #media_type,
            etag: #etag,
            bytes: ::core::include_bytes!(#place),
        }))
    };
    walk::files(&locate(folder)?)?.into_iter().map(row).collect()
}

/// A path starts from the crate's `Cargo.toml`, or from the folder of its build script's output.
fn locate(folder: &str) -> Result<PathBuf, String> {
    let (variable, advice, path) = match Path::new(folder).strip_prefix("$OUT_DIR") {
        Ok(rest) => ("OUT_DIR", "only a crate with a build script has it", rest),
        Err(_) => ("CARGO_MANIFEST_DIR", "build with cargo", Path::new(folder)),
    };
    let start = env::var_os(variable).ok_or_else(|| format!("{variable} is not set: {advice}"))?;
    Ok(Path::new(&start).join(path))
}
