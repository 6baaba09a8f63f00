//! An integer that cannot be read is told its rule's range, and not its type's.

use std::collections::BTreeMap;

use mint_wasi::{Header, Json, Query, Valid, Validate};
use serde_json::json;

use crate::fixtures::{Refusal, serving};
use crate::types;

const MOST: u16 = 500;

types! {
    #[derive(Validate)] struct Envelope<T> { data: T }
    #[derive(Validate)] struct Paging {
        #[validate(range(min = 1, max = 100))] per_page: Option<u64>,
        #[validate(range(min = 1))] page: Option<u64>,
        #[validate(range(exclusive_min = -5))] offset: Option<i8>,
        #[validate(range(exclusive_max = MOST))] size: Option<u16>,
        #[serde(default)] #[validate(each(range(max = 9)))] digits: Vec<u32>,
        plain: Option<u8>,
    }
    #[derive(Validate)] struct Flat { #[serde(flatten)] paging: Paging }
    #[derive(Validate)] #[serde(tag = "by")]
    enum Either { Age { #[validate(range(max = 120))] n: u8 }, Any { n: u8 } }
}

#[test]
fn a_query_is_told_the_range() {
    for (text, message) in [
        ("per_page=-1", "per_page must be a whole number from 1 to 100"),
        ("page=x", "page must be a whole number of at least 1 that fits in 64 bits"),
        ("offset=200", "offset must be a whole number from -4 to 127"),
        ("size=1.5", "size must be a whole number from 0 to 499"),
        ("digits=1,x", "digits must be a whole number from 0 to 9"),
        ("digits.3=x", "digits.3 must be a whole number from 0 to 9"),
        ("plain=-1", "plain must be a whole number from 0 to 255"),
    ] {
        serving!(|_: Query<Paging>| ()).get(format!("/?{text}")).send().assert_invalid(message);
        serving!(|_: Option<Valid<Query<Flat>>>| ())
            .get(format!("/?{text}"))
            .send()
            .assert_invalid(message);
    }
    let request = serving!(|_: Header<Paging>| ()).get("/").header("Per-Page", "x");
    request.send().assert_message("per-page must be a whole number from 1 to 100");
}

#[test]
fn json_is_told_the_range_wherever_the_field_is() {
    type Rows = Vec<BTreeMap<String, (u8, Paging)>>;
    let client = serving!(|_: Json<Envelope<Rows>>| ());
    let body = json!({ "data": [{}, { "a": [1, { "per_page": "7" }] }] });
    client
        .post("/")
        .json(&body)
        .send()
        .assert_message("data[1].a[1].per_page must be a whole number from 1 to 100, not a string");
}

#[test]
fn a_name_that_variants_share_is_told_its_types_range() {
    let request = serving!(|_: Json<Either>| ()).post("/").json(&json!({ "by": "Any", "n": -1 }));
    request.send().assert_message("n must be a whole number from 0 to 255");
}
