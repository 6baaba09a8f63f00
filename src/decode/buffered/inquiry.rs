//! Finds the buffered value that a complaint is about, by reading the buffer again with edits.
//!
//! The main edit replaces a value with a marker: a numbered character that nearly every type
//! refuses. serde's error gives the number of the first marker that it reaches. If that error comes
//! before the original complaint, serde reads the marked value before it complains, and the last
//! such value is the one at fault.

use alloc::vec::Vec;
use core::cell::Cell;

use super::buffer::{Buffer, Edit, FEW, Reading};
use crate::decode::complaint::{Complaint, Given, Kind};

pub(in crate::decode) struct Inquiry<'i, B: Buffer> {
    buffer: &'i B,
    pub(super) complaint: &'i Complaint,
    /// Each value, with the position of its parent here. The buffer itself is the first.
    pub(super) values: Vec<(B::Value, usize)>,
    /// The positions of the values on the way that was located.
    pub(super) way: Vec<usize>,
    /// How the value that was located has refused a marker, if it was offered one.
    pub(in crate::decode) refusal: Option<Complaint>,
    /// Whether `Buffer::read` has given `None`, as it does when the budget runs out. If so,
    /// `locate` does not trust its result.
    gave_up: Cell<bool>,
}

impl<'i, B: Buffer> Inquiry<'i, B> {
    /// Every reading is of the whole buffer, so [`narrow`](super::narrow()) should come first.
    pub(in crate::decode) fn new(buffer: &'i B, root: B::Value, complaint: &'i Complaint) -> Self {
        let (values, gave_up) = (Vec::new(), Cell::new(false));
        let mut inquiry =
            Self { buffer, complaint, values, way: Vec::new(), refusal: None, gave_up };
        inquiry.gather(root, 0);
        inquiry
    }

    /// The way from the buffer to the value that the complaint is about. It is empty if that is the
    /// buffer itself, or cannot be told. For a missing field, it ends with the absent member.
    pub(in crate::decode) fn locate(&mut self) -> Vec<B::Value> {
        let culprit = self.culprit().filter(|_| !self.gave_up.get());
        let mut at = culprit.unwrap_or(0);
        while at != 0 {
            self.way.insert(0, at);
            at = self.values[at].1;
        }
        self.way.iter().map(|at| self.value(*at)).collect()
    }

    /// Of the texts that are `wanted`, those that choose the variant of an enum with a `tag`.
    pub(in crate::decode) fn tags(&self, wanted: impl Fn(B::Value) -> bool) -> Vec<B::Value> {
        let texts =
            self.select(|at| matches!(self.given(at), Given::Text(_)) && wanted(self.value(at)));
        let is_tag =
            |kind: &Kind| matches!(kind, Kind::Mismatch(words) if words.starts_with("variant "));
        let read = self.read_before(texts, false).unwrap_or_default();
        read.iter().filter(|(_, kind)| is_tag(kind)).map(|(at, _)| self.value(*at)).collect()
    }

    fn culprit(&mut self) -> Option<usize> {
        let mut suspects = self.suspects();
        if let [only] = suspects[..] {
            return Some(only);
        }
        if !suspects.is_empty() {
            let (at, refusal) = self.read_before(suspects, true)?.pop()?;
            self.refusal = Some(refusal.into());
            return Some(at);
        }
        // No value matches the complaint, as with a `Deserialize` impl's own message, so every
        // value is a suspect.
        suspects = self.select(|_| true);
        let mut at = match self.bisect(&suspects).filter(|at| self.unfinished(*at) == *at) {
            Some(at) => at,
            // A struct's own check comes after its last field has been read.
            None => self.unfinished(self.read_before(suspects, false)?.pop()?.0),
        };
        // An untagged enum makes one complaint, whatever is wrong inside it.
        let mut above = at;
        while above != 0 {
            above = self.values[above].1;
            let reading = self.marking(&[above]);
            let is_untagged = |reading: Reading| {
                self.first_marker(&reading, &[above]).is_some()
                    && reading.heard.contains(self.complaint)
            };
            if reading.is_some_and(is_untagged) {
                at = above;
            }
        }
        Some(at)
    }

    /// The values that fit what the complaint says.
    fn suspects(&mut self) -> Vec<usize> {
        let Some(name) = self.complaint.field() else {
            return self.select(|at| self.given(at) == self.complaint.given);
        };
        let has = |at| self.has(at, name);
        let Kind::Missing(name) = self.complaint.kind else {
            return self.select(|at| self.given(at) == Given::Object && has(at));
        };
        let first = self.values.len();
        let is_map = |at| self.buffer.is_map(self.value(at)).get() == Some(true);
        for at in self.select(|at| self.given(at) == Given::Object && !is_map(at) && !has(at)) {
            self.values.push((self.buffer.absent(self.value(at), name), at));
        }
        (first..self.values.len()).collect()
    }

    /// Returns the suspects that serde reads before it complains, in order, each with its error for
    /// a marker. With `hurry`, the search stops at a suspect whose error has the same kind as the
    /// complaint, since that one is taken for the culprit.
    pub(super) fn read_before(
        &self,
        mut suspects: Vec<usize>,
        hurry: bool,
    ) -> Option<Vec<(usize, Kind)>> {
        let mut read = Vec::new();
        while !suspects.is_empty() {
            let reading = self.marking(&suspects)?;
            let Some((at, kind)) = self.first_marker(&reading, &suspects) else {
                if reading.heard.contains(self.complaint) {
                    return Some(read);
                }
                let at = suspects.remove(self.disturber(&suspects)?);
                // An enum or a strict struct refuses any further member, wherever it stands.
                read.extend(self.complaint.field().is_none().then_some((at, Kind::Retry)));
                continue;
            };
            // An `Option` takes a null, and refuses a marker in the words of the type inside it.
            let is_proof = *kind == self.complaint.kind && self.complaint.given != Given::Null;
            read.push((at, kind.clone()));
            suspects.retain(|other| *other != at && !(hurry && is_proof));
        }
        Some(read)
    }

    /// The position of a suspect whose marker ends the reading with a complaint that does not name it.
    fn disturber(&self, suspects: &[usize]) -> Option<usize> {
        let (mut start, mut end) = (0, suspects.len());
        while end - start > 1 {
            let middle = start.midpoint(end);
            let half = &suspects[start..middle];
            let reading = self.marking(half)?;
            if self.first_marker(&reading, half).is_some() || reading.heard.contains(self.complaint)
            {
                start = middle;
            } else {
                end = middle;
            }
        }
        Some(start)
    }

    /// Of the suspects that serde reaches before it complains, the last in the input. serde reads
    /// each flattened field in the order of the input, so that is mostly the culprit.
    fn bisect(&self, suspects: &[usize]) -> Option<usize> {
        let (mut found, mut rest) = (None, suspects);
        while suspects.len() > FEW && !rest.is_empty() {
            let (before, after) = rest.split_at(rest.len() / 2);
            rest = match self.first_marker(&self.marking(after)?, after) {
                Some((at, _)) => {
                    found = Some(at);
                    &after[after.partition_point(|other| *other <= at)..]
                }
                None => before,
            };
        }
        found
    }

    /// The first of the `marked` values that was refused before the complaint was made.
    pub(super) fn first_marker<'r>(
        &self,
        reading: &'r Reading,
        marked: &[usize],
    ) -> Option<(usize, &'r Kind)> {
        reading.before(self.complaint).iter().find_map(|other| match other.given {
            Given::Marker(at) if marked.contains(&at) => Some((at, &other.kind)),
            _ => None,
        })
    }

    /// Of this value and those around it, the innermost that serde has not finished when it complains.
    fn unfinished(&self, value: usize) -> usize {
        let (mut at, mut unfinished) = (value, value);
        while at != 0 {
            let parent = self.values[at].1;
            if self.given(parent) == Given::Object && self.is_finished(at, value) {
                unfinished = parent;
            }
            at = parent;
        }
        unfinished
    }

    /// Whether serde is done with `member`, and with `inner` inside it, by the time that it complains.
    fn is_finished(&self, member: usize, inner: usize) -> bool {
        // A struct meets the second copy of a member only once it has finished the first.
        let is_duplicate = |other: &Complaint| matches!(other.kind, Kind::Duplicate(_));
        let meets_copy = || {
            self.repeating(self.value(member)).is_none_or(|it| it.heard.iter().any(is_duplicate))
        };
        if !meets_copy() {
            return false;
        }
        // An enum with `tag` and `content` can report the duplicate before it has read either copy.
        // So `inner` is marked: if it is read first, the marker's error hides the duplicate.
        self.buffer.edit(self.value(inner)).set(Edit::Mark(inner));
        let is_read_first = member == inner || !meets_copy();
        self.buffer.edit(self.value(inner)).set(Edit::None);
        is_read_first
    }

    pub(super) fn read(&self) -> Option<Reading> {
        let reading = self.buffer.read();
        self.gave_up.update(|gave_up| gave_up || reading.is_none());
        reading
    }

    pub(super) fn marking(&self, suspects: &[usize]) -> Option<Reading> {
        suspects.iter().for_each(|at| self.buffer.edit(self.value(*at)).set(Edit::Mark(*at)));
        let reading = self.read();
        suspects.iter().for_each(|at| self.buffer.edit(self.value(*at)).set(Edit::None));
        reading
    }

    pub(super) fn repeating(&self, member: B::Value) -> Option<Reading> {
        let reading = self.buffer.read_with(&[member], Edit::Repeat);
        self.gave_up.update(|gave_up| gave_up || reading.is_none());
        reading
    }

    fn gather(&mut self, value: B::Value, parent: usize) {
        let at = self.values.len();
        self.values.push((value, parent));
        self.buffer.children(value).into_iter().for_each(|child| self.gather(child, at));
    }

    pub(super) fn has(&self, object: usize, name: &str) -> bool {
        let members = self.buffer.children(self.value(object));
        members.into_iter().any(|member| self.buffer.is_called(member, name))
    }

    pub(super) fn select(&self, wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.values.len()).filter(|at| wanted(*at)).collect()
    }

    pub(super) fn value(&self, at: usize) -> B::Value {
        self.values[at].0
    }

    pub(super) fn given(&self, at: usize) -> Given {
        self.buffer.given(self.value(at))
    }
}
