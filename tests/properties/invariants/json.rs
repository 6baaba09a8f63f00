//! `Json<T>` takes the documents that `serde_json` takes, and gives the same value.

#![allow(dead_code, reason = "the fields are compared through `Debug`")]

use std::collections::BTreeMap;
use std::fmt::Debug;

use mint_wasi::testing::Client;
use mint_wasi::{Json, routes};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::Value;
use serde_json::value::RawValue;

#[derive(Debug, Deserialize)]
struct Record {
    #[serde(alias = "nick")]
    name: Option<String>,
    #[serde(default)]
    age: u8,
    ratio: Option<f32>,
    on: Option<bool>,
    letter: Option<char>,
    tags: Option<Vec<i64>>,
    pair: Option<(u8, String)>,
    next: Option<Box<Record>>,
    shape: Option<External>,
    data: Option<Box<RawValue>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Strict {
    age: i16,
}

#[derive(Debug, Deserialize)]
struct Flattened {
    name: Option<String>,
    #[serde(flatten)]
    strict: Option<Strict>,
    #[serde(flatten)]
    rest: BTreeMap<String, Value>,
}

#[derive(Debug, Deserialize)]
struct Unit;

#[derive(Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
struct Newtype(u16);

#[derive(Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "lowercase")]
enum Key {
    Dot,
    Name,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum External {
    Dot,
    Circle(f64),
    Line(u8, u8),
    Next { age: u8 },
}

#[derive(Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Internal {
    Dot,
    Next { age: Option<u8>, ratio: Option<f32> },
    Line(BTreeMap<String, Value>),
}

#[derive(Debug, Deserialize)]
#[serde(tag = "kind", content = "data", rename_all = "lowercase")]
enum Adjacent {
    Dot,
    Circle(f64),
    Line(u8, u8),
    Next { age: u8 },
}

#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Untagged {
    Nothing,
    Small(u8),
    Signed(i64),
    Float(f64),
    Text(String),
    Struct { age: u8 },
    List(Vec<Untagged>),
}

/// A type that asks for bytes, as `serde_bytes` does.
type Bytes = std::ffi::CString;

/// `Debug` tells all floats apart, zeros included.
#[expect(deprecated, reason = "the compiler warns that `T` may have rules")]
fn agree<T: DeserializeOwned + Debug + 'static>(text: &str) {
    let client = Client::new(routes! { "/" => |Json(value): Json<T>| format!("{value:?}") });
    let response = client.post("/").body(text.to_owned()).send();
    let ours = (response.status() == 200).then(|| response.text());
    let theirs = serde_json::from_str::<T>(text).map(|value| format!("{value:?}"));
    // `serde_json` also fills a struct from a list, by position.
    if ours.is_none() && text.contains('[') && response.text().contains("must be an object") {
        return;
    }
    // It takes no `30.0` for an integer. Spelled as `30`, a float or a raw value would differ.
    let respelled =
        serde_json::from_str::<T>(&with_integers(text)).map(|value| format!("{value:?}"));
    let drops_age = theirs.as_ref().is_ok_and(|value| value.contains("strict: None"));
    if let (Some(ours), Ok(respelled)) = (&ours, respelled)
        && (theirs.is_err() || (drops_age && respelled.contains("strict: Some")))
    {
        return assert!(text.contains(['[', '{']) || *ours == respelled, "{text:?} gives {ours}");
    }
    // It makes `None` of a flattened `Option` with a bad value.
    if ours.is_none() && drops_age && response.text().contains(r#""field":"age""#) {
        return;
    }
    let name = std::any::type_name::<T>();
    assert!(
        ours.as_ref() == theirs.as_ref().ok(),
        "{text:?} as {name}: serde_json gives {theirs:?}\n{response:?}"
    );
    if ours.is_none() {
        assert!(response.assert_status(400).json::<Value>()["message"].is_string(), "{response:?}");
    }
}

/// The text with each number that is whole, outside its strings, spelled as an integer.
fn with_integers(text: &str) -> String {
    let (mut spelled, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let mut escaped = false;
        let length = match first {
            '"' => {
                let closes = |next| {
                    let was_escaped = escaped;
                    escaped = !was_escaped && next == '\\';
                    !was_escaped && next == '"'
                };
                rest[1..].find(closes).map(|end| end + 2)
            }
            '-' | '0'..='9' => {
                rest.find(|next: char| !next.is_ascii_digit() && !"+-.eE".contains(next))
            }
            _ => Some(first.len_utf8()),
        };
        let token;
        (token, rest) = rest.split_at(length.unwrap_or(rest.len()));
        spelled += &integer(token).unwrap_or(token.into());
    }
    spelled
}

fn integer(number: &str) -> Option<String> {
    number.starts_with(|first: char| first == '-' || first.is_ascii_digit()).then_some(())?;
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{whole}{fraction}");
    let kept = digits.trim_end_matches('0');
    if kept.trim_start_matches(['-', '0']).is_empty() {
        return Some("0".into());
    }
    let zeros = i64::from(exponent.parse::<i32>().ok()?) + (digits.len() - kept.len()) as i64;
    let zeros = usize::try_from(zeros - fraction.len() as i64).ok().filter(|zeros| *zeros < 40)?;
    let sign = if kept.starts_with('-') { "-" } else { "" };
    Some(format!("{sign}{}{}", kept.trim_start_matches(['-', '0']), "0".repeat(zeros)))
}

macro_rules! agree_on {
    ($text:ident: $($type:ty),* $(,)?) => { $(agree::<$type>($text);)* };
}

pub fn check(bytes: &[u8]) {
    // Other encodings are ours alone, and the two limits on nesting differ by one.
    let is_wide = bytes.iter().take(4).any(|&byte| byte == 0);
    let may_be_deep = bytes.iter().filter(|byte| b"[{".contains(byte)).count() > 127;
    let text = str::from_utf8(bytes).ok().filter(|text| !text.starts_with('\u{FEFF}'));
    let Some(text) = text.filter(|_| !is_wide && !may_be_deep) else {
        let client = Client::new(routes! { "/" => |_: Json<Value>| () });
        let response = client.post("/").body(bytes.to_vec()).send();
        return assert!(matches!(response.status().as_u16(), 200 | 400 | 415), "{response:?}");
    };
    agree_on!(text: Value, IgnoredAny, Box<RawValue>, Vec<Box<RawValue>>);
    agree_on!(text: u8, u16, u32, u64, u128, i8, i16, i32, i64, i128, f32, f64);
    agree_on!(text: bool, char, String, (), Unit, Newtype, Option<Option<u8>>);
    agree_on!(text: Vec<f64>, (u8, String), [i8; 2], Record, Strict, Flattened);
    // Into bytes, `serde_json` also reads strings that are not JSON.
    if serde_json::from_str::<Value>(text).is_ok() {
        agree::<Bytes>(text);
    }
    agree_on!(text: External, Internal, Adjacent, Untagged);
    agree_on!(text: BTreeMap<i32, IgnoredAny>, BTreeMap<u128, IgnoredAny>, BTreeMap<bool, IgnoredAny>);
    agree_on!(text: BTreeMap<Newtype, IgnoredAny>, BTreeMap<Key, IgnoredAny>, BTreeMap<char, IgnoredAny>);
}
