//! The items of a list or a tuple.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::mem::take;

use serde::de::{DeserializeSeed, SeqAccess};

use super::MAX_PAIRS;
use super::fault::{Fault, Kind};
use super::node::{Entry, Node};

pub(super) struct Items<'a> {
    node: Node<'a>,
    items: core::iter::Enumerate<vec::IntoIter<Vec<Entry<'a>>>>,
    /// How many of the items were given an index, which is then part of their name.
    indexed: usize,
}

impl<'a> Items<'a> {
    /// `length` is that of a tuple.
    pub(super) fn new(mut node: Node<'a>, length: Option<usize>) -> Result<Self, Fault> {
        node.check_depth()?;
        let mut items = Vec::new();
        let mut indexed = 0;
        if node.is_positional() {
            let left = node.entries.len().saturating_sub(node.pass.taken.get());
            items.resize(length.unwrap_or(left), node.entries.clone());
        } else if node.is_top() {
            node.pass.present.set(!node.entries.is_empty());
            items.extend(take(&mut node.entries).into_iter().map(|entry| vec![entry]));
        } else if node.is_item && node.depth == 1 {
            let halves = node.entries.iter().flat_map(|entry| {
                [entry.rest, entry.value].map(|half| Entry::leaf(entry.pair, half))
            });
            items.extend(halves.map(|half| vec![half]));
        } else if node.stand_in.is_some() {
            items.resize(length.unwrap_or(0), Vec::new());
        } else {
            items = by_index(&node)?;
            indexed = items.len();
            items.extend(
                take(&mut node.entries).into_iter().filter(Entry::is_leaf).map(|entry| vec![entry]),
            );
        }
        match length {
            Some(length) if items.is_empty() && length > 0 => Err(Kind::Required.into()),
            Some(length) if items.len() != length => {
                Err(Kind::Invalid(format!("must have {length} values")).into())
            }
            _ => Ok(Self { node, items: items.into_iter().enumerate(), indexed }),
        }
    }

    fn item(&self, at: usize, entries: Vec<Entry<'a>>) -> Node<'a> {
        let depth = if self.node.is_positional() { 0 } else { self.node.depth + 1 };
        Node { depth, spot: self.node.spot_of(at), is_item: true, ..self.node.child(entries) }
    }

    fn in_item(&self, mut fault: Fault, at: usize, first: Option<Entry<'_>>) -> Fault {
        let is_repeated = at >= self.indexed && !self.node.is_top() && !self.node.is_item;
        let is_blank = fault.is_refusal() && first.as_ref().is_some_and(Entry::is_blank);
        if is_repeated && (is_blank || matches!(fault.0.kind, Kind::Blank)) {
            fault.0.kind = Kind::Invalid("has a blank item".into());
        }
        let fault = fault.blank_is_required();
        match first {
            _ if at < self.indexed => fault.within(&at.to_string()),
            Some(entry) if self.node.is_top() && !self.node.is_positional() => {
                fault.within(&String::from_utf8_lossy(entry.rest))
            }
            _ => fault,
        }
    }
}

/// The items that are named `list.0` or `list[0]`. One that is left out keeps its place, as absent.
fn by_index<'a>(node: &Node<'a>) -> Result<Vec<Vec<Entry<'a>>>, Fault> {
    let past_limit = || Kind::Invalid(format!("has an index past the limit of {MAX_PAIRS} items"));
    let mut items: Vec<Vec<Entry<'a>>> = Vec::new();
    for (name, entry) in
        node.entries.iter().filter(|entry| !entry.is_leaf()).map(|entry| entry.step(false))
    {
        if name.is_empty() || !name.iter().all(u8::is_ascii_digit) {
            return Err(Kind::Invalid(
                "is a list: give each item an index, as in items.0.name".into(),
            )
            .into());
        }
        let index = str::from_utf8(name).ok().and_then(|digits| digits.parse::<usize>().ok());
        let index = index.filter(|index| *index < MAX_PAIRS).ok_or_else(past_limit)?;
        items.resize(items.len().max(index + 1), Vec::new());
        items[index].push(entry);
    }
    // Counted over all lists, or a short input could ask for the limit squared.
    node.pass.gaps.update(|gaps| gaps + items.iter().filter(|item| item.is_empty()).count());
    if node.pass.gaps.get() > MAX_PAIRS { Err(past_limit().into()) } else { Ok(items) }
}

impl<'a> SeqAccess<'a> for Items<'a> {
    type Error = Fault;

    fn next_element_seed<T: DeserializeSeed<'a>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Fault> {
        let Some((at, entries)) = self.items.next() else { return Ok(None) };
        let first = entries.first().copied();
        seed.deserialize(self.item(at, entries))
            .map(Some)
            .map_err(|fault| self.in_item(fault, at, first))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.items.len())
    }
}
