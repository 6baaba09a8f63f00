//! Compiles a regular expression into the tables of the library's `Automaton`.
//!
//! regex-automata builds the automaton. Over UTF-8, `\p{L}{1,50}` would need megabytes. So the
//! characters are first sorted into the groups that the pattern cannot tell apart, and the
//! automaton reads one byte for each character: ASCII as it is, and the number of any other's group.

use std::collections::{BTreeSet, HashMap};

use proc_macro2::TokenStream;
use quote::quote;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{
    Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition,
};

const MAX_BYTES: usize = 1 << 20;
const TOO_LARGE: &str = "this pattern needs too large a table; leave long repeats to `length`";

/// An `Automaton`, or what is wrong with the pattern.
pub fn compile(pattern: &str) -> Result<TokenStream, String> {
    // The first parse is for its error, which quotes the pattern as it was written.
    regex_syntax::parse(pattern).map_err(|error| error.to_string())?;
    let hir =
        regex_syntax::parse(&with_ascii_classes(pattern)).map_err(|error| error.to_string())?;
    let groups = Groups::of(&hir)?;
    let dfa = determinize(&groups.rewrite(&hir)).ok_or(TOO_LARGE)?;

    let classes = dfa.byte_classes();
    let ascii = (0..128).map(|byte| classes.get(byte));
    let runs = groups.runs.iter().map(|(start, byte)| {
        let column = classes.get(*byte);
        quote!((#start, #column))
    });
    let (width, rows) = (classes.alphabet_len(), rows(&dfa).ok_or(TOO_LARGE)?);
    Ok(quote!(::mint_wasi::__private::rules::Automaton {
        ascii: &[#(#ascii),*],
        runs: &[#(#runs),*],
        width: #width,
        rows: &[#(#rows),*],
    }))
}

/// Makes `\d` and `\w` ASCII, as they are in Go and to the readers of an OpenAPI document.
fn with_ascii_classes(pattern: &str) -> String {
    let (mut ascii, mut characters) = (String::new(), pattern.chars());
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            Some('d') => ascii.push_str("[0-9]"),
            Some('D') => ascii.push_str("[^0-9]"),
            Some('w') => ascii.push_str("[0-9A-Za-z_]"),
            Some('W') => ascii.push_str("[^0-9A-Za-z_]"),
            escaped => ascii.extend([character].into_iter().chain(escaped)),
        }
    }
    ascii
}

/// The characters beyond ASCII: where each run of them starts, and the byte of its group.
struct Groups {
    runs: Vec<(char, u8)>,
}

impl Groups {
    fn of(hir: &Hir) -> Result<Self, String> {
        let mut sets = Vec::new();
        gather(hir, &mut sets);
        let edges = sets.iter().flat_map(ClassUnicode::iter).flat_map(|range| {
            [Some(range.start()), (range.end()..=char::MAX).nth(1)].into_iter().flatten()
        });
        let starts: BTreeSet<char> = edges.chain(['\u{80}']).filter(|c| !c.is_ascii()).collect();
        let mut numbers = HashMap::new();
        let runs = starts.into_iter().map(|start| {
            let membership: Vec<bool> = sets.iter().map(|set| holds(set, start)).collect();
            let next = 128 + numbers.len();
            let byte = u8::try_from(*numbers.entry(membership).or_insert(next));
            Ok((start, byte.map_err(|_| "this pattern names too many characters beyond ASCII")?))
        });
        Ok(Self { runs: runs.collect::<Result<_, String>>()? })
    }

    /// The same pattern over the bytes that stand for characters.
    fn rewrite(&self, hir: &Hir) -> Hir {
        let all = |parts: &[Hir]| parts.iter().map(|part| self.rewrite(part)).collect();
        match hir.kind() {
            HirKind::Repetition(repetition) => {
                let sub = Box::new(self.rewrite(&repetition.sub));
                Hir::repetition(Repetition { sub, ..*repetition })
            }
            HirKind::Capture(capture) => self.rewrite(&capture.sub),
            HirKind::Concat(parts) => Hir::concat(all(parts)),
            HirKind::Alternation(parts) => Hir::alternation(all(parts)),
            HirKind::Look(look) => Hir::look(ascii_look(*look)),
            _ => Hir::concat(sets_of(hir).iter().map(|set| self.bytes(set)).collect()),
        }
    }

    fn bytes(&self, set: &ClassUnicode) -> Hir {
        let ascii = (0..128).map(|byte| (char::from(byte), byte));
        let members = ascii.chain(self.runs.iter().copied()).filter(|(c, _)| holds(set, *c));
        let ranges = members.map(|(_, byte)| ClassBytesRange::new(byte, byte));
        Hir::class(Class::Bytes(ClassBytes::new(ranges)))
    }
}

/// Makes `\b` and its kin ASCII, like `\w`.
fn ascii_look(look: regex_syntax::hir::Look) -> regex_syntax::hir::Look {
    use regex_syntax::hir::Look;
    match look {
        Look::WordUnicode => Look::WordAscii,
        Look::WordUnicodeNegate => Look::WordAsciiNegate,
        Look::WordStartUnicode => Look::WordStartAscii,
        Look::WordEndUnicode => Look::WordEndAscii,
        Look::WordStartHalfUnicode => Look::WordStartHalfAscii,
        Look::WordEndHalfUnicode => Look::WordEndHalfAscii,
        other => other,
    }
}

/// Every set of characters that the pattern names.
fn gather(hir: &Hir, sets: &mut Vec<ClassUnicode>) {
    sets.extend(sets_of(hir));
    hir.kind().subs().iter().for_each(|part| gather(part, sets));
}

/// The one set of a class, or a set for each character of a literal.
fn sets_of(hir: &Hir) -> Vec<ClassUnicode> {
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0)
            .chars()
            .map(|character| ClassUnicode::new([ClassUnicodeRange::new(character, character)]))
            .collect(),
        HirKind::Class(Class::Unicode(set)) => vec![set.clone()],
        // The parser refuses a class of bytes that goes beyond ASCII.
        HirKind::Class(Class::Bytes(set)) => set.to_unicode_class().into_iter().collect(),
        _ => Vec::new(),
    }
}

fn holds(set: &ClassUnicode, character: char) -> bool {
    let ranges = set.ranges();
    let at = ranges.partition_point(|range| range.end() < character);
    ranges.get(at).is_some_and(|range| range.start() <= character)
}

fn determinize(hir: &Hir) -> Option<dense::DFA<Vec<u32>>> {
    let config = thompson::Config::new()
        .utf8(false)
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(Some(MAX_BYTES));
    let nfa = thompson::Compiler::new().configure(config).build_from_hir(hir).ok()?;
    let config = dense::Config::new()
        .start_kind(StartKind::Unanchored)
        .match_kind(MatchKind::LeftmostFirst)
        .accelerate(false)
        .dfa_size_limit(Some(MAX_BYTES))
        .determinize_size_limit(Some(16 * MAX_BYTES));
    dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()
}

/// The rows of the states that can be reached. State 0 has failed, 1 has matched, and 2 starts.
fn rows(dfa: &dense::DFA<Vec<u32>>) -> Option<Vec<u16>> {
    let width = dfa.byte_classes().alphabet_len();
    let mut rows: Vec<u16> = [0, 1].into_iter().flat_map(|verdict| vec![verdict; width]).collect();
    let start = dfa.start_state(&start::Config::new().anchored(Anchored::No)).ok()?;
    let (mut states, mut numbers) = (vec![start], HashMap::from([(start, 2)]));
    let mut done = 0;
    while let Some(&state) = states.get(done) {
        for unit in dfa.byte_classes().representatives(..) {
            let byte = unit.as_u8();
            let next = byte.map_or(dfa.next_eoi_state(state), |byte| dfa.next_state(state, byte));
            let number = if dfa.is_match_state(next) {
                1
            } else if dfa.is_dead_state(next) || byte.is_none() {
                0
            } else {
                *numbers.entry(next).or_insert_with(|| {
                    states.push(next);
                    states.len() + 1
                })
            };
            rows.push(u16::try_from(number).ok()?);
        }
        done += 1;
    }
    Some(rows)
}
