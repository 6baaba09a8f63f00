//! The pairs that belong to one value.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;

use super::fault::{Fault, Kind};
use super::guess::{Guesses, Teacher};
use super::lessons::{Lesson, Lessons, Shape, Spot};
use super::{MAX_DEPTH, Pair, Source};
use crate::decode::expected::Expected;
use crate::error::MAX_LISTED;

/// What one pass knows and counts.
pub(super) struct Pass<'a> {
    pub(super) pairs: &'a [Pair<'a>],
    pub(super) source: Source,
    pub(super) lessons: &'a Lessons,
    pub(super) guesses: &'a Guesses<'a>,
    /// Whether the input is so small that a pass for each bad item of a list costs little.
    pub(super) is_small: bool,
    /// Wildcards taken by position.
    pub(super) taken: Cell<usize>,
    /// Absent list items that have been filled in.
    pub(super) gaps: Cell<usize>,
    /// Whether a pair that is not blank was meant for the type.
    pub(super) present: Cell<bool>,
    /// The last map whose values serde buffered, and what learns from a failure there.
    pub(super) buffered: Cell<Option<(Shape, Teacher)>>,
}

/// What a pass has counted by its end.
pub(super) struct Seen {
    pub(super) taken: usize,
    pub(super) present: bool,
    pub(super) buffered: Option<(Shape, Teacher)>,
}

impl Pass<'_> {
    pub(super) fn seen(&self) -> Seen {
        Seen { taken: self.taken.get(), present: self.present.get(), buffered: self.buffered.get() }
    }
}

/// A pair, with what is left of its name.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) rest: &'a [u8],
    /// The pair's value, or its name where that is read as a map's key.
    pub(super) value: &'a [u8],
    pub(super) pair: &'a Pair<'a>,
}

impl<'a> Entry<'a> {
    pub(super) fn leaf(pair: &'a Pair<'a>, value: &'a [u8]) -> Self {
        Self { rest: b"", value, pair }
    }

    pub(super) fn is_leaf(&self) -> bool {
        matches!(self.rest, b"" | b"[]")
    }

    pub(super) fn is_blank(&self) -> bool {
        self.pair.file.is_none()
            && str::from_utf8(self.value).is_ok_and(|text| text.trim().is_empty())
    }

    /// The next step of the name, `a` in `a.b`, `.a.b` or `[a][b]`, and the entry after it.
    pub(super) fn step(self, top: bool) -> (&'a [u8], Self) {
        let (name, rest) = match self.rest {
            [b'[', inner @ ..] if !top => crate::wire::parameters::split(inner, b']'),
            rest => {
                let rest = if top { rest } else { rest.strip_prefix(b".").unwrap_or(rest) };
                rest.split_at(
                    rest.iter().position(|byte| matches!(byte, b'.' | b'[')).unwrap_or(rest.len()),
                )
            }
        };
        (name, Self { rest, ..self })
    }
}

pub(super) struct Node<'a> {
    pub(super) pass: &'a Pass<'a>,
    pub(super) entries: Vec<Entry<'a>>,
    pub(super) depth: usize,
    pub(super) spot: Spot,
    /// The whole value of a struct's field.
    pub(super) is_field: bool,
    /// Inside an `Option`, where even text cannot be blank.
    pub(super) optional: bool,
    /// There are no entries, and this text will do for any value.
    pub(super) stand_in: Option<&'static str>,
    /// An item of a list. At depth 1 it is a name and its value, as in `Vec<(String, String)>`.
    pub(super) is_item: bool,
    /// The value of this map, under a key that has dots and was kept whole.
    pub(super) unsplit: Option<Shape>,
    /// What an absent value is, where serde will not say.
    pub(super) absent_as: Option<Expected>,
}

impl<'a> Node<'a> {
    pub(super) fn root(pass: &'a Pass<'a>) -> Self {
        let entries = pass
            .pairs
            .iter()
            .map(|pair| Entry { rest: &pair.name, value: &pair.value, pair })
            .collect();
        Self {
            pass,
            entries,
            depth: 0,
            optional: false,
            spot: Spot::default(),
            is_field: false,
            stand_in: None,
            is_item: false,
            unsplit: None,
            absent_as: None,
        }
    }

    pub(super) fn child(&self, entries: Vec<Entry<'a>>) -> Self {
        Self {
            entries,
            depth: self.depth + 1,
            is_field: false,
            optional: false,
            is_item: false,
            absent_as: None,
            ..*self
        }
    }

    /// The spot of an item or a map's value. In a large input they share one, so that only the
    /// first fault in each of their fields is listed.
    pub(super) fn spot_of(&self, place: usize) -> Spot {
        let apart = self.pass.is_small && self.pass.gaps.get() < MAX_LISTED;
        self.spot.then(if apart { place } else { 0 })
    }

    pub(super) fn is_top(&self) -> bool {
        self.depth == 0
    }

    /// Whether a scalar here takes the next wildcard.
    pub(super) fn is_positional(&self) -> bool {
        self.is_top() && matches!(self.pass.source, Source::Path { .. })
    }

    /// Called by a value that has fields or keys.
    pub(super) fn enter(&self) -> Result<(), Fault> {
        match self.unsplit {
            Some(map) => Err(Kind::Retry(Lesson::SplitKeys(map)).into()),
            None => self.check_depth(),
        }
    }

    pub(super) fn check_depth(&self) -> Result<(), Fault> {
        const { assert!(MAX_DEPTH == 128) };
        if self.depth >= MAX_DEPTH {
            return Err(Kind::Unreadable("is nested deeper than the limit of 128 levels").into());
        }
        Ok(())
    }

    /// Of repeated `entries`, the one that a scalar takes.
    pub(super) fn winner(&self, entries: &[Entry<'a>]) -> Option<Entry<'a>> {
        let first_wins = matches!(self.pass.source, Source::Header | Source::Cookie);
        let leaves = entries.iter().filter(|entry| entry.is_leaf()).copied();
        leaves.reduce(|kept, later| {
            if first_wins || (later.pair.fallback && !kept.pair.fallback) { kept } else { later }
        })
    }

    /// A field's name as a client writes it.
    pub(super) fn wire_name(&self, field: &str) -> String {
        let header = self.pass.source == Source::Header;
        field
            .chars()
            .map(|character| if header && character == '_' { '-' } else { character })
            .collect()
    }
}
