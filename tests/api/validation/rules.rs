//! Each rule of the derive, and its message.

use std::borrow::Cow;
use std::collections::BTreeMap;

use mint_wasi::{FilePart, Form, Json, Validate, ValidationError};
use serde::Deserialize;
use serde_json::json;

use crate::fixtures::{Refusal, serving};

/// A function from a value to the message that it gets as the field `a`, which is empty if it passes.
macro_rules! rule {
    ($type:ty: $($rule:tt)*) => {{
        #[derive(Validate)]
        struct Checked {
            #[validate($($rule)*)]
            a: $type,
        }
        |a: $type| message(Checked { a })
    }};
}

fn message(value: impl Validate) -> String {
    value.validate().map_or_else(|error| error.to_string(), |()| String::new())
}

#[track_caller]
fn assert_sorts(
    check: impl Fn(&'static str) -> String,
    good: &[&'static str],
    bad: &[&'static str],
    complaint: &str,
) {
    for text in good {
        assert_eq!(check(text), "", "{text:?}");
    }
    for text in bad {
        assert_eq!(check(text), format!("a {complaint}"), "{text:?}");
    }
}

#[test]
fn required_wants_some_or_something() {
    let check = rule!(Option<u8>: required);
    assert_eq!([check(Some(0)), check(None)], ["", "a is required"]);
    assert_sorts(rule!(&'static str: required), &[" "], &[""], "is required");
    assert_eq!(rule!(Vec<u8>: required)(vec![]), "a is required");
}

#[test]
fn length_counts_characters() {
    let check = rule!(&'static str: length(min = 2, max = 3));
    assert_sorts(check, &["éé", "😀😀😀"], &["", "😀"], "must be at least 2 characters");
    assert_eq!(check("abcd"), "a must be at most 3 characters");
    assert_eq!(
        rule!(Cow<'static, str>: length(equal = 1))("ab".into()),
        "a must be exactly 1 character"
    );
}

#[test]
fn length_counts_the_items_of_a_collection() {
    assert_eq!(rule!(Vec<u8>: length(min = 1))(vec![]), "a must have at least 1 item");
    assert_eq!(
        rule!(BTreeMap<u8, u8>: length(max = 0))([(1, 1)].into()),
        "a must have at most 0 items"
    );
}

#[test]
fn length_counts_the_bytes_of_a_file() {
    #[derive(Deserialize, Validate)]
    struct Upload {
        #[validate(length(max = 2))]
        photo: Option<FilePart>,
    }
    let send = |content| {
        serving!(|_: Form<Upload>| ()).post("/").file("photo", "a", "a/b", content).send()
    };
    send("é").assert_status(200);
    send("éa").assert_invalid("photo must be at most 2 bytes");
}

#[test]
fn range_includes_its_ends_unless_they_are_exclusive() {
    let check = rule!(i8: range(min = -1, max = 1));
    assert_eq!([-2, -1, 1, 2].map(check), ["a must be at least -1", "", "", "a must be at most 1"]);
    let check = rule!(f64: range(exclusive_min = 0.0, exclusive_max = 1.5));
    assert_eq!(
        [0.0, 0.1, 1.5].map(check),
        ["a must be greater than 0.0", "", "a must be less than 1.5"]
    );
    assert_ne!(check(f64::NAN), "");
}

#[test]
fn a_float_takes_a_whole_number_as_its_bound() {
    let check = rule!(Option<f32>: range(min = 0, max = 100));
    assert_eq!(
        [-0.5, 0.0, 100.5].map(Some).map(check),
        ["a must be at least 0", "", "a must be at most 100"]
    );
    assert_eq!(rule!(f64: range(min = -90))(-90.5), "a must be at least -90");
}

#[test]
fn a_bound_may_be_a_constant() {
    const MOST: usize = 2;
    assert_eq!(rule!(usize: range(max = MOST + 1))(4), "a must be at most 3");
    assert_eq!(rule!(&'static str: length(max = "MOST"))("abc"), "a must be at most 2 characters");
    assert_eq!(rule!(u64: range(max = 10_000u64))(u64::MAX), "a must be at most 10000");
}

#[test]
fn email_takes_what_a_browser_takes() {
    assert_sorts(
        rule!(&'static str: email),
        &["a@b", "a.b+c'd@sub.example.com", "a@bücher.example", "a@[127.0.0.1]"],
        &[
            "", "a", "@b", "a@", "a@b@c", "a b@c", "a@b..c", "a@-b", "a@é-", "a@b[::1]", "a@b.",
            " a@b", "a@b\n", "é@b",
        ],
        "must be a valid email address",
    );
}

#[test]
fn url_wants_an_absolute_one_and_uri_takes_a_path_too() {
    let good = [
        "https://example.com",
        "http://u:p@[::1]:80/a?b#c",
        "mailto:a@b",
        "file:///a",
        "file://C:\\a",
        "http://0x7f.1",
        "http://é.example/é",
    ];
    let bad = [
        "",
        "example.com",
        "http://",
        "http://a b",
        "http://a:99999",
        "http://1.2.3.256",
        "http://a.0x",
        "file://a:80/",
        "1a://b",
        "http://a/\n",
    ];
    assert_sorts(
        rule!(&'static str: url),
        &good,
        &[&bad[..], &["/a"]].concat(),
        "must be a valid URL",
    );
    assert_sorts(
        rule!(&'static str: uri),
        &[&good[..], &["/a?b"]].concat(),
        &bad,
        "must be a valid URI",
    );
}

#[test]
fn uuid_wants_its_hyphens() {
    assert_sorts(
        rule!(&'static str: uuid),
        &["67e55044-10b1-426f-9247-BB680E5FE0C8"],
        &["", "67e5504410b1426f9247bb680e5fe0c8", "67e55044-10b1-426f-9247-bb680e5fe0cg"],
        "must be a valid UUID",
    );
}

#[test]
fn alpha_alphanumeric_and_numeric_are_ascii_as_in_go() {
    assert_sorts(
        rule!(&'static str: alpha),
        &["aZ"],
        &["", "a1", "é", "a b"],
        "must hold only letters",
    );
    assert_sorts(
        rule!(&'static str: alphanumeric),
        &["aZ1"],
        &["", "a_", "٣"],
        "must hold only letters and digits",
    );
    assert_sorts(
        rule!(&'static str: numeric),
        &["007", "-1.5", "+1"],
        &["", "-", "1.", ".5", "1e3", "1.2.3"],
        "must be a number",
    );
}

#[test]
fn contains_wants_its_pattern() {
    assert_sorts(
        rule!(&'static str: contains(pattern = "@x")),
        &["a@xb"],
        &["@X"],
        "must contain \"@x\"",
    );
    assert_sorts(rule!(&'static str: contains = "b"), &["b"], &["a"], "must contain \"b\"");
}

#[test]
fn one_of_takes_text_or_numbers() {
    assert_sorts(
        rule!(&'static str: one_of("red", "dark blue")),
        &["dark blue"],
        &["Red", ""],
        "must be one of red, dark blue",
    );
    assert_eq!([-1, 0].map(rule!(i8: one_of(-1, 1))), ["", "a must be one of -1, 1"]);
}

#[test]
fn must_match_names_the_other_field_and_neither_value() {
    #[derive(Deserialize, Validate)]
    struct Signup {
        #[serde(rename = "pass")]
        password: String,
        #[validate(must_match(other = "password"))]
        again: String,
    }
    let signup = |again: &str| Signup { password: "a".into(), again: again.into() };
    assert_eq!(["a", "b"].map(signup).map(message), ["", "again must match pass"]);
}

#[test]
fn none_passes_every_rule_but_required() {
    let check = rule!(Option<Option<&'static str>>: email, length(min = 2));
    assert_eq!([None, Some(None), Some(Some("a@b"))].map(check), [""; 3]);
    assert_eq!(
        check(Some(Some("a"))),
        "a must be a valid email address; a must be at least 2 characters"
    );
}

#[test]
fn a_custom_function_takes_a_reference_or_a_number() {
    type Age = u8;
    fn short(text: &str) -> Result<(), ValidationError> {
        if text.len() < 2 { Ok(()) } else { Err(ValidationError::new("short")) }
    }
    fn even(number: u8) -> Result<(), String> {
        if number.is_multiple_of(2) { Ok(()) } else { Err("make it even".into()) }
    }
    fn positive(number: &u8) -> Result<(), &'static str> {
        if *number > 0 { Ok(()) } else { Err("make it positive") }
    }
    assert_eq!(
        rule!(Option<String>: custom(function = "short"))(Some("ab".into())),
        "a is not valid"
    );
    assert_eq!(
        [0, 1, 2].map(rule!(u8: custom(function = even), custom(function = positive))),
        ["make it positive", "make it even", ""]
    );
    assert_eq!(rule!(Age: custom(function = positive))(0), "make it positive");
}

#[test]
fn schema_checks_the_whole_once_its_fields_have_passed() {
    #[derive(Validate)]
    #[validate(schema(function = ordered))]
    #[validate(schema(function = "small", skip_on_field_errors = false))]
    struct Span(#[validate(range(min = 1))] u8, u8);
    fn ordered(span: &Span) -> Result<(), &'static str> {
        if span.0 < span.1 { Ok(()) } else { Err("unordered") }
    }
    fn small(span: &Span) -> Result<(), &'static str> {
        if span.1 < 10 && span.1 > 0 { Ok(()) } else { Err("too far") }
    }
    assert_eq!(message(Span(1, 2)), "");
    assert_eq!(message(Span(20, 10)), "unordered; too far");
    assert_eq!(message(Span(0, 0)), "[0] must be at least 1; too far");
}

#[test]
fn every_broken_rule_is_listed_with_its_own_message_and_code() {
    #[derive(Deserialize, Validate)]
    struct Signup {
        #[validate(length(min = 2), alpha(message = "letters, please", code = "letters"))]
        name: String,
        #[serde(rename = "contact")]
        #[validate(email)]
        email: String,
    }
    serving!(|_: Json<Signup>| ()).post("/").json(&json!({"name": "1", "contact": "s3cr3t"})).send().assert_json(&json!({
        "code": 400,
        "error": "validation_failed",
        "message": "name must be at least 2 characters; letters, please; contact must be a valid email address",
        "fields": [
            {"field": "name", "rule": "length", "message": "name must be at least 2 characters"},
            {"field": "name", "rule": "letters", "message": "letters, please"},
            {"field": "contact", "rule": "email", "message": "contact must be a valid email address"},
        ],
    }));
}
