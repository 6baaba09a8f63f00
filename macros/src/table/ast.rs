//! A table as the user wrote it.

use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Expr, Ident, LitStr, Result, Token};

use super::annotations::Annotations;
use super::pattern::Pattern;

#[derive(Default)]
pub struct Table {
    pub config: Option<Expr>,
    pub states: Vec<Expr>,
    /// The outermost first.
    pub wraps: Vec<Expr>,
    pub routes: Vec<Route>,
    /// An array of the URLs that the OpenAPI document names.
    pub servers: Option<Expr>,
    /// Its one route takes every request.
    pub single: bool,
}

pub struct Route {
    pub literal: LitStr,
    pub pattern: Pattern,
    pub annotations: Annotations,
    pub target: Target,
}

pub enum Target {
    Handler(Expr),
    Mount(Expr),
    /// The OpenAPI document.
    Document,
    /// The page that shows the document.
    Page,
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
            Target::Page => format!("`docs = \"{}\"`", self.literal.value()),
        }
    }

    fn new(
        literal: LitStr,
        parse: fn(&str) -> std::result::Result<Pattern, String>,
        annotations: Annotations,
        target: Target,
    ) -> Result<Self> {
        let text = literal.value();
        let pattern = parse(&text)
            .map_err(|why| Error::new(literal.span(), format!("bad pattern `{text}`: {why}")))?;
        if let (Target::Mount(_), Some(id)) = (&target, &annotations.id) {
            return Err(Error::new(id.span(), "an id names one operation: put it on a route"));
        }
        Ok(Self { literal, pattern, annotations, target })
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
                Annotations::default(),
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
        let annotations = Annotations::parse(input.call(Attribute::parse_outer)?)?;
        self.check_id(&annotations)?;
        let after_arrow = || input.parse::<Token![=>]>().and_then(|_| input.parse::<Expr>());
        if input.peek(LitStr) {
            self.routes.push(Route::new(
                input.parse()?,
                Pattern::parse,
                annotations,
                Target::Handler(after_arrow()?),
            )?);
            return Ok(());
        }
        let word: Ident = input.parse().map_err(|error| Error::new(error.span(), LINES))?;
        if let Some(attribute) = annotations.attribute.as_ref().filter(|_| word != "mount") {
            return Err(Error::new_spanned(attribute, "this goes before a route or a mount"));
        }
        match word.to_string().as_str() {
            "mount" => self.routes.push(Route::new(
                input.parse()?,
                Pattern::parse_prefix,
                annotations,
                Target::Mount(after_arrow()?),
            )?),
            "config" if self.config.is_some() => {
                return Err(Error::new(word.span(), "a table has only one `config`"));
            }
            "config" => self.config = Some(after_equals(input)?),
            "state" => self.states.push(after_equals(input)?),
            "wrap" => self.wraps.push(after_equals(input)?),
            "openapi" => self.routes.push(Route::new(
                after_equals(input)?,
                Pattern::parse_file,
                annotations,
                Target::Document,
            )?),
            "docs" => self.routes.push(Route::new(
                after_equals(input)?,
                Pattern::parse_page,
                annotations,
                Target::Page,
            )?),
            "servers" if self.servers.is_some() => {
                return Err(Error::new(word.span(), "a table has only one `servers`"));
            }
            "servers" => self.servers = Some(after_equals(input)?),
            _ => return Err(Error::new(word.span(), LINES)),
        }
        Ok(())
    }

    fn check_id(&self, annotations: &Annotations) -> Result<()> {
        let Some(id) = &annotations.id else { return Ok(()) };
        let has_it = |route: &&Route| {
            route.annotations.id.as_ref().is_some_and(|other| other.value() == id.value())
        };
        self.routes.iter().find(has_it).map_or(Ok(()), |other| {
            Err(Error::new(id.span(), format!("{} has this id too", other.shown())))
        })
    }
}

fn after_equals<T: Parse>(input: ParseStream<'_>) -> Result<T> {
    input.parse::<Token![=]>()?;
    input.parse()
}
