use core::fmt;

use serde_json::{Value, json};

#[cfg(feature = "openapi")]
type Generate = dyn Fn(&mut schemars::SchemaGenerator) -> Value;

/// The JSON Schema of a body, a parameter or a header.
///
/// ```
/// use mint_wasi::describe::Schema;
///
/// let percent = Schema::new(serde_json::json!({ "type": "integer", "maximum": 100 }));
/// ```
#[derive(Clone)]
pub struct Schema(Kind);

#[derive(Clone)]
enum Kind {
    Any,
    Written(Value),
    #[cfg(feature = "openapi")]
    Generated(alloc::rc::Rc<Generate>),
}

impl Schema {
    /// A schema as it is written, in JSON Schema 2020-12.
    pub fn new(schema: Value) -> Self {
        Self(Kind::Written(schema))
    }

    /// No schema: any value, or any bytes.
    pub fn any() -> Self {
        Self(Kind::Any)
    }

    /// Any text.
    pub fn string() -> Self {
        Self::new(json!({ "type": "string" }))
    }

    /// Any whole number.
    pub fn integer() -> Self {
        Self::new(json!({ "type": "integer" }))
    }
}

#[cfg(feature = "openapi")]
impl Schema {
    /// The schema of a type, which the document lists under its name (feature `openapi`).
    pub fn of<T: schemars::JsonSchema + ?Sized>() -> Self {
        let subschema: fn(&mut _) -> _ = schemars::SchemaGenerator::subschema_for::<T>;
        Self::generated(move |generator| subschema(generator).to_value())
    }

    pub(crate) fn generated(
        generate: impl Fn(&mut schemars::SchemaGenerator) -> Value + 'static,
    ) -> Self {
        Self(Kind::Generated(alloc::rc::Rc::new(generate)))
    }

    /// The schema as JSON, or `None` for [`Schema::any`]. The types that it names go to `generator`.
    pub(crate) fn to_value(&self, generator: &mut schemars::SchemaGenerator) -> Option<Value> {
        match &self.0 {
            Kind::Any => None,
            Kind::Written(schema) => Some(schema.clone()),
            Kind::Generated(generate) => Some(generate(generator)),
        }
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Schema").finish_non_exhaustive()
    }
}
