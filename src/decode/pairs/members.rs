//! The members that an object which serde buffers may be offered.

use core::slice::Iter;

use super::pass::Pass;
use super::tree::{Branch, Form, Name, Node, Split};

/// Those in the object's window, the pinned ones outside it, and then the absent ones.
pub(super) struct Members<'a> {
    pass: &'a Pass<'a>,
    /// The members that were sent, unless a placeholder stands for the object.
    all: Option<&'a Branch<'a>>,
    sent: Iter<'a, Node<'a>>,
    /// How many pinned members have been passed.
    pinned: usize,
    /// The members that stand in for the last sent one, if its names are whole keys.
    whole: Iter<'a, Node<'a>>,
    /// Where to look for the next absent member.
    branch: Option<&'a Branch<'a>>,
}

impl<'a> Members<'a> {
    pub(super) fn of(pass: &'a Pass<'a>, object: &'a Node<'a>) -> Self {
        let all = object.branch.get().filter(|_| pass.placeholder(object).is_none());
        let sent = all.map(Branch::offered).unwrap_or_default().iter();
        Self { pass, all, sent, pinned: 0, whole: [].iter(), branch: object.branches().next() }
    }

    fn next_pinned(&mut self) -> Option<&'a Node<'a>> {
        self.pass.wide.next_pinned(self.all?, &mut self.pinned)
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
