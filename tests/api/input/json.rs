//! `Json`.

use std::collections::BTreeMap;

use mint_wasi::testing::{TestRequest, TestResponse};
use mint_wasi::{Body, Json};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::fixtures::{Refusal, chunks, serving};

const MALFORMED: &str = "json_decode_error";
const UNSUPPORTED: &str = "unsupported_media_type";

/// A request to a handler that gives its `T` back.
fn post<T: DeserializeOwned + Serialize + 'static>(body: impl Into<Body>) -> TestRequest {
    serving!(|value: Json<T>| value).post("/").body(body)
}

fn read<T: DeserializeOwned + Serialize + 'static>(body: &str) -> TestResponse {
    post::<T>(body.to_owned()).send()
}

fn typed(content_type: &str, body: impl Into<Body>) -> TestResponse {
    post::<Value>(body).header("Content-Type", content_type).send()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
struct Person {
    first_name: String,
    home_address: Option<Address>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Address {
    #[serde(rename = "zip")]
    postal_code: u16,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum Shape {
    Dot,
    Circle { radius: u8 },
}

#[test]
fn any_content_type_is_taken() {
    post::<Value>("[1]").send().assert_text("[1]");
    for content_type in ["application/json", "text/plain", "application/x-www-form-urlencoded", ";"]
    {
        typed(content_type, "[1]").assert_text("[1]");
    }
}

#[test]
fn another_site_must_say_that_it_sends_json() {
    let from = |site, content_type, body: &'static str| {
        post::<Value>(body)
            .header("Sec-Fetch-Site", site)
            .header("Content-Type", content_type)
            .send()
    };
    for content_type in [
        "text/plain",
        "",
        "multipart/form-data",
        "text/plain; a=application/json",
        "text/plain,application/json",
    ] {
        from("cross-site", content_type, "[1]").assert_error(415, UNSUPPORTED);
        from("same-origin", content_type, "[1]").assert_status(200);
    }
    for content_type in
        ["application/json", "Application/JSON ; charset=utf-8", "application/ld+json"]
    {
        from("cross-site", content_type, "[1]").assert_status(200);
    }
}

#[test]
fn another_sites_empty_form_does_not_reach_an_optional_body() {
    let request = serving!(|body: Option<Json<u8>>| body.is_some()).post("/").form(&[]);
    request.header("Sec-Fetch-Site", "cross-site").send().assert_error(415, UNSUPPORTED);
}

#[test]
fn a_blank_body_is_empty() {
    for body in ["", " \t\r\n", "\u{FEFF}", "\u{FEFF}\r\n"] {
        read::<Value>(body).assert_error(400, "empty_body");
    }
    post::<Value>(utf16("\u{FEFF}\r\n", u16::to_le_bytes)).send().assert_error(400, "empty_body");
}

#[test]
fn every_way_of_saving_a_file_gives_the_same_value() {
    let text = "{\r\n\t\"a\": \"é€😀\"\r\n}\r\n";
    let marked = format!("\u{FEFF}{text}");
    for body in [
        text.into(),
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
    ] {
        typed("application/json", body.clone()).assert_json(&json!({"a": "é€😀"}));
        let byte_by_byte = chunks(body.into_iter().map(|byte| [byte]));
        typed("application/json; charset=utf-8", byte_by_byte).assert_json(&json!({"a": "é€😀"}));
    }
}

#[test]
fn a_declared_code_page_is_read_as_windows_1252() {
    for label in ["ISO-8859-1", "latin1", "\"windows-1252\"", "CP1252"] {
        typed(&format!("application/json;Charset={label}"), b"\"\xE9\x80\x93\"").assert_json("é€“");
    }
}

#[test]
fn a_byte_order_mark_outranks_the_declared_charset() {
    typed("application/json; charset=latin1", "\u{FEFF}\"é\"").assert_json("é");
    typed("application/json; charset=utf-16le", utf16("\u{FEFF}\"é\"", u16::to_be_bytes))
        .assert_json("é");
}

#[test]
fn text_that_cannot_be_decoded_is_refused_by_its_cause() {
    let json = "application/json";
    typed(json, b"[\n\"\xE9\"]").assert_error(400, MALFORMED).assert_mentions("UTF-8 at line 2");
    typed(json, b"\xFF\xFE1\0\0").assert_error(400, MALFORMED).assert_mentions("UTF-16");
    typed(json, b"\xFF\xFE\"\0\0\xD8\"\0").assert_error(400, MALFORMED).assert_mentions("UTF-16");
    typed(json, b"\xFF\xFE\0\x001\0\0\0").assert_error(415, UNSUPPORTED).assert_mentions("UTF-32");
    typed("application/json; charset=Shift_JIS", "1")
        .assert_error(415, UNSUPPORTED)
        .assert_mentions("Shift_JIS");
}

#[test]
fn a_content_encoding_is_refused_by_name() {
    let encoded = |name| post::<Value>("1").header("Content-Encoding", name).send();
    encoded("Identity").assert_text("1");
    encoded("br").assert_error(415, UNSUPPORTED).assert_mentions("br");
    encoded("identity, gzip").assert_error(415, UNSUPPORTED).assert_mentions("gzip");
}

#[test]
fn what_is_not_json_is_refused() {
    for body in [
        "{",
        "[1,]",
        "{\"a\":1,}",
        "{a:1}",
        "{'a':1}",
        "{\"a\" 1}",
        "[1 2]",
        "1 2",
        "{}{}",
        "]",
        "01",
        "1.",
        ".5",
        "+1",
        "-",
        "1e",
        "0x1",
        "NaN",
        "Infinity",
        "1e999",
        "tru",
        "True",
        "nul",
        "\"a",
        "\"\\x\"",
        "\"\\u12\"",
        "\"\\ud800\"",
        "\"\\udc00\"",
        "\"a\nb\"",
        "[1] // note",
        "\u{a0}1",
        "\x0c1",
    ] {
        read::<Value>(body).assert_error(400, MALFORMED);
    }
}

#[test]
fn a_syntax_error_is_located() {
    read::<Value>("{\r\n\"a\": 1,\r\n}").assert_mentions("line 3").assert_mentions("column 1");
}

#[test]
fn a_field_that_is_ignored_must_still_be_json() {
    read::<Person>(r#"{"x": {"y": [1, "\"}"]}, "firstName": "A"}"#).assert_status(200);
    read::<Person>(r#"{"x": [1,, 2], "firstName": "A"}"#).assert_error(400, MALFORMED);
}

#[test]
fn escapes_are_decoded_in_names_and_values() {
    read::<Person>(r#"{"first\u004eame": "\"\\\/\b\f\n\r\t\u00e9\ud83d\ude00\u0000"}"#)
        .assert_json(&json!({"firstName": "\"\\/\x08\x0c\n\r\té😀\0", "homeAddress": null}));
}

#[test]
fn floats_round_trip_exactly() {
    let client = serving!(|Json(number): Json<f64>| number.to_bits());
    for text in [
        "0.1",
        "-0.0",
        "5e-324",
        "2.2250738585072011e-308",
        "1.7976931348623157e308",
        "1E+2",
        "1e-999",
        "9007199254740993",
        "0.30000000000000004",
        "123456789012345678901234567890",
        "1.00000000000000011102230246251565404236316680908203126",
    ] {
        client.post("/").body(text).send().assert_json(&text.parse::<f64>().unwrap().to_bits());
    }
    // Read as an `f64` first, this one would be rounded twice.
    read::<f32>("1.00000017881393432617187499").assert_text("1.0000001");
    read::<Value>("[0.1,1e-7,5e-324]").assert_text("[0.1,1e-7,5e-324]");
}

#[test]
fn an_integer_out_of_range_is_told_the_range() {
    for (body, remark) in
        [("[256]", ""), ("[-1]", ""), ("[1.5]", ""), ("[1e3]", ""), ("[\"1\"]", ", not a string")]
    {
        read::<Vec<u8>>(body)
            .assert_error(400, MALFORMED)
            .assert_message(&format!("[0] must be a whole number from 0 to 255{remark}"));
    }
    read::<i128>(&i128::MIN.to_string()).assert_text(&i128::MIN.to_string());
}

#[test]
fn an_integer_of_any_length_is_read_exactly() {
    let edges = "[0,9,10,9999999999999999999,10000000000000000000,18446744073709551615]";
    read::<Vec<u64>>(edges).assert_text(edges);
    for body in ["[01]", "[00,1]", "[,1]", "[18446744073709551616]", "[99999999999999999999]"] {
        read::<Vec<u64>>(body).assert_error(400, MALFORMED);
    }
}

/// The reader has shortcuts for the commonest spellings, and goes the long way for the others.
#[test]
fn spacing_and_escapes_do_not_change_what_is_read() {
    let compact = r#"{"a":["x",7],"a name past eight bytes":["é and more",18446744073709551615]}"#;
    let spellings = [
        compact.to_owned(),
        compact.replace(',', ", ").replace(':', ": "),
        compact.replace(',', "\t,\r\n").replace(':', " :\n").replace(']', " ] "),
        compact.replace('a', r"\u0061").replace('é', r"\u00e9").replace(",7", ",7.0"),
    ];
    for body in spellings {
        read::<BTreeMap<String, (String, u64)>>(&body).assert_text(compact);
    }
    read::<BTreeMap<String, u8>>(r#"{"a":1,"b":20}"#).assert_text(r#"{"a":1,"b":20}"#);
    for body in [r#"{"a":1,}"#, r#"{,"a":1}"#, r#"{"a":1"b":2}"#, r#"{"a"1}"#, "{\"a\n\":1}"] {
        read::<BTreeMap<String, u8>>(body).assert_error(400, MALFORMED);
    }
}

#[test]
fn a_missing_field_is_required_by_its_wire_path() {
    read::<Person>("{}").assert_invalid("firstName is required");
    let response = read::<Vec<Person>>(r#"[{"firstName":"A"},{"firstName":"B","homeAddress":{}}]"#);
    assert_eq!(
        response.assert_invalid("[1].homeAddress.zip is required").broken(),
        ["[1].homeAddress.zip:required"]
    );
}

#[test]
fn a_wrong_type_is_named_by_its_wire_path() {
    for (response, message) in [
        (read::<Person>(r#"{"firstName":null}"#), "firstName must be a string"),
        (read::<Person>(r#"{"homeAddress":7}"#), "homeAddress must be an object"),
        (read::<Vec<Person>>("{}"), "the input must be a list"),
        (read::<Vec<Vec<bool>>>("[[],[true,1]]"), "[1][1] must be true or false"),
        (
            read::<BTreeMap<String, Vec<f64>>>(r#"{"a":[],"b":[1,"x"]}"#),
            "b[1] must be a number, such as 1.5, not a string",
        ),
        (
            read::<Vec<Shape>>(r#"["dot",{"circle":{"radius":300}}]"#),
            "[1].circle.radius must be a whole number from 0 to 255",
        ),
    ] {
        response.assert_error(400, MALFORMED).assert_message(message);
    }
}

#[test]
fn an_unknown_variant_is_told_the_choices() {
    read::<Vec<Shape>>(r#"["oval"]"#)
        .assert_mentions("[0]")
        .assert_mentions("dot")
        .assert_mentions("circle")
        .assert_omits("oval");
}

#[test]
fn an_unknown_or_repeated_field_is_named() {
    read::<Person>(r#"{"homeAddress":{"zip":1,"town":2}}"#)
        .assert_error(400, MALFORMED)
        .assert_message("homeAddress.town is not a known field");
    read::<Person>(r#"{"firstName":"A","firstName":"B"}"#)
        .assert_error(400, MALFORMED)
        .assert_message("firstName is given twice");
}

#[test]
fn a_message_never_repeats_the_value() {
    #[derive(Deserialize, Serialize)]
    #[serde(try_from = "String")]
    struct Quoting(u8);
    impl TryFrom<String> for Quoting {
        type Error = String;
        fn try_from(text: String) -> Result<Self, String> {
            Err(format!("{text} is no good"))
        }
    }
    #[derive(Deserialize, Serialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        Pin { digits: u8 },
    }
    for response in [
        read::<Vec<u8>>(r#"["s3cr3t"]"#),
        read::<Vec<u8>>(r#"["a, expected s3cr3t"]"#),
        read::<Vec<char>>(r#"["s3cr3t"]"#),
        read::<Vec<Shape>>(r#"["s3cr3t"]"#),
        read::<Vec<Person>>(r#"["s3cr3t"]"#),
        read::<Vec<Quoting>>(r#"["s3cr3t"]"#),
        read::<Vec<Quoting>>(r#"["\u00733cr3t"]"#),
        read::<Vec<uuid::Uuid>>(r#"["s3cr3t"]"#),
        read::<Tagged>(r#"{"kind":"s3cr3t"}"#),
        read::<Tagged>(r#"{"kind":"Pin","digits":"s3cr3t"}"#),
        read::<Value>("[s3cr3t]"),
    ] {
        response.assert_error(400, MALFORMED).assert_omits("s3cr3t");
    }
    read::<Vec<String>>("[424242]").assert_omits("424242");
}

#[test]
fn a_long_name_is_cut_in_a_message() {
    let response = read::<Address>(&format!("{{\"{}\":1}}", "é".repeat(100_000)));
    assert!(response.assert_status(400).text().len() < 1000);
}

#[test]
fn nesting_ends_at_128_levels() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    read::<Value>(&nested(128)).assert_text(&nested(128));
    read::<Value>(&nested(129)).assert_error(400, MALFORMED).assert_mentions("128");
    read::<Value>(&"{\"a\":".repeat(100_000)).assert_mentions("128");
    read::<Person>(&format!(r#"{{"firstName":"A","x":{}}}"#, nested(127))).assert_status(200);
    read::<Person>(&format!(r#"{{"firstName":"A","x":{}}}"#, nested(128))).assert_mentions("128");
}

#[test]
fn brackets_in_text_and_side_by_side_are_not_nesting() {
    read::<Value>(&format!("\"\\\"{}\"", "[".repeat(200))).assert_status(200);
    read::<Value>(&format!("[{}{{}}]", "[],".repeat(200))).assert_status(200);
}
