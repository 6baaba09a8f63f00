//! Runs that are the same every time, and strategies that several properties share.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make a longer or another run.
pub fn cases(cases: u32) -> Config {
    let chosen = Config::default();
    Config {
        cases: if std::env::var_os("PROPTEST_CASES").is_some() { chosen.cases } else { cases },
        rng_seed: if chosen.rng_seed == RngSeed::Random {
            RngSeed::Fixed(1)
        } else {
            chosen.rng_seed
        },
        failure_persistence: None,
        max_global_rejects: u32::MAX,
        ..chosen
    }
}

/// Text that is mostly made of `words`, so that it gets past a parser's first check.
pub fn spelled(words: &'static [&'static str], most: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(select(words), 0..most).prop_map(|words| words.concat())
}

/// Any text, with the characters that mean something on the wire made common.
pub fn text() -> impl Strategy<Value = String> {
    let marks: Vec<char> = " \t\r\n\0\"\\&=+%;.[]-2a".chars().collect();
    prop::collection::vec(prop_oneof![select(marks), any::<char>()], 0..8)
        .prop_map(String::from_iter)
}

/// `bytes` with a few of them replaced, dropped or added.
pub fn mutated(
    bytes: impl Strategy<Value = Vec<u8>>,
    marks: &'static [u8],
) -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![4 => select(marks), 1 => any::<u8>()];
    let edit = (any::<Index>(), 0..2_usize, prop::option::of(byte));
    (bytes, prop::collection::vec(edit, 1..3)).prop_map(|(mut bytes, edits)| {
        for (place, dropped, added) in edits {
            let at = place.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + dropped), added);
        }
        bytes
    })
}
