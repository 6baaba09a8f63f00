//! Text that is not UTF-8. `encoding_rs` would bring tables for every other encoding as well.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use crate::error::{ExtractError, shorten_bytes};
use crate::lean::{concat, decimal, same};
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

    #[inline(never)]
    pub(crate) fn named(label: &[u8]) -> Result<Self, ExtractError> {
        static NAMES: [(&str, Charset); 12] = [
            ("utf8", Charset::Utf8),
            ("usascii", Charset::Utf8),
            ("ascii", Charset::Utf8),
            ("iso88591", Charset::Windows1252),
            ("latin1", Charset::Windows1252),
            ("l1", Charset::Windows1252),
            ("windows1252", Charset::Windows1252),
            ("cp1252", Charset::Windows1252),
            ("utf16", Charset::Utf16 { big_endian: false }),
            ("utf16le", Charset::Utf16 { big_endian: false }),
            ("unicode", Charset::Utf16 { big_endian: false }),
            ("utf16be", Charset::Utf16 { big_endian: true }),
        ];
        let name: Vec<u8> = label.iter().copied().filter(u8::is_ascii_alphanumeric).collect();
        let known = NAMES.iter().find(|(other, _)| same(&name, other));
        known.map(|(_, charset)| *charset).ok_or_else(|| {
            let pieces = ["the charset ", &shorten_bytes(label), " is not supported; send UTF-8"];
            ExtractError::saying("unsupported_media_type", &pieces)
        })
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
        let mut text = String::new();
        match self {
            Self::Utf8 => {
                let decoded = str::from_utf8(bytes).map(Cow::Borrowed);
                return decoded.map_err(|error| not_utf8(bytes, error.valid_up_to()));
            }
            Self::Windows1252 => {
                for &byte in bytes {
                    let unit = WINDOWS_1252.get(usize::from(byte.wrapping_sub(0x80)));
                    let other = unit.and_then(|&unit| char::from_u32(unit.into()));
                    text.push(other.unwrap_or(byte.into()));
                }
            }
            Self::Utf16 { big_endian } => {
                let invalid = || concat(&["is not valid UTF-16"]);
                let (units, []) = bytes.as_chunks::<2>() else { return Err(invalid()) };
                let read = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
                for character in char::decode_utf16(units.iter().copied().map(read)) {
                    text.push(character.map_err(|_| invalid())?);
                }
            }
        }
        Ok(text.into())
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

fn not_utf8(bytes: &[u8], valid: usize) -> String {
    let line = 1 + bytes.iter().take(valid).filter(|&&byte| byte == b'\n').count();
    let advice = "; send it as UTF-8, or declare its charset in Content-Type";
    concat(&["is not valid UTF-8 at line ", &decimal(line as u64), advice])
}
