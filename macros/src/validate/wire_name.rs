//! The names that serde reads, from its attributes.

use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprLit, Lit, Meta, Token};

/// The `#[serde(…)]` attributes of one item. Their faults are left for serde's derive to report.
pub struct Serde(Vec<Meta>);

fn list(meta: &Meta) -> Vec<Meta> {
    let parsed = meta
        .require_list()
        .and_then(|list| list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated));
    parsed.into_iter().flatten().collect()
}

impl Serde {
    pub fn parse(attributes: &[Attribute]) -> Self {
        Self(
            attributes
                .iter()
                .filter(|attribute| attribute.path().is_ident("serde"))
                .flat_map(|attribute| list(&attribute.meta))
                .collect(),
        )
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.iter().any(|meta| meta.path().is_ident(key))
    }

    /// `key = "…"` or `key(deserialize = "…")`.
    pub fn get(&self, key: &str) -> Option<String> {
        self.0.iter().filter(|meta| meta.path().is_ident(key)).find_map(|meta| match meta {
            Meta::NameValue(pair) => match super::ungroup::ungrouped(pair.value.clone()) {
                Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
                _ => None,
            },
            _ => Self(list(meta)).get("deserialize"),
        })
    }

    /// The name of a field, which is in snake case, under the `rename_all` of its container.
    pub fn field(&self, name: &str, style: Option<&str>) -> String {
        self.get("rename").unwrap_or_else(|| restyle(name, style))
    }

    /// The name of a variant, which is in Pascal case.
    pub fn variant(&self, name: &str, style: Option<&str>) -> String {
        self.get("rename").unwrap_or_else(|| match style {
            None | Some("PascalCase") => name.into(),
            Some("lowercase") => name.to_ascii_lowercase(),
            Some("UPPERCASE") => name.to_ascii_uppercase(),
            _ => {
                let marked = name.char_indices().flat_map(|(at, letter)| {
                    (at > 0 && letter.is_uppercase()).then_some('_').into_iter().chain([letter])
                });
                restyle(&marked.collect::<String>().to_ascii_lowercase(), style)
            }
        })
    }
}

fn restyle(snake: &str, style: Option<&str>) -> String {
    let with_first = |word: &str, change: fn(&char) -> char| {
        let mut letters = word.chars();
        letters.next().iter().map(change).chain(letters).collect::<String>()
    };
    let pascal = || {
        snake.split('_').map(|word| with_first(word, char::to_ascii_uppercase)).collect::<String>()
    };
    match style {
        Some("UPPERCASE" | "SCREAMING_SNAKE_CASE") => snake.to_ascii_uppercase(),
        Some("PascalCase") => pascal(),
        Some("camelCase") => with_first(&pascal(), char::to_ascii_lowercase),
        Some("kebab-case") => snake.replace('_', "-"),
        Some("SCREAMING-KEBAB-CASE") => snake.to_ascii_uppercase().replace('_', "-"),
        _ => snake.into(),
    }
}
