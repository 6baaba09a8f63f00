//! The names as a tree. A node holds the pairs whose names start alike, and is split into its
//! children once, when serde first asks for them, so a name is parsed only as deep as the type goes.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell};

use super::pair::{Pair, Source};
use crate::decode::buffered::Edit;
use crate::decode::expected::Expected;
use crate::decode::limits::MAX_PAIRS;
use crate::wire::parameters::split;

/// A pair's value, checked for UTF-8.
#[derive(Clone, Copy)]
pub(super) struct Leaf<'a> {
    pub(super) pair: &'a Pair<'a>,
    pub(super) text: Result<&'a str, &'a [u8]>,
    pub(super) is_blank: bool,
    /// Of repeated names, a single value takes the one with the highest rank.
    pub(super) rank: usize,
}

impl<'a> Leaf<'a> {
    pub(super) fn all(pairs: &'a [Pair<'a>], source: Source) -> Vec<Self> {
        let rank = |(at, pair): (usize, &'a Pair<'a>)| {
            let at = if source.is_shared() { pairs.len() - at } else { at };
            Self {
                rank: at + if pair.fallback { 0 } else { MAX_PAIRS },
                ..Self::new(pair, &pair.value)
            }
        };
        pairs.iter().enumerate().map(rank).collect()
    }

    /// `value` is the pair's own, or a piece of its name or its value.
    pub(super) fn new(pair: &'a Pair<'a>, value: &'a [u8]) -> Self {
        let text = str::from_utf8(value).map_err(|_| value);
        let is_blank = pair.file.is_none() && text.is_ok_and(|text| text.trim_start().is_empty());
        Self { pair, text, is_blank, rank: 0 }
    }

    pub(super) fn bytes(&self) -> &'a [u8] {
        self.text.map_or_else(|bytes| bytes, str::as_bytes)
    }
}

/// A pair under a node.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) leaf: &'a Leaf<'a>,
    /// Where the node's own step starts in the pair's name, and where it ends.
    pub(super) start: usize,
    pub(super) end: usize,
}

impl<'a> Entry<'a> {
    /// What follows the node's own step in the name.
    pub(super) fn rest(&self) -> &'a [u8] {
        self.leaf.pair.name.get(self.end..).unwrap_or_default()
    }

    pub(super) fn is_leaf(&self) -> bool {
        matches!(self.rest(), b"" | b"[]")
    }

    /// The entry for a child, after whose step the name goes on with `rest`.
    pub(super) fn before(self, rest: &[u8]) -> Self {
        Self { start: self.end, end: self.leaf.pair.name.len() - rest.len(), ..self }
    }

    /// The next step of the name, `a` in `a.b`, `.a.b` or `[a][b]`, and the entry for it.
    pub(super) fn step(self, is_top: bool) -> (&'a [u8], Self) {
        let (step, rest) = match self.rest() {
            [b'[', inner @ ..] if !is_top => split(inner, b']'),
            rest => {
                let rest = if is_top { rest } else { rest.strip_prefix(b".").unwrap_or(rest) };
                let end = rest.iter().position(|byte| matches!(byte, b'.' | b'['));
                rest.split_at(end.unwrap_or(rest.len()))
            }
        };
        (step, self.before(rest))
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Name<'a> {
    /// The root, or a value of a repeated name.
    #[default]
    None,
    /// A field or a variant, with its position among the names that serde gives.
    Field(usize, &'static str),
    Key(&'a [u8]),
    Index(usize),
}

impl Name<'_> {
    /// The position of a field or a variant.
    pub(super) fn field(self) -> Option<usize> {
        if let Self::Field(at, _) = self { Some(at) } else { None }
    }
}

/// Whether a map's key could be split further.
pub(super) fn has_steps(name: Name<'_>) -> bool {
    matches!(name, Name::Key(key) if key.iter().any(|byte| matches!(byte, b'.' | b'[')))
}

/// A field's name may have steps of its own, as `page[size]` has. This is the first, or the whole name.
pub(super) fn first_step(name: &str) -> &str {
    name.split(['.', '[']).next().unwrap_or(name)
}

/// The ways to split a node. Which one is right depends on the type.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Split<'a> {
    /// By the names of fields or variants. A set bit makes that name an alias of the one before it.
    Fields(&'static [&'static str], u128),
    Keys(KeyEnd),
    /// This key once more, joined to all that follows it in each name.
    WholeKey,
    /// By index, and then one child for each repeated value, or for each piece between its commas.
    Items {
        commas: bool,
    },
    /// One child for each pair, from this one on.
    Pairs {
        from: usize,
        commas: bool,
    },
    /// A pair's name and its value.
    Halves,
    /// One child with no pairs, for something that the input lacks.
    Absent(Name<'a>),
}

/// Where the key of a map ends in a name with dots.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum KeyEnd {
    Last,
    BeforeIndex,
    First,
}

/// How far passes have come with a node.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Progress {
    #[default]
    Unread,
    Read,
    /// The node failed when a rehearsal skipped part of it, as a type that checks its whole value
    /// would. Later passes read it in full.
    Exact,
    /// Its error is listed.
    Failed,
}

/// How a value is offered to serde's buffer, which does not say what it wants.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Form {
    /// As its names suggest: text, a list or an object.
    #[default]
    Natural,
    /// As one text, a `bool`, a number or an object. What does not parse stays text.
    As(Expected),
    List {
        commas: bool,
        gaps: bool,
    },
    Null,
    Json,
    WholeKey,
    Omitted,
}

#[derive(Default)]
pub(super) struct Node<'a> {
    pub(super) parent: Option<&'a Node<'a>>,
    pub(super) depth: usize,
    pub(super) name: Name<'a>,
    pub(super) entries: Vec<Entry<'a>>,
    /// Of the pairs whose names end here, the one that a single value takes.
    pub(super) leaf: Option<Leaf<'a>>,
    /// Whether a name goes on from here.
    pub(super) is_nested: bool,
    /// Whether anything here or below is more than a blank.
    pub(super) is_filled: bool,
    /// Each way in which the node has been split, and the last that was asked for.
    pub(super) branches: OnceCell<Box<Branch<'a>>>,
    pub(super) branch: Cell<Option<&'a Branch<'a>>>,
    pub(super) progress: Cell<Progress>,
    /// How many placeholders its type has refused.
    pub(super) refused: Cell<u8>,
    /// For an item with an index, its position in the list that was filled, or none if it was left out.
    pub(super) position: Cell<Option<u16>>,
    pub(super) buffered: Buffered,
}

/// What matters only for a node that serde buffers.
#[derive(Default)]
pub(super) struct Buffered {
    pub(super) is_buffered: Cell<bool>,
    pub(super) form: Cell<Form>,
    /// How often serde has refused this very node. Until it has, its form may be a guess.
    pub(super) refusals: Cell<u8>,
    pub(super) edit: Cell<Edit>,
    /// Whether it may choose the variant of the object that it is in, once that is known.
    pub(super) is_tag: Cell<Option<bool>>,
    /// Whether it fills a map, once that is known.
    pub(super) is_map: Cell<Option<bool>>,
    /// Whether it goes into a flattened map, and not into a field, once that is known.
    pub(super) is_entry: Cell<Option<bool>>,
    /// Whether rehearsals have gone through its members in stretches.
    pub(super) was_cut: Cell<bool>,
    /// Whether all its names go on with an index, once that is known.
    pub(super) is_indexed: Cell<Option<bool>>,
}

pub(super) struct Branch<'a> {
    pub(super) split: Split<'a>,
    pub(super) children: Vec<Node<'a>>,
    /// The first key that belongs to none of a struct's fields.
    pub(super) unknown: Option<&'a [u8]>,
    /// The start and the end of the children that a rehearsal offers.
    pub(super) window: Cell<(usize, usize)>,
    /// Whether the indexes that are left out have been counted against the limit.
    pub(super) has_gaps_counted: Cell<bool>,
    pub(super) next: OnceCell<Box<Branch<'a>>>,
}

impl<'a> Branch<'a> {
    /// The children in the window.
    pub(super) fn offered(&self) -> &[Node<'a>] {
        let (start, end) = self.window.get();
        self.children.get(start..end).unwrap_or_default()
    }
}

impl<'a> Node<'a> {
    pub(super) fn root(leaves: &'a [Leaf<'a>]) -> Self {
        let mark = |leaf: &Leaf<'_>| if leaf.pair.is_marked { '\u{FEFF}'.len_utf8() } else { 0 };
        let entries = leaves.iter().map(|leaf| Entry { leaf, start: 0, end: mark(leaf) }).collect();
        let is_filled = leaves.iter().any(|leaf| !leaf.is_blank);
        Self { entries, is_nested: true, is_filled, ..Self::default() }
    }

    #[inline(never)]
    pub(super) fn child(&'a self, name: Name<'a>) -> Self {
        Self { parent: Some(self), depth: self.depth + 1, name, ..Self::default() }
    }

    pub(super) fn holding(mut self, leaf: Leaf<'a>) -> Self {
        (self.leaf, self.is_filled) = (Some(leaf), !leaf.is_blank);
        self
    }

    pub(super) fn add(&mut self, entry: Entry<'a>) {
        let leaf = entry.leaf;
        if !entry.is_leaf() {
            self.is_nested = true;
            // `filter.on` with no `=` may be a flag.
            self.is_filled |= leaf.pair.is_bare;
        } else if self.leaf.is_none_or(|other| leaf.rank > other.rank) {
            self.leaf = Some(*leaf);
        }
        self.is_filled |= !leaf.is_blank;
        self.entries.push(entry);
    }

    pub(super) fn is_absent(&self) -> bool {
        self.leaf.is_none() && !self.is_nested
    }

    /// Whether it is an item of a list or an entry of a map, and so has the type of the others.
    pub(super) fn is_item(&self) -> bool {
        let is_in_map = self.parent.is_some_and(|it| it.buffered.is_map.get() == Some(true));
        let is_entry = is_in_map || self.buffered.is_entry.get() == Some(true);
        (is_entry || matches!(self.name, Name::Index(_) | Name::None)) && !self.is_absent()
    }

    pub(super) fn is_called(&self, name: &str) -> bool {
        match self.name {
            Name::Field(_, own) => own == name,
            Name::Key(own) => own == name.as_bytes(),
            _ => false,
        }
    }

    /// The children of the last split.
    pub(super) fn children(&self) -> &'a [Self] {
        self.branch.get().map_or(&[], |branch| &branch.children)
    }

    pub(super) fn branches(&'a self) -> impl Iterator<Item = &'a Branch<'a>> {
        core::iter::successors(self.branches.get(), |branch| branch.next.get()).map(|it| &**it)
    }

    /// The children that stand for what the input lacks.
    pub(super) fn absent_children(&'a self) -> impl Iterator<Item = &'a Self> {
        let absent = self.branches().filter(|branch| matches!(branch.split, Split::Absent(_)));
        absent.flat_map(|branch| &branch.children)
    }

    /// This node, its parent, and so on.
    pub(super) fn ancestors(&'a self) -> impl Iterator<Item = &'a Self> {
        core::iter::successors(Some(self), |node| node.parent)
    }
}
