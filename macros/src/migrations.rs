//! `migrations!`: the numbered SQL files of a folder, in order.

use std::path::{Path, PathBuf};
use std::{env, fs};

use proc_macro2::TokenStream;
use quote::quote;
use syn::LitStr;

pub(crate) fn expand(folder: &LitStr) -> syn::Result<TokenStream> {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let path = root.join(folder.value());
    let names =
        list(&path).and_then(in_order).map_err(|why| syn::Error::new(folder.span(), why))?;
    let paths = names.iter().map(|name| path.join(name).to_string_lossy().into_owned());
    Ok(quote!(::mint_wasi::sql::Migrations::new(&[#((#names, ::core::include_str!(#paths))),*])))
}

fn list(folder: &Path) -> Result<Vec<String>, String> {
    let name = |entry: fs::DirEntry| entry.file_name().to_string_lossy().into_owned();
    fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| entry.map(name)).collect())
        .map_err(|error| format!("cannot read the folder {}: {error}", folder.display()))
}

/// The names of the migrations among `names`, by their numbers.
fn in_order(names: Vec<String>) -> Result<Vec<String>, String> {
    let mut numbered = Vec::new();
    for name in names.into_iter().filter(|name| name.ends_with(".sql") && !name.starts_with('.')) {
        let digits = name.split(|character: char| !character.is_ascii_digit()).next();
        match digits.unwrap_or_default().parse::<u64>() {
            Ok(number) => numbered.push((number, name)),
            Err(_) => return Err(format!("{name} has no number: name it like 0001_{name}")),
        }
    }
    numbered.sort();
    if let Some([(_, one), (_, other)]) = numbered.array_windows().find(|[a, b]| a.0 == b.0) {
        return Err(format!("{one} and {other} have the same number: give the newer one the next"));
    }
    if numbered.is_empty() {
        return Err("the folder has no migration: add a file such as 0001_tables.sql".into());
    }
    Ok(numbered.into_iter().map(|(_, name)| name).collect())
}

#[cfg(test)]
mod tests {
    fn in_order(names: &str) -> Result<String, String> {
        super::in_order(names.split(' ').map(String::from).collect()).map(|names| names.join(" "))
    }

    #[test]
    fn files_go_by_their_numbers_and_others_are_left_out() {
        let names = in_order("10_c.sql README.md 0002_b.sql .#3_swap.sql 1.sql 4_d.sql~");
        assert_eq!(names.unwrap(), "1.sql 0002_b.sql 10_c.sql");
    }

    #[test]
    fn folder_whose_order_is_in_doubt_is_refused() {
        let refusal = |names| in_order(names).unwrap_err();
        assert_eq!(refusal("1_a.sql b.sql"), "b.sql has no number: name it like 0001_b.sql");
        assert!(
            refusal("1_a.sql 01_b.sql").starts_with("01_b.sql and 1_a.sql have the same number")
        );
        assert!(refusal("README.md").starts_with("the folder has no migration"));
    }
}
