//! Finds the first cause of a failed pass, where that is a complaint which serde has dropped.
//!
//! A flattened `Option` stops at its first bad member, and its other members *spill* into a flattened
//! map behind it. What the map says of those is no lesson: they are not meant for it.

use core::ptr;

use super::buffer::Pairs;
use super::tree::Node;
use crate::decode::buffered::Inquiry;
use crate::decode::complaint::{Complaint, Kind};

impl<'a> Pairs<'_, 'a> {
    /// The complaint that has stopped an `Option`, before the last pass failed at `member`.
    pub(super) fn find_spill(&self, member: &Node<'a>) -> Option<Complaint> {
        let earlier = self.pass.earlier.take().into_iter();
        earlier.filter(|complaint| !self.is_harmless(complaint)).find(|complaint| {
            let mut inquiry = Inquiry::new(self, self.root, complaint);
            let spills = match inquiry.locate()[..] {
                [] => return false,
                [first, ..] if ptr::eq(first, member) => false,
                // An `Option` misses a field only when it has taken all the others.
                [_] if matches!(complaint.kind, Kind::Missing(_)) => false,
                [first, ..] => !inquiry.is_tolerated(first),
            };
            if !spills {
                self.pass.harmless.borrow_mut().push(complaint.kind.clone());
            }
            spills
        })
    }

    pub(super) fn is_harmless(&self, complaint: &Complaint) -> bool {
        self.pass.harmless.borrow().iter().any(|kind| match (kind, &complaint.kind) {
            (Kind::Custom(_), Kind::Custom(_)) => true,
            (kind, other) => kind == other,
        })
    }
}
