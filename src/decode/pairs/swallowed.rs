//! The faults that serde may drop without a word.
//!
//! Any fault under a flattened `Option` makes it `None`, so a number that was offered as text would
//! be lost in silence. serde makes its errors through functions with no `self`: only a static sees them.

use alloc::vec::Vec;
use core::cell::RefCell;

use super::fault::Kind;
use crate::host::local;

const MAX_NOTED: usize = 64;

local! { static NOTED: RefCell<Option<Vec<Kind>>> = RefCell::new(None); }

/// Notes faults from now until [`take`].
pub(super) fn watch() {
    NOTED.with(|noted| _ = noted.borrow_mut().get_or_insert_default());
}

pub(super) fn note(kind: Kind) {
    NOTED.with(|noted| {
        if let Some(noted) = noted.borrow_mut().as_mut().filter(|noted| noted.len() < MAX_NOTED) {
            noted.push(kind);
        }
    });
}

pub(super) fn take() -> Vec<Kind> {
    NOTED.with(RefCell::take).unwrap_or_default()
}
