//! Our rules agree with `validator`'s.

use std::collections::BTreeSet;

use proptest::prelude::*;

use crate::seeded::{cases, spelled, text};

/// Declares the same struct under both derives, and a function that compares their verdicts.
macro_rules! compared {
    ($function:ident: $(#[$rule:meta] $field:ident: $type:ty,)*) => {
        fn $function($($field: $type),*) {
            #[derive(Debug, mint_wasi::Validate)]
            struct Ours { $(#[$rule] $field: $type,)* }
            #[derive(validator::Validate)]
            struct Theirs { $(#[$rule] $field: $type,)* }

            let value = Ours { $($field: $field.clone()),* };
            let (ours, theirs) = (mint_wasi::Validate::validate(&value), validator::Validate::validate(&Theirs { $($field),* }));
            assert_eq!(broken(ours), broken_by_validator(theirs), "{value:?}");
        }
    };
}

fn broken(outcome: Result<(), mint_wasi::ExtractError>) -> BTreeSet<String> {
    let error = outcome.err();
    let fields = error.iter().flat_map(|error| error.fields());
    fields.map(|error| format!("{}:{}", error.field(), error.rule())).collect()
}

fn broken_by_validator(outcome: Result<(), validator::ValidationErrors>) -> BTreeSet<String> {
    let errors = outcome.err().unwrap_or_default();
    let fields = errors.field_errors().into_iter();
    fields
        .flat_map(|(field, errors)| {
            errors.iter().map(move |error| format!("{field}:{}", error.code))
        })
        .collect()
}

compared! { lengths:
    #[validate(length(min = 2, max = 4), contains(pattern = "a"))] name: String,
    #[validate(required, length(equal = 3))] code: Option<String>,
    #[validate(length(min = 1, max = 2))] items: Vec<u8>,
}

compared! { ranges:
    #[validate(range(min = -1, max = 2))] whole: i8,
    #[validate(range(exclusive_min = 0.0, exclusive_max = 1.0))] share: Option<f64>,
    #[validate(must_match(other = "whole"))] again: i8,
}

compared! { email: #[validate(email)] address: String, }

compared! { url: #[validate(url)] address: String, }

const USER: &[&str] = &[
    "a",
    "a",
    "Z",
    "7",
    ".",
    "+",
    "'",
    "-",
    "_",
    "é",
    " ",
    "\"",
    "@",
    "(",
    "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
];
const DOMAIN: &[&str] = &[
    "a",
    "a",
    "b.c",
    "Z",
    "7",
    ".",
    "-",
    "_",
    "é",
    "例",
    " ",
    "\n",
    "[",
    "]",
    "1.2.3.4",
    "::1",
    "[::1]",
    "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
];
const SCHEME: &[&str] = &[
    "http://", "HTTPS://", "ws:", "ftp:/", "file://", "file:", "a+b://", "mailto:", "1a:", ":", "",
    "/", " http://",
];
const REST: &[&str] = &[
    "a", "a", "b.c", "é", ".", "-", "_", "1", "0", "08", "0x", "f", "255", "256", "1.2.3.4",
    "65536", ":", ":80", "@", "/", "\\", "?", "#", "[", "]", "[::1]", " ", "%", "%41", "%20", "^",
    "|", "<", "+",
];

proptest! {
    #![proptest_config(cases(2000))]

    #[test]
    fn on_lengths(name in text(), code in prop::option::of(text()), items in prop::collection::vec(any::<u8>(), 0..4)) {
        lengths(name, code, items);
    }

    #[test]
    fn on_ranges(whole in -3_i8..4, quarters in prop::option::of(-1_i8..6), again in -3_i8..4) {
        ranges(whole, quarters.map(|quarters| f64::from(quarters) / 4.0), again);
    }

    #[test]
    fn on_email_addresses(user in spelled(USER, 4), domain in spelled(DOMAIN, 5)) {
        // `validator` takes any text in front of an address in brackets.
        prop_assume!(domain.rfind('[').is_none_or(|at| at == 0));
        // It also judges an international label by its punycode, where hyphens and lengths differ.
        let is_moved = |label: &str| label.starts_with('-') || label.ends_with('-') || label.len() > 48;
        prop_assume!(!domain.split('.').any(|label| !label.is_ascii() && is_moved(label)));
        email(format!("{user}@{domain}"));
    }

    #[test]
    fn on_urls(scheme in prop::sample::select(SCHEME), rest in spelled(REST, 6)) {
        // WHATWG refuses `a://@`, and the `url` crate does not.
        prop_assume!(rest.trim_end().split(['/', '?', '#']).all(|piece| piece != "@"));
        url(format!("{scheme}{rest}"));
    }
}
