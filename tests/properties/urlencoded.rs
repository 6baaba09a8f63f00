//! What `serde_urlencoded` writes, we read back.

use std::collections::BTreeMap;
use std::fmt::Debug;

use mint_wasi::testing::Client;
use mint_wasi::{Form, Query, routes};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::seeded::{cases, text};

#[derive(Clone, Debug, Deserialize, Serialize)]
enum Color {
    Red,
    #[serde(rename = "dark blue")]
    Blue,
}

#[derive(Debug, Deserialize, Serialize)]
struct Record {
    text: String,
    #[serde(rename = "é &=")]
    note: Option<String>,
    small: i8,
    large: Option<u64>,
    single: f32,
    double: f64,
    on: bool,
    letter: char,
    color: Color,
}

#[derive(Debug, Deserialize, Serialize)]
struct Flattened {
    #[serde(flatten)]
    record: Record,
}

prop_compose! {
    fn record()(
        text in text(),
        // A blank `Option` is `None` by design.
        note in prop::option::of(text().prop_map(|text| text + "x")),
        (small, large, on, letter) in any::<(i8, Option<u64>, bool, char)>(),
        (single, double) in any::<(f32, f64)>(),
        color in prop_oneof![Just(Color::Red), Just(Color::Blue)],
    ) -> Record {
        Record { text, note, small, large, single, double, on, letter, color }
    }
}

#[expect(deprecated, reason = "the compiler warns that `T` may have rules")]
fn assert_read_back<T: Serialize + DeserializeOwned + Debug + 'static>(value: &T) {
    let client = Client::new(routes! {
        "GET /" => |Query(value): Query<T>| format!("{value:?}"),
        "POST /" => |Form(value): Form<T>| format!("{value:?}"),
    });
    let (written, expected) = (serde_urlencoded::to_string(value).unwrap(), format!("{value:?}"));
    client.get(format!("/?{written}")).send().assert_text(&expected);
    client.post("/").body(written).send().assert_text(&expected);
}

proptest! {
    #![proptest_config(cases(256))]

    #[test]
    fn a_struct(record in record()) {
        assert_read_back(&record);
        assert_read_back(&Flattened { record });
    }

    #[test]
    fn a_list_of_pairs(pairs in vec((text(), text()), 0..6)) {
        assert_read_back(&pairs);
    }

    #[test]
    fn a_map(map in btree_map(text(), text(), 0..6)) {
        // `key[]` is another spelling of `key` by design.
        let map: BTreeMap<_, _> = map.into_iter().filter(|(key, _)| !key.ends_with("[]")).collect();
        assert_read_back(&map);
    }
}
