//! Types that derive `validator::Validate`.

use std::collections::BTreeMap;

use mint_wasi::{Json, Query, Valid};
use serde::Deserialize;
use serde_json::json;
use validator::{Validate, ValidationError};

use super::reach::broken;
use crate::fixtures::{Refusal, serving};

#[derive(Deserialize, Validate)]
#[serde(rename_all = "camelCase")]
struct Person {
    #[validate(length(min = 2, max = 3))]
    first_name: Option<String>,
    #[validate(nested)]
    home_address: Option<Address>,
    #[serde(default)]
    #[validate(nested)]
    past_addresses: Vec<Address>,
}

#[derive(Deserialize, Validate)]
#[serde(rename_all = "kebab-case")]
struct Address {
    #[validate(range(min = 1, max = 9))]
    house_number: u8,
}

#[test]
fn they_are_checked_and_named_as_on_the_wire() {
    let body = json!({"firstName": "é", "homeAddress": {"house-number": 0}, "pastAddresses": [{"house-number": 1}, {"house-number": 10}]});
    serving!(|_: Json<Person>| ()).post("/").json(&body).send().assert_invalid(
        "firstName must be at least 2 characters; homeAddress.house-number must be at least 1; \
         pastAddresses[1].house-number must be at most 9",
    );
    serving!(|_: Valid<Query<Person>>| ())
        .get("/?pastAddresses.0.house-number=0")
        .send()
        .assert_invalid("pastAddresses.0.house-number must be at least 1");
}

#[test]
fn they_are_checked_in_containers() {
    assert_eq!(broken!(Vec<Address>, r#"[{"house-number":0}]"#), ["[0].house-number:range"]);
    assert_eq!(broken!(Option<Box<Address>>, r#"{"house-number":0}"#), ["house-number:range"]);
    assert_eq!(
        broken!(BTreeMap<String, Vec<Option<Address>>>, r#"{"a":[{"house-number":0}]}"#),
        ["a[0].house-number:range"]
    );
}

#[test]
fn they_are_checked_inside_our_types() {
    #[derive(Deserialize, mint_wasi::Validate)]
    struct Order {
        to: Vec<Address>,
    }
    assert_eq!(broken!(Order, r#"{"to":[{"house-number":0}]}"#), ["to[0].house-number:range"]);
}

#[test]
fn their_rules_have_our_words_and_their_own_messages_are_kept() {
    #[derive(Deserialize, Validate)]
    struct Signup {
        #[validate(email)]
        a: String,
        #[validate(url)]
        b: String,
        #[validate(contains(pattern = "x"))]
        c: String,
        #[validate(required)]
        d: Option<u8>,
        #[validate(length(min = 1))]
        e: Vec<u8>,
        #[validate(custom(function = never))]
        f: String,
        #[validate(must_match(other = "f", message = "say it twice"))]
        g: String,
    }
    fn never(_: &str) -> Result<(), ValidationError> {
        Err(ValidationError::new("never"))
    }
    serving!(|_: Query<Signup>| ()).get("/?a=s3cr3t&b=s3cr3t&c=s3cr3t&f=s3cr3t&g=1").send().assert_omits("s3cr3t").assert_invalid(
        "a must be a valid email address; b must be a valid URL; c must contain \"x\"; d is required; \
         e must have at least 1 item; f is not valid; say it twice",
    );
}

#[test]
fn their_schema_rule_is_about_the_value_itself() {
    #[derive(Deserialize, Validate)]
    #[validate(schema(function = never))]
    struct Whole {}
    fn never(_: &Whole) -> Result<(), ValidationError> {
        Err(ValidationError::new("never"))
    }
    assert_eq!(broken!(Vec<Whole>, "[{}]"), ["[0]:never"]);
}

#[test]
fn a_function_written_for_validator_works_in_our_derive() {
    #[derive(Deserialize, mint_wasi::Validate)]
    struct Name(#[validate(custom(function = "taken"))] String);
    fn taken(_: &str) -> Result<(), ValidationError> {
        Err(ValidationError::new("taken").with_message("pick another".into()))
    }
    let response = serving!(|_: Json<Name>| ()).post("/").json("a").send();
    assert_eq!(response.assert_invalid("pick another").broken(), [":taken"]);
}

#[test]
fn a_flood_of_their_errors_is_cut() {
    let body = json!({"pastAddresses": vec![json!({"house-number": 0}); 500]});
    let response = serving!(|_: Json<Person>| ()).post("/").json(&body).send();
    assert_eq!(response.assert_mentions("only the first 100").broken().len(), 100);
}
