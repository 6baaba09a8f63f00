//! The errors of one input, each under the name that the client knows.

use alloc::string::String;
use alloc::vec::Vec;

use super::pair::Source;
use super::pass::Pass;
use super::tree::{Name, Node};
use crate::decode::buffered::FEW;
use crate::decode::complaint::{Complaint, Kind};
use crate::decode::secrecy::Secrecy;
use crate::error::{Error, ExtractError, FieldError, MAX_LISTED, shorten_bytes};
use crate::lean::{append, decimal};

pub(super) struct Report {
    kind: &'static str,
    listed: Vec<FieldError>,
    /// The visits that had been made when the first error was listed.
    first: usize,
    /// Whether an error has been left out.
    is_full: bool,
}

impl Report {
    pub(super) fn new() -> Self {
        Self { kind: "validation_failed", listed: Vec::new(), first: 0, is_full: false }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    pub(super) fn is_full(&self) -> bool {
        self.is_full
    }

    pub(super) fn has_only_missing(&self) -> bool {
        self.listed.iter().all(|error| error.rule == "required")
    }

    /// Lists a complaint about `node`. `inside` is the way into the JSON of a part, if it is one.
    #[inline(never)]
    pub(super) fn add<'a>(
        &mut self,
        pass: &Pass<'a>,
        node: &'a Node<'a>,
        mut complaint: Complaint,
        inside: &str,
    ) {
        let source = pass.source();
        // A value that is taken by position has the name of the last wildcard that was taken.
        let taken = pass.first_wildcard()..if node.depth == 0 { pass.taken.get() } else { 0 };
        let wildcard = node.entries.get(taken).and_then(<[_]>::last).map(|entry| entry.leaf);
        let leaf = wildcard.or(node.leaf.as_ref());
        let mut field = String::new();
        match wildcard {
            Some(leaf) => add_step(&mut field, &shorten_bytes(&leaf.pair.name)),
            None => add_path(&mut field, node, source),
        }
        match complaint.field() {
            Some(name) if inside.is_empty() => add_step(&mut field, name),
            _ => append(&mut field, &[inside]),
        }

        let is_required = node.is_absent() && !matches!(complaint.kind, Kind::Unreadable(_));
        if is_required {
            let was_sent = has_longer_names(node) && !source.is_shared();
            complaint.kind = if was_sent { Kind::NotSingle } else { Kind::Required };
        }
        let mut hint = "";
        if let Kind::Custom(message) = &mut complaint.kind {
            let own = leaf.filter(|_| node.entries.is_empty() || wildcard.is_some());
            let mut secrecy = Secrecy::new(message);
            match own {
                Some(leaf) => _ = secrecy.hide(leaf.bytes()),
                None => _ = node.entries.iter().all(|entry| secrecy.hide(entry.leaf.bytes())),
            }
            // The offset of a time and the start of a phone number are a `+` before a digit.
            let has_offset =
                |text: &[u8]| text.windows(2).any(|two| matches!(two, [b' ', b'0'..=b'9']));
            if leaf.is_some_and(|leaf| leaf.pair.had_plus && has_offset(leaf.bytes())) {
                hint = "; a + is read as a space here, so send it as %2B";
            }
        }
        let (rule, mut words) = complaint.explain();
        append(&mut words, &[hint]);
        if rule == "encoding" || matches!(source, Source::Path { .. }) {
            self.kind = source.unreadable();
        } else if rule != "required" && self.kind != source.unreadable() {
            self.kind = source.mistyped();
        }
        if self.is_empty() {
            self.first = pass.budget.visits();
        }
        self.is_full = self.listed.len() == MAX_LISTED
            || (!pass.budget.is_left_for_listing(&pass.splitter, self.first)
                && self.repeats(node, &field));
        if !self.is_full {
            self.listed.push(FieldError::about(&field, rule, &words));
        }
    }

    /// Whether the error is one that input can have any number of: it is about an item, or about a
    /// field that is listed for another object already. In a buffer, any key may be a map's.
    fn repeats(&self, node: &Node<'_>, field: &str) -> bool {
        let is_key = matches!(node.name, Name::Key(_)) && !node.is_absent();
        let last_step = |field| str::as_bytes(field).rsplit(|byte| *byte == b'.').next();
        node.is_item()
            || (is_key && self.listed.len() >= FEW)
            || self.listed.iter().any(|other| last_step(&other.field) == last_step(field))
    }

    pub(super) fn into_error(self) -> Error {
        Error::extraction(ExtractError::listing(self.kind, self.listed, self.is_full))
    }
}

/// Adds the node's name, as in `items.0.sku`.
fn add_path(field: &mut String, node: &Node<'_>, source: Source) {
    if let Some(parent) = node.parent {
        add_path(field, parent, source);
    }
    let step = match node.name {
        Name::None => return,
        Name::Field(_, name) => {
            let mut step = String::new();
            let is_dash = |letter| letter == '_' && source == Source::Header;
            name.chars().for_each(|letter| step.push(if is_dash(letter) { '-' } else { letter }));
            step
        }
        Name::Key(key) => shorten_bytes(key),
        Name::Index(index) => decimal(index as u64),
    };
    add_step(field, &step);
}

fn add_step(field: &mut String, step: &str) {
    append(field, &[if field.is_empty() { "" } else { "." }, step]);
}

/// Whether an absent field was sent after all, with more steps after its name than it can take.
fn has_longer_names(absent: &Node<'_>) -> bool {
    let siblings = absent.parent.map(Node::children).unwrap_or_default();
    siblings.iter().any(|sent| sent.name == absent.name && sent.is_nested && sent.is_filled)
}
