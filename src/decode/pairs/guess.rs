//! Guesses that values in like places want the same form, so that a long list takes few tries.
//! serde refuses a wrong guess, and that value then gets a form of its own.

use alloc::vec;
use alloc::vec::Vec;
use core::ptr;

use super::buffer::Pairs;
use super::tree::{Form, Name, Node, Split};
use crate::decode::buffered::Inquiry;
use crate::decode::expected::Expected;

/// Under a flattened map the input picks the names, so their number needs a bound.
const MAX_TYPED: usize = 64;
/// An object in which this many members have needed the same form is taken for a map.
const ALIKE: usize = 3;

impl<'a> Pairs<'_, 'a> {
    /// Sets the node's form, and guesses the same form for similar nodes: those at the same place
    /// in other list items, and its siblings if the object looks like a map. Returns `false` if
    /// more than `MAX_TYPED` of the object's members are now numbers or booleans.
    pub(super) fn teach(&self, node: &'a Node<'a>, form: Form) -> bool {
        let (before, is_first) = (node.buffered.form.get(), node.buffered.refusals.get() == 0);
        let mut alike = self.counterparts(node);
        let members =
            node.parent.filter(|_| matches!(node.name, Name::Key(_)) && !node.is_absent());
        let members = members.map(Node::children).unwrap_or_default();
        self.pass.visit(members.len() / 4);
        if members.iter().filter(|member| member.buffered.form.get() == form).count() >= ALIKE {
            alike.extend(members);
        }
        let is_like = |other: &&Node<'_>| {
            let is_open = other.buffered.refusals.get() == 0
                || !is_first && other.buffered.form.get() == before;
            let sort = |it: &Node<'_>| {
                (
                    it.is_nested,
                    it.leaf.map(|leaf| (leaf.is_blank, leaf.pair.is_bare)),
                    it.buffered.form.get(),
                )
            };
            let is_many = |it: &Node<'_>| it.entries.len() > 1 && form == Form::As(Expected::Text);
            is_open && sort(other) == sort(node) && is_many(other) == is_many(node)
        };
        alike.retain(is_like);
        alike.into_iter().chain([node]).for_each(|other| other.buffered.form.set(form));
        node.buffered.refusals.update(|refusals| refusals + 1);
        let is_typed = |member: &&Node<'_>| {
            matches!(
                member.buffered.form.get(),
                Form::As(Expected::Integer { .. } | Expected::Float { .. } | Expected::Bool)
            )
        };
        members.iter().filter(is_typed).count() <= MAX_TYPED
    }

    /// The nodes that stand where this one does, in other items of its lists with the same tags.
    fn counterparts(&self, node: &'a Node<'a>) -> Vec<&'a Node<'a>> {
        let Some(parent) = node.parent else { return vec![node] };
        let tags: Vec<_> =
            parent.children().iter().filter(|it| it.buffered.is_tag.get() == Some(true)).collect();
        let is_item = matches!(node.name, Name::Index(_) | Name::None) && !node.is_absent();
        let mut found = Vec::new();
        for other in self.counterparts(parent) {
            let children = self.split_like(other, parent);
            self.pass.visit(children.len() / 4);
            let has = |tag: &&Node<'a>| {
                children.iter().any(|it| {
                    it.name == tag.name
                        && it.leaf.map(|leaf| leaf.text) == tag.leaf.map(|leaf| leaf.text)
                })
            };
            let sent = children.iter().find(|it| it.name == node.name);
            match sent {
                _ if is_item => found.extend(children),
                _ if !tags.iter().all(has) => {}
                _ if !node.is_absent() => found.extend(sent),
                Some(sent) if sent.buffered.form.get() != Form::Omitted => {}
                _ if other.is_nested || other.is_absent() => {
                    found.push(self.absent_child(other, node.name))
                }
                _ => {}
            }
        }
        found
    }

    /// The children of `node`, split as `model` was.
    fn split_like(&self, node: &'a Node<'a>, model: &'a Node<'a>) -> &'a [Node<'a>] {
        let splitter = &self.pass.splitter;
        let branch = match model.branch.get().map(|branch| branch.split) {
            _ if ptr::eq(node, model) => return model.children(),
            Some(Split::Fields(names, aliases)) => splitter.fields(node, names, aliases),
            Some(Split::Keys(end)) => splitter.keys(node, end),
            Some(Split::Items { commas }) => splitter.items(node, commas),
            _ => return &[],
        };
        branch.map_or(&[], |branch| &branch.children)
    }

    /// Finds the tags that the type of `node` may depend on, before its form is guessed for others.
    pub(super) fn find_tags(&self, node: &'a Node<'a>, inquiry: &Inquiry<'_, Self>) {
        let objects: Vec<_> = node.ancestors().skip(1).collect();
        let is_item = |it: &&Node<'_>| {
            matches!(it.name, Name::Index(_))
                && it.parent.is_some_and(|list| list.children().len() > 1)
        };
        let Some(outermost) = objects.iter().rposition(is_item) else { return };
        let members = || objects[..=outermost].iter().flat_map(|object| object.children());
        let is_open = |it: &Node<'a>| {
            it.buffered.is_tag.get().is_none()
                && matches!(it.name, Name::Key(_))
                && objects[..=outermost]
                    .iter()
                    .any(|object| it.parent.is_some_and(|parent| ptr::eq(parent, *object)))
        };
        inquiry.tags(is_open).iter().for_each(|tag| tag.buffered.is_tag.set(Some(true)));
        members().for_each(|it| it.buffered.is_tag.update(|is_tag| is_tag.or(Some(false))));
    }
}
