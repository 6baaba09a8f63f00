//! What serde gets when it asks for any value at all, as its buffer does.

use super::scalar::{boolean, float};
use super::split::index;
use super::tree::{Form, Name, Node};
use crate::decode::buffered::Edit;
use crate::decode::complaint::Given;
use crate::decode::expected::Expected;

#[derive(Clone, Copy)]
pub(super) enum Offer<'a> {
    /// Text, or its bytes if it is not UTF-8. Those are not refused here, because the type may have
    /// no field that reads them.
    Text(Result<&'a str, &'a [u8]>),
    Unsigned(u64),
    Signed(i64),
    Single(f32),
    Double(f64),
    Bool(bool),
    Null,
    List {
        commas: bool,
        gaps: bool,
    },
    Object,
    File,
    Json(&'a str),
    Marker(usize),
}

impl<'a> Offer<'a> {
    /// The node in its present form. `placeholder` takes the place of its pairs.
    pub(super) fn of(node: &Node<'a>, placeholder: Option<&'a str>) -> Self {
        let form = node.buffered.form.get();
        match (node.buffered.edit.get(), form) {
            (Edit::Mark(number), _) => Self::Marker(number),
            (_, Form::List { commas, gaps }) => Self::List { commas, gaps },
            (_, Form::As(Expected::Object)) => Self::Object,
            (_, Form::As(expected)) => {
                let text = placeholder.map(Ok).or(node.leaf.map(|leaf| leaf.text));
                let is_bare = node.leaf.is_some_and(|leaf| leaf.pair.is_bare);
                match text {
                    _ if expected == Expected::Bool && (is_bare || text.is_none()) => {
                        Self::Bool(is_bare)
                    }
                    Some(text) => text
                        .ok()
                        .and_then(|text| Self::parse(text, expected))
                        .unwrap_or(Self::Text(text)),
                    None => Self::Null,
                }
            }
            _ if let Some(text) = placeholder => Self::Text(Ok(text)),
            (_, Form::Json) if let Some(Ok(text)) = node.leaf.map(|leaf| leaf.text) => {
                Self::Json(text)
            }
            (_, Form::Null) => Self::Null,
            _ => Self::natural(node),
        }
    }

    fn natural(node: &Node<'a>) -> Self {
        let list = Self::List { commas: false, gaps: true };
        if node.is_nested {
            let mut steps = node.entries.iter().map(|entry| index(entry.step(false).0));
            let is_indexed = node.buffered.is_indexed.get();
            let is_indexed =
                is_indexed.unwrap_or_else(|| node.depth > 0 && steps.all(|index| index.is_some()));
            node.buffered.is_indexed.set(Some(is_indexed));
            return if is_indexed { list } else { Self::Object };
        }
        let Some(leaf) = node.leaf else { return Self::Null };
        let is_listed = node.name != Name::None && leaf.pair.name.ends_with(b"[]");
        match &leaf.pair.file {
            _ if (node.entries.len() > 1 && node.is_filled) || is_listed => list,
            Some(file) if !file.name.is_empty() => Self::File,
            _ => Self::Text(leaf.text),
        }
    }

    pub(super) fn parse(text: &str, expected: Expected) -> Option<Self> {
        let word = text.trim();
        match expected {
            Expected::Bool => boolean(word).map(Self::Bool),
            Expected::Float { bits: 32 } => float(word).map(Self::Single),
            Expected::Float { .. } => float(word).map(Self::Double),
            Expected::Integer { .. } => {
                word.parse().map(Self::Unsigned).or(word.parse().map(Self::Signed)).ok()
            }
            _ => None,
        }
    }

    /// The value as serde reports it in a complaint.
    pub(super) fn given(self) -> Given {
        match self {
            Self::Text(text) => Given::text(text.map_or_else(|bytes| bytes, str::as_bytes)),
            Self::Unsigned(number) => Given::Number(number as f64),
            Self::Signed(number) => Given::Number(number as f64),
            Self::Single(number) => Given::Number(number.into()),
            Self::Double(number) => Given::Number(number),
            Self::Bool(value) => Given::Bool(value),
            Self::Null => Given::Null,
            Self::List { .. } => Given::List,
            Self::Object => Given::Object,
            Self::File => Given::File,
            Self::Json(_) | Self::Marker(_) => Given::Unknown,
        }
    }
}
