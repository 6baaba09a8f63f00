//! How much work the passes over one input may do.
//!
//! The unit is a visit: offering serde one node.

use core::cell::Cell;

use super::split::Splitter;

/// All passes together may cost as much as this many over the whole input.
const PASSES: usize = 10;
/// Or this many visits, if that is more. serde stops at its first error, so under `flatten` each
/// field that is not text takes passes of its own, however short the input is.
const LEAST: usize = 12_000;
/// Finding the forms of values is allowed up to this many visits on top of that.
const MOST_ALLOWED: usize = 48_000;
/// The most nodes of a small input.
const SMALL: usize = 400;
/// A wide object is allowed up to this many passes more, for its fields and its flattened map.
const MOST_FOR_WIDTH: usize = 14;
/// Errors that repeat an earlier one are listed for this many passes, and this many visits more.
const LISTING: (usize, usize) = (2, 1000);
/// Plain input has about this many bytes for each node. Denser input earns no more work.
const BYTES_PER_NODE: usize = 8;
/// Looking at this many nodes, without offering them, costs as much as a visit.
const GLANCES: usize = 8;

#[derive(Default)]
pub(super) struct Budget {
    /// How many nodes plain input of this size would have.
    plain_nodes: Cell<usize>,
    /// In glances.
    spent: Cell<usize>,
    /// Visits on top of the budget, which the type needs whatever the input.
    allowed: Cell<usize>,
    /// The same in passes.
    allowed_passes: Cell<usize>,
}

impl Budget {
    pub(super) fn new(bytes: usize) -> Self {
        Self { plain_nodes: Cell::new(bytes / BYTES_PER_NODE), ..Self::default() }
    }

    /// Counts the fields that are offered although they are absent, as they would be in plain input.
    pub(super) fn add_absent(&self, nodes: usize) {
        self.plain_nodes.update(|plain| plain + nodes);
    }

    /// Allows for the passes that it has taken to find one value's form. The type bounds how many
    /// values there are outside its lists. Those inside them count only in a small input.
    pub(super) fn allow_lesson(&self, tree: &Splitter, is_in_item: bool) {
        let visits = match tree.nodes.get() {
            nodes @ ..=SMALL => 8 * nodes,
            _ if is_in_item => 0,
            _ => 3 * SMALL,
        };
        self.allowed.update(|allowed| MOST_ALLOWED.min(allowed + visits));
    }

    /// Allows for what was learned on a stretch of a wide object to be checked on the whole of it.
    pub(super) fn allow_passes(&self, passes: usize) {
        self.allowed_passes.update(|allowed| MOST_FOR_WIDTH.min(allowed + passes));
    }

    pub(super) fn visit(&self, nodes: usize) {
        self.glance(nodes * GLANCES);
    }

    pub(super) fn glance(&self, nodes: usize) {
        self.spent.update(|spent| spent.saturating_add(nodes));
    }

    pub(super) fn visits(&self) -> usize {
        self.spent.get() / GLANCES
    }

    pub(super) fn is_left(&self, tree: &Splitter) -> bool {
        let more = self.allowed.get() + self.allowed_passes.get() * self.one_pass(tree);
        self.visits() < LEAST.max(PASSES * self.one_pass(tree)) + more
    }

    /// Whether a repeated error is still listed, where the first error came after `first` visits.
    pub(super) fn is_left_for_listing(&self, tree: &Splitter, first: usize) -> bool {
        self.visits() - first < LISTING.0 * self.one_pass(tree) + LISTING.1
    }

    fn one_pass(&self, tree: &Splitter) -> usize {
        tree.nodes.get().min(self.plain_nodes.get())
    }
}
