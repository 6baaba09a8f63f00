//! The indexes that were sent, for naming a broken rule after a list's gaps have closed up.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cell::Cell;

use super::tree::{Name, Node};
use crate::error::FieldError;
use crate::message::Request;

/// Names the field of an error as it was sent.
pub(crate) struct Renamer(Box<dyn Fn(&mut FieldError)>);

impl Renamer {
    pub(super) fn of(root: &Node<'_>) -> Self {
        let indexes = SentIndexes::under(root);
        Self(Box::new(move |error| indexes.rename(error)))
    }

    pub(super) fn keep(self, request: &mut Request) {
        request.insert(Cell::new(Some(self)));
    }

    /// Renames the fields of `errors`, if the last pairs that were read had gaps.
    #[inline(never)]
    pub(crate) fn apply(request: &Request, errors: &mut [FieldError]) {
        if let Some(Self(rename)) = request.get::<Cell<Option<Self>>>().and_then(Cell::take) {
            errors.iter_mut().for_each(rename);
        }
    }
}

/// The steps that lead to a list whose items have moved, and that list's items.
struct SentIndexes(Vec<Step>);

struct Step {
    read: String,
    sent: String,
    inner: SentIndexes,
}

impl SentIndexes {
    fn under(node: &Node<'_>) -> Self {
        let mut steps = Vec::new();
        for child in node.children() {
            let inner = Self::under(child);
            let (read, sent) = match (child.name, child.position.get()) {
                (Name::Index(index), Some(position))
                    if usize::from(position) != index || !inner.0.is_empty() =>
                {
                    (position.to_string(), index.to_string())
                }
                _ if inner.0.is_empty() => continue,
                (Name::Field(_, name), _) => (name.into(), name.into()),
                (Name::Key(key), _) => {
                    (String::from_utf8_lossy(key).into(), String::from_utf8_lossy(key).into())
                }
                _ => continue,
            };
            steps.push(Step { read, sent, inner });
        }
        Self(steps)
    }

    fn rename(&self, error: &mut FieldError) {
        let (mut level, mut rest, mut field) = (self, error.field.as_str(), String::new());
        while let Some((step, after)) = level.0.iter().find_map(|step| {
            let after = rest.strip_prefix(&step.read)?;
            (after.is_empty() || after.starts_with('.')).then_some((step, after))
        }) {
            field += &step.sent;
            field += if after.is_empty() { "" } else { "." };
            (level, rest) = (&step.inner, after.get(1..).unwrap_or_default());
        }
        field += rest;
        if let Some(complaint) = error.message.strip_prefix(&error.field) {
            error.message = field.clone() + complaint;
        }
        error.field = field;
    }
}
