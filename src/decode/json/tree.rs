//! A buffered value as a tree, which is written out again with an inquiry's edits.
//!
//! An item of a list is only a span of the text until an inquiry looks at it. Most are never looked
//! at, so the tree of a long list stays small.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell};
use core::ops::Range;

use super::notes::Notes;
use super::reader::Reader;
use super::reread::{BYTES, Rereads};
use crate::decode::buffered::Edit;
use crate::decode::complaint::Given;
use crate::lean::{append, piece};
use crate::wire::push_json;

/// A tree of more nodes would take many times the memory of its text.
const MAX_NODES: usize = 20_000;
/// What a node costs to make and to search.
const NODE: usize = 10;
/// So many members of an object get their nodes with it, which spares reading their text twice.
const AT_ONCE: usize = 32;

pub(super) struct Node<'a> {
    /// A member's name. An item has its index instead.
    pub(super) name: Option<Cow<'a, str>>,
    pub(super) index: usize,
    pub(super) span: Range<usize>,
    pub(super) given: Given,
    pub(super) children: Vec<Child<'a>>,
    absent: OnceCell<Box<Self>>,
    pub(super) edit: Cell<Edit>,
    pub(super) window: Cell<(usize, usize)>,
    pub(super) is_map: Cell<Option<bool>>,
}

pub(super) struct Child<'a> {
    /// With the comma and the name before the value.
    span: Range<usize>,
    node: OnceCell<Box<Node<'a>>>,
}

/// Makes the nodes of one tree.
pub(super) struct Builder<'a> {
    pub(super) text: &'a str,
    pub(super) rereads: &'a Rereads<'a>,
    nodes: Cell<usize>,
    /// Whether a node was not made, for want of room or budget.
    pub(super) gave_up: Cell<bool>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(text: &'a str, rereads: &'a Rereads<'a>) -> Self {
        Self { text, rereads, nodes: Cell::new(0), gave_up: Cell::new(false) }
    }

    /// The node of the value that starts at `start`.
    pub(super) fn root(&self, start: usize) -> Option<Node<'a>> {
        let mut reader = Reader::new(self.text);
        reader.at = start;
        let root = self.value(&mut reader);
        self.rereads.spend((reader.at - start) / BYTES);
        root
    }

    /// The children in the window.
    pub(super) fn offered<'n>(&self, node: &'n Node<'a>) -> Vec<&'n Node<'a>> {
        let made = |index: usize| {
            let child = node.children.get(index)?;
            if child.node.get().is_none() {
                let mut reader = Reader::new(self.text);
                reader.at = child.span.start;
                self.rereads.spend(child.span.len() / BYTES);
                let name = step(&mut reader, node.given, index)?;
                _ = child.node.set(self.child(&mut reader, name, index)?);
            }
            child.node.get().map(|node| &**node)
        };
        let (start, end) = node.window.get();
        let children: Option<_> = (start..end).map(made).collect();
        self.gave_up.update(|gave_up| gave_up || children.is_none());
        children.unwrap_or_default()
    }

    fn child(
        &self,
        reader: &mut Reader<'a>,
        name: Option<Cow<'a, str>>,
        index: usize,
    ) -> Option<Box<Node<'a>>> {
        Some(Box::new(Node { name, index, ..self.value(reader)? }))
    }

    fn value(&self, reader: &mut Reader<'a>) -> Option<Node<'a>> {
        self.nodes.update(|nodes| nodes + 1);
        (self.nodes.get() <= MAX_NODES && self.rereads.spend(NODE)).then_some(())?;
        let (first, start, mut children) = (reader.peek(), reader.at, Vec::new());
        let given = match first {
            b'[' => Given::List,
            b'{' => Given::Object,
            b'"' => Given::text(reader.string().ok()?.as_bytes()),
            _ => match reader.skip().ok()? {
                "null" => Given::Null,
                "true" | "false" => Given::Bool(first == b't'),
                number => Given::Number(number.parse().ok()?),
            },
        };
        if matches!(given, Given::List | Given::Object) {
            reader.open().ok()?;
            while let (start, index) = (reader.at, children.len())
                && let Some(name) = step(reader, given, index)
            {
                let node = if name.is_some() && index < AT_ONCE {
                    self.child(reader, name, index)?.into()
                } else {
                    reader.skip().ok().map(|_| OnceCell::new())?
                };
                children.push(Child { span: start..reader.at, node });
            }
            self.rereads.spend(children.len());
            reader.close(children.is_empty(), first + 2).ok()?;
        }
        Some(Node::new(start..reader.at, given, children))
    }
}

/// Reads up to the value of the child with this index, if there is one, and gives a member's name.
fn step<'a>(reader: &mut Reader<'a>, parent: Given, index: usize) -> Option<Option<Cow<'a, str>>> {
    if parent == Given::List {
        return reader.has_next(index == 0, b']').ok()?.then_some(None);
    }
    let mut name = Cow::from("");
    reader.next_name(index == 0, &mut name).ok()?.then_some(Some(name))
}

impl<'a> Node<'a> {
    fn new(span: Range<usize>, given: Given, children: Vec<Child<'a>>) -> Self {
        let (window, absent) = (Cell::new((0, children.len())), OnceCell::new());
        let (edit, is_map) = Default::default();
        Self { name: None, index: 0, span, given, children, absent, edit, window, is_map }
    }

    /// A member that this object lacks.
    pub(super) fn absent(&self, name: &'static str) -> &Self {
        let nowhere = usize::MAX..usize::MAX;
        let absent =
            Self { name: Some(name.into()), ..Self::new(nowhere, Given::Null, Vec::new()) };
        self.absent.get_or_init(|| Box::new(absent))
    }

    /// Adds the value to `edited` as the inquiry has edited it.
    pub(super) fn write(&self, text: &str, edited: &mut String, notes: &mut Notes) {
        if let Edit::Mark(number) = self.edit.get() {
            notes.markers.push((edited.len(), number));
        }
        let (open, close) = match self.given {
            Given::List => ('[', ']'),
            Given::Object => ('{', '}'),
            _ => return edited.push_str(text.get(self.span.clone()).unwrap_or("null")),
        };
        edited.push(open);
        let ((start, end), mut before, mut repeats) = (self.window.get(), "", false);
        for child in self.children.get(start..end).unwrap_or_default() {
            // All of a child that has no node is copied, and of any other the name before its value.
            let end = child.node.get().map_or(child.span.end, |node| node.span.start);
            let sent = piece(text, child.span.start, end).trim_ascii_start();
            let sent = sent.strip_prefix(',').unwrap_or(sent);
            append(edited, &[before, sent]);
            repeats |=
                child.node.get().is_some_and(|node| node.write_child(sent, text, edited, notes));
            before = ",";
        }
        if let Some(absent) = self.absent.get().filter(|it| it.edit.get() != Edit::None) {
            let mut name = String::new();
            push_json(&mut name, "", absent.name.as_deref().unwrap_or_default());
            name.push(':');
            append(edited, &[before, &name]);
            repeats |= absent.write_child(&name, text, edited, notes);
        }
        if repeats {
            notes.odd_key = Some(edited.len() + 4);
            edited.push_str(r#","":null"#);
        }
        edited.push(close);
    }

    /// Adds the value after its `name`. Returns whether it is a member that was written twice.
    fn write_child(&self, name: &str, text: &str, edited: &mut String, notes: &mut Notes) -> bool {
        self.write(text, edited, notes);
        let twice = self.name.is_some() && self.edit.get() == Edit::Repeat;
        if twice {
            append(edited, &[",", name]);
            self.write(text, edited, notes);
        }
        twice
    }
}
