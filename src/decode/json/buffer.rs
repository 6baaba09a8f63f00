//! Asks an inquiry where in a buffered value a complaint belongs.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use super::notes::Notes;
use super::path::{in_item, in_member};
use super::reader::Reader;
use super::reread::Rereads;
use super::tree::{Builder, Node};
use crate::decode::buffered::{Buffer, Edit, Inquiry, Narrowed, Reading, heard, narrow};
use crate::decode::complaint::{Complaint, Given, Kind};
use crate::decode::fault::Fault;

/// The fault, moved from the buffer that it came out of to the value inside that it is about.
pub(super) fn locate(text: &str, fault: Fault, rereads: &Rereads<'_>) -> Fault {
    let builder = Builder::new(text, rereads);
    let Some(root) = fault.0.at.and_then(|start| builder.root(start)) else { return fault };
    let buffer = Json::new(&builder, &root);
    let Some(mut inquiry) = buffer.inquire(&fault.0.complaint) else { return fault };
    let way = inquiry.locate();
    let mut moved = along(&way, fault.0.complaint.clone());
    moved.0.path.insert_str(0, &fault.0.path);
    moved.0.at = moved.0.at.or(fault.0.at);
    moved
}

/// Returns a fault, with its path, for an error that serde dropped inside the object at `start`, as
/// a flattened `Option` does. It is `None` if the type ignores the error on purpose, as an untagged
/// enum does, or if the value cannot be located.
pub(super) fn lost(
    text: &str,
    start: usize,
    complaint: &Complaint,
    rereads: &Rereads<'_>,
) -> Option<Fault> {
    let builder = Builder::new(text, rereads);
    let root = builder.root(start).filter(|root| root.given == Given::Object)?;
    let buffer = Json::new(&builder, &root);
    let mut inquiry = buffer.inquire(complaint)?;
    if inquiry.is_lenient() {
        return None;
    }
    let way = inquiry.locate();
    if !inquiry.is_lost(|_| false) {
        return None;
    }
    let mut fault = along(&way, complaint.clone());
    fault.0.path.insert_str(0, &path_to(text, start)?);
    Some(fault)
}

fn along(way: &[&Node<'_>], complaint: Complaint) -> Fault {
    // The complaint about a missing field names that field itself.
    let way = way.iter().rev().skip(matches!(complaint.kind, Kind::Missing(_)).into());
    way.fold(complaint.into(), |fault, node| match &node.name {
        Some(name) => in_member(fault, name, Some(node.span.start)),
        None => in_item(fault, node.index, Some(node.span.start)),
    })
}

/// The path to the value that starts at `target`.
fn path_to(text: &str, target: usize) -> Option<String> {
    // Each list or object that is open, with the name or the index that it has come to.
    let mut open: Vec<(Option<Cow<'_, str>>, usize)> = Vec::new();
    let mut reader = Reader::new(text);
    while let (first, true) = (reader.peek(), reader.at < target) {
        match first {
            b'[' | b'{' => open.push((None, 0)),
            b']' | b'}' => drop(open.pop()),
            b',' => open.last_mut()?.1 += 1,
            b':' => {}
            _ => {
                let value = reader.skip().ok()?;
                if reader.peek() == b':' {
                    open.last_mut()?.0 = Reader::new(value).string().ok();
                }
                continue;
            }
        }
        reader.at += 1;
    }
    let fault = open.iter().rev().fold(Fault::from(Kind::Retry), |fault, step| match step {
        (Some(name), _) => in_member(fault, name, None),
        (None, index) => in_item(fault, *index, None),
    });
    Some(fault.0.path)
}

struct Json<'b, 'a> {
    builder: &'b Builder<'a>,
    root: &'b Node<'a>,
    /// The document up to the buffer. Each reading adds the edited buffer, and nothing after it.
    edited: RefCell<String>,
}

impl<'b, 'a> Json<'b, 'a> {
    fn new(builder: &'b Builder<'a>, root: &'b Node<'a>) -> Self {
        let before = builder.text.get(..root.span.start).unwrap_or_default();
        builder.rereads.spend(before.len() / 32);
        Self { builder, root, edited: RefCell::new(before.into()) }
    }

    fn inquire<'i>(&'i self, complaint: &'i Complaint) -> Option<Inquiry<'i, Self>> {
        let is_narrowed = narrow(self, self.root, complaint) == Narrowed::Done;
        let inquiry = is_narrowed.then(|| Inquiry::new(self, self.root, complaint));
        inquiry.filter(|_| !self.builder.gave_up.get())
    }
}

impl<'b, 'a> Buffer for Json<'b, 'a> {
    type Value = &'b Node<'a>;

    fn given(&self, value: Self::Value) -> Given {
        value.given
    }

    fn children(&self, value: Self::Value) -> Vec<Self::Value> {
        self.builder.offered(value)
    }

    fn is_called(&self, member: Self::Value, name: &str) -> bool {
        member.name.as_deref() == Some(name)
    }

    fn absent(&self, object: Self::Value, name: &'static str) -> Self::Value {
        object.absent(name)
    }

    fn edit(&self, value: Self::Value) -> &Cell<Edit> {
        &value.edit
    }

    fn window(&self, value: Self::Value) -> Option<(&Cell<(usize, usize)>, usize)> {
        Some((&value.window, value.children.len()))
    }

    fn is_map(&self, object: Self::Value) -> &Cell<Option<bool>> {
        &object.is_map
    }

    fn read(&self) -> Option<Reading> {
        let Builder { text, rereads, .. } = self.builder;
        if !rereads.spend(0) {
            return None;
        }
        let (start, mut edited) = (self.root.span.start, self.edited.borrow_mut());
        let mut notes = Notes { inquired: Some(start), ..Notes::default() };
        edited.truncate(start);
        self.root.write(text, &mut edited, &mut notes);
        heard::take();
        let outcome = rereads.read(&edited, notes);
        rereads.forget_from(start);
        // The edited document ends right after the buffered value, so a syntax error means that
        // serde accepted that value and read on.
        let failed = outcome?.0.is_some_and(|fault| !matches!(fault.kind(), Kind::Syntax(..)));
        Some(Reading { heard: heard::take(), failed })
    }
}
