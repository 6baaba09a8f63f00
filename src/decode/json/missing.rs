//! Lists every missing field, though serde stops at the first.
//!
//! Each one is added to a copy of the document, with a placeholder for its value, and the copy is
//! read again. This ends at a fault of another kind, or at a field that takes no placeholder.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::buffer;
use super::notes::Notes;
use super::reader::Reader;
use super::reread::Rereads;
use crate::decode::buffered::heard;
use crate::decode::complaint::{Complaint, Kind};
use crate::decode::expected::{Expected, PLACEHOLDERS};
use crate::decode::fault::Fault;
use crate::error::MAX_LISTED;
use crate::lean::{concat, piece};
use crate::wire::push_json;

/// `first` and the faults after it: one more than a reply lists, at most.
pub(super) fn list(text: &str, first: Fault, rereads: &Rereads<'_>) -> Vec<Fault> {
    let mut copy = Copy { text: concat(&[text]), added: 0..0, value: 0..0, tries: 0 };
    let (mut listed, mut fault, mut last) = (Vec::new(), first, None);
    loop {
        let goes_on = match (fault.kind(), fault.0.at) {
            // The same field is still missing after it was added, so the placeholder went into the
            // wrong object. The listing stops here.
            (&Kind::Missing(name), Some(object)) if last == Some((name, object)) => None,
            (&Kind::Missing(name), Some(object)) => {
                last = Some((name, object));
                // A field that is missing from one of our placeholders is filled in but not listed:
                // the client is told only of the outer field.
                let is_placeholder = copy.added.contains(&object);
                if !is_placeholder {
                    listed.push(fault);
                }
                copy.add(object, name, is_placeholder, rereads)
            }
            _ => copy.retry(&fault.0.complaint, rereads),
        };
        let notes = Notes { stops_at_faults: true, ..Notes::default() };
        let goes_on = goes_on.is_some() && listed.len() <= MAX_LISTED;
        let Some((Some(next), notes)) = goes_on.then(|| rereads.read(&copy.text, notes)).flatten()
        else {
            return listed;
        };
        let is_buffered = heard::is_used() && notes.last_buffered >= next.0.at;
        fault = match next.kind() {
            Kind::Missing(_) if is_buffered => buffer::locate(&copy.text, next, rereads),
            _ => next,
        };
    }
}

struct Copy {
    text: String,
    /// The last placeholder of a listed field, with all that was added inside it.
    added: Range<usize>,
    /// The placeholder that is being tried, and how many were tried before it.
    value: Range<usize>,
    tries: usize,
}

impl Copy {
    /// Adds the member `name` to the end of the object that starts at `object`.
    fn add(
        &mut self,
        object: usize,
        name: &str,
        is_placeholder: bool,
        rereads: &Rereads<'_>,
    ) -> Option<()> {
        let mut reader = Reader::new(&self.text);
        reader.at = object + 1;
        let before = if reader.peek() == b'}' { "" } else { "," };
        reader.at = object;
        rereads.spend(reader.skip().ok().filter(|text| text.starts_with('{'))?.len() / 4);
        self.value = reader.at - 1..reader.at - 1;
        self.put(&concat(&[&quoted(before, name), ":"]), rereads);
        (self.value.start, self.tries) = (self.value.end, 0);
        if !is_placeholder {
            self.added = self.value.clone();
        }
        self.put(&quoted("", PLACEHOLDERS[0]), rereads);
        Some(())
    }

    /// Tries another placeholder, which the refusal of the last one suggests.
    fn retry(&mut self, refusal: &Complaint, rereads: &Rereads<'_>) -> Option<()> {
        self.tries += 1;
        let text;
        let placeholder = match (&refusal.kind, refusal.expected(), PLACEHOLDERS.get(self.tries)) {
            _ if self.tries > PLACEHOLDERS.len() => return None,
            (Kind::Syntax(..), ..) => return None,
            (_, Some(Expected::Bool), _) => "true",
            (_, Some(Expected::List), _) => "[]",
            (_, Some(Expected::Object), _) => "{}",
            (_, Some(Expected::Integer { .. } | Expected::Float { .. }), _) | (.., None) => "1",
            (Kind::Choices([next, ..]), ..) | (.., Some(next)) => {
                text = quoted("", next);
                &text
            }
        };
        self.put(placeholder, rereads);
        Some(())
    }

    /// Puts `new` in place of `value`.
    #[inline(never)]
    fn put(&mut self, new: &str, rereads: &Rereads<'_>) {
        rereads.forget_from(self.value.start);
        rereads.spend(self.text.len() / 256);
        let (text, value) = (&self.text, &self.value);
        self.text = concat(&[piece(text, 0, value.start), new, piece(text, value.end, text.len())]);
        self.added.end = (self.added.end + new.len()).saturating_sub(self.value.len());
        self.value.end = self.value.start + new.len();
    }
}

fn quoted(before: &str, text: &str) -> String {
    let mut json = String::new();
    push_json(&mut json, before, text);
    json
}
