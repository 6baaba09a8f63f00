//! Gives a fault its place in the document, on its way out of the nested values.

use serde::de::Expected;

use crate::decode::complaint::Kind;
use crate::decode::fault::Fault;
use crate::error::shorten;
use crate::lean::{concat, decimal, display};

#[cold]
#[inline(never)]
pub(super) fn mismatch(expected: &dyn Expected) -> Fault {
    Kind::Mismatch(display(&expected)).into()
}

/// Notes the offset of the innermost value that the fault came out of.
pub(super) fn at(mut fault: Fault, start: Option<usize>) -> Fault {
    fault.0.at = fault.0.at.or(start);
    fault
}

/// The same fault, seen from the object whose member `name` starts at `start`.
#[cold]
#[inline(never)]
pub(super) fn in_member(mut fault: Fault, name: &str, start: Option<usize>) -> Fault {
    fault.0.path = concat(&[".", &shorten(name), &fault.0.path]);
    at(fault, start)
}

#[cold]
#[inline(never)]
pub(super) fn in_item(mut fault: Fault, index: usize, start: Option<usize>) -> Fault {
    fault.0.path = concat(&["[", &decimal(index as u64), "]", &fault.0.path]);
    at(fault, start)
}
