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
use crate::decode::complaint::Kind;
use crate::decode::expected::{Expected, PLACEHOLDERS};
use crate::decode::fault::Fault;
use crate::error::MAX_LISTED;
use crate::wire::push_json;

/// `first` and the faults after it: one more than a reply lists, at most.
pub(super) fn list(text: &str, first: Fault, rereads: &Rereads<'_>) -> Vec<Fault> {
    let mut copy =
        Copy { text: text.into(), added: 0..0, value: 0..0, tries: 0, fitted: Vec::new() };
    let (mut listed, mut fault, mut last) = (Vec::new(), first, None);
    loop {
        let goes_on = match (fault.kind(), fault.0.at) {
            // It was added to the wrong object, as the right one could not be told.
            (&Kind::Missing(name), Some(object)) if last == Some((name, object)) => None,
            (&Kind::Missing(name), Some(object)) => {
                last = Some((name, object));
                // A field of a placeholder is not the client's to send.
                let is_placeholder = copy.added.contains(&object);
                if !is_placeholder {
                    listed.push(fault);
                }
                copy.add(object, name, is_placeholder, rereads)
            }
            (kind, _) => copy.retry(kind, rereads),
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
    /// The last placeholder of each name, to try first in the next item of a list.
    fitted: Vec<(&'static str, String)>,
}

impl Copy {
    /// Adds the member `name` to the end of the object that starts at `object`.
    fn add(
        &mut self,
        object: usize,
        name: &'static str,
        is_placeholder: bool,
        rereads: &Rereads<'_>,
    ) -> Option<()> {
        let mut reader = Reader::new(&self.text);
        reader.at = object;
        let members = reader.skip().ok()?.strip_prefix('{')?.trim_ascii_start();
        let (end, mut member) = (reader.at - 1, String::new());
        rereads.spend(members.len() / 4);
        push_json(&mut member, if members == "}" { "" } else { "," }, name);
        member.push(':');
        self.value = end..end;
        self.put(&member, rereads);
        (self.value.start, self.tries) = (self.value.end, 0);
        if !is_placeholder {
            self.added = self.value.clone();
        }
        let fitted = self.fitted.iter().rfind(|(other, _)| *other == name);
        let placeholder = fitted.map_or("\"1\"", |(_, placeholder)| placeholder).into();
        self.fitted.push((name, placeholder));
        self.put_fitted(rereads)
    }

    /// Tries another placeholder, which `refusal` of the last one suggests.
    fn retry(&mut self, refusal: &Kind, rereads: &Rereads<'_>) -> Option<()> {
        self.tries += 1;
        let expected =
            if let Kind::Mismatch(words) = refusal { Expected::parse(words) } else { None };
        let placeholder = &mut self.fitted.last_mut()?.1;
        placeholder.clear();
        match (refusal, expected) {
            _ if self.tries > PLACEHOLDERS.len() => return None,
            (Kind::Syntax(..), _) => return None,
            (Kind::Choices(variants), _) if self.tries == 1 => {
                push_json(placeholder, "", variants.first()?)
            }
            (_, Some(Expected::Bool)) => placeholder.push_str("true"),
            (_, Some(Expected::List)) => placeholder.push_str("[]"),
            (_, Some(Expected::Object)) => placeholder.push_str("{}"),
            (_, Some(Expected::Integer { .. } | Expected::Float { .. })) => placeholder.push('1'),
            _ => match PLACEHOLDERS.get(self.tries) {
                Some(text) => push_json(placeholder, "", text),
                None => placeholder.push('1'),
            },
        }
        self.put_fitted(rereads)
    }

    fn put_fitted(&mut self, rereads: &Rereads<'_>) -> Option<()> {
        let placeholder = self.fitted.last()?.1.clone();
        self.put(&placeholder, rereads);
        Some(())
    }

    /// Puts `new` in place of `value`.
    fn put(&mut self, new: &str, rereads: &Rereads<'_>) {
        rereads.forget_from(self.value.start);
        rereads.spend(self.text.len() / 256);
        let (before, after) = (self.text.get(..self.value.start), self.text.get(self.value.end..));
        self.text = [before.unwrap_or_default(), new, after.unwrap_or_default()].concat();
        self.added.end = (self.added.end + new.len()).saturating_sub(self.value.len());
        self.value.end = self.value.start + new.len();
    }
}
