//! Reads a document again, with edits, while that costs little more than the first reading did.

use core::cell::{Cell, RefCell};

use super::notes::{Bookmarks, Notes};
use super::reader::Reader;
use crate::decode::fault::Fault;

/// Fills the user's type, and drops the value.
pub(super) type Read<'r> = &'r dyn Fn(&mut Reader<'_>) -> Option<Fault>;

/// The bytes that may be read again: this many times the document, and this many more.
const BUDGET: (usize, usize) = (2, 24 << 10);
/// What a reading costs besides its bytes, in bytes.
const OVERHEAD: usize = 64;

pub(super) struct Rereads<'r> {
    read: Read<'r>,
    prefers_integers: bool,
    bookmarks: RefCell<Bookmarks>,
    budget: Cell<usize>,
}

impl<'r> Rereads<'r> {
    pub(super) fn new(text: &str, prefers_integers: bool, read: Read<'r>) -> Self {
        let budget = Cell::new(text.len().saturating_mul(BUDGET.0).saturating_add(BUDGET.1));
        Self { read, prefers_integers, bookmarks: RefCell::default(), budget }
    }

    /// Takes from the budget, and says whether there was enough.
    pub(super) fn spend(&self, bytes: usize) -> bool {
        self.budget.update(|budget| budget.saturating_sub(bytes));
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
        self.spend(reader.at.saturating_sub(core::mem::take(&mut bookmarks.skipped)));
        self.bookmarks.replace(bookmarks);
        Some((fault, reader.notes))
    }
}
