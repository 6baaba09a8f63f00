//! Guesses that values in like places want the same form, so that a long list takes few tries.
//! serde refuses a wrong guess, and that value then gets a form of its own.

use alloc::vec;
use alloc::vec::Vec;
use core::ptr;

use super::buffer::Pairs;
use super::tree::{Form, Node, Split};
use crate::decode::buffered::Inquiry;
use crate::decode::expected::Expected;

/// A flattened map takes this many numbers and booleans.
const MAX_TYPED: usize = 64;

impl<'a> Pairs<'_, 'a> {
    /// Sets the node's form, and guesses the same form for the nodes at the same place in other items
    /// or entries. Returns `false` if that takes a flattened map past `MAX_TYPED`.
    ///
    /// The fields of one struct share no guess: a type that takes anything would not refuse it.
    pub(super) fn teach(&self, node: &'a Node<'a>, form: Form) -> bool {
        let (before, is_first) = (node.buffered.form.get(), node.buffered.refusals.get() == 0);
        let mut alike = self.counterparts(node);
        if is_first {
            let is_in_item = node.ancestors().any(|it| it.depth > 0 && it.is_item());
            let is_cut = node.parent.is_some_and(|object| self.pass.wide.is_cut(object));
            self.pass.budget.allow_lesson(&self.pass.splitter, is_in_item);
            self.pass.budget.allow_passes(if is_cut && !is_in_item { 2 } else { 0 });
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
        if node.is_absent() && is_first {
            self.pass.budget.add_absent(alike.len());
            alike.iter().for_each(|other| other.buffered.is_map.set(node.buffered.is_map.get()));
        }
        alike.into_iter().chain([node]).for_each(|other| other.buffered.form.set(form));
        node.buffered.refusals.update(|refusals| refusals + 1);
        let is_typed_entry = |member: &&Node<'_>| {
            member.buffered.is_entry.get() == Some(true)
                && matches!(
                    member.buffered.form.get(),
                    Form::As(Expected::Integer { .. } | Expected::Float { .. } | Expected::Bool)
                )
        };
        let members = node.parent.filter(|_| is_typed_entry(&node)).map(Node::children);
        members.unwrap_or_default().iter().filter(is_typed_entry).count() <= MAX_TYPED
    }

    /// The nodes that stand where this one does, in other items of its lists with the same tags.
    fn counterparts(&self, node: &'a Node<'a>) -> Vec<&'a Node<'a>> {
        let Some(parent) = node.parent else { return vec![node] };
        let (is_item, is_entry) = (node.is_item(), node.buffered.is_entry.get());
        let members = if is_item { &[] } else { parent.children() };
        let tags: Vec<_> =
            members.iter().filter(|it| it.buffered.is_tag.get() == Some(true)).collect();
        self.pass.budget.glance(members.len());
        let mut found = Vec::new();
        for other in self.counterparts(parent) {
            let children = self.split_like(other, parent);
            self.pass.budget.glance(1 + if is_item { children.len() } else { children.len() / 4 });
            let has = |tag: &&Node<'a>| {
                children.iter().any(|it| {
                    it.name == tag.name
                        && it.leaf.map(|leaf| leaf.text) == tag.leaf.map(|leaf| leaf.text)
                })
            };
            let sent = children.iter().find(|it| it.name == node.name);
            match sent {
                _ if is_item => found
                    .extend(children.iter().filter(|it| it.buffered.is_entry.get() == is_entry)),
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
            it.is_item() && it.parent.is_some_and(|list| list.children().len() > 1)
        };
        let Some(outermost) = objects.iter().rposition(is_item) else { return };
        let members = || objects[..=outermost].iter().flat_map(|object| object.children());
        let is_open = |it: &Node<'a>| {
            it.buffered.is_tag.get().is_none()
                && !it.is_item()
                && objects[..=outermost]
                    .iter()
                    .any(|object| it.parent.is_some_and(|parent| ptr::eq(parent, *object)))
        };
        inquiry.tags(is_open).iter().for_each(|tag| tag.buffered.is_tag.set(Some(true)));
        members().for_each(|it| it.buffered.is_tag.update(|is_tag| is_tag.or(Some(false))));
    }
}
