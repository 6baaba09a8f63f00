//! What the passes over one input share.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use super::budget::Budget;
use super::facts::{Facts, Place};
use super::indexes::Renamer;
use super::pair::Source;
use super::scan::Scan;
use super::split::Splitter;
use super::tree::{Entry, Name, Node, Progress};
use super::wide::Wide;
use crate::decode::buffered::heard;
use crate::decode::complaint::{Complaint, Kind};
use crate::decode::expected::PLACEHOLDERS;

/// What a pass costs besides its visits, in visits.
const OVERHEAD: usize = 4;
/// A rehearsal offers a placeholder for longer text that has been read.
const LONG_TEXT: usize = 256;

type MakeRenamer = fn(&Node<'_>) -> Renamer;

pub(super) struct Pass<'a> {
    pub(super) root: &'a Node<'a>,
    /// A node with no pairs, for the absent values that are known to need no node of their own.
    pub(super) nothing: &'a Node<'a>,
    pub(super) splitter: Splitter,
    pub(super) facts: Facts,
    /// Whether this pass is a rehearsal: one that only looks for more facts and errors. It skips
    /// what earlier passes have read, so the value that it builds is discarded.
    pub(super) is_rehearsal: Cell<bool>,
    /// How many times something has been skipped, or has had a placeholder offered for it.
    pub(super) skipped: Cell<usize>,
    pub(super) budget: Budget,
    pub(super) scan: Scan<'a>,
    pub(super) wide: Wide<'a>,
    /// How many wildcards have been taken by position.
    pub(super) taken: Cell<usize>,
    /// Whether a pair that is not blank was meant for the type.
    pub(super) is_present: Cell<bool>,
    /// Builds the `Renamer`. It is set when a list item lands at a position other than its index,
    /// and is a function pointer so that an app which reads no list does not link that code.
    pub(super) renamer: Cell<Option<MakeRenamer>>,
    pub(super) culprit: Cell<Option<Culprit<'a>>>,
    /// The buffered node that an `Inquiry` is reading again, and whether this pass has reached it.
    pub(super) inquired: Cell<Option<(&'a Node<'a>, bool)>>,
    /// The complaints that types are known to drop on purpose.
    pub(super) tolerated: RefCell<Vec<(Place, Kind, usize)>>,
    /// A complaint that serde has dropped, and that is not known to be tolerated.
    pub(super) dropped: Cell<Option<Complaint>>,
    /// What was heard in the last failed pass, before the complaint that ended it.
    pub(super) earlier: Cell<Vec<Complaint>>,
    /// Those of the earlier complaints that are known to spill no members.
    pub(super) harmless: RefCell<Vec<Kind>>,
}

/// The innermost value that a fault came out of.
#[derive(Clone, Copy)]
pub(super) struct Culprit<'a> {
    pub(super) node: &'a Node<'a>,
    pub(super) place: Place,
    /// Whether something in it was skipped, so that its type did not see the input.
    pub(super) is_abridged: bool,
}

impl<'a> Pass<'a> {
    pub(super) fn new(root: &'a Node<'a>, nothing: &'a Node<'a>, source: Source) -> Self {
        let length =
            |entry: &Entry<'_>| entry.leaf.pair.name.len() + entry.leaf.pair.value.len() + 2;
        Self {
            root,
            nothing,
            splitter: Splitter::new(source),
            facts: Facts::default(),
            is_rehearsal: Cell::new(false),
            skipped: Cell::new(0),
            budget: Budget::new(root.entries.iter().map(length).sum()),
            scan: Scan::default(),
            wide: Wide::default(),
            taken: Cell::new(0),
            is_present: Cell::new(false),
            renamer: Cell::new(None),
            culprit: Cell::new(None),
            inquired: Cell::new(None),
            tolerated: RefCell::default(),
            dropped: Cell::new(None),
            earlier: Cell::default(),
            harmless: RefCell::default(),
        }
    }

    pub(super) fn source(&self) -> Source {
        self.splitter.source
    }

    pub(super) fn first_wildcard(&self) -> usize {
        if let Source::Path { taken } = self.source() { taken } else { 0 }
    }

    #[inline(never)]
    pub(super) fn begin(&self) {
        self.budget.visit(OVERHEAD);
        self.skipped.set(0);
        self.taken.set(self.first_wildcard());
        self.is_present.set(false);
        self.renamer.set(None);
        if heard::is_used() {
            self.dropped.take();
        }
        self.facts.has_news.set(false);
    }

    pub(super) fn skip(&self) {
        self.skipped.update(|skipped| skipped + 1);
    }

    pub(super) fn is_within_budget(&self) -> bool {
        self.budget.is_left(&self.splitter)
    }

    /// The text that a rehearsal offers in place of the node.
    #[inline(never)]
    pub(super) fn placeholder(&self, node: &Node<'a>) -> Option<&'static str> {
        let is_replaced = match node.progress.get() {
            _ if !self.is_rehearsal.get() => false,
            Progress::Read => {
                let is_long = node.leaf.is_some_and(|leaf| leaf.bytes().len() > LONG_TEXT);
                is_long && node.branch.get().is_none() && !node.buffered.is_buffered.get()
            }
            progress => progress == Progress::Failed,
        };
        PLACEHOLDERS.get(usize::from(node.refused.get())).copied().filter(|_| is_replaced)
    }

    /// Whether the node has failed, and its type takes no placeholder either.
    pub(super) fn is_given_up(&self, node: &Node<'a>) -> bool {
        node.progress.get() == Progress::Failed && self.placeholder(node).is_none()
    }

    /// Returns whether a rehearsal's placeholder or skipping may have caused the fault at `node`,
    /// or an error above it is already listed. If so the fault is not listed, and the next pass
    /// tries another placeholder, reads the node in full, or treats it as failed.
    pub(super) fn excuses(&self, node: &'a Node<'a>, is_abridged: bool, has_errors: bool) -> bool {
        if self.placeholder(node).is_some() {
            // Only a single value can be helped by other text.
            let is_single = node.branch.get().is_none() && node.absent_children().next().is_none();
            node.refused.update(|refused| if is_single { refused + 1 } else { u8::MAX });
        } else if is_abridged && !has_errors {
            node.progress.set(Progress::Exact);
        } else if is_abridged || node.ancestors().any(|it| it.progress.get() == Progress::Failed) {
            self.fail(node);
        } else {
            return false;
        }
        true
    }

    pub(super) fn fail(&self, node: &'a Node<'a>) {
        node.progress.set(Progress::Failed);
        node.refused.set(0);
        // The values of a repeated name have no indexes, so their errors would all have the same
        // field name. After the first one, the rest of the list is skipped.
        if let (Name::None, Some(branch)) =
            (node.name, node.parent.and_then(|list| list.branch.get()))
        {
            branch.window.set((0, 0));
        }
    }
}
