//! Tells a complaint that a type drops on purpose from one that a flattened `Option` has lost.

use super::buffer::{Buffer, Reading};
use super::inquiry::Inquiry;
use crate::decode::complaint::{Complaint, Given, Kind};

impl<B: Buffer> Inquiry<'_, B> {
    /// Whether a flattened `Option` on the way that was located has dropped something that was sent.
    /// If it has missed a field, only members that are `wanted` count.
    pub(in crate::decode) fn is_lost(&self, wanted: impl Fn(B::Value) -> bool) -> bool {
        let is_missing = matches!(self.complaint.kind, Kind::Missing(_));
        for member in &self.way {
            let object = self.values[*member].1;
            if self.is_lenient_at(object) {
                return false;
            }
            if is_missing && self.way.last() == Some(member) {
                return self.is_partial(object, wanted);
            }
            if self.given(object) == Given::Object && !self.is_tolerated(self.value(*member)) {
                return true;
            }
        }
        // A field that is given twice is located as the object that has it.
        let Kind::Duplicate(name) = self.complaint.kind else { return false };
        let object = self.way.last().copied().unwrap_or(0);
        self.has(object, name) && !self.is_lenient_at(object)
    }

    /// Whether the buffer's type is one that drops errors on purpose: an untagged enum, or a type
    /// whose `deserialize_with` tolerates any value.
    pub(in crate::decode) fn is_lenient(&self) -> bool {
        self.is_lenient_at(0)
    }

    fn is_lenient_at(&self, at: usize) -> bool {
        self.marking(&[at]).is_none_or(|reading| {
            let is_untagged =
                reading.heard.iter().any(|other| matches!(other.kind, Kind::Custom(_)));
            self.first_marker(&reading, &[at]).is_some() && (is_untagged || !reading.failed)
        })
    }

    /// Whether the type went on after it had complained about something in `member`,
    /// as an untagged enum does. If not, a flattened `Option` has dropped the member.
    pub(in crate::decode) fn is_tolerated(&self, member: B::Value) -> bool {
        // The member is offered twice, and then an odd key. A type that reads on after the
        // error reaches one of these, and so makes more errors than it did without them.
        let telling = |mut reading: Reading| {
            // The copy that an `Option` has left may end the reading in a flattened map.
            let is_of_map = |last: &mut Complaint| {
                !matches!(last.kind, Kind::Duplicate(_)) && !last.kind.is_untagged()
            };
            reading.heard.pop_if(|last| reading.failed && is_of_map(last));
            let tells = |other: &&Complaint| {
                *other == self.complaint
                    || matches!(other.kind, Kind::Duplicate(_) | Kind::Custom(_))
            };
            reading.heard.iter().filter(tells).count()
        };
        let counts = self.read().map(telling).zip(self.repeating(member).map(telling));
        // An enum refuses the copy before it reads either, which tells nothing.
        counts.is_none_or(|(before, after)| after > before || after == 0)
    }

    /// Whether one of the object's members that are `wanted` belongs to the flattened `Option` that
    /// has missed a field.
    fn is_partial(&self, object: usize, wanted: impl Fn(B::Value) -> bool) -> bool {
        let members =
            self.select(|at| at != 0 && self.values[at].1 == object && wanted(self.value(at)));
        let last = self.read_before(members, false).and_then(|mut read| read.pop());
        // The last of these members that serde reads is offered twice. If it belongs to that
        // `Option`, the duplicate is dropped as its error, and the missing field is never reported.
        last.and_then(|(at, _)| self.repeating(self.value(at))).is_some_and(|reading| {
            let is_duplicate = |last: &Complaint| matches!(last.kind, Kind::Duplicate(_));
            let is_refused = reading.failed && reading.heard.last().is_none_or(is_duplicate);
            !is_refused && !reading.heard.contains(self.complaint)
        })
    }
}
