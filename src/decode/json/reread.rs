//! Reads a document again, with edits, while that costs little more than the first reading did.

use core::cell::{Cell, RefCell};

use super::notes::{Bookmarks, Notes};
use super::reader::Reader;
use crate::decode::fault::Fault;

/// Fills the user's type, and drops the value.
pub(super) type Read<'r> = &'r dyn Fn(&mut Reader<'_>) -> Option<Fault>;

/// All readings together may cost this much for each byte of the document, and this much more. One
/// reading of plain JSON that serde buffers costs about 1 for each byte.
const BUDGET: (usize, usize) = (4, 16 << 10);
/// What a reading costs besides its bytes and its values.
const OVERHEAD: usize = 48;
/// So many bytes cost 1 to read.
pub(super) const BYTES: usize = 4;

pub(super) struct Rereads<'r> {
    read: Read<'r>,
    prefers_integers: bool,
    bookmarks: RefCell<Bookmarks>,
    budget: Cell<usize>,
}

impl<'r> Rereads<'r> {
    /// `first` has read the document, and what that cost is spent already.
    pub(super) fn after(first: &Reader<'_>, read: Read<'r>) -> Self {
        let (length, prefers_integers) = (first.text.len(), first.notes.prefers_integers);
        let spent = (length / BYTES + first.notes.weight) << u8::from(prefers_integers);
        let budget = length.saturating_mul(BUDGET.0).saturating_add(BUDGET.1).saturating_sub(spent);
        Self { read, prefers_integers, bookmarks: RefCell::default(), budget: Cell::new(budget) }
    }

    /// Takes from the budget, and says whether there was enough.
    pub(super) fn spend(&self, cost: usize) -> bool {
        self.budget.update(|budget| budget.saturating_sub(cost));
        self.budget.get() > 0
    }

    pub(super) fn forget_from(&self, offset: usize) {
        self.bookmarks.borrow_mut().forget_from(offset);
    }

    /// The fault in `text`, if any, and what the reader noted. Each list goes on from its bookmark.
    pub(super) fn read(&self, text: &str, notes: Notes) -> Option<(Option<Fault>, Notes)> {
        if !self.spend(OVERHEAD) {
            return None;
        }
        let mut reader = Reader::new(text);
        let bookmarks = Some(self.bookmarks.take());
        reader.notes = Notes { bookmarks, prefers_integers: self.prefers_integers, ..notes };
        let fault = (self.read)(&mut reader);
        let mut bookmarks = reader.notes.bookmarks.take().unwrap_or_default();
        let bytes = reader.at.saturating_sub(core::mem::take(&mut bookmarks.skipped));
        self.spend(bytes / BYTES + reader.notes.weight);
        self.bookmarks.replace(bookmarks);
        Some((fault, reader.notes))
    }
}
