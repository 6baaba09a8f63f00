//! Takes rehearsals through a buffered struct of very many members, a stretch at a time.
//!
//! Most of them are unknown to the type, or go into a flattened map. The few that it requires are
//! *pinned*: they are offered with every stretch. Only forms are learned in this way. An error is
//! looked for in the whole object, as a stretch can cause one.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::ptr;

use super::budget::Budget;
use super::tree::{Branch, Name, Node, Split, first_step};

/// An object of up to this many members is always offered whole.
const WIDE: usize = 64;
const STRETCHES: usize = 16;

#[derive(Default)]
pub(super) struct Wide<'a> {
    /// The members of the object that is being gone through.
    cut: Cell<Option<&'a Branch<'a>>>,
    pinned: RefCell<Vec<&'a Node<'a>>>,
}

impl<'a> Wide<'a> {
    /// Starts on the first stretch, if the object is wide and has not been gone through.
    pub(super) fn cut(&self, object: &Node<'a>) -> bool {
        let is_wide = |branch: &&Branch<'_>| {
            matches!(branch.split, Split::Keys(_)) && branch.children.len() > WIDE
        };
        let Some(branch) = object.branch.get().filter(is_wide) else { return false };
        if self.cut.get().is_some() || object.buffered.was_cut.replace(true) {
            return false;
        }
        self.cut.set(Some(branch));
        // A few single values among groups and lists are likely to be fields beside a flattened map.
        let singles = || branch.children.iter().filter(|it| !it.is_nested && it.entries.len() == 1);
        if singles().count() <= branch.children.len() / STRETCHES {
            self.pinned.borrow_mut().extend(singles());
        }
        branch.window.set((0, 0));
        self.advance()
    }

    pub(super) fn is_cut(&self, object: &Node<'a>) -> bool {
        self.cut.get().zip(object.branch.get()).is_some_and(|(cut, own)| ptr::eq(cut, own))
    }

    pub(super) fn is_on(&self) -> bool {
        self.cut.get().is_some()
    }

    /// Moves on to the next stretch. Returns `false` if there is none.
    pub(super) fn advance(&self) -> bool {
        let Some(branch) = self.cut.get() else { return false };
        let (start, length) = (branch.window.get().1, branch.children.len());
        if start == length {
            self.end();
            return false;
        }
        // What is pinned is read again with each stretch, so it must not outweigh one.
        let pinned: usize = self.pinned.borrow().iter().map(|member| member.entries.len()).sum();
        branch.window.set((start, length.min(start + pinned.max(length / STRETCHES))));
        true
    }

    /// Offers the whole object again. Returns `false` if none was cut.
    pub(super) fn end(&self) -> bool {
        self.pinned.take();
        self.cut.take().map(|branch| branch.window.set((0, branch.children.len()))).is_some()
    }

    /// Pins the member that serde has missed. Returns `false` if it was not sent, or is pinned already.
    pub(super) fn pin(&self, name: &str, budget: &Budget) -> bool {
        let members = self.cut.get().map_or(&[][..], |branch| &branch.children);
        let key = Name::Key(first_step(name).as_bytes());
        budget.glance(members.len() / 4);
        let Some(member) = members.iter().find(|member| member.name == key) else { return false };
        if self.pinned.borrow().iter().any(|other| ptr::eq(*other, member)) {
            return false;
        }
        self.pinned.borrow_mut().push(member);
        // Stretches save little if the type requires many of the members.
        if self.pinned.borrow().len() > members.len() / 4 {
            self.end();
        }
        true
    }

    /// The next pinned member of `branch` that its window leaves out. `next` counts those passed.
    pub(super) fn next_pinned(
        &self,
        branch: &Branch<'a>,
        next: &mut usize,
    ) -> Option<&'a Node<'a>> {
        self.cut.get().filter(|cut| ptr::eq(*cut, branch))?;
        loop {
            let member = *self.pinned.borrow().get(*next)?;
            *next += 1;
            if !branch.offered().as_ptr_range().contains(&ptr::from_ref(member)) {
                return Some(member);
            }
        }
    }
}
