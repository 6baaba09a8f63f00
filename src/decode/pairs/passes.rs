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
use super::node::{Node, Pass, Seen};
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
    let (mut passes, mut value) = (Passes::new(pairs, source), None);
    let Decoded { value: outcome, absent, taken } = loop {
        let pass = passes.next();
        let fault = T::deserialize(Node::root(&pass)).map(|filled| value = Some(filled)).err();
        if let Some(end) = passes.review(pass.seen(), fault) {
            break end;
        }
    };
    Decoded {
        value: outcome.and_then(|()| value.ok_or_else(|| Error::internal("no pass gave a value"))),
        absent,
        taken,
    }
}

/// What one pass leaves to the next.
struct Passes<'a> {
    pairs: &'a [Pair<'a>],
    source: Source,
    lessons: Lessons,
    guesses: Guesses<'a>,
    errors: Errors,
    is_small: bool,
    /// Whether a pass has filled the type. Later ones only try to fill more of it.
    filled: bool,
}

impl<'a> Passes<'a> {
    #[inline(never)]
    fn new(pairs: &'a [Pair<'a>], source: Source) -> Self {
        let size = pairs.iter().map(|pair| pair.name.len() + pair.value.len() + 16).sum::<usize>();
        Self {
            pairs,
            source,
            lessons: Lessons::default(),
            guesses: Guesses::default(),
            errors: Errors { kind: "validation_failed", listed: Vec::new(), only_missing: true },
            is_small: size <= SMALL,
            filled: false,
        }
    }

    fn first_wildcard(&self) -> usize {
        if let Source::Path { taken } = self.source { taken } else { 0 }
    }

    fn next(&self) -> Pass<'_> {
        Pass {
            pairs: self.pairs,
            source: self.source,
            lessons: &self.lessons,
            guesses: &self.guesses,
            is_small: self.is_small,
            taken: Cell::new(self.first_wildcard()),
            gaps: Cell::new(0),
            present: Cell::new(false),
            buffered: Cell::new(None),
        }
    }

    /// Learns from a pass, and gives the end unless another pass is worth running.
    #[inline(never)]
    fn review(&mut self, seen: Seen, mut fault: Option<Fault>) -> Option<Decoded<()>> {
        let Seen { taken, present, buffered } = seen;
        let by_position = self.pairs.get(self.first_wildcard()..taken).unwrap_or_default();
        let Self { pairs, source, ref mut lessons, ref mut guesses, ref mut errors, .. } = *self;
        let guessed =
            buffered.is_some_and(|(shape, teach)| teach(guesses, pairs, shape, fault.as_mut()));
        if let Some(mut fault) = fault {
            let again = match fault.0.kind {
                Kind::Retry(lesson) => lessons.learn(lesson),
                Kind::Misuse(what) => {
                    return Some(Decoded {
                        value: Err(misuse(source, what)),
                        absent: false,
                        taken,
                    });
                }
                _ if guessed => true,
                _ if self.filled => false,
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
                return None;
            }
            if errors.listed.is_empty() && !self.filled {
                errors.note(Kind::Invalid("is not valid".into()).into(), source, pairs);
            }
        } else if guessed && errors.listed.is_empty() {
            self.filled = true;
            return None;
        }
        let present = present || by_position.iter().any(|pair| !pair.value.trim_ascii().is_empty());
        Some(Decoded { absent: !present && errors.only_missing, value: errors.verdict(), taken })
    }
}

struct Errors {
    kind: &'static str,
    listed: Vec<FieldError>,
    only_missing: bool,
}

impl Errors {
    fn verdict(&mut self) -> Result<(), Error> {
        if self.listed.is_empty() {
            return Ok(());
        }
        let more = self.listed.len() > MAX_LISTED;
        self.listed.truncate(MAX_LISTED);
        Err(Error::extraction(ExtractError::listing(self.kind, take(&mut self.listed), more)))
    }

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
