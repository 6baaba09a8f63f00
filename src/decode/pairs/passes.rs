//! Runs passes until one fills the type or nothing more can be learned.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;
use core::mem::take;

use serde::de::DeserializeOwned;

use super::fault::{Fault, Kind};
use super::guess::Guesses;
use super::lessons::{Lesson, Lessons};
use super::node::{Node, Pass};
use super::{Pair, Source};
use crate::decode::expected;
use crate::error::{Error, ExtractError, FieldError, MAX_LISTED, shorten_bytes};

/// A hundred passes over this many bytes cost less than one over a body at its default limit.
const SMALL: usize = 32 << 10;

pub(crate) struct Decoded<T> {
    pub(crate) value: Result<T, Error>,
    /// Whether nothing but blanks was meant for the type, and nothing but that is wrong.
    pub(crate) absent: bool,
    /// The wildcards that have now been taken by position.
    pub(crate) taken: usize,
}

pub(crate) fn decode<T: DeserializeOwned>(pairs: &[Pair<'_>], source: Source) -> Decoded<T> {
    let mut value = None;
    let Decoded { value: outcome, absent, taken } = run(pairs, source, &mut |node| {
        value = Some(T::deserialize(node)?);
        Ok(())
    });
    Decoded {
        value: outcome.and_then(|()| value.ok_or_else(|| Error::internal("no pass gave a value"))),
        absent,
        taken,
    }
}

fn run<'a>(
    pairs: &'a [Pair<'a>],
    source: Source,
    fill: &mut dyn FnMut(Node<'_>) -> Result<(), Fault>,
) -> Decoded<()> {
    let (mut lessons, mut guesses) = (Lessons::default(), Guesses::default());
    let mut errors = Errors { kind: "validation_failed", listed: Vec::new(), only_missing: true };
    let size = pairs.iter().map(|pair| pair.name.len() + pair.value.len() + 16).sum::<usize>();
    // Whether a pass has filled the type. Later ones only try to fill more of it.
    let mut filled = false;
    let first = if let Source::Path { taken } = source { taken } else { 0 };
    loop {
        let pass = Pass {
            pairs,
            source,
            lessons: &lessons,
            guesses: &guesses,
            is_small: size <= SMALL,
            taken: Cell::new(first),
            gaps: Cell::new(0),
            present: Cell::new(false),
            buffered: Cell::new(None),
        };
        let outcome = fill(Node::root(&pass));
        let (taken, mut present, buffered) =
            (pass.taken.get(), pass.present.get(), pass.buffered.get());
        let by_position = pairs.get(first..taken).unwrap_or_default();
        present |= by_position.iter().any(|pair| !pair.value.trim_ascii().is_empty());

        let mut fault = outcome.err();
        let guessed = buffered
            .is_some_and(|(shape, teach)| teach(&mut guesses, pairs, shape, fault.as_mut()));
        if let Some(mut fault) = fault {
            let again = match fault.0.kind {
                Kind::Retry(lesson) => lessons.learn(lesson),
                Kind::Misuse(what) => {
                    return Decoded { value: Err(misuse(source, what)), absent: false, taken };
                }
                _ if guessed => true,
                _ if filled => false,
                _ => {
                    if let Some(pair) = by_position.last() {
                        fault.0.path = shorten_bytes(&pair.name);
                    }
                    let spot = fault.0.spot;
                    errors.note(fault, source, pairs);
                    errors.listed.len() <= MAX_LISTED
                        && spot.is_some_and(|spot| lessons.learn(Lesson::StandIn(spot)))
                }
            };
            if again {
                continue;
            }
            if errors.listed.is_empty() && !filled {
                errors.note(Kind::Invalid("is not valid".into()).into(), source, pairs);
            }
        } else if guessed && errors.listed.is_empty() {
            filled = true;
            continue;
        }
        let absent = !present && errors.only_missing;
        let value = if errors.listed.is_empty() {
            Ok(())
        } else {
            let more = errors.listed.len() > MAX_LISTED;
            errors.listed.truncate(MAX_LISTED);
            Err(ExtractError::listing(errors.kind, errors.listed, more).into())
        };
        return Decoded { value, absent, taken };
    }
}

struct Errors {
    kind: &'static str,
    listed: Vec<FieldError>,
    only_missing: bool,
}

impl Errors {
    fn note(&mut self, mut fault: Fault, source: Source, pairs: &[Pair<'_>]) {
        let mut path = take(&mut fault.0.path);
        if let Kind::Missing(name) | Kind::Duplicate(name) = fault.0.kind {
            path = if path.is_empty() { name.into() } else { path + "." + name };
        }
        let unreadable = matches!(fault.0.kind, Kind::Unreadable(_));
        let (rule, complaint): (_, String) = match fault.0.kind {
            Kind::Noted => return,
            // A struct's own check has seen a stand-in, not the input.
            Kind::Custom(_) if self.listed.iter().any(|error| is_within(error.field(), &path)) => {
                return;
            }
            Kind::NoVariant(names) => {
                ("required", String::from("must have one of ") + &names.join(", "))
            }
            Kind::Duplicate(_) => ("duplicate", "is given twice".into()),
            Kind::Unknown => ("unknown", "is not a known field".into()),
            Kind::Invalid(complaint) | Kind::Mismatch { complaint, .. } => ("type", complaint),
            Kind::Custom(message) => {
                ("type", expected::custom(&message, pairs.iter().map(|pair| &*pair.value)))
            }
            Kind::Unreadable(complaint) => ("encoding", complaint.into()),
            _ => ("required", "is required".into()),
        };
        self.only_missing &= rule == "required";
        if unreadable || matches!(source, Source::Path { .. }) {
            self.kind = source.unreadable();
        } else if rule != "required" && self.kind != source.unreadable() {
            self.kind = source.mistyped();
        }
        self.listed.push(FieldError::about(&path, rule, &complaint));
    }
}

fn is_within(field: &str, parent: &str) -> bool {
    parent.is_empty() || field.strip_prefix(parent).is_some_and(|rest| rest.starts_with('.'))
}

fn misuse(source: Source, what: &str) -> Error {
    let extractor = match source {
        Source::Query => "Query",
        Source::Form => "Form",
        Source::Path { .. } => "Path",
        Source::Header => "Header",
        Source::Cookie => "Cookie",
    };
    Error::internal(format!("a `{extractor}` argument {what}"))
}
