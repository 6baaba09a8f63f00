//! One rule of a `#[validate(…)]` attribute.

use proc_macro2::Span;
use syn::meta::ParseNestedMeta;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, ExprLit, Ident, Lit, LitStr, Result, Token};

use super::ungroup::ungrouped;

const FORMATS: [&str; 7] = ["email", "url", "uri", "uuid", "alpha", "alphanumeric", "numeric"];
/// Each key, with its variant of the library's `Limit`.
const LENGTH: [(&str, &str); 3] = [("min", "Min"), ("max", "Max"), ("equal", "Equal")];
const RANGE: [(&str, &str); 4] = [
    ("min", "Min"),
    ("max", "Max"),
    ("exclusive_min", "ExclusiveMin"),
    ("exclusive_max", "ExclusiveMax"),
];

pub struct Rule {
    pub span: Span,
    pub kind: Kind,
    pub code: Option<Expr>,
    pub message: Option<Expr>,
}

pub enum Kind {
    Required,
    Nested,
    Skip,
    Format(Ident),
    Length(Vec<(Ident, Expr)>),
    Range(Vec<(Ident, Expr)>),
    Contains(Expr),
    Pattern(LitStr),
    /// The path of a regular expression that the app builds.
    Regex(Expr),
    Each(Vec<Rule>),
    OneOf(Vec<Expr>),
    MustMatch(Expr),
    Custom(Expr),
    Schema {
        function: Expr,
        after_field_errors: bool,
    },
}

/// What stands in a rule's parentheses.
#[derive(Default)]
struct Arguments {
    named: Vec<(Ident, Expr)>,
    plain: Vec<Expr>,
}

impl Arguments {
    fn parse(meta: &ParseNestedMeta<'_>) -> Result<Self> {
        let mut arguments = Self::default();
        if meta.input.peek(Token![=]) {
            arguments.plain.push(ungrouped(meta.value()?.parse()?));
        } else if meta.input.peek(syn::token::Paren) {
            let content;
            syn::parenthesized!(content in meta.input);
            for argument in Punctuated::<Expr, Token![,]>::parse_terminated(&content)? {
                match argument {
                    Expr::Assign(syn::ExprAssign { left, right, .. }) => arguments
                        .named
                        .push((syn::parse2(quote::quote!(#left))?, ungrouped(*right))),
                    other => arguments.plain.push(ungrouped(other)),
                }
            }
        }
        Ok(arguments)
    }

    fn take(&mut self, key: &str) -> Option<Expr> {
        let at = self.named.iter().position(|(name, _)| name == key)?;
        Some(self.named.remove(at).1)
    }

    /// The rule's main argument, with or without its key.
    fn main(&mut self, key: &str, span: Span) -> Result<Expr> {
        self.take(key)
            .or_else(|| self.plain.pop())
            .ok_or_else(|| Error::new(span, format!("this rule needs `({key} = …)`")))
    }

    fn limits(&mut self, keys: &[(&str, &str)], span: Span) -> Result<Vec<(Ident, Expr)>> {
        let given = keys.iter().filter_map(|(key, limit)| {
            Some(unquoted(self.take(key)?).map(|bound| (Ident::new(limit, span), bound)))
        });
        let limits = given.collect::<Result<Vec<_>>>()?;
        if limits.is_empty() {
            let keys: Vec<_> = keys.iter().map(|(key, _)| format!("`{key}`")).collect();
            return Err(Error::new(
                span,
                format!("this rule needs at least one of {}, as in `(min = 1)`", keys.join(", ")),
            ));
        }
        Ok(limits)
    }
}

/// `validator` lets a path be written in quotes.
fn unquoted(value: Expr) -> Result<Expr> {
    match &value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => text.parse(),
        _ => Ok(value),
    }
}

fn text(pattern: Expr) -> Result<LitStr> {
    match pattern {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Ok(text),
        other => Err(Error::new_spanned(
            other,
            "a pattern is compiled with the app, so write it here, in quotes",
        )),
    }
}

impl Rule {
    pub fn parse_all(attributes: &[Attribute]) -> Result<Vec<Self>> {
        let mut rules = Vec::new();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("validate"))
        {
            // Older `validator` writes `nested` as the bare attribute.
            if attribute.meta.require_path_only().is_ok() {
                rules.push(Self {
                    span: attribute.span(),
                    kind: Kind::Nested,
                    code: None,
                    message: None,
                });
                continue;
            }
            attribute.parse_nested_meta(|meta| Self::parse(&meta).map(|rule| rules.push(rule)))?;
        }
        Ok(rules)
    }

    fn each(meta: &ParseNestedMeta<'_>, span: Span) -> Result<Self> {
        if !meta.input.peek(syn::token::Paren) {
            return Err(Error::new(span, "list the items' rules, as in `each(email)`"));
        }
        let mut rules = Vec::new();
        meta.parse_nested_meta(|meta| Self::parse(&meta).map(|rule| rules.push(rule)))?;
        let is_misplaced = |rule: &&Self| {
            matches!(
                rule.kind,
                Kind::Nested | Kind::Skip | Kind::MustMatch(_) | Kind::Schema { .. }
            )
        };
        match rules.iter().find(is_misplaced) {
            Some(rule) => Err(Error::new(rule.span, "this rule goes outside `each(…)`")),
            None => Ok(Self { span, kind: Kind::Each(rules), code: None, message: None }),
        }
    }

    fn parse(meta: &ParseNestedMeta<'_>) -> Result<Self> {
        let name = meta.path.require_ident()?;
        if name == "each" {
            return Self::each(meta, name.span());
        }
        let (span, mut arguments) = (name.span(), Arguments::parse(meta)?);
        let kind = match name.to_string().as_str() {
            "required" => Kind::Required,
            "nested" => Kind::Nested,
            "skip" => Kind::Skip,
            "regex" | "pattern" => match arguments.take("path") {
                Some(path) => Kind::Regex(unquoted(path)?),
                None => Kind::Pattern(text(arguments.main("pattern", span)?)?),
            },
            "length" => Kind::Length(arguments.limits(&LENGTH, span)?),
            "range" => Kind::Range(arguments.limits(&RANGE, span)?),
            "contains" => Kind::Contains(arguments.main("pattern", span)?),
            "must_match" => Kind::MustMatch(unquoted(arguments.main("other", span)?)?),
            "custom" => Kind::Custom(unquoted(arguments.main("function", span)?)?),
            "one_of" if arguments.plain.is_empty() => {
                return Err(Error::new(
                    span,
                    "list the choices, as in `one_of(\"red\", \"blue\")`",
                ));
            }
            "one_of" => Kind::OneOf(std::mem::take(&mut arguments.plain)),
            "schema" => Kind::Schema {
                function: unquoted(arguments.main("function", span)?)?,
                after_field_errors: matches!(arguments.take("skip_on_field_errors"), Some(Expr::Lit(ExprLit { lit: Lit::Bool(skip), .. })) if !skip.value),
            },
            format if FORMATS.contains(&format) => Kind::Format(name.clone()),
            "message" | "code" => {
                return Err(Error::new(
                    span,
                    format!("`{name}` goes inside its rule, as in `email({name} = \"…\")`"),
                ));
            }
            _ => {
                let known = format!(
                    "required, length, range, contains, pattern, regex, one_of, must_match, each, nested, skip, schema, {}",
                    FORMATS.join(", ")
                );
                return Err(Error::new(
                    span,
                    format!(
                        "there is no rule `{name}`; write it as `custom(function = …)`, or use one of: {known}"
                    ),
                ));
            }
        };
        let rule =
            Self { span, kind, code: arguments.take("code"), message: arguments.take("message") };
        match arguments
            .named
            .first()
            .map(|(key, _)| key.span())
            .or(arguments.plain.first().map(Spanned::span))
        {
            Some(extra) => Err(Error::new(extra, format!("`{name}` does not take this argument"))),
            None => Ok(rule),
        }
    }
}
