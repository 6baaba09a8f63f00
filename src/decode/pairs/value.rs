//! One node, as serde is offered it in one pass.

use super::facts::{Fact, Place};
use super::pair::Source;
use super::pass::{Culprit, Pass};
use super::tree::{Branch, Leaf, Name, Node, Progress, has_steps};
use crate::decode::buffered::heard;
use crate::decode::complaint::{Complaint, Given, Kind};
use crate::decode::fault::Fault;

/// What a value is to the one around it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Root,
    Field,
    Item,
    /// An item of a list of all the pairs.
    Pair,
    /// A map's value.
    Entry,
    /// A member or an item of a value that serde buffers. In a struct with a flattened field, the
    /// ordinary fields have this role too, although serde reads them directly.
    Member,
    Key,
    /// An item of a tuple or a variant's data, which cannot be left out.
    Fixed,
}

#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    pub(super) pass: &'a Pass<'a>,
    pub(super) node: &'a Node<'a>,
    pub(super) role: Role,
    pub(super) place: Place,
    /// The text to offer in place of the node's own, which is then read as if it had no pairs.
    pub(super) instead: Option<Result<&'a str, &'a [u8]>>,
    /// Whether the value is inside an `Option`. There a blank counts as absent, even for a string.
    pub(super) is_optional: bool,
    /// Whether what has been read is skipped.
    pub(super) skips: bool,
}

impl<'a> Value<'a> {
    pub(super) fn root(pass: &'a Pass<'a>) -> Self {
        pass.begin();
        let (node, role, place) = (pass.root, Role::Root, Place::default());
        let skips = pass.is_rehearsal.get() && node.progress.get() != Progress::Exact;
        Self { pass, node, role, place, instead: None, is_optional: false, skips }
    }

    #[inline(never)]
    pub(super) fn child(&self, node: &'a Node<'a>, role: Role, place: Place) -> Self {
        let pass = self.pass;
        pass.budget.visit(usize::from(!core::ptr::eq(node, pass.nothing)));
        pass.is_present.update(|is_present| is_present || node.is_filled);
        let progress = node.progress.get();
        let skips = self.skips && progress != Progress::Exact;
        let instead = pass.placeholder(node).filter(|_| skips || progress == Progress::Failed);
        Self { pass, node, role, place, instead: instead.map(Ok), is_optional: false, skips }
    }

    /// A map's key, as a value.
    pub(super) fn key(&self, node: &'a Node<'a>, key: &'a [u8], place: Place) -> Self {
        let instead = Some(str::from_utf8(key).map_err(|_| key));
        Self { node, role: Role::Key, place, instead, is_optional: false, skips: false, ..*self }
    }

    /// The node whose pairs are read.
    pub(super) fn content(&self) -> &'a Node<'a> {
        if self.instead.is_some() { self.pass.nothing } else { self.node }
    }

    /// Whether a single value here takes the next wildcard.
    pub(super) fn is_positional(&self) -> bool {
        self.role == Role::Root && matches!(self.pass.source(), Source::Path { .. })
    }

    /// Opens the branch's window to all its children, unless this pass is one that skips.
    pub(super) fn open_window(&self, branch: &Branch<'a>) {
        let whole = (0, branch.children.len());
        if !self.skips && self.pass.inquired.get().is_none() {
            branch.window.set(whole);
        } else if branch.window.get() != whole {
            self.pass.skip();
        }
    }

    pub(super) fn has(&self, fact: Fact) -> bool {
        self.pass.facts.has(self.place, fact)
    }

    /// Ends the pass if the fact is new, so that the next one can use it.
    pub(super) fn learn(&self, fact: Fact) -> Result<(), Fault> {
        if self.pass.facts.learn(self.place, fact) { Err(Kind::Retry.into()) } else { Ok(()) }
    }

    /// Whether the node is a blank that the type in this place is known to refuse.
    pub(super) fn is_refused_blank(&self) -> bool {
        self.blank().is_some_and(|fact| self.has(fact))
    }

    /// If the node is a blank, the fact that its refusal would show.
    fn blank(&self) -> Option<Fact> {
        let node = self.content();
        let is_alone = !node.is_nested || self.has(Fact::Single);
        let leaf = node.leaf.filter(|leaf| leaf.is_blank && is_alone && !self.is_flag(leaf))?;
        Some(if leaf.bytes().is_empty() { Fact::RefusesEmpty } else { Fact::RefusesSpaces })
    }

    fn is_flag(&self, leaf: &Leaf<'_>) -> bool {
        leaf.pair.is_bare && self.has(Fact::Flag)
    }

    /// Lets `fill` read the value, and keeps what came of it for the next pass.
    pub(super) fn read<T>(self, fill: impl FnOnce(Self) -> Result<T, Fault>) -> Result<T, Fault> {
        let skipped = self.enter();
        match fill(self) {
            Ok(value) => self.succeed(skipped).map(|()| value),
            Err(fault) => Err(self.fail(fault, skipped)),
        }
    }

    #[inline(never)]
    fn enter(&self) -> usize {
        if heard::is_used() && self.is_inquired() {
            self.pass.inquired.set(Some((self.node, true)));
            heard::take();
        }
        let skipped = self.pass.skipped.get();
        self.pass.skipped.set(skipped + usize::from(self.instead.is_some()));
        skipped
    }

    fn is_inquired(&self) -> bool {
        self.pass.inquired.get().is_some_and(|(node, _)| core::ptr::eq(node, self.node))
    }

    #[inline(never)]
    fn succeed(&self, skipped: usize) -> Result<(), Fault> {
        if heard::is_used() {
            if self.is_inquired() {
                return Err(self.fail(Kind::Retry.into(), skipped));
            }
            if let Some(dropped) = self.dropped() {
                self.pass.dropped.set(Some(dropped));
                return Err(self.fail(Kind::Retry.into(), skipped));
            }
        }
        if self.node.progress.get() == Progress::Unread {
            self.node.progress.set(Progress::Read);
        }
        let is_plain = self.instead.is_none() && self.node.absent_children().next().is_none();
        if self.role == Role::Field && self.node.is_absent() && is_plain {
            self.pass.facts.note(self.place, Fact::OfferAbsent);
        }
        Ok(())
    }

    /// The first complaint that serde has dropped while it filled this object from its buffer.
    fn dropped(&self) -> Option<Complaint> {
        if self.pass.inquired.get().is_some() {
            return None;
        }
        let heard = heard::take();
        let is_object = self.node.buffered.is_buffered.get() && self.content().is_nested;
        let tolerated = self.pass.tolerated.borrow();
        let is_new = |complaint: &Complaint| {
            !tolerated.contains(&tolerance(self.pass, self.node, self.place, complaint))
        };
        heard.into_iter().filter(|_| is_object).find(is_new)
    }

    /// Blames a fault in a key on that key's entry. A fault that names a field, such as an unknown
    /// or a duplicate one, is about the whole object, and is passed on unchanged.
    pub(super) fn fail_as_key(&self, fault: Fault) -> Fault {
        if fault.0.complaint.field().is_some() { fault } else { self.fail(fault, usize::MAX) }
    }

    #[inline(never)]
    fn fail(&self, mut fault: Fault, skipped: usize) -> Fault {
        if heard::is_used() && self.pass.inquired.get().is_none() {
            let mut heard = heard::take();
            if fault.0.at.is_none() {
                heard.pop();
                self.pass.earlier.set(heard);
            }
        }
        // `at` marks the fault as seen, so that only the innermost value becomes the culprit.
        if fault.0.at.replace(0).is_some() {
            return fault;
        }
        let can_be_left_out = matches!(self.role, Role::Field | Role::Item | Role::Entry);
        let fact = match fault.kind() {
            // A multipart part that holds a JSON array has failed as one item. If it is the list's
            // only part, the next pass reads it as the whole list.
            _ if self.role == Role::Item
                && self.json().is_some_and(|text| text.trim_start().starts_with('[')) =>
            {
                Some(Fact::JsonArray)
                    .filter(|_| self.node.parent.is_some_and(|list| list.entries.len() == 1))
            }
            // Such an enum has fields, though it does not ask for them.
            Kind::Mismatch(words)
                if self.role == Role::Entry
                    && has_steps(self.node.name)
                    && words.starts_with("internally tagged enum") =>
            {
                Some(Fact::NestedValues)
            }
            Kind::NotSingle if self.role != Role::Member => Some(Fact::Single),
            Kind::Blank | Kind::Mismatch(_) | Kind::Choices(_) | Kind::Custom(_)
                if can_be_left_out =>
            {
                self.blank()
            }
            _ => None,
        };
        if self.role == Role::Field
            && self.node.is_absent()
            && self.instead.is_none()
            && self.node.branch.get().is_none()
        {
            self.pass.facts.note(self.place, Fact::Required);
        }
        if let Some(fact) = fact {
            self.pass.facts.learn(self.place, fact);
        }
        let is_abridged = self.pass.skipped.get() > skipped;
        self.pass.culprit.set(Some(Culprit { node: self.node, place: self.place, is_abridged }));
        fault
    }
}

/// What must be the same for a dropped complaint to be tolerated again: the place and the words,
/// and for a missing field the names that were sent beside it. What holds for a stretch of the
/// members does not hold for them all.
pub(super) fn tolerance<'a>(
    pass: &Pass<'a>,
    object: &Node<'a>,
    place: Place,
    complaint: &Complaint,
) -> (Place, Kind, usize) {
    let hash = |member: &Node<'_>| match member.name {
        Name::Key(key)
            if member.is_filled
                && let Given::Text(hash) = Given::text(key) =>
        {
            hash as usize
        }
        _ => 0,
    };
    match &complaint.kind {
        Kind::Custom(_) => (place, Kind::Retry, usize::from(pass.wide.is_on())),
        kind if pass.wide.is_on() => (place, kind.clone(), 1),
        Kind::Missing(_) => {
            let names = object.children().iter().map(hash).fold(0, usize::wrapping_add);
            (place, complaint.kind.clone(), names)
        }
        kind => (place, kind.clone(), 0),
    }
}
