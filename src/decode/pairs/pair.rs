use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use core::mem::take;

use crate::decode::Charset;
use crate::decode::limits::MAX_PAIRS;
use crate::error::ExtractError;
use crate::lean::Used;

/// Whether the app reads multipart forms. If not, its structs need no reader for JSON parts.
pub(super) static JSON_PARTS: Used = Used::new();

/// The newtype name by which `FilePart` asks for a file: its name, content type and bytes.
pub(crate) const FILE_PART: &str = "$mint_wasi::FilePart";

/// One name and its value. Both are kept as bytes, because only a value that a field reads has to
/// be UTF-8.
pub(crate) struct Pair<'a> {
    pub(crate) name: Cow<'a, [u8]>,
    pub(crate) value: Cow<'a, [u8]>,
    pub(crate) file: Option<Box<File>>,
    /// From the query of a form: a scalar takes it only if the body has none.
    pub(crate) fallback: bool,
    /// A name with no `=`.
    pub(in crate::decode) is_bare: bool,
    /// Whether a space in the value was sent as `+`.
    pub(in crate::decode) had_plus: bool,
    /// The name starts with the form's byte-order mark. WHATWG keeps that, but it is no part of a key.
    pub(in crate::decode) is_marked: bool,
    /// A part of a form that is declared as JSON.
    pub(in crate::decode) is_json: bool,
}

pub(crate) struct File {
    pub(crate) name: Vec<u8>,
    pub(crate) content_type: Option<Vec<u8>>,
}

impl<'a> Pair<'a> {
    pub(crate) fn new(name: Cow<'a, [u8]>, value: Cow<'a, [u8]>) -> Self {
        let (is_bare, had_plus, is_marked, is_json) = (false, false, false, false);
        Self { name, value, file: None, fallback: false, is_bare, had_plus, is_marked, is_json }
    }

    pub(in crate::decode) fn declare_json(&mut self) {
        JSON_PARTS.mark();
        self.is_json = true;
    }

    /// A browser fills in a field called `_charset_` with the charset of the form.
    pub(crate) fn charset_field(pairs: &[Self]) -> Result<Charset, ExtractError> {
        let field = pairs.iter().find(|pair| *pair.name == *b"_charset_" && !pair.value.is_empty());
        match field.map(|pair| Charset::named(&pair.value)).transpose()? {
            Some(Charset::Windows1252) => Ok(Charset::Windows1252),
            // The field's own name was just read as ASCII, so the form is not in UTF-16.
            _ => Ok(Charset::Utf8),
        }
    }

    /// Makes the text UTF-8. A file's content is not text.
    pub(crate) fn transcode(&mut self, of_names: Charset, of_value: Charset) {
        self.name = of_names.transcode(take(&mut self.name));
        match &mut self.file {
            Some(file) if str::from_utf8(&file.name).is_ok() => {}
            Some(file) => file.name = of_names.transcode(take(&mut file.name).into()).into_owned(),
            None => self.value = of_value.transcode(take(&mut self.value)),
        }
    }
}

/// Where pairs come from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Source {
    Query,
    Form,
    /// `taken` wildcards have gone to earlier arguments.
    Path {
        taken: usize,
    },
    Header,
    Cookie,
    Env,
}

impl Source {
    /// The kind of error for input that cannot be read at all.
    pub(super) fn unreadable(self) -> &'static str {
        match self {
            Self::Query | Self::Env => "invalid_query",
            Self::Form => "invalid_form",
            Self::Path { .. } => "invalid_path_parameter",
            Self::Header => "header_conversion_error",
            Self::Cookie => "cookie_conversion_error",
        }
    }

    /// The kind of error for a value that is not of its field's type.
    pub(super) fn mistyped(self) -> &'static str {
        if matches!(self, Self::Query | Self::Form) {
            "validation_failed"
        } else {
            self.unreadable()
        }
    }

    /// The extractor that reads these pairs.
    pub(super) fn extractor(self) -> &'static str {
        match self {
            Self::Query => "Query",
            Self::Form => "Form",
            Self::Path { .. } => "Path",
            Self::Header => "Header",
            Self::Cookie => "Cookie",
            Self::Env => "Env",
        }
    }

    /// Whether other programs also write to this source, as they do to headers and cookies. There
    /// the first of a repeated name wins, and a longer name such as `id.x` is not taken for a
    /// wrongly sent `id`.
    pub(super) fn is_shared(self) -> bool {
        matches!(self, Self::Header | Self::Cookie)
    }

    /// Whether `sent`, which is as long, is the name of the field that serde calls `field`.
    pub(super) fn matches(self, field: &str, sent: &[u8]) -> bool {
        if self != Self::Header {
            return field.as_bytes() == sent;
        }
        let spelled = field.bytes().map(|byte| if byte == b'_' { b'-' } else { byte });
        spelled.zip(sent).all(|(byte, other)| byte.eq_ignore_ascii_case(other))
    }

    pub(crate) fn too_many_pairs(self) -> ExtractError {
        ExtractError::new(
            self.unreadable(),
            format!("there are more name/value pairs than the limit of {MAX_PAIRS}"),
        )
    }
}
