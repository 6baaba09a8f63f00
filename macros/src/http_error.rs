//! `derive(HttpError)`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{
    Attribute, Data, DeriveInput, Error, Fields, Ident, LitInt, LitStr, Member, Result, Type,
};

use crate::table::doc_line;

/// A variant of the enum, or the whole of a struct.
struct Case<'a> {
    /// `Self::Variant` or `Self`.
    path: TokenStream,
    answer: Answer<'a>,
}

enum Answer<'a> {
    /// An empty `tag` stands for the status's own, and an empty `field` for none.
    Declared { status: u16, tag: String, field: String, docs: String },
    /// The error that this field holds answers for itself.
    Transparent(Member, &'a Type),
}

/// What `#[http(…)]` says.
#[derive(Default)]
struct Settings {
    status: Option<u16>,
    tag: Option<String>,
    field: Option<String>,
    transparent: bool,
}

pub fn derive(input: &DeriveInput) -> Result<TokenStream> {
    let cases = match &input.data {
        Data::Struct(data) => vec![case(quote!(Self), &input.ident, &input.attrs, &data.fields)?],
        Data::Enum(data) => {
            if let Some(misplaced) = input.attrs.iter().find(|one| one.path().is_ident("http")) {
                return Err(Error::new_spanned(misplaced, "`#[http(…)]` goes on each variant"));
            }
            let cases = data.variants.iter().map(|variant| {
                let name = &variant.ident;
                case(quote!(Self::#name), name, &variant.attrs, &variant.fields)
            });
            cases.collect::<Result<_>>()?
        }
        Data::Union(_) => {
            return Err(Error::new(input.ident.span(), "an error is an enum or a struct"));
        }
    };
    Ok(expand(input, &cases))
}

fn case<'a>(
    path: TokenStream,
    name: &Ident,
    attributes: &[Attribute],
    fields: &'a Fields,
) -> Result<Case<'a>> {
    let refuse = |why: &str| Err(Error::new(name.span(), why));
    let answer = match settings(attributes)? {
        Settings { status: Some(status), tag, field, transparent: false } => {
            // The name of what went wrong inside is as private as its message.
            let by_name = || if status < 500 { snake_case(name) } else { String::new() };
            let docs = attributes.iter().filter_map(doc_line).collect::<Vec<_>>().join("\n");
            let (tag, field) = (tag.unwrap_or_else(by_name), field.unwrap_or_default());
            if status >= 500 && !field.is_empty() {
                return refuse("a `field` shows the message, which a 5xx hides");
            }
            Answer::Declared { status, tag, field, docs: docs.trim().into() }
        }
        Settings { status: None, tag: None, field: None, transparent: true } => {
            match (fields.members().next(), fields.iter().next(), fields.len()) {
                (Some(member), Some(field), 1) => Answer::Transparent(member, &field.ty),
                _ => return refuse("`transparent` needs exactly one field: the error to pass on"),
            }
        }
        Settings { transparent: true, .. } => {
            return refuse("a `transparent` error has the status, tag and field of the one inside");
        }
        Settings { status: None, .. } => {
            return refuse(&format!(
                "`{name}` needs a status, as in `#[http(status = 404)]`, or `#[http(transparent)]`"
            ));
        }
    };
    Ok(Case { path, answer })
}

fn settings(attributes: &[Attribute]) -> Result<Settings> {
    let mut settings = Settings::default();
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("http")) {
        attribute.parse_nested_meta(|item| {
            let text = || Ok::<_, Error>(item.value()?.parse::<LitStr>()?.value());
            let is_repeated = match item.path.get_ident().map(ToString::to_string).as_deref() {
                Some("status") => {
                    settings.status.replace(status(&item.value()?.parse()?)?).is_some()
                }
                Some("tag") => settings.tag.replace(text()?).is_some(),
                Some("field") => settings.field.replace(text()?).is_some(),
                Some("transparent") => std::mem::replace(&mut settings.transparent, true),
                _ => {
                    let why =
                        "expected `status = 404`, `tag = \"…\"`, `field = \"…\"` or `transparent`";
                    return Err(item.error(why));
                }
            };
            if is_repeated { Err(item.error("this is set twice")) } else { Ok(()) }
        })?;
    }
    Ok(settings)
}

fn status(number: &LitInt) -> Result<u16> {
    let status = number.base10_parse().ok().filter(|status| (400..600).contains(status));
    status.ok_or_else(|| Error::new(number.span(), "the status of an error is from 400 to 599"))
}

/// `no_such_user` for `NoSuchUser`, and `bad_url_scheme` for `BadURLScheme`.
fn snake_case(name: &Ident) -> String {
    let letters: Vec<char> = name.unraw().to_string().chars().collect();
    let mut snake = String::new();
    for (at, letter) in letters.iter().enumerate() {
        let before = at.checked_sub(1).map(|at| letters[at]).filter(|before| *before != '_');
        let ends_acronym = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
        if letter.is_uppercase() && before.is_some_and(|one| !one.is_uppercase() || ends_acronym) {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}

fn expand(input: &DeriveInput, cases: &[Case<'_>]) -> TokenStream {
    let mint = quote!(::mint_wasi::__private::declared);
    let (mut answers, mut descriptions) = (Vec::new(), Vec::new());
    for Case { path, answer } in cases {
        match answer {
            Answer::Declared { status, tag, field, docs } => {
                answers.push(quote!(#path { .. } => #mint::error(&self, #status, #tag, #field)));
                descriptions.push(quote!(#mint::describe(_operation, #status, #tag, #docs)));
            }
            Answer::Transparent(member, inner) => {
                let probe = quote_spanned!(inner.span()=> (&&#mint::Inner::<#inner>::NEW));
                answers.push(quote!(#path { #member: inner } => #probe.pass_on(inner)));
                descriptions.push(quote!(#probe.describe(_operation)));
            }
        }
    }
    let (name, visibility) = (&input.ident, &input.vis);
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    let predicates = bounds.iter().flat_map(|bounds| &bounds.predicates);
    let is_generic = !input.generics.params.is_empty();
    let is_error = is_generic.then(|| quote!(Self: ::core::error::Error + 'static));
    let bounds = quote!(where #(#predicates,)* #is_error);
    quote!(const _: () = {
        #[allow(unused_imports)]
        use #mint::{DeclaredInner as _, PlainInner as _};

        impl #generics #name #arguments #bounds {
            /// This error with its status and tag, for a function that fails with `mint_wasi::Error`.
            #visibility fn into_error(self) -> ::mint_wasi::Error {
                match self { #(#answers,)* }
            }
        }

        #[automatically_derived]
        impl #generics #mint::Declared for #name #arguments #bounds {
            fn into_error(self) -> ::mint_wasi::Error {
                Self::into_error(self)
            }

            fn describe(_operation: &mut ::mint_wasi::describe::Operation) {
                #(#descriptions;)*
            }
        }

        #[automatically_derived]
        impl #generics ::mint_wasi::Responder for #name #arguments #bounds {
            fn respond(
                self,
                _request: &::mint_wasi::Request,
            ) -> ::core::result::Result<::mint_wasi::Response, ::mint_wasi::Error> {
                ::core::result::Result::Err(Self::into_error(self))
            }

            fn describe_operation(operation: &mut ::mint_wasi::describe::Operation) {
                <Self as #mint::Declared>::describe(operation);
            }
        }
    };)
}

#[cfg(test)]
mod tests {
    use syn::parse_quote;

    use super::{derive, snake_case};

    #[test]
    fn a_tag_is_the_name_in_snake_case() {
        let names = [parse_quote!(NoSuchUser), parse_quote!(BadURLScheme), parse_quote!(Utf8Text)];
        assert_eq!(
            names.each_ref().map(snake_case),
            ["no_such_user", "bad_url_scheme", "utf8_text"]
        );
    }

    #[test]
    fn a_mistake_says_what_to_write() {
        for (source, words) in [
            ("enum E { A }", "`A` needs a status"),
            ("enum E { #[http(status = 200)] A }", "from 400 to 599"),
            ("enum E { #[http(status = 404, status = 410)] A }", "set twice"),
            ("enum E { #[http(code = 404)] A }", "expected `status = 404`"),
            ("enum E { #[http(transparent)] A(u8, u8) }", "exactly one field"),
            ("enum E { #[http(transparent, status = 404)] A(u8) }", "of the one inside"),
            ("enum E { #[http(status = 500, field = \"a\")] A }", "a 5xx hides"),
            ("#[http(status = 404)] enum E { A }", "goes on each variant"),
        ] {
            let error = derive(&syn::parse_str(source).unwrap()).unwrap_err().to_string();
            assert!(error.contains(words), "{source}: {error}");
        }
    }
}
