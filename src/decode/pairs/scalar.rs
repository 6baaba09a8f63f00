//! One value from one pair.

use alloc::string::String;
use core::str::FromStr;

use super::fault::{Fault, Kind};
use super::node::{Entry, Node};
use crate::decode::expected::Expected;

pub(super) const NOT_UTF8: &str = "is not valid UTF-8; send it as UTF-8, or declare its charset";

pub(super) fn utf8(bytes: &[u8]) -> Result<&str, Fault> {
    str::from_utf8(bytes).map_err(|_| Kind::Unreadable(NOT_UTF8).into())
}

pub(super) fn boolean(text: &str) -> Option<bool> {
    let among = |words: [&str; 5]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    let yes = among(["true", "1", "on", "yes", "t"]);
    (yes || among(["false", "0", "off", "no", "f"])).then_some(yes)
}

fn invalid(expected: Expected) -> Fault {
    Kind::Invalid(expected.complaint()).into()
}

impl<'a> Node<'a> {
    pub(super) fn leaf(&self) -> Result<Entry<'a>, Fault> {
        if self.is_positional() {
            let entry = self
                .entries
                .get(self.pass.taken.get())
                .ok_or(Kind::Misuse("takes more values than its pattern has wildcards"))?;
            self.pass.taken.update(|taken| taken + 1);
            return Ok(*entry);
        }
        if self.is_top() {
            return Err(Kind::Misuse(
                "must hold a struct, a map or a list of pairs, not a single value",
            )
            .into());
        }
        if self.is_field && !self.entries.iter().all(Entry::is_leaf) {
            return Err(Kind::Nested.into());
        }
        match self.winner(&self.entries) {
            Some(entry) if !(self.optional && entry.is_blank()) => Ok(entry),
            _ if self.entries.is_empty() => Err(Kind::Required.into()),
            _ => Err(Kind::Blank.into()),
        }
    }

    pub(super) fn text(&self) -> Result<&'a str, Fault> {
        self.stand_in.map_or_else(|| utf8(self.leaf()?.value), Ok)
    }

    /// The text of a value that is not text: trimmed, and never empty.
    pub(super) fn word(&self) -> Result<&'a str, Fault> {
        Some(self.text()?.trim()).filter(|word| !word.is_empty()).ok_or_else(|| Kind::Blank.into())
    }

    pub(super) fn boolean(&self) -> Result<bool, Fault> {
        if self.entries.is_empty() && !self.is_top() {
            return Ok(false);
        }
        boolean(self.word()?).ok_or_else(|| invalid(Expected::Bool))
    }

    pub(super) fn integer<T: FromStr>(&self, signed: bool) -> Result<T, Fault> {
        self.word()?
            .parse()
            .map_err(|_| invalid(Expected::Integer { signed, bits: 8 * size_of::<T>() as u32 }))
    }

    pub(super) fn float<T: FromStr + Copy + Into<f64>>(&self) -> Result<T, Fault> {
        let number = self.word()?.parse().ok().filter(|number: &T| (*number).into().is_finite());
        number.ok_or_else(|| invalid(Expected::Float))
    }

    pub(super) fn character(&self) -> Result<char, Fault> {
        match self.text()? {
            "" => Err(Kind::Blank.into()),
            text => text
                .parse()
                .map_err(|_| Kind::Invalid(String::from("must be one character")).into()),
        }
    }

    /// A file's name, content type and bytes.
    pub(super) fn file(&self) -> Result<[&'a [u8]; 3], Fault> {
        if self.stand_in.is_some() {
            return Ok([b""; 3]);
        }
        let entry = self.leaf()?;
        match &entry.pair.file {
            Some(file) if str::from_utf8(&file.name).is_err() => {
                Err(Kind::Unreadable("has a file name that is not valid UTF-8").into())
            }
            Some(file) => {
                Ok([&file.name, file.content_type.as_deref().unwrap_or_default(), entry.value])
            }
            None if entry.is_blank() => Err(Kind::NoFile.into()),
            None => Err(Kind::Invalid(
                "must be a file, sent with a file name as multipart/form-data".into(),
            )
            .into()),
        }
    }
}
