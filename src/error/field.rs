use alloc::string::String;

use crate::lean::concat;

/// One broken rule: an item of `fields` in the JSON body of an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldError {
    pub(crate) field: String,
    pub(crate) rule: String,
    pub(crate) message: String,
}

impl FieldError {
    /// An error whose message is the field's name, then `complaint`.
    #[inline(never)]
    pub(crate) fn about(field: &str, rule: &str, complaint: &str) -> Self {
        let message = concat(&[if field.is_empty() { "the input" } else { field }, " ", complaint]);
        Self { field: concat(&[field]), rule: concat(&[rule]), message }
    }

    /// The input's name on the wire, such as `[1].homeAddress.zip`.
    pub fn field(&self) -> &str {
        &self.field
    }

    /// The rule's name, such as `length`.
    pub fn rule(&self) -> &str {
        &self.rule
    }

    /// What is wrong, for a person to read.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The message without the field's name before it, such as `must be at least 2 characters`.
    /// A message of your own that does not start with the name comes whole.
    pub fn complaint(&self) -> &str {
        let subject = if self.field.is_empty() { "the input" } else { &self.field };
        let rest = self.message.strip_prefix(subject).and_then(|rest| rest.strip_prefix(' '));
        rest.unwrap_or(&self.message)
    }
}

impl serde::Serialize for FieldError {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([
            ("field", &self.field),
            ("rule", &self.rule),
            ("message", &self.message),
        ])
    }
}
