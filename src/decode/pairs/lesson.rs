//! What a refusal says about the form in which a buffered value is wanted.

use core::ptr;

use super::offer::Offer;
use super::tree::{Form, Name, Node, Progress, first_step};
use crate::decode::complaint::{Complaint, Given, Kind};
use crate::decode::expected::Expected;

/// No value has more forms to try.
const MAX_REFUSALS: u8 = 6;

/// Picks a retry that may fix `complaint`: a node (`node`, its list or a sibling) and the form to
/// offer it in. Returns `None` if no other form would help. `refusal` is serde's error for a marker
/// in place of `node`, which shows the type that a missing field wants.
pub(super) fn lesson<'a>(
    buffer: &Node<'a>,
    node: &'a Node<'a>,
    complaint: &Complaint,
    refusal: Option<&Complaint>,
) -> Option<(&'a Node<'a>, Form)> {
    if node.buffered.refusals.get() >= MAX_REFUSALS || node.progress.get() == Progress::Failed {
        return None;
    }
    if let Kind::Missing(name) = complaint.kind {
        return of_missing(node, name, refusal.and_then(shape));
    }
    let (wanted, form) = (shape(complaint), node.buffered.form.get());
    let is_member = !ptr::eq(node, buffer) && matches!(node.name, Name::Key(_));
    let list = node.parent.filter(|_| !ptr::eq(node, buffer) && !is_member);
    let list = list.and_then(|list| match Offer::of(list, None) {
        Offer::List { commas, gaps } => Some((list, commas, gaps)),
        _ => None,
    });
    let is_blank = node.leaf.is_some_and(|leaf| leaf.is_blank) && !node.is_nested;
    let text = node.leaf.and_then(|leaf| leaf.text.ok()).unwrap_or_default();
    let is_json = node.leaf.is_some_and(|leaf| leaf.pair.is_json);
    let typed = |expected| Offer::parse(text, expected).map(|_| Form::As(expected));
    let next = match (Offer::of(node, None), wanted) {
        _ if complaint.field().is_some() => return None,
        (Offer::Null, _)
            if node.is_absent()
                && let Some((list, commas, _)) = list =>
        {
            return Some((list, Form::List { commas, gaps: false }));
        }
        (Offer::Text(_), Some(Expected::Bool)) if node.leaf?.pair.is_bare => {
            Form::As(Expected::Bool)
        }
        (Offer::Text(_), _) if is_blank => Form::Null,
        (Offer::Text(_) | Offer::File, Some(Expected::Object | Expected::List)) if is_json => {
            Form::Json
        }
        (Offer::Text(_) | Offer::File | Offer::Null, Some(Expected::List)) => {
            Form::List { commas: false, gaps: true }
        }
        (Offer::Null, Some(expected @ (Expected::Bool | Expected::Object))) if node.is_absent() => {
            Form::As(expected)
        }
        (Offer::Null, Some(Expected::Text)) if is_blank && node.buffered.refusals.get() == 0 => {
            Form::Natural
        }
        (Offer::Null, _) if is_blank && !ptr::eq(node, buffer) => Form::Omitted,
        (Offer::Text(_), _)
            if text.contains(',') && node.name == Name::None && is_listable(complaint) =>
        {
            return list
                .filter(|list| !list.1)
                .map(|(list, _, gaps)| (list, Form::List { commas: true, gaps }));
        }
        (Offer::Text(_), Some(expected)) => typed(expected)?,
        // A type with words of its own, such as a time in seconds, may want a number.
        (Offer::Text(_), None)
            if matches!(complaint.kind, Kind::Mismatch(_)) && node.buffered.refusals.get() == 0 =>
        {
            typed(Expected::Integer { signed: true, bits: 64 })
                .or_else(|| typed(Expected::Float { bits: 64 }))?
        }
        (Offer::File, _) => Form::As(Expected::Text),
        (Offer::List { .. } | Offer::Object, Some(Expected::List)) => return None,
        (Offer::List { .. }, _) if complaint.given != Given::List && node.is_nested => return None,
        (Offer::List { .. }, Some(Expected::Object)) if node.is_nested => {
            Form::As(Expected::Object)
        }
        (Offer::List { .. }, _) if !node.is_nested => Form::As(Expected::Text),
        (Offer::List { .. } | Offer::Object, _)
            if is_member && complaint.given != Given::Unknown =>
        {
            Form::WholeKey
        }
        // The form was a guess, and a wrong one.
        (
            Offer::Unsigned(_)
            | Offer::Signed(_)
            | Offer::Single(_)
            | Offer::Double(_)
            | Offer::Bool(_),
            _,
        ) if node.buffered.refusals.get() == 0 => {
            wanted.and_then(typed).filter(|next| *next != form).unwrap_or(Form::As(Expected::Text))
        }
        _ => return None,
    };
    (next != form).then_some((node, next))
}

/// `absent` stands for the field that serde has missed.
fn of_missing<'a>(
    absent: &'a Node<'a>,
    name: &str,
    wanted: Option<Expected>,
) -> Option<(&'a Node<'a>, Form)> {
    let first_step = Some(first_step(name)).filter(|step| step.len() < name.len());
    let siblings = absent.parent.map(Node::children).unwrap_or_default();
    let split =
        first_step.and_then(|step| siblings.iter().find(|it| it.is_called(step) && it.is_nested));
    let form = match wanted {
        Some(Expected::List) => Form::List { commas: false, gaps: true },
        Some(expected @ (Expected::Bool | Expected::Object)) => Form::As(expected),
        _ => Form::Null,
    };
    match split.filter(|it| it.buffered.form.get() != Form::WholeKey) {
        Some(split) => Some((split, Form::WholeKey)),
        None => (absent.buffered.form.get() == Form::Omitted).then_some((absent, form)),
    }
}

pub(super) fn shape(complaint: &Complaint) -> Option<Expected> {
    if let Kind::Mismatch(words) = &complaint.kind { Expected::shape(words) } else { None }
}

/// Whether the complaint is that of an integer or an enum, which commas may part.
fn is_listable(complaint: &Complaint) -> bool {
    matches!(complaint.kind, Kind::Choices(_))
        || matches!(complaint.expected(), Some(Expected::Integer { .. }))
}
