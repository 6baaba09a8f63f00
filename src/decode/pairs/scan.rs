//! Takes rehearsals through a long buffered list or map, a stretch at a time.
//!
//! serde copies all of a buffered value before it reads any of it. So if a full pass had to find
//! each item that is unlike those before it, each such item would cost the whole input.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::ptr;

use super::tree::{Branch, Node};
use super::wide::Wide;

/// A list is gone through in about this many stretches, and each has at least this many items.
const STRETCHES: (usize, usize) = (16, 4);

#[derive(Default)]
pub(super) struct Scan<'a> {
    /// The lists whose later items are unread, the innermost last, and whether each one's items are
    /// known to differ. If not, one stretch is tried, and then the next full pass is likely to succeed.
    lists: RefCell<Vec<(&'a Branch<'a>, bool)>>,
}

impl<'a> Scan<'a> {
    /// Takes up the lists around `node`, which has just been given another form.
    pub(super) fn around(&self, node: &'a Node<'a>, wide: &Wide<'a>) {
        let mut lists = self.lists.borrow_mut();
        let mut found = Vec::new();
        let is_open = |it: &&Node<'a>| it.buffered.is_buffered.get() && !wide.is_cut(it);
        for branch in node.ancestors().skip(1).filter(is_open).filter_map(|it| it.branch.get()) {
            lists.retain(|(other, _)| !ptr::eq(*other, branch));
            found.push((branch, branch.window.get().0 > 0));
        }
        lists.extend(found.into_iter().rev());
    }

    /// Moves a window on to its next stretch. Returns `false` if there is none.
    pub(super) fn advance(&self) -> bool {
        let mut lists = self.lists.borrow_mut();
        while let Some(&(branch, is_mixed)) = lists.last() {
            let ((start, end), length) = (branch.window.get(), branch.children.len());
            if end < length && (is_mixed || start == 0) {
                branch.window.set((end, length.min(end + length / STRETCHES.0 + STRETCHES.1)));
                return true;
            }
            if start > 0 {
                branch.window.set((start, end.min(start + 1)));
            }
            lists.pop();
        }
        false
    }
}
