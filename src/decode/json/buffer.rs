//! A value that serde has buffered, as a tree that an inquiry can edit and have read again.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell, RefCell};
use core::ops::Range;

use super::notes::Notes;
use super::path::{in_item, in_member};
use super::reader::Reader;
use super::reread::Rereads;
use crate::decode::buffered::{Buffer, Edit, Inquiry, Reading, heard};
use crate::decode::complaint::{Complaint, Given, Kind};
use crate::decode::fault::Fault;
use crate::wire::push_json;

/// A buffer of more values is not searched, as its tree would take many times its own memory.
const MAX_VALUES: usize = 20_000;

/// The fault, moved from the buffer that it came out of to the value inside that it is about.
pub(super) fn locate(text: &str, fault: Fault, rereads: &Rereads<'_>) -> Fault {
    let Some(root) = fault.0.at.and_then(|start| Node::parse(text, start, rereads)) else {
        return fault;
    };
    let buffer = Json::new(text, &root, rereads);
    let way = Inquiry::new(&buffer, &root, &fault.0.complaint).locate();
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
    let root = Node::parse(text, start, rereads).filter(|root| root.given == Given::Object)?;
    let buffer = Json::new(text, &root, rereads);
    let mut inquiry = Inquiry::new(&buffer, &root, complaint);
    if inquiry.is_lenient() {
        return None;
    }
    let way = inquiry.locate();
    if inquiry.is_tolerated(way.first()?) {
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

struct Node<'a> {
    /// A member's name. An item has its index instead.
    name: Option<Cow<'a, str>>,
    index: usize,
    span: Range<usize>,
    given: Given,
    children: Vec<Self>,
    absent: OnceCell<Box<Self>>,
    edit: Cell<Edit>,
    window: Cell<(usize, usize)>,
}

impl<'a> Node<'a> {
    fn new(span: Range<usize>, given: Given, children: Vec<Self>) -> Self {
        let (window, absent, edit) =
            (Cell::new((0, children.len())), OnceCell::new(), Cell::default());
        Self { name: None, index: 0, span, given, children, absent, edit, window }
    }

    fn parse(text: &'a str, start: usize, rereads: &Rereads<'_>) -> Option<Self> {
        let mut reader = Reader::new(text);
        reader.at = start;
        let root = Self::read(&mut reader, &mut { MAX_VALUES });
        root.filter(|_| rereads.spend((reader.at - start) / 2))
    }

    fn read(reader: &mut Reader<'a>, room: &mut usize) -> Option<Self> {
        *room = room.checked_sub(1)?;
        let (first, start, mut children) = (reader.peek(), reader.at, Vec::new());
        let given = match first {
            b'[' | b'{' => {
                let (close, mut name) = (first + 2, Cow::from(""));
                reader.open().ok()?;
                while match first {
                    b'{' => reader.next_name(children.is_empty(), &mut name).ok()?,
                    _ => reader.has_next(children.is_empty(), close).ok()?,
                } {
                    let (name, index) = ((first == b'{').then(|| name.clone()), children.len());
                    children.push(Self { name, index, ..Self::read(reader, room)? });
                }
                reader.close(children.is_empty(), close).ok()?;
                if first == b'{' { Given::Object } else { Given::List }
            }
            b'"' => Given::text(reader.string().ok()?.as_bytes()),
            _ => match reader.skip().ok()? {
                "null" => Given::Null,
                "true" | "false" => Given::Bool(first == b't'),
                number => Given::Number(number.parse().ok()?),
            },
        };
        Some(Self::new(start..reader.at, given, children))
    }

    fn offered(&self) -> &[Self] {
        let (start, end) = self.window.get();
        self.children.get(start..end).unwrap_or_default()
    }

    /// Adds the value to `edited` as the inquiry has edited it.
    fn write(&self, text: &str, edited: &mut String, notes: &mut Notes) {
        if let Edit::Mark(number) = self.edit.get() {
            notes.markers.push((edited.len(), number));
        }
        let (open, close) = match self.given {
            Given::List => ('[', ']'),
            Given::Object => ('{', '}'),
            _ => return edited.push_str(text.get(self.span.clone()).unwrap_or("null")),
        };
        edited.push(open);
        let absent = self.absent.get().map(|absent| &**absent);
        let (mut before, mut repeats) = ("", false);
        for child in self.offered().iter().chain(absent.filter(|it| it.edit.get() != Edit::None)) {
            let twice = close == '}' && child.edit.get() == Edit::Repeat;
            repeats |= twice;
            for _ in 0..=u8::from(twice) {
                match &child.name {
                    Some(name) => {
                        push_json(edited, before, name);
                        edited.push(':');
                    }
                    None => edited.push_str(before),
                }
                child.write(text, edited, notes);
                before = ",";
            }
        }
        if repeats {
            notes.marked_name = Some(edited.len() + 4);
            edited.push_str(r#","":null"#);
        }
        edited.push(close);
    }
}

struct Json<'b> {
    text: &'b str,
    root: &'b Node<'b>,
    /// The document up to the buffer. Each reading adds the edited buffer, and nothing after it.
    edited: RefCell<String>,
    rereads: &'b Rereads<'b>,
}

impl<'b> Json<'b> {
    fn new(text: &'b str, root: &'b Node<'b>, rereads: &'b Rereads<'b>) -> Self {
        let before = text.get(..root.span.start).unwrap_or_default();
        rereads.spend(before.len() / 32);
        Self { text, root, edited: RefCell::new(before.into()), rereads }
    }
}

impl<'b> Buffer for Json<'b> {
    type Value = &'b Node<'b>;

    fn given(&self, value: Self::Value) -> Given {
        value.given
    }

    fn children(&self, value: Self::Value) -> Vec<Self::Value> {
        value.offered().iter().collect()
    }

    fn is_called(&self, member: Self::Value, name: &str) -> bool {
        member.name.as_deref() == Some(name)
    }

    fn absent(&self, object: Self::Value, name: &'static str) -> Self::Value {
        let nowhere = Range { start: usize::MAX, end: usize::MAX };
        let absent =
            Node { name: Some(name.into()), ..Node::new(nowhere, Given::Null, Vec::new()) };
        object.absent.get_or_init(|| Box::new(absent))
    }

    fn edit(&self, value: Self::Value) -> &Cell<Edit> {
        &value.edit
    }

    fn window(&self, list: Self::Value) -> Option<&Cell<(usize, usize)>> {
        (list.given == Given::List).then_some(&list.window)
    }

    fn read(&self) -> Option<Reading> {
        if !self.rereads.spend(0) {
            return None;
        }
        let (start, mut edited) = (self.root.span.start, self.edited.borrow_mut());
        let mut notes = Notes { inquired: Some(start), ..Notes::default() };
        edited.truncate(start);
        self.root.write(self.text, &mut edited, &mut notes);
        heard::take();
        let outcome = self.rereads.read(&edited, notes);
        self.rereads.forget_from(start);
        // The edited document ends right after the buffered value, so a syntax error means that
        // serde accepted that value and read on.
        let failed = outcome?.0.is_some_and(|fault| !matches!(fault.kind(), Kind::Syntax(..)));
        Some(Reading { heard: heard::take(), failed })
    }
}
