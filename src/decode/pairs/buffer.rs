//! A node that serde has buffered, as an inquiry sees it.

use alloc::vec::Vec;
use core::cell::Cell;
use core::ptr;

use super::members::Members;
use super::offer::Offer;
use super::pass::Pass;
use super::tree::{Form, Name, Node, Split};
use crate::decode::buffered::{Buffer, Edit, Reading, heard};
use crate::decode::complaint::{Given, Kind};
use crate::decode::fault::Fault;

/// Runs a pass over the user's type, and drops the value.
pub(super) type Read<'r, 'a> = &'r dyn Fn(&'a Pass<'a>) -> Option<Fault>;

pub(super) struct Pairs<'r, 'a> {
    pub(super) pass: &'a Pass<'a>,
    pub(super) root: &'a Node<'a>,
    pub(super) has_errors: bool,
    pub(super) read: Read<'r, 'a>,
}

impl<'a> Pairs<'_, 'a> {
    /// Whether the type is filled if the node has this form.
    pub(super) fn passes_with(&self, node: &Node<'a>, form: Form) -> bool {
        let before = node.buffered.form.replace(form);
        let passes = Buffer::read(self).is_some_and(|reading| !reading.failed);
        node.buffered.form.set(before);
        passes
    }

    /// A member that the object lacks. It is not offered until it is marked or has another form.
    pub(super) fn absent_child(&self, object: &'a Node<'a>, name: Name<'a>) -> &'a Node<'a> {
        let is_new = object.absent_children().all(|child| child.name != name);
        let absent = self.pass.splitter.absent(object, name);
        if is_new && name != Name::None {
            absent.buffered.form.set(Form::Omitted);
        }
        absent
    }
}

impl<'a> Buffer for Pairs<'_, 'a> {
    type Value = &'a Node<'a>;

    fn given(&self, node: Self::Value) -> Given {
        match node.branch.get().map(|branch| branch.split) {
            // A struct with a flattened field is an object, whatever its names look like.
            Some(Split::Keys(_)) if ptr::eq(node, self.root) => Given::Object,
            _ => Offer::of(node, self.pass.placeholder(node)).given(),
        }
    }

    fn children(&self, node: Self::Value) -> Vec<Self::Value> {
        let mut children: Vec<_> = match (self.given(node), node.branch.get()) {
            (Given::Object, _) => Members::of(self.pass, node).collect(),
            (Given::List, Some(branch)) => {
                let gaps = matches!(Offer::of(node, None), Offer::List { gaps: true, .. });
                let gap = node.absent_children().filter(|gap| gaps && gap.name == Name::None);
                branch.offered().iter().chain(gap).collect()
            }
            _ => return Vec::new(),
        };
        self.pass.budget.glance(children.len() + 3);
        children.retain(|child| {
            child.buffered.form.get() != Form::Omitted && !self.pass.is_given_up(child)
        });
        children
    }

    fn is_called(&self, member: Self::Value, name: &str) -> bool {
        member.is_called(name)
    }

    fn absent(&self, object: Self::Value, name: &'static str) -> Self::Value {
        self.absent_child(object, Name::Key(name.as_bytes()))
    }

    fn edit(&self, node: Self::Value) -> &Cell<Edit> {
        &node.buffered.edit
    }

    fn window(&self, node: Self::Value) -> Option<(&Cell<(usize, usize)>, usize)> {
        let is_open = matches!(self.given(node), Given::List | Given::Object);
        let branch = node.branch.get().filter(|_| is_open && node.buffered.is_buffered.get())?;
        Some((&branch.window, branch.children.len()))
    }

    fn is_map(&self, object: Self::Value) -> &Cell<Option<bool>> {
        &object.buffered.is_map
    }

    fn read(&self) -> Option<Reading> {
        let pass = self.pass;
        while pass.is_within_budget() {
            pass.inquired.set(Some((self.root, false)));
            let fault = (self.read)(pass);
            let is_reached = pass.inquired.take().is_some_and(|(_, is_reached)| is_reached);
            let (heard, culprit) = (heard::take(), pass.culprit.take()?);
            // The pass may fail before it reaches the buffered node, on a placeholder or a new
            // fact. That says nothing about the buffer, so the loop runs it again.
            let is_elsewhere = !is_reached || !ptr::eq(culprit.node, self.root);
            if !(is_elsewhere
                && (pass.facts.has_news.get()
                    || pass.excuses(culprit.node, culprit.is_abridged, self.has_errors)))
            {
                let failed = fault.is_some_and(|fault| *fault.kind() != Kind::Retry);
                return is_reached.then_some(Reading { heard, failed });
            }
        }
        None
    }
}
