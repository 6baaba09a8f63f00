//! One value from one pair.

use core::str::FromStr;

use super::facts::Fact;
use super::pair::JSON_PARTS;
use super::tree::{Leaf, Name, has_steps};
use super::value::{Role, Value};
use crate::decode::complaint::Kind;
use crate::decode::expected::Expected;
use crate::decode::fault::Fault;

pub(super) const NOT_UTF8: &str = "is not valid UTF-8; send it as UTF-8, or declare its charset";

pub(super) fn boolean(text: &str) -> Option<bool> {
    let among = |words: [&str; 5]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    let yes = among(["true", "1", "on", "yes", "t"]);
    (yes || among(["false", "0", "off", "no", "f"])).then_some(yes)
}

pub(super) fn float<T: FromStr + Copy + Into<f64>>(word: &str) -> Option<T> {
    word.parse().ok().filter(|number: &T| (*number).into().is_finite())
}

fn invalid(expected: Expected) -> Fault {
    Kind::Invalid(expected.complaint()).into()
}

impl<'a> Value<'a> {
    fn leaf(&self) -> Result<Leaf<'a>, Fault> {
        if self.is_positional() {
            let entry = self.node.entries.get(self.pass.taken.get());
            let entry =
                entry.ok_or(Kind::Misuse("takes more values than its pattern has wildcards"))?;
            self.pass.taken.update(|taken| taken + 1);
            self.pass.is_present.update(|is_present| is_present || !entry.leaf.is_blank);
            return Ok(*entry.leaf);
        }
        // If both `age` and `age.max` were sent, a struct's field can take `age`, since a struct
        // treats `age.max` like any unknown name. Anywhere else the longer name is an error.
        let is_alone = !self.node.is_nested || (self.role == Role::Field && self.has(Fact::Single));
        Err(match self.node.leaf {
            _ if self.role == Role::Root => {
                Kind::Misuse("must hold a struct, a map or a list of pairs, not a single value")
            }
            Some(leaf) if is_alone && !(self.is_optional && leaf.is_blank) => return Ok(leaf),
            None if !self.node.is_nested => Kind::Required,
            _ => Kind::NotSingle,
        }
        .into())
    }

    pub(super) fn bytes(&self) -> Result<&'a [u8], Fault> {
        match self.instead {
            Some(text) => Ok(text.map_or_else(|bytes| bytes, str::as_bytes)),
            None => self.leaf().map(|leaf| leaf.bytes()),
        }
    }

    pub(super) fn text(&self) -> Result<&'a str, Fault> {
        let text = self.instead.map_or_else(|| self.leaf().map(|leaf| leaf.text), Ok)?;
        text.map_err(|_| Kind::Unreadable(NOT_UTF8).into())
    }

    /// The text of a value that is not text: trimmed, and never empty.
    fn word(&self) -> Result<&'a str, Fault> {
        Some(self.text()?.trim()).filter(|word| !word.is_empty()).ok_or_else(|| Kind::Blank.into())
    }

    /// Whether the value is a name with no `=`.
    pub(super) fn is_bare(&self) -> bool {
        self.content().leaf.is_some_and(|leaf| leaf.pair.is_bare)
    }

    pub(super) fn boolean(&self) -> Result<bool, Fault> {
        let node = self.content();
        self.pass.facts.note(self.place, Fact::Flag);
        if self.is_bare() {
            self.pass.is_present.set(true);
            return Ok(true);
        }
        // A blank `bool` in a struct falls back to the field's default. A map's value has no
        // default, so there a blank is false.
        let is_blank_entry =
            self.role == Role::Entry && node.leaf.is_some_and(|leaf| leaf.is_blank);
        if self.instead.is_none() && (node.is_absent() || (is_blank_entry && !self.is_optional)) {
            return Ok(false);
        }
        boolean(self.word()?).ok_or_else(|| invalid(Expected::Bool))
    }

    pub(super) fn integer<T: FromStr>(&self, signed: bool) -> Result<T, Fault> {
        let word = self.word()?;
        word.parse().or_else(|_| {
            self.split_at_commas(word)?;
            Err(invalid(Expected::Integer { signed, bits: 8 * size_of::<T>() as u32 }))
        })
    }

    /// Has the next pass part this item at its commas, if it has any and has no index.
    pub(super) fn split_at_commas(&self, text: &str) -> Result<(), Fault> {
        let can_split = self.role == Role::Item && !matches!(self.node.name, Name::Index(_));
        if can_split && text.bytes().any(|byte| byte == b',') {
            self.learn(Fact::Commas)
        } else {
            Ok(())
        }
    }

    pub(super) fn float<T: FromStr + Copy + Into<f64>>(&self) -> Result<T, Fault> {
        float(self.word()?).ok_or_else(|| invalid(Expected::Float { bits: 64 }))
    }

    pub(super) fn character(&self) -> Result<char, Fault> {
        match self.text()? {
            "" => Err(Kind::Blank.into()),
            text => text.parse().map_err(|_| Kind::Invalid("must be one character".into()).into()),
        }
    }

    /// A file's name, content type and bytes.
    pub(super) fn file(&self) -> Result<[&'a [u8]; 3], Fault> {
        if self.instead.is_some() {
            return Ok([b""; 3]);
        }
        let leaf = self.leaf()?;
        Err(match &leaf.pair.file {
            Some(file) if str::from_utf8(&file.name).is_err() => {
                Kind::Unreadable("has a file name that is not valid UTF-8")
            }
            Some(file) => {
                return Ok([
                    &file.name,
                    file.content_type.as_deref().unwrap_or_default(),
                    leaf.bytes(),
                ]);
            }
            None if leaf.is_blank => Kind::Blank,
            None => {
                Kind::Invalid("must be a file, sent with a file name as multipart/form-data".into())
            }
        }
        .into())
    }

    /// The text of a part that is declared as JSON, if that is all that the node has.
    #[inline]
    pub(super) fn json(&self) -> Option<&'a str> {
        let node = self.content();
        let leaf = node.leaf.filter(|leaf| JSON_PARTS.is_marked() && leaf.pair.is_json)?;
        leaf.text.ok().filter(|_| !node.is_nested)
    }

    /// Checks that a value with fields or keys has not been sent as a single one.
    pub(super) fn expect_nested(&self) -> Result<(), Fault> {
        let node = self.content();
        if self.role == Role::Entry && has_steps(self.node.name) {
            self.learn(Fact::NestedValues)?;
        }
        match node.leaf.filter(|_| !node.is_nested) {
            Some(leaf) if leaf.is_blank => Err(Kind::Blank.into()),
            Some(_) => {
                Err(Kind::Invalid("has fields: name each after a dot or in brackets".into()).into())
            }
            None => Ok(()),
        }
    }
}
