//! Text that is not UTF-8. `encoding_rs` would bring tables for every other encoding as well.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;

use crate::error::{ExtractError, shorten_bytes};
use crate::wire::parameters::Parameterized;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Charset {
    Utf8,
    Windows1252,
    Utf16 { big_endian: bool },
}

/// Where windows-1252 differs from ISO-8859-1: the bytes 0x80 to 0x9F.
const WINDOWS_1252: [u16; 32] = [
    0x20AC, 0x81, 0x201A, 0x192, 0x201E, 0x2026, 0x2020, 0x2021, 0x2C6, 0x2030, 0x160, 0x2039,
    0x152, 0x8D, 0x17D, 0x8F, 0x90, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014, 0x2DC,
    0x2122, 0x161, 0x203A, 0x153, 0x9D, 0x17E, 0x178,
];

impl Charset {
    /// The charset that a media type declares.
    pub(crate) fn declared(media_type: Parameterized<'_>) -> Result<Option<Self>, ExtractError> {
        media_type
            .get("charset")
            .filter(|label| !label.is_empty())
            .map(|label| Self::named(&label))
            .transpose()
    }

    pub(crate) fn named(label: &[u8]) -> Result<Self, ExtractError> {
        let mut name = label.to_ascii_lowercase();
        name.retain(u8::is_ascii_alphanumeric);
        match str::from_utf8(&name).unwrap_or_default() {
            "utf8" | "usascii" | "ascii" => Ok(Self::Utf8),
            "iso88591" | "latin1" | "l1" | "windows1252" | "cp1252" => Ok(Self::Windows1252),
            "utf16" | "utf16le" | "unicode" => Ok(Self::Utf16 { big_endian: false }),
            "utf16be" => Ok(Self::Utf16 { big_endian: true }),
            _ => Err(ExtractError::new(
                "unsupported_media_type",
                format!("the charset {} is not supported; send UTF-8", shorten_bytes(label)),
            )),
        }
    }

    /// The charset that a byte-order mark gives, and the bytes after the mark.
    pub(crate) fn marked(bytes: &[u8]) -> Result<Option<(Self, &[u8])>, ExtractError> {
        Ok(Some(match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                return Self::named(b"UTF-32").map(|_| None);
            }
            [0xEF, 0xBB, 0xBF, rest @ ..] => (Self::Utf8, rest),
            [0xFF, 0xFE, rest @ ..] => (Self::Utf16 { big_endian: false }, rest),
            [0xFE, 0xFF, rest @ ..] => (Self::Utf16 { big_endian: true }, rest),
            _ => return Ok(None),
        }))
    }

    /// The text, or what is wrong with it: "is not valid UTF-8 …".
    pub(crate) fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, String> {
        match self {
            Self::Utf8 => str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| {
                let line = 1 + bytes.iter().take(error.valid_up_to()).filter(|&&byte| byte == b'\n').count();
                format!("is not valid UTF-8 at line {line}; send it as UTF-8, or declare its charset in Content-Type")
            }),
            Self::Windows1252 => {
                let unit = |byte: u8| WINDOWS_1252.get(usize::from(byte.wrapping_sub(0x80))).map_or(byte.into(), |unit| *unit);
                Ok(bytes.iter().filter_map(|&byte| char::from_u32(unit(byte).into())).collect::<String>().into())
            }
            Self::Utf16 { big_endian } => {
                let (units, odd) = bytes.as_chunks::<2>();
                let read = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
                match char::decode_utf16(units.iter().copied().map(read)).collect::<Result<String, _>>() {
                    Ok(text) if odd.is_empty() => Ok(text.into()),
                    _ => Err("is not valid UTF-16".into()),
                }
            }
        }
    }

    /// `bytes` as UTF-8. What cannot be decoded is left invalid, to be refused if a field reads it.
    pub(crate) fn transcode(self, bytes: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
        if self == Self::Utf8 || bytes.is_empty() {
            return bytes;
        }
        match self.decode(&bytes) {
            Ok(text) => text.into_owned().into_bytes().into(),
            Err(_) => [&[0xFF], &*bytes].concat().into(),
        }
    }
}
