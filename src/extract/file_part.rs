use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use serde::de::{self, Deserialize, Deserializer, SeqAccess, Visitor};

use crate::decode::pairs::FILE_PART;
use crate::validate::rules::Length;

/// An uploaded file: a field of a [`Form`](crate::Form), alone or in an `Option` or a `Vec`.
///
/// A file input that was left empty is no file. `#[validate(length(max = …))]` counts its bytes.
///
/// ```
/// use mint_wasi::{FilePart, Form};
///
/// #[derive(serde::Deserialize)]
/// struct Upload { photo: FilePart }
///
/// fn upload(Form(Upload { photo }): Form<Upload>) -> String {
///     format!("{} has {} bytes", photo.file_name(), photo.bytes().len())
/// }
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct FilePart {
    name: String,
    content_type: String,
    bytes: Vec<u8>,
}

impl FilePart {
    /// The client's name for the file, without folders or control characters. It may be empty.
    pub fn file_name(&self) -> &str {
        &self.name
    }

    /// The type that the client claims, or `application/octet-stream`.
    pub fn content_type(&self) -> &str {
        if self.content_type.is_empty() { "application/octet-stream" } else { &self.content_type }
    }

    /// The content.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The content, without a copy.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }
}

impl Length for FilePart {
    fn length(&self) -> (usize, &'static str) {
        (self.bytes.len(), "byte")
    }
}

impl fmt::Debug for FilePart {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("FilePart");
        fields
            .field("file_name", &self.name)
            .field("content_type", &self.content_type())
            .field("size", &self.bytes.len())
            .finish()
    }
}

impl<'de> Deserialize<'de> for FilePart {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(FILE_PART, Pieces)
    }
}

struct Pieces;

impl<'de> Visitor<'de> for Pieces {
    type Value = FilePart;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a file, sent as multipart/form-data")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<FilePart, D::Error> {
        deserializer.deserialize_tuple(3, self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut pieces: A) -> Result<FilePart, A::Error> {
        let mut next =
            || pieces.next_element::<&[u8]>()?.ok_or_else(|| de::Error::invalid_length(0, &self));
        let (path, content_type, bytes) = (String::from_utf8_lossy(next()?), next()?, next()?);
        Ok(FilePart {
            name: base_name(&path),
            content_type: String::from_utf8_lossy(content_type).into(),
            bytes: bytes.into(),
        })
    }
}

/// A file's name without its folders or control characters. It may be empty.
pub(crate) fn base_name(path: &str) -> String {
    let mut name = String::from(path.rsplit(['/', '\\']).next().unwrap_or_default());
    name.retain(|character| !character.is_control());
    if matches!(name.as_str(), "." | "..") {
        name.clear();
    }
    name
}
