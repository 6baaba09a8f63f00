//! A buffered value, as each reader shows it to an inquiry.

use alloc::vec::Vec;
use core::cell::Cell;

use crate::decode::complaint::{Complaint, Given};

/// A list or a set of suspects up to this size is searched one by one, and a larger one by halves.
pub(in crate::decode) const FEW: usize = 6;

/// A key that a map refuses, and that a struct passes over, even one that flattens it on to another.
pub(in crate::decode) const ODD_KEY: u64 = u64::MAX;

#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::decode) enum Edit {
    #[default]
    None,
    /// Offer the marker with this number in place of the value.
    Mark(usize),
    /// Offer this member twice, and end its object with [`ODD_KEY`].
    Repeat,
}

/// What one reading of the buffer gave.
pub(in crate::decode) struct Reading {
    pub(in crate::decode) heard: Vec<Complaint>,
    pub(in crate::decode) failed: bool,
}

impl Reading {
    /// What was heard before `complaint`, or all of it if that was not made.
    pub(in crate::decode) fn before(&self, complaint: &Complaint) -> &[Complaint] {
        self.heard.split(|other| other == complaint).next().unwrap_or_default()
    }
}

/// A buffered value and all that it holds, in one of the input formats.
pub(in crate::decode) trait Buffer {
    type Value: Copy;

    fn given(&self, value: Self::Value) -> Given;
    /// The members or the items that are offered.
    fn children(&self, value: Self::Value) -> Vec<Self::Value>;
    fn is_called(&self, member: Self::Value, name: &str) -> bool;
    /// A member that the object lacks. It is offered only while it is marked.
    fn absent(&self, object: Self::Value, name: &'static str) -> Self::Value;
    fn edit(&self, value: Self::Value) -> &Cell<Edit>;
    /// The start and the end of the children that are offered, and how many there are in all.
    fn window(&self, value: Self::Value) -> Option<(&Cell<(usize, usize)>, usize)>;
    /// Whether the object fills a map, once that is known.
    fn is_map(&self, object: Self::Value) -> &Cell<Option<bool>>;
    /// Reads the buffer as it is edited now, unless too much work has been done already.
    fn read(&self) -> Option<Reading>;

    /// Reads the buffer with the same edit to each of `values`.
    fn read_with(&self, values: &[Self::Value], edit: Edit) -> Option<Reading> {
        values.iter().for_each(|value| self.edit(*value).set(edit));
        let reading = self.read();
        values.iter().for_each(|value| self.edit(*value).set(Edit::None));
        reading
    }

    /// Finds out whether `object` fills a map, if serde comes to it before it makes `complaint`.
    fn classify(&self, object: Self::Value, complaint: &Complaint) {
        let reading = self.read_with(&[object], Edit::Mark(0));
        let heard = reading.as_ref().map(|reading| reading.before(complaint)).unwrap_or_default();
        let refusal = heard.iter().find(|it| it.given == Given::Marker(0));
        self.is_map(object).set(refusal.map(|refusal| refusal.kind.wants_map()));
    }
}
