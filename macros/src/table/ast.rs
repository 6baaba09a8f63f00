//! A table as the user wrote it.

use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Expr, Ident, LitStr, Result, Token};

use super::pattern::Pattern;

#[derive(Default)]
pub struct Table {
    pub config: Option<Expr>,
    /// The outermost first.
    pub wraps: Vec<Expr>,
    pub routes: Vec<Route>,
    /// Its one route takes every request.
    pub single: bool,
}

pub struct Route {
    pub literal: LitStr,
    pub pattern: Pattern,
    pub docs: Vec<String>,
    pub target: Target,
}

pub enum Target {
    Handler(Expr),
    Mount(Expr),
    /// The OpenAPI document.
    Document,
}

impl Route {
    pub fn is_mount(&self) -> bool {
        matches!(self.target, Target::Mount(_))
    }

    /// The route as an error names it.
    pub fn shown(&self) -> String {
        match self.target {
            Target::Handler(_) => format!("`{}`", self.literal.value()),
            Target::Mount(_) => format!("`mount \"{}\"`", self.literal.value()),
            Target::Document => format!("`openapi = \"{}\"`", self.literal.value()),
        }
    }

    fn new(
        literal: LitStr,
        parse: fn(&str) -> std::result::Result<Pattern, String>,
        docs: Vec<String>,
        target: Target,
    ) -> Result<Self> {
        let text = literal.value();
        let pattern = parse(&text)
            .map_err(|why| Error::new(literal.span(), format!("bad pattern `{text}`: {why}")))?;
        Ok(Self { literal, pattern, docs, target })
    }
}

impl Parse for Table {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let mut table = Self::default();
        let rest = input.fork();
        if let Ok(handler) = rest.parse::<Expr>()
            && !matches!(handler, Expr::Assign(_) | Expr::Lit(_))
            && rest.parse::<Option<Token![,]>>().is_ok_and(|_| rest.is_empty())
        {
            input.parse::<proc_macro2::TokenStream>()?;
            let literal = LitStr::new("/", syn::spanned::Spanned::span(&handler));
            table.routes.push(Route::new(
                literal,
                Pattern::parse,
                Vec::new(),
                Target::Handler(handler),
            )?);
            table.single = true;
        }
        while !input.is_empty() {
            table.parse_line(input)?;
            if input.parse::<Option<Token![;]>>()?.is_none() && !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(table)
    }
}

impl Table {
    fn parse_line(&mut self, input: ParseStream<'_>) -> Result<()> {
        const LINES: &str = "expected `\"GET /path\" => handler`, `mount \"/prefix\" => table()`, `wrap = …;`, `config = …;` or `openapi = \"/path\";`";
        let docs = doc_lines(&input.call(Attribute::parse_outer)?)?;
        let after_arrow = || input.parse::<Token![=>]>().and_then(|_| input.parse::<Expr>());
        if input.peek(LitStr) {
            self.routes.push(Route::new(
                input.parse()?,
                Pattern::parse,
                docs,
                Target::Handler(after_arrow()?),
            )?);
            return Ok(());
        }
        let word: Ident = input.parse().map_err(|error| Error::new(error.span(), LINES))?;
        match word.to_string().as_str() {
            "mount" => self.routes.push(Route::new(
                input.parse()?,
                Pattern::parse_prefix,
                docs,
                Target::Mount(after_arrow()?),
            )?),
            "config" if self.config.is_some() => {
                return Err(Error::new(word.span(), "a table has only one `config`"));
            }
            "config" => self.config = Some(after_equals(input)?),
            "wrap" => self.wraps.push(after_equals(input)?),
            "openapi" => self.routes.push(Route::new(
                after_equals(input)?,
                Pattern::parse_file,
                docs,
                Target::Document,
            )?),
            _ => return Err(Error::new(word.span(), LINES)),
        }
        Ok(())
    }
}

fn after_equals<T: Parse>(input: ParseStream<'_>) -> Result<T> {
    input.parse::<Token![=]>()?;
    input.parse()
}

/// The text of an item's doc comments.
fn doc_lines(attributes: &[syn::Attribute]) -> syn::Result<Vec<String>> {
    let line = |attribute: &syn::Attribute| match &attribute.meta {
        syn::Meta::NameValue(syn::MetaNameValue {
            path,
            value: syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }),
            ..
        }) if path.is_ident("doc") => Ok(text.value()),
        _ => Err(syn::Error::new_spanned(
            attribute,
            "a table takes doc comments, but no other attributes; to make routes conditional, `mount` a function that has `#[cfg]`",
        )),
    };
    attributes.iter().map(line).collect()
}
