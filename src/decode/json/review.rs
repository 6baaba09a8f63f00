//! What becomes of a document that serde has refused, or has complained of and then accepted.

use alloc::vec;

use super::reader::Reader;
use super::reread::{Read, Rereads};
use super::{buffer, explain, missing};
use crate::decode::buffered::heard;
use crate::decode::complaint::Kind;
use crate::decode::fault::Fault;
use crate::error::ExtractError;

pub(super) enum Verdict {
    Accept,
    Refuse(ExtractError),
    /// Read it once more, with buffered numbers such as `30.0` as integers.
    PreferIntegers,
}

#[inline(never)]
pub(super) fn review(
    text: &str,
    reader: &Reader<'_>,
    fault: Option<Fault>,
    read: Read<'_>,
) -> Verdict {
    let notes = &reader.notes;
    // A syntax error comes first, even if a type has tolerated it and gone on.
    if let Some((what, at)) = reader.broken {
        let near = fault.filter(|fault| matches!(fault.kind(), Kind::Syntax(..)));
        return Verdict::Refuse(explain::syntax(text, what, at, near));
    }
    let rereads = Rereads::after(reader, read);
    let fault = match fault {
        // serde buffered a value at or after the fault's offset, so the fault may be about
        // something inside that buffer. Offsets are `Option`s, and `None` compares lowest.
        Some(fault) if heard::is_used() && notes.last_buffered >= fault.0.at => {
            if notes.last_whole_float > fault.0.at && fault.0.complaint.field().is_none() {
                return Verdict::PreferIntegers;
            }
            buffer::locate(text, fault, &rereads)
        }
        Some(fault) => fault,
        None => {
            let mut dropped = notes.dropped.iter().filter(|_| heard::is_used());
            match dropped.find_map(|(at, complaint)| buffer::lost(text, *at, complaint, &rereads)) {
                Some(_) if notes.last_whole_float.is_some() => return Verdict::PreferIntegers,
                Some(fault) => fault,
                None => return Verdict::Accept,
            }
        }
    };
    let faults = match fault.kind() {
        Kind::Missing(_) => missing::list(text, fault, &rereads),
        _ => vec![fault],
    };
    Verdict::Refuse(explain::listing(text, faults))
}
