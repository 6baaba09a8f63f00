//! The complaints that serde has made while it filled a type from its buffer.
//!
//! serde builds errors through functions that have no `self`, and a flattened `Option` drops them to
//! become `None`. So only a static can tell a reader that a value was refused.

use alloc::vec::Vec;
use core::cell::RefCell;

use crate::decode::complaint::Complaint;
use crate::host::local;
use crate::lean::Used;

/// The most errors kept at a time. A list of untagged enums can make one for each item.
const MAX_KEPT: usize = 64;

/// Marked when serde may be buffering a value. In an app whose types are never buffered, link-time
/// optimisation drops `Inquiry` and all the code that serves it.
static BUFFERS: Used = Used::new();

local! { static HEARD: RefCell<Option<Vec<Complaint>>> = RefCell::new(None); }

pub(in crate::decode) fn is_used() -> bool {
    BUFFERS.is_marked()
}

/// Keeps complaints from now until [`stop`].
pub(in crate::decode) fn listen() {
    BUFFERS.mark();
    HEARD.with(|heard| _ = heard.borrow_mut().get_or_insert_default());
}

pub(in crate::decode) fn note(complaint: &Complaint) {
    if is_used() {
        HEARD.with(|heard| {
            if let Some(heard) = heard.borrow_mut().as_mut().filter(|all| all.len() < MAX_KEPT) {
                heard.push(complaint.clone());
            }
        });
    }
}

/// The complaints since the last call, in order.
pub(in crate::decode) fn take() -> Vec<Complaint> {
    HEARD.with(|heard| heard.borrow_mut().as_mut().map(core::mem::take)).unwrap_or_default()
}

pub(in crate::decode) fn stop() {
    if is_used() {
        HEARD.with(RefCell::take);
    }
}
