//! `Json<T>` agrees with `serde_json`, on documents and on near misses of them.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::invariants::json::check;
use crate::seeded::{cases, mutated, text};

/// The fields, variants and keys of the types that `check` reads.
const NAMES: &[&str] = &[
    "name",
    "nick",
    "age",
    "ratio",
    "on",
    "letter",
    "tags",
    "pair",
    "next",
    "shape",
    "data",
    "kind",
    "dot",
    "circle",
    "line",
    "\\u0061ge",
    "1",
    "-1",
    "01",
    " 1",
    "1.0",
    "65536",
    "true",
    "x",
    "",
];

/// Documents that fill the larger types, which chance alone would seldom do.
const SAMPLES: &[&str] = &[
    r#"{"nick":"é","age":7,"ratio":0.1,"on":true,"letter":"\n","tags":[-1],"pair":[1,""],"next":{"shape":"dot"},"data": [ 1 ] }"#,
    r#"{"shape":{"line":[1,2]},"next":{"shape":{"next":{"age":1}}},"x":{"y":[null]}}"#,
    r#"{"dot":null}"#,
    r#"{"circle":1e2}"#,
    r#"{"age":1,"ratio":2,"kind":"next"}"#,
    r#"{"kind":"line","data":[1,2]}"#,
    r#"{"data":{"age":1},"kind":"next"}"#,
    r#"[1,-1,1.5,"a",null,{"age":1},[]]"#,
    r#"{"1":0,"65535":1}"#,
    r#"{"-2147483648":0,"-0":1}"#,
    r#"[1,"a"]"#,
];

fn number() -> impl Strategy<Value = String> {
    let near_an_end = (select(&[7, 8, 15, 16, 24, 31, 32, 53, 63, 64, 127][..]), 0..3_u128, "-?")
        .prop_map(|(bits, step, sign)| format!("{sign}{}", (1_u128 << bits) - 1 + step));
    prop_oneof![
        near_an_end,
        "-?[0-9]",
        "34028236692093846346337460743176821145[4-6]",
        any::<f64>().prop_map(|number| format!("{number:e}")),
        any::<f32>().prop_map(|number| format!("{number}")),
        r"-?(0|[1-9][0-9]{0,24})(\.[0-9]{1,30})?([eE][+-]?[0-9]{1,3})?",
    ]
}

fn string() -> impl Strategy<Value = String> {
    prop_oneof![
        select(NAMES).prop_map(|name| format!("\"{name}\"")),
        text().prop_map(|text| serde_json::to_string(&text).unwrap()),
        r#""([aé😀]|\\["\\/bfnrt]|\\u00[0-9a-fA-F]{2}|\\ud83d\\uDE00|\\u[dD][89c]00){0,3}""#,
    ]
}

fn document() -> impl Strategy<Value = String> {
    let scalar = prop_oneof![3 => number(), 2 => string(), 1 => "null|true|false"];
    let value = scalar.prop_recursive(3, 12, 3, |inner| {
        let spaced = (inner, "[ \t\r\n]?")
            .prop_map(|(value, space)| format!("{space}{value}{space}"))
            .boxed();
        let member =
            (select(NAMES), spaced.clone()).prop_map(|(name, value)| format!("\"{name}\":{value}"));
        prop_oneof![
            vec(spaced, 0..4).prop_map(|items| format!("[{}]", items.join(","))),
            vec(member, 0..4).prop_map(|members| format!("{{{}}}", members.join(","))),
        ]
    });
    prop_oneof![3 => value, 1 => select(SAMPLES).prop_map(String::from)]
}

#[test]
fn on_the_samples() {
    SAMPLES.iter().for_each(|sample| check(sample.as_bytes()));
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn on_numbers(number in number()) {
        check(number.as_bytes());
    }

    #[test]
    fn on_strings(string in string()) {
        check(string.as_bytes());
    }

    #[test]
    fn on_documents(document in document()) {
        check(document.as_bytes());
    }

    #[test]
    fn on_mutated_documents(bytes in mutated(document().prop_map(String::into_bytes), b"{}[]\",:\\-+.e019 \nu")) {
        check(&bytes);
    }
}
