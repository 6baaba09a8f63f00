//! From a node to its children.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell};

use super::pair::Source;
use super::tree::{Branch, Entry, KeyEnd, Leaf, Name, Node, Split};
use crate::decode::complaint::Kind;
use crate::decode::limits::{MAX_DEPTH, MAX_PAIRS};

const _: () = assert!(MAX_PAIRS == 10_000 && MAX_DEPTH == 128);

/// Makes the nodes of one tree.
pub(super) struct Splitter {
    pub(super) source: Source,
    /// How many nodes there are.
    pub(super) nodes: Cell<usize>,
    /// How many items there are that no pair of their own stands for: gaps, and pieces after commas.
    extra_items: Cell<usize>,
}

impl Splitter {
    pub(super) fn new(source: Source) -> Self {
        Self { source, nodes: Cell::new(0), extra_items: Cell::new(0) }
    }

    pub(super) fn fields<'a>(
        &self,
        node: &'a Node<'a>,
        names: &'static [&'static str],
        aliases: u128,
    ) -> Result<&'a Branch<'a>, Kind> {
        let split = Split::Fields(names, aliases);
        if let Some(branch) = known(node, split)? {
            return Ok(branch);
        }
        let mut children = Vec::<Node<'a>>::with_capacity(names.len().min(node.entries.len()));
        let (is_top, mut unknown) = (node.depth == 0, None);
        for &entry in node.entries.iter().filter(|entry| is_top || !entry.is_leaf()) {
            let Some((sent, rest)) = self.field(entry.rest(), is_top, names) else {
                let key = entry.step(is_top).0;
                // Offered by this name, the header `x_count` would fill the field meant for `x-count`.
                unknown = unknown
                    .or_else(|| names.iter().all(|name| name.as_bytes() != key).then_some(key));
                continue;
            };
            let field = first_name(sent, aliases);
            let is_before = |child: &Node<'_>| child.name.field() < Some(field);
            let at = children.partition_point(is_before);
            if children.get(at).is_none_or(|child| child.name.field() != Some(field)) {
                children.insert(at, node.child(Name::Field(field, names[sent])));
            }
            children[at].add(entry.before(rest));
        }
        Ok(self.attach(node, split, children, unknown))
    }

    /// The position of the name that `rest` starts with, and what follows it. The longest wins, so
    /// that a field called `a.b` is not taken for part of `a`.
    fn field<'a>(&self, rest: &'a [u8], is_top: bool, names: &[&str]) -> Option<(usize, &'a [u8])> {
        let (rest, is_bracketed) = match rest {
            _ if is_top => (rest, false),
            [first @ (b'.' | b'['), rest @ ..] => (rest, *first == b'['),
            _ => return None,
        };
        let mut best: Option<(usize, &[u8])> = None;
        for (at, name) in names.iter().enumerate() {
            let (start, after) = match rest.split_at_checked(name.len()) {
                Some((start, [b']', after @ ..])) if is_bracketed => (start, after),
                Some(halves) if !is_bracketed => halves,
                _ => continue,
            };
            if matches!(after.first(), None | Some(b'.' | b'['))
                && best.is_none_or(|(_, other)| after.len() < other.len())
                && self.source.matches(name, start)
            {
                best = Some((at, after));
            }
        }
        best
    }

    pub(super) fn keys<'a>(&self, node: &'a Node<'a>, end: KeyEnd) -> Result<&'a Branch<'a>, Kind> {
        if let Some(branch) = known(node, Split::Keys(end))? {
            return Ok(branch);
        }
        let is_top = node.depth == 0;
        let entries = node.entries.iter().filter(|entry| is_top || !entry.is_leaf());
        let children = by_key(node, entries.map(|entry| key(*entry, is_top, end)));
        Ok(self.attach(node, Split::Keys(end), children, None))
    }

    /// Splits a node by the whole rest of each name, so that `page[size]` is one key and not `size`
    /// inside `page`. The new nodes replace this one, so their parent is this node's parent.
    pub(super) fn whole_key<'a>(&self, node: &'a Node<'a>) -> Result<&'a Branch<'a>, Kind> {
        if let Some(branch) = known(node, Split::WholeKey)? {
            return Ok(branch);
        }
        let whole = |entry: &Entry<'a>| {
            let name = Entry { end: entry.start, ..*entry }.rest();
            let key = name.strip_suffix(b"[]").unwrap_or(name);
            let key = if entry.is_leaf() {
                key.strip_suffix(b"]").filter(|_| node.depth > 1).unwrap_or(key)
            } else {
                key
            };
            (key.get(usize::from(node.depth > 1)..).unwrap_or_default(), entry.before(b""))
        };
        let children = by_key(node.parent.unwrap_or(node), node.entries.iter().map(whole));
        Ok(self.attach(node, Split::WholeKey, children, None))
    }

    pub(super) fn items<'a>(
        &self,
        node: &'a Node<'a>,
        commas: bool,
    ) -> Result<&'a Branch<'a>, Kind> {
        if let Some(branch) = known(node, Split::Items { commas })? {
            return Ok(branch);
        }
        let mut indexed = Vec::new();
        for entry in node.entries.iter().filter(|entry| !entry.is_leaf()) {
            let (step, entry) = entry.step(false);
            let no_index =
                || Kind::Invalid("is a list: give each item an index, as in items.0.name".into());
            match index(step).ok_or_else(no_index)? {
                MAX_PAIRS.. => return Err(too_many_items()),
                index => indexed.push((index, entry)),
            }
        }
        indexed.sort_by_key(|(index, _)| *index);
        let mut children = Vec::<Node<'a>>::new();
        for item in indexed.chunk_by(|one, other| one.0 == other.0) {
            let mut child = node.child(Name::Index(item[0].0));
            item.iter().for_each(|(_, entry)| child.add(*entry));
            children.push(child);
        }
        let leaves = node.entries.iter().filter(|entry| entry.is_leaf()).map(|entry| *entry.leaf);
        for leaf in leaves.chain(node.leaf.filter(|_| node.entries.is_empty())) {
            self.add_pieces(&mut children, node.child(Name::None), leaf, commas)?;
        }
        Ok(self.attach(node, Split::Items { commas }, children, None))
    }

    pub(super) fn pairs<'a>(
        &self,
        root: &'a Node<'a>,
        from: usize,
        commas: bool,
    ) -> Result<&'a Branch<'a>, Kind> {
        if let Some(branch) = known(root, Split::Pairs { from, commas })? {
            return Ok(branch);
        }
        let mut children = Vec::with_capacity(root.entries.len());
        for Entry { leaf, .. } in root.entries.iter().skip(from) {
            self.add_pieces(&mut children, root.child(Name::Key(&leaf.pair.name)), **leaf, commas)?;
        }
        Ok(self.attach(root, Split::Pairs { from, commas }, children, None))
    }

    pub(super) fn halves<'a>(&self, node: &'a Node<'a>) -> Result<&'a Branch<'a>, Kind> {
        let both = |value: Leaf<'a>| [Leaf::new(value.pair, &value.pair.name), value];
        let halves =
            node.leaf.into_iter().flat_map(both).map(|half| node.child(Name::None).holding(half));
        let branch = known(node, Split::Halves)?;
        Ok(branch.unwrap_or_else(|| self.attach(node, Split::Halves, halves.collect(), None)))
    }

    #[inline(never)]
    pub(super) fn absent<'a>(&self, node: &'a Node<'a>, name: Name<'a>) -> &'a Node<'a> {
        node.absent_children().find(|child| child.name == name).unwrap_or_else(|| {
            &self.attach(node, Split::Absent(name), vec![node.child(name)], None).children[0]
        })
    }

    /// Counts the items that have no pair of their own (gaps, and pieces after commas) against one
    /// limit for all lists. Otherwise a short input could make us build a great many items.
    pub(super) fn count_extra(&self, items: usize) -> Result<(), Kind> {
        self.extra_items.update(|count| count + items);
        if self.extra_items.get() > MAX_PAIRS { Err(too_many_items()) } else { Ok(()) }
    }

    fn add_pieces<'a>(
        &self,
        children: &mut Vec<Node<'a>>,
        item: Node<'a>,
        leaf: Leaf<'a>,
        commas: bool,
    ) -> Result<(), Kind> {
        if !commas || !leaf.bytes().contains(&b',') {
            children.push(item.holding(leaf));
            return Ok(());
        }
        self.count_extra(leaf.bytes().iter().filter(|byte| **byte == b',').count())?;
        for piece in leaf.bytes().split(|byte| *byte == b',') {
            let (parent, depth, name) = (item.parent, item.depth, item.name);
            let item = Node { parent, depth, name, ..Node::default() };
            children.push(item.holding(Leaf::new(leaf.pair, piece.trim_ascii())));
        }
        Ok(())
    }

    fn attach<'a>(
        &self,
        node: &'a Node<'a>,
        split: Split<'a>,
        children: Vec<Node<'a>>,
        unknown: Option<&'a [u8]>,
    ) -> &'a Branch<'a> {
        self.nodes.update(|nodes| nodes + children.len());
        let (window, next) = (Cell::new((0, children.len())), OnceCell::new());
        let end = node.branches().last().map_or(&node.branches, |last| &last.next);
        let branch = end.get_or_init(|| {
            Box::new(Branch {
                split,
                children,
                unknown,
                window,
                has_gaps_counted: Cell::new(false),
                next,
            })
        });
        if !matches!(split, Split::Absent(_)) {
            node.branch.set(Some(branch));
        }
        branch
    }
}

/// The branch of an earlier pass, if there is one.
fn known<'a>(node: &'a Node<'a>, split: Split<'a>) -> Result<Option<&'a Branch<'a>>, Kind> {
    if node.depth >= MAX_DEPTH {
        return Err(Kind::Unreadable("is nested deeper than the limit of 128 levels"));
    }
    Ok(node.branches().find(|branch| branch.split == split).inspect(|it| node.branch.set(Some(it))))
}

/// The position of the first name of the field that has the name at `position`.
pub(super) fn first_name(position: usize, aliases: u128) -> usize {
    let is_alias = |at: &usize| aliases.checked_shr(*at as u32).is_some_and(|bits| bits & 1 == 1);
    (0..=position).rev().find(|at| !is_alias(at)).unwrap_or(0)
}

/// The number that a step is, if it is one.
pub(super) fn index(step: &[u8]) -> Option<usize> {
    let add = |sum: usize, digit: &u8| sum.saturating_mul(10).saturating_add((digit - b'0').into());
    (!step.is_empty() && step.iter().all(u8::is_ascii_digit)).then(|| step.iter().fold(0, add))
}

fn too_many_items() -> Kind {
    Kind::Invalid("has an index past the limit of 10000 items".into())
}

/// A map's key, and the entry for its value. Brackets below the top always end a key.
fn key(entry: Entry<'_>, is_top: bool, end: KeyEnd) -> (&[u8], Entry<'_>) {
    let rest = entry.rest();
    let (first, mut inner) = entry.step(is_top);
    if end == KeyEnd::First || !(is_top || rest.starts_with(b".")) {
        return (first, inner);
    }
    if end == KeyEnd::Last {
        inner = entry.before(if rest.ends_with(b"[]") { b"[]" } else { b"" });
    }
    while !inner.is_leaf()
        && let (step, next) = inner.step(false)
        && index(step).is_none()
    {
        inner.end = next.end;
    }
    (rest.get(usize::from(!is_top)..inner.end - entry.end).unwrap_or_default(), inner)
}

/// One child for each key, in the order of the input.
fn by_key<'a>(
    parent: &'a Node<'a>,
    entries: impl Iterator<Item = (&'a [u8], Entry<'a>)>,
) -> Vec<Node<'a>> {
    let (mut children, mut places) = (Vec::<Node<'a>>::new(), BTreeMap::new());
    for (key, entry) in entries {
        let at = match children.last() {
            Some(last) if last.name == Name::Key(key) => children.len() - 1,
            _ => *places.entry(key).or_insert(children.len()),
        };
        if at == children.len() {
            children.reserve_exact(usize::from(children.is_empty()));
            children.push(parent.child(Name::Key(key)));
        }
        children[at].add(entry);
    }
    children
}
