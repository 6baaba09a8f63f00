//! The items of a list or a tuple.

use alloc::format;
use core::any::TypeId;

use serde::de::value::U8Deserializer;
use serde::de::{DeserializeSeed, SeqAccess};

use super::facts::{Fact, Place};
use super::gap::Gap;
use super::indexes::Renamer;
use super::pair::Source;
use super::tree::{Branch, Form, Name, Node, Progress, has_steps};
use super::value::{Role, Value};
use crate::decode::complaint::Kind;
use crate::decode::fault::Fault;

/// What kind of sequence serde has asked for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sequence {
    List,
    Tuple(usize),
    /// A list that serde buffers, in which an index that is left out may keep its place.
    Buffered {
        commas: bool,
        gaps: bool,
    },
}

pub(super) struct Items<'a> {
    value: Value<'a>,
    sequence: Sequence,
    first: Place,
    branch: &'a Branch<'a>,
    /// The position of the next child, and how many items have been offered.
    next: usize,
    offered: usize,
    keeps_gaps: bool,
    /// How many more indexes are left out after the one that was last offered as absent.
    more_gaps: usize,
    /// What is left of a file that is read into a list of bytes.
    file: Option<&'a [u8]>,
}

impl<'a> Items<'a> {
    #[inline(never)]
    pub(super) fn new(
        value: Value<'a>,
        visitor: TypeId,
        sequence: Sequence,
    ) -> Result<Self, Fault> {
        let (pass, node) = (value.pass, value.content());
        if value.role == Role::Entry && has_steps(node.name) {
            value.learn(Fact::ListValues)?;
        }
        let length = if let Sequence::Tuple(length) = sequence { length } else { 1 };
        let first = pass.facts.places(visitor, length);
        let (commas, keeps_gaps) = match sequence {
            // A variable cannot be repeated, so commas are its only way to hold a list.
            Sequence::List if pass.source() == Source::Env => (true, false),
            Sequence::List => {
                (pass.facts.has(first, Fact::Commas), pass.facts.has(first, Fact::Optional))
            }
            Sequence::Tuple(_) => (false, true),
            Sequence::Buffered { commas, gaps } => (commas, gaps),
        };
        let branch = match value.role {
            Role::Root => pass.splitter.pairs(node, pass.taken.get(), commas),
            Role::Pair => pass.splitter.halves(node),
            _ => pass.splitter.items(node, commas),
        }?;
        let file = node.leaf.filter(|leaf| leaf.pair.file.is_some()).map(|leaf| leaf.bytes());
        let mut items = Self {
            value,
            sequence,
            first,
            branch,
            next: 0,
            offered: 0,
            keeps_gaps,
            more_gaps: 0,
            file,
        };
        match sequence {
            Sequence::Tuple(_) if value.is_positional() || value.instead.is_some() => {}
            Sequence::Tuple(length) => items.check_length(length)?,
            _ => items.resume()?,
        }
        Ok(items)
    }

    /// How many indexes are left out.
    fn gaps(&self) -> usize {
        let indexed =
            self.branch.children.partition_point(|item| matches!(item.name, Name::Index(_)));
        match indexed.checked_sub(1).map(|last| self.branch.children[last].name) {
            Some(Name::Index(last)) => last + 1 - indexed,
            _ => 0,
        }
    }

    fn check_length(&self, length: usize) -> Result<(), Fault> {
        let (children, node) = (&self.branch.children, self.value.node);
        match children.len() + self.gaps() {
            count if count == length => Ok(()),
            0 => Err(Kind::Required.into()),
            // A tuple's last items can be left out like any others, if they have indexes.
            count if count < length && node.leaf.is_none() && node.depth > 0 => Ok(()),
            1 if !node.is_filled && !node.is_nested => Err(Kind::Blank.into()),
            _ => Err(Kind::Invalid(format!("must have {length} values")).into()),
        }
    }

    /// Goes on from where the last pass was, if this one is a rehearsal.
    fn resume(&mut self) -> Result<(), Fault> {
        let (pass, branch) = (self.value.pass, self.branch);
        if self.value.role == Role::Root {
            pass.taken.set(self.value.node.entries.len());
            pass.is_present.set(!branch.children.is_empty() && !self.value.is_positional());
        }
        if self.keeps_gaps && !branch.has_gaps_counted.replace(true) {
            pass.splitter.count_extra(self.gaps())?;
        }
        if self.keeps_gaps && !self.value.skips {
            // Gaps are no nodes, but many of them make a pass too long to be repeated.
            pass.budget.visit(self.gaps().min(100));
        }
        self.value.open_window(branch);
        self.next = branch.window.get().0;
        // The items before the window are no gap.
        if let Some(Node { name: Name::Index(index), .. }) =
            self.next.checked_sub(1).and_then(|last| branch.children.get(last))
        {
            self.offered = index + 1;
        }
        Ok(())
    }

    #[inline(never)]
    fn next_item(&mut self) -> Option<Value<'a>> {
        let pass = self.value.pass;
        if let Sequence::Tuple(length) = self.sequence {
            return (self.offered < length).then(|| self.next_of_tuple());
        }
        let is_list = self.sequence == Sequence::List;
        let role = match self.value.role {
            Role::Root if !self.value.is_positional() => Role::Pair,
            _ => {
                if is_list {
                    Role::Item
                } else {
                    Role::Member
                }
            }
        };
        loop {
            let end = self.branch.window.get().1;
            if is_list {
                self.branch.window.set((self.next.min(end), end));
            }
            let node = self.branch.children.get(self.next).filter(|_| self.next < end)?;
            if self.keeps_gaps && matches!(node.name, Name::Index(index) if index > self.offered) {
                return Some(self.gap(node, role));
            }
            self.next += 1;
            let item = self.value.child(node, role, self.first);
            // A buffered list may fill a tuple, whose later items must keep their places.
            if node.progress.get() == Progress::Failed && (is_list || pass.is_given_up(node)) {
                pass.skip();
            } else if !item.is_refused_blank() && node.buffered.form.get() != Form::Omitted {
                if matches!(node.name, Name::Index(index) if index != self.offered) {
                    pass.renamer.set(Some(Renamer::of));
                }
                node.position.set(self.offered.try_into().ok());
                self.offered += 1;
                return Some(item);
            }
            node.position.set(None);
            self.offered += usize::from(self.keeps_gaps);
        }
    }

    /// Returns an absent item for an index that was left out before `node`. A rehearsal offers only
    /// one for a run of such indexes, because the others would give the same result.
    fn gap(&mut self, node: &Node<'a>, role: Role) -> Value<'a> {
        let pass = self.value.pass;
        self.offered += 1;
        let is_list = self.sequence == Sequence::List;
        match node.name {
            Name::Index(index) if self.value.skips => {
                self.offered = index;
                pass.skip();
            }
            Name::Index(index) if is_list => {
                (self.more_gaps, self.offered) = (index - self.offered, index)
            }
            _ => {}
        }
        let gap =
            if is_list { pass.nothing } else { pass.splitter.absent(self.value.node, Name::None) };
        Value {
            node: gap,
            role,
            place: self.first,
            instead: None,
            is_optional: false,
            ..self.value
        }
    }

    fn next_of_tuple(&mut self) -> Value<'a> {
        let at = self.offered;
        self.offered += 1;
        if self.value.is_positional() {
            return Value { is_optional: false, ..self.value };
        }
        let is_here = |node: &&Node<'_>| !matches!(node.name, Name::Index(index) if index != at);
        let sent = self.branch.children.get(self.next).filter(is_here);
        self.next += usize::from(sent.is_some());
        sent.inspect(|node| node.position.set(at.try_into().ok()));
        let node = sent
            .unwrap_or_else(|| self.value.pass.splitter.absent(self.value.node, Name::Index(at)));
        self.value.child(node, Role::Fixed, self.first.plus(at))
    }

    /// The next byte of the file that fills this list.
    fn next_byte(&mut self) -> Result<Option<u8>, Fault> {
        self.offered += 1;
        if self.offered == 1
            && self.branch.children.iter().filter(|item| item.is_filled).count() > 1
        {
            return Err(Kind::Invalid("must be one file".into()).into());
        }
        if self.value.skips && self.value.node.progress.get() == Progress::Read {
            self.value.pass.skip();
            return Ok(None);
        }
        Ok(self.file.as_mut().and_then(|file| file.split_off_first().copied()))
    }
}

impl<'a> SeqAccess<'a> for Items<'a> {
    type Error = Fault;

    fn next_element_seed<T: DeserializeSeed<'a>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Fault> {
        if typeid::of::<T::Value>() == typeid::of::<u8>()
            && self.file.is_some()
            && self.sequence == Sequence::List
        {
            return self
                .next_byte()?
                .map(|byte| seed.deserialize(U8Deserializer::new(byte)))
                .transpose();
        }
        if self.more_gaps > 0 {
            self.more_gaps -= 1;
            return seed.deserialize(Gap).map(Some);
        }
        self.next_item().map(|item| item.read(|value| seed.deserialize(value))).transpose()
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.branch.window.get().1.saturating_sub(self.next))
    }
}
