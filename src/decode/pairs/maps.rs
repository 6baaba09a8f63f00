//! Tells the maps in a buffered value from its structs, as only a map's entries share one type.

use alloc::vec::Vec;
use core::{iter, ptr};

use super::buffer::Pairs;
use super::tree::{Branch, Form, Name, Node};
use crate::decode::buffered::{Buffer, Edit, FEW, Reading};
use crate::decode::complaint::{Complaint, Given, Kind};

impl<'a> Pairs<'_, 'a> {
    /// Finds the maps around `node`, which `complaint` is about. Each object that is asked costs a
    /// pass, so those with few entries to gain are not.
    pub(super) fn find_maps(&self, node: &'a Node<'a>, complaint: &Complaint) {
        let members = node.ancestors().take_while(|member| !ptr::eq(*member, self.root));
        for member in members.filter(|it| matches!(it.name, Name::Key(_)) && !it.is_absent()) {
            let Some(object) = member.parent.filter(|_| !member.is_item()) else { continue };
            let Some(branch) = object.branch.get() else { continue };
            if member.buffered.is_entry.get().is_none() && self.sort_stretch(branch).is_some() {
                continue;
            }
            let offered = branch.offered();
            self.pass.budget.glance(offered.len());
            let is_taught = |it: &&Node<'_>| it.buffered.refusals.get() > 0;
            let is_nested = |it: &&Node<'_>| it.is_nested || it.entries.len() > 1;
            let taught = offered.iter().filter(is_taught).count();
            let has_many_nested = offered.iter().filter(is_nested).count() > FEW / 2;
            let is_in_many = object.ancestors().any(|it| {
                it.is_item() && it.parent.is_some_and(|list| list.children().len() > FEW)
            });
            let is_open = object.buffered.is_map.get().is_none() && !ptr::eq(object, self.root);
            if is_open && (is_in_many || has_many_nested || taught > 1) {
                self.classify(object, complaint);
            }
            // A wide struct has many taught fields too, so it is asked ever more seldom.
            let is_like = |it: &&Node<'_>| match ptr::eq(member, node) {
                true => is_taught(it) && taught.is_power_of_two(),
                false => is_nested(it) && has_many_nested,
            };
            let before = offered.iter().take_while(|it| !ptr::eq(*it, member));
            let earlier = before.filter(|it| it.buffered.is_entry.get().is_none()).filter(is_like);
            if let Some(earlier) = earlier.last()
                && !member.is_item()
                && branch.children.len() > FEW
            {
                self.find_entries(branch, earlier, complaint);
            }
        }
    }

    /// If the member `earlier` of a struct goes into a flattened map, finds the others that do.
    fn find_entries(&self, members: &'a Branch<'a>, earlier: &'a Node<'a>, complaint: &Complaint) {
        let is_first = members.children.iter().all(|it| it.buffered.is_entry.get() != Some(true));
        // Only a map reads a member, and then does not mind a second copy of it.
        let entry = self.as_offered(earlier);
        let is_duplicate = |other: &Complaint| matches!(other.kind, Kind::Duplicate(_));
        let twice = self.read_with(&[entry], Edit::Repeat);
        // It also stops at a marker there, where a flattened `Option` would let serde go on.
        let is_stopped = |it: Reading| {
            let has_marker = it.heard.iter().any(|other| other.given == Given::Marker(0));
            has_marker && !it.heard.contains(complaint)
        };
        let is_entry = twice.is_some_and(|it| {
            it.heard.contains(complaint) && !it.before(complaint).iter().any(is_duplicate)
        }) && self.read_with(&[entry], Edit::Mark(0)).is_some_and(is_stopped);
        earlier.buffered.is_entry.set(Some(is_entry));
        if !is_entry {
            return;
        }
        // Each field costs a reading, so those that are offered now are found first. Then all members are
        // tried once, which fails if a field outside the window needs a form first.
        let (window, mut next) = (members.window.get(), 0);
        let pinned = iter::from_fn(|| self.pass.wide.next_pinned(members, &mut next));
        self.sort_members(entry, members.offered().iter().chain(pinned).collect());
        if is_first {
            members.window.set((0, members.children.len()));
            self.sort_members(entry, members.children.iter().collect());
            self.pass.budget.allow_passes(if self.pass.wide.is_on() { 4 } else { 0 });
        }
        members.window.set(window);
    }

    /// If the stretch before this one has ended with an entry of a flattened map, finds those in this.
    fn sort_stretch(&self, members: &'a Branch<'a>) -> Option<()> {
        let (start, end) = members.window.get();
        let last = members.children.get(start.checked_sub(1)?)?;
        let entry = (last.buffered.is_entry.get() == Some(true)).then(|| self.as_offered(last))?;
        members.window.set((start - 1, end));
        let sorted = self.sort_members(entry, members.offered().iter().collect());
        members.window.set((start, end));
        sorted.inspect(|()| self.pass.budget.allow_passes(1))
    }

    /// Offers the members twice, and takes out each field that minds, until serde comes to a marker
    /// in place of `entry`. Its map takes every member that no struct before it has taken.
    fn sort_members(&self, entry: &'a Node<'a>, mut open: Vec<&'a Node<'a>>) -> Option<()> {
        open.retain(|it| it.buffered.is_entry.get().is_none());
        while !open.is_empty() {
            let twice: Vec<_> = open.iter().map(|it| self.as_offered(it)).collect();
            entry.buffered.edit.set(Edit::Mark(0));
            let reading = self.read_with(&twice, Edit::Repeat);
            entry.buffered.edit.set(Edit::None);
            let heard = reading?.heard;
            let first =
                heard.iter().find(|it| it.given == Given::Marker(0) || !self.is_harmless(it))?;
            let name = match first.kind {
                Kind::Duplicate(name) => name,
                _ if first.given == Given::Marker(0) => break,
                _ => return None,
            };
            let at = twice.iter().position(|it| it.is_called(name))?;
            open.remove(at).buffered.is_entry.set(Some(false));
        }
        open.iter().for_each(|it| it.buffered.is_entry.set(Some(true)));
        Some(())
    }

    /// The member, or the first one that stands in for it.
    fn as_offered(&self, member: &'a Node<'a>) -> &'a Node<'a> {
        let is_whole = member.buffered.form.get() == Form::WholeKey;
        let whole = is_whole.then(|| self.pass.splitter.whole_key(member).ok()).flatten();
        whole.and_then(|branch| branch.children.first()).unwrap_or(member)
    }
}
