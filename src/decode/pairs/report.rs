//! The errors of one input, each under the name that the client knows.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::pair::Source;
use super::pass::Pass;
use super::scalar::NOT_UTF8;
use super::tree::{Name, Node};
use crate::decode::complaint::{Complaint, Kind};
use crate::decode::secrecy;
use crate::error::{Error, ExtractError, FieldError, MAX_LISTED, shorten_bytes};

pub(super) struct Report {
    kind: &'static str,
    listed: Vec<FieldError>,
}

impl Report {
    pub(super) fn new() -> Self {
        Self { kind: "validation_failed", listed: Vec::new() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    /// It holds one more than a reply lists, to show that there are more.
    pub(super) fn is_full(&self) -> bool {
        self.listed.len() > MAX_LISTED
    }

    pub(super) fn has_only_missing(&self) -> bool {
        self.listed.iter().all(|error| error.rule == "required")
    }

    /// Lists a complaint about `node`. `inside` is the way into the JSON of a part, if it is one.
    pub(super) fn add<'a>(
        &mut self,
        pass: &Pass<'a>,
        node: &'a Node<'a>,
        mut complaint: Complaint,
        inside: &str,
    ) {
        let source = pass.source();
        let wildcard = pass
            .taken
            .get()
            .checked_sub(1)
            .filter(|last| node.depth == 0 && *last >= pass.first_wildcard());
        let wildcard = wildcard.and_then(|last| node.entries.get(last)).map(|entry| *entry.leaf);
        let mut field =
            wildcard.map_or_else(|| path(node, source), |leaf| shorten_bytes(&leaf.pair.name));
        let leaf = wildcard.or(node.leaf);
        if let Some(name) = complaint.field().filter(|_| inside.is_empty()) {
            field += if field.is_empty() { "" } else { "." };
            field += name;
        }
        field += inside;

        if node.is_absent() && node.depth > 0 && !matches!(complaint.kind, Kind::Unreadable(_)) {
            complaint.kind = if has_longer_names(node) && !source.is_shared() {
                Kind::NotSingle
            } else {
                Kind::Required
            };
        } else if leaf.is_some_and(|leaf| leaf.text.is_err()) && node.buffered.is_buffered.get() {
            complaint.kind = Kind::Unreadable(NOT_UTF8);
        }
        let values = node
            .entries
            .iter()
            .map(|entry| *entry.leaf)
            .chain(leaf.filter(|_| node.entries.is_empty()));
        let values: Vec<_> = values.take(secrecy::ENOUGH).map(|leaf| leaf.bytes()).collect();
        secrecy::censor(&mut complaint, &values);

        let (rule, mut words) = complaint.explain();
        if let Kind::Custom(message) = &complaint.kind {
            // The offset of a time and the start of a phone number are a `+` before a digit.
            let has_offset = |text: &[u8]| {
                text.windows(2).take(256).any(|two| two[0] == b' ' && two[1].is_ascii_digit())
            };
            if message.contains("untagged enum") {
                words = "is not valid: it fits no variant; an untagged enum gets every value as text, so give it a tag".into();
            } else if leaf.is_some_and(|leaf| leaf.pair.had_plus && has_offset(leaf.bytes())) {
                words += "; a + is read as a space here, so send it as %2B";
            }
        }
        if rule == "encoding" || matches!(source, Source::Path { .. }) {
            self.kind = source.unreadable();
        } else if rule != "required" && self.kind != source.unreadable() {
            self.kind = source.mistyped();
        }
        self.listed.push(FieldError::about(&field, rule, &words));
    }

    pub(super) fn into_error(mut self) -> Error {
        let more = self.is_full();
        self.listed.truncate(MAX_LISTED);
        Error::extraction(ExtractError::listing(self.kind, self.listed, more))
    }
}

/// The node's name, as in `items.0.sku`.
fn path<'a>(node: &'a Node<'a>, source: Source) -> String {
    let mut steps = Vec::new();
    for node in node.ancestors() {
        steps.push(match node.name {
            Name::None => continue,
            Name::Field(_, name) if source == Source::Header => {
                name.split('_').collect::<Vec<_>>().join("-")
            }
            Name::Field(_, name) => name.into(),
            Name::Key(key) => shorten_bytes(key),
            Name::Index(index) => index.to_string(),
        });
    }
    steps.reverse();
    steps.join(".")
}

/// Whether an absent field was sent after all, with more steps after its name than it can take.
fn has_longer_names(absent: &Node<'_>) -> bool {
    let siblings = absent.parent.map(Node::children).unwrap_or_default();
    siblings.iter().any(|sent| sent.name == absent.name && sent.is_nested && sent.is_filled)
}
