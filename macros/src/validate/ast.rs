//! A type with its rules, under the names that it has on the wire.

use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Error, Fields, Ident, Member, Result};

use super::rule::{Kind, Rule};
use super::wire_name::Serde;

pub struct Type {
    /// The `schema` rules.
    pub rules: Vec<Rule>,
    /// A struct has one, with no `ident`.
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub ident: Option<Ident>,
    /// The key that its fields stand under, or nothing.
    pub name: String,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub member: Member,
    /// Empty if the field stands in its parent's place.
    pub name: String,
    pub ty: syn::Type,
    pub rules: Vec<Rule>,
}

impl Field {
    /// Whether to look for rules inside the field's type. A search takes compile time, so there is
    /// none for a type made of only the prelude's text, numbers, `Option` and `Vec`.
    pub fn is_searched(&self) -> bool {
        const PLAIN: &str = "Option Vec String str bool char f32 f64 \
            u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize";
        let written = self.ty.to_token_stream().to_string();
        let mut names = written.split([' ', '<', '>', '&']).filter(|name| !name.is_empty());
        !names.all(|name| PLAIN.split(' ').any(|plain| plain == name))
            && !self.rules.iter().any(|rule| matches!(rule.kind, Kind::Skip))
    }
}

impl Type {
    pub fn parse(input: &DeriveInput) -> Result<Self> {
        let serde = Serde::parse(&input.attrs);
        let variants = match &input.data {
            Data::Struct(data) => {
                vec![Variant {
                    ident: None,
                    name: String::new(),
                    fields: fields(
                        &data.fields,
                        serde.get("rename_all"),
                        serde.has("transparent"),
                    )?,
                }]
            }
            Data::Enum(data) => {
                data.variants.iter().map(|data| variant(data, &serde)).collect::<Result<_>>()?
            }
            Data::Union(_) => {
                return Err(Error::new_spanned(
                    &input.ident,
                    "`Validate` is for structs and enums",
                ));
            }
        };
        let rules = Rule::parse_all(&input.attrs)?;
        match rules.iter().find(|rule| !matches!(rule.kind, Kind::Schema { .. })) {
            Some(rule) => Err(Error::new(
                rule.span,
                "this rule goes on a field; a type takes only `schema(function = …)`",
            )),
            None => Ok(Self { rules, variants }),
        }
    }
}

fn variant(data: &syn::Variant, of_enum: &Serde) -> Result<Variant> {
    if let Some(rule) = Rule::parse_all(&data.attrs)?.first() {
        return Err(Error::new(
            rule.span,
            "a rule goes on a field of the variant, not on the variant",
        ));
    }
    let serde = Serde::parse(&data.attrs);
    let name = if of_enum.has("tag") || of_enum.has("untagged") || serde.has("untagged") {
        of_enum.get("content").unwrap_or_default()
    } else {
        serde.variant(&data.ident.unraw().to_string(), of_enum.get("rename_all").as_deref())
    };
    let style = serde.get("rename_all").or_else(|| of_enum.get("rename_all_fields"));
    Ok(Variant {
        ident: Some(data.ident.clone()),
        name,
        fields: fields(&data.fields, style, false)?,
    })
}

fn fields(fields: &Fields, style: Option<String>, transparent: bool) -> Result<Vec<Field>> {
    let field = |(member, field): (Member, &syn::Field)| {
        let serde = Serde::parse(&field.attrs);
        let name = match &member {
            _ if transparent || serde.has("flatten") => String::new(),
            Member::Named(ident) => serde.field(&ident.unraw().to_string(), style.as_deref()),
            Member::Unnamed(_) if fields.len() == 1 => String::new(),
            Member::Unnamed(index) => index.index.to_string(),
        };
        let rules = Rule::parse_all(&field.attrs)?;
        match rules.iter().find(|rule| matches!(rule.kind, Kind::Schema { .. })) {
            Some(rule) => Err(Error::new(
                rule.span,
                "`schema` goes on the type; a field takes `custom(function = …)`",
            )),
            None => Ok(Field { member, name, ty: field.ty.clone(), rules }),
        }
    };
    fields.members().zip(fields).map(field).collect()
}
