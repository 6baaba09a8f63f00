//! The attributes before a line of a table: doc comments, and `#[openapi(…)]`.

use syn::meta::ParseNestedMeta;
use syn::{Attribute, Error, Expr, ExprLit, Lit, LitStr, Meta, Result};

#[derive(Default)]
pub struct Annotations {
    /// The lines of the doc comment.
    pub docs: Vec<String>,
    pub id: Option<LitStr>,
    pub tags: Vec<LitStr>,
    pub deprecated: bool,
    pub hidden: bool,
    /// The first `#[openapi(…)]`, for an error to point at.
    pub attribute: Option<Attribute>,
}

impl Annotations {
    pub fn parse(attributes: Vec<Attribute>) -> Result<Self> {
        let mut annotations = Self::default();
        for attribute in attributes {
            if let Some(line) = doc_line(&attribute) {
                annotations.docs.push(line);
            } else if attribute.path().is_ident("openapi") {
                attribute.parse_nested_meta(|item| annotations.add(&item))?;
                annotations.attribute.get_or_insert(attribute);
            } else if attribute.path().is_ident("cfg") {
                let why = "a table takes doc comments, but no other attributes; to make routes conditional, `mount` a function that has `#[cfg]`";
                return Err(Error::new_spanned(attribute, why));
            } else {
                let why = "a table takes doc comments and `#[openapi(…)]`, as in `#[openapi(tag = \"Users\", deprecated)]`";
                return Err(Error::new_spanned(attribute, why));
            }
        }
        Ok(annotations)
    }

    fn add(&mut self, item: &ParseNestedMeta<'_>) -> Result<()> {
        match item.path.get_ident().map(ToString::to_string).as_deref() {
            Some("tag") => self.tags.push(name(item)?),
            Some("id") if self.id.is_some() => return Err(item.error("a route has only one `id`")),
            Some("id") => self.id = Some(name(item)?),
            Some("deprecated") => self.deprecated = true,
            Some("hidden") => self.hidden = true,
            _ => {
                let why = "expected `tag = \"…\"`, `id = \"…\"`, `deprecated` or `hidden`";
                return Err(item.error(why));
            }
        }
        Ok(())
    }
}

fn name(item: &ParseNestedMeta<'_>) -> Result<LitStr> {
    let name: LitStr = item.value()?.parse()?;
    if name.value().is_empty() {
        return Err(Error::new(name.span(), "a tag or an id cannot be empty"));
    }
    Ok(name)
}

/// The text of one line of a doc comment.
pub fn doc_line(attribute: &Attribute) -> Option<String> {
    let Meta::NameValue(pair) = &attribute.meta else { return None };
    let Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) = &pair.value else { return None };
    let text = pair.path.is_ident("doc").then(|| text.value())?;
    Some(text.strip_prefix(' ').unwrap_or(&text).into())
}
