//! The members that an object which serde buffers may be offered.

use core::ptr;
use core::slice::Iter;

use super::pass::Pass;
use super::tree::{Branch, Form, Name, Node, Split};

/// Those in the object's window, the pinned ones outside it, and then the absent ones.
pub(super) struct Members<'a> {
    pass: &'a Pass<'a>,
    window: &'a [Node<'a>],
    sent: Iter<'a, Node<'a>>,
    /// The number of the next pinned member, if the object has such.
    pinned: Option<usize>,
    /// The members that stand in for the last sent one, if its names are whole keys.
    whole: Iter<'a, Node<'a>>,
    /// Where to look for the next absent member.
    branch: Option<&'a Branch<'a>>,
}

impl<'a> Members<'a> {
    pub(super) fn of(pass: &'a Pass<'a>, object: &'a Node<'a>) -> Self {
        let sent = object.branch.get().filter(|_| pass.placeholder(object).is_none());
        let window = sent.map(Branch::offered).unwrap_or_default();
        let (pinned, branch) = (pass.wide.is_cut(object).then_some(0), object.branches().next());
        Self { pass, window, sent: window.iter(), pinned, whole: [].iter(), branch }
    }

    fn next_pinned(&mut self) -> Option<&'a Node<'a>> {
        loop {
            let number = self.pinned.as_mut()?;
            let member = self.pass.wide.pinned(*number)?;
            *number += 1;
            if !self.window.as_ptr_range().contains(&ptr::from_ref(member)) {
                return Some(member);
            }
        }
    }
}

impl<'a> Iterator for Members<'a> {
    type Item = &'a Node<'a>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(member) = self.whole.next() {
                return Some(member);
            }
            let Some(member) = self.sent.next().or_else(|| self.next_pinned()) else { break };
            let is_whole = member.buffered.form.get() == Form::WholeKey;
            match is_whole.then(|| self.pass.splitter.whole_key(member)) {
                Some(Ok(branch)) => self.whole = branch.children.iter(),
                _ => return Some(member),
            }
        }
        loop {
            let branch = self.branch?;
            self.branch = branch.next.get().map(|next| &**next);
            if matches!(branch.split, Split::Absent(Name::Key(_))) {
                return branch.children.first();
            }
        }
    }
}
