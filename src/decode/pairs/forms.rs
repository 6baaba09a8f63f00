//! Gives serde's buffer each value in the form that its type wants.
//!
//! A buffered value is first offered as text. If serde then refuses that, an inquiry finds the value,
//! and the refusal tells which form to try next. The other items of a list get that form as a guess.

use alloc::vec::Vec;

use super::buffer::{Pairs, Read};
use super::lesson::{lesson, shape};
use super::offer::Offer;
use super::pass::{Culprit, Pass};
use super::scalar::NOT_UTF8;
use super::tree::{Form, Name, Node, Progress};
use super::value::tolerance;
use crate::decode::buffered::{Inquiry, Narrowed, narrow};
use crate::decode::complaint::{Complaint, Kind};
use crate::decode::expected::Expected;

pub(super) const TOO_MANY_TRIES: &str = "is past the limit of 64 names that are not text under #[serde(flatten)], or needs too many tries beside one; use a map field without it";
const UNTAGGED: &str =
    "is not valid: it fits no variant; an untagged enum gets every value as text, so give it a tag";

/// Examines a fault that may have come from a buffered value. Returns `false` if the pass should be
/// retried, because a value has a new form or the fault is now known to be tolerated. Otherwise it
/// returns `true`, and points `culprit` at the inner value at fault, if it finds one.
pub(super) fn investigate<'a>(
    pass: &'a Pass<'a>,
    culprit: &mut Culprit<'a>,
    complaint: &mut Complaint,
    has_errors: bool,
    read: Read<'_, 'a>,
) -> bool {
    let (node, dropped) = (culprit.node, pass.dropped.take());
    let buffer = Pairs { pass, root: node, has_errors, read };
    let is_beside = node.parent.is_some_and(|object| object.buffered.is_buffered.get());
    // serde reads a struct's ordinary fields directly, even if it has a flattened one. So the node
    // at fault is already known, and needs no inquiry.
    if is_beside
        && matches!(node.name, Name::Key(_))
        && (!node.is_filled || complaint.kind == Kind::NotSingle)
    {
        let form = match node.leaf {
            _ if matches!(complaint.kind, Kind::NotSingle) && node.is_nested => {
                Some(Form::WholeKey)
            }
            Some(_) if !node.is_nested && !node.buffered.is_buffered.get() => Some(Form::Omitted),
            _ => None,
        };
        if let Some(form) = form.filter(|_| pass.placeholder(node).is_none()) {
            buffer.teach(node, form);
            return false;
        }
    }
    if !node.buffered.is_buffered.get()
        || matches!(complaint.kind, Kind::Unreadable(_) | Kind::Invalid(_))
    {
        return true;
    }
    let is_dropped = dropped.is_some();
    *complaint = dropped.unwrap_or_else(|| complaint.clone());
    let asked = complaint.clone();
    if (!has_errors && pass.wide.cut(node)) || mend_stretch(pass, node, &asked) {
        return false;
    }
    let narrowed = narrow(&buffer, node, &asked);
    if narrowed == Narrowed::Undone {
        return false;
    }
    let mut inquiry = Inquiry::new(&buffer, node, &asked);
    let tolerate =
        || pass.tolerated.borrow_mut().push(tolerance(pass, node, culprit.place, &asked));
    if is_dropped
        && inquiry.is_lenient()
        && matches!(asked.kind, Kind::Missing(_) | Kind::Custom(_))
    {
        tolerate();
        return false;
    }
    let way = if narrowed == Narrowed::Done { inquiry.locate() } else { Vec::new() };
    if let Some(cause) = way.first().and_then(|member| buffer.find_spill(member)) {
        *complaint = cause;
        return investigate(pass, culprit, complaint, has_errors, read);
    }
    let found = way.last().copied().unwrap_or(node);
    let is_missing = matches!(asked.kind, Kind::Missing(_));
    // A field that has failed and accepts no placeholder is left out of later passes, so serde
    // reports it as missing. Its error is already listed, and must not be listed again.
    let object = found.parent.filter(|_| !way.is_empty()).unwrap_or(node);
    let mut members = object.children().iter().chain(object.absent_children());
    if is_missing
        && members
            .any(|it| pass.is_given_up(it) && asked.field().is_some_and(|name| it.is_called(name)))
    {
        culprit.is_abridged = true;
        return true;
    }
    if way.is_empty() && !pass.is_within_budget() && !matches!(asked.kind, Kind::Custom(_)) {
        *complaint = Kind::Unreadable(TOO_MANY_TRIES).into();
        culprit.is_abridged = has_errors;
        return true;
    }
    let lesson = lesson(node, found, &asked, inquiry.refusal.as_ref())
        .filter(|_| !(is_missing && way.is_empty()));

    if is_dropped {
        // The new form is used only if the type still deserializes with it. Otherwise it would turn
        // an untagged enum away from the variant that already fits.
        let is_safe = |(node, form): (&Node<'a>, _)| {
            matches!(Offer::of(node, None), Offer::Text(_)) && buffer.passes_with(node, form)
        };
        if !lesson.is_some_and(is_safe) && !inquiry.is_lost(|member| member.is_filled) {
            tolerate();
            return false;
        }
    }
    if let Some((node, form)) = lesson {
        if inquiry.refusal.as_ref().is_some_and(|refusal| refusal.kind.wants_map()) {
            found.buffered.is_map.set(Some(true));
        }
        buffer.find_maps(node, &asked);
        buffer.find_tags(node, &inquiry);
        let is_struct = |it: &&Node<'_>| it.buffered.is_map.get() == Some(false);
        if !has_errors {
            node.ancestors().skip(1).filter(is_struct).any(|object| pass.wide.cut(object));
        }
        pass.scan.around(node, &pass.wide);
        if buffer.teach(node, form) {
            return false;
        }
        pass.wide.end();
        *complaint = Kind::Unreadable(TOO_MANY_TRIES).into();
        culprit.is_abridged = false;
        return true;
    }
    if pass.wide.end() {
        return false;
    }
    if found.leaf.is_some_and(|leaf| leaf.text.is_err()) && !found.is_nested {
        complaint.kind = Kind::Unreadable(NOT_UTF8);
    } else if asked.kind.is_untagged() {
        complaint.kind = Kind::Invalid(UNTAGGED.into());
    }
    if !way.is_empty() {
        *culprit = Culprit {
            node: found,
            is_abridged: culprit.is_abridged && found.is_nested,
            ..*culprit
        };
        // Its placeholder must have the form that the type wants.
        let form = match shape(&asked) {
            Some(Expected::List) => Form::List { commas: false, gaps: false },
            expected => Form::As(expected.unwrap_or(Expected::Text)),
        };
        if found.progress.get() != Progress::Failed {
            found.buffered.form.set(form);
        }
    }
    true
}

/// Removes the cause of a complaint that comes from having offered only a stretch of the members.
fn mend_stretch<'a>(pass: &Pass<'a>, object: &'a Node<'a>, complaint: &Complaint) -> bool {
    match complaint.kind {
        Kind::Missing(name) => pass.wide.pin(name, &pass.budget),
        // The field was taken for absent, but was sent under an alias.
        Kind::Duplicate(name) => object.absent_children().any(|it| {
            it.is_called(name) && it.buffered.form.replace(Form::Omitted) != Form::Omitted
        }),
        _ => false,
    }
}
