//! The rules that queries, forms, headers and cookies share, tried on a query.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::net::IpAddr;
use std::num::NonZeroU8;

use mint_wasi::testing::TestResponse;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::fixtures::{Echo, Log, One, Refusal, query, serving};

type Pairs = Vec<(String, String)>;

fn field<T: Echo>(text: &str) -> TestResponse {
    query::<One<T>>(text)
}

#[track_caller]
fn assert_field<T: Echo>(text: &str, value: Value) {
    field::<T>(text).assert_json(&json!({"a": value}));
}

#[derive(Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "lowercase")]
enum Color {
    Red,
    Blue,
}

#[derive(Deserialize, Serialize)]
struct Item {
    sku: String,
    count: Option<u8>,
}

#[test]
fn parsing_is_whatwgs() {
    query::<Pairs>("b=1&&a=&b=2&c&=d&e==f;g&h+i=j+k%2B&%6c=%C3%a9&m=100%&n=%zz%4").assert_json(&[
        ["b", "1"],
        ["a", ""],
        ["b", "2"],
        ["c", ""],
        ["", "d"],
        ["e", "=f;g"],
        ["h i", "j k+"],
        ["l", "é"],
        ["m", "100%"],
        ["n", "%zz%4"],
    ]);
}

#[test]
fn a_list_of_pairs_keeps_its_names_whole() {
    query::<Pairs>("a.b=1&c[]=2&d[0]=3").assert_json(&[["a.b", "1"], ["c[]", "2"], ["d[0]", "3"]]);
    query::<Vec<(String, u8)>>("a=1&b=x").assert_invalid("b must be a whole number from 0 to 255");
}

#[test]
fn invalid_utf8_is_refused_by_name_only_where_it_is_read() {
    field::<String>("a=%E9")
        .assert_error(400, "invalid_query")
        .assert_mentions("a is not valid UTF-8");
    field::<Option<u8>>("a=%E9").assert_error(400, "invalid_query");
    assert_field::<String>("a=1&other=%E9&%E9=1", json!("1"));
}

#[test]
fn absent_is_none_empty_or_false() {
    assert_field::<Option<String>>("", json!(null));
    assert_field::<Option<bool>>("", json!(null));
    assert_field::<Option<Vec<u8>>>("", json!(null));
    assert_field::<Option<Item>>("", json!(null));
    assert_field::<Vec<u8>>("", json!([]));
    assert_field::<BTreeSet<u8>>("", json!([]));
    assert_field::<BTreeMap<String, u8>>("", json!({}));
    assert_field::<bool>("", json!(false));
    assert_field::<One<bool>>("", json!({"a": false}));
}

#[test]
fn any_other_absent_field_is_required() {
    for response in [
        field::<String>(""),
        field::<u8>("b=1"),
        field::<Color>("A=red"),
        field::<char>(""),
        field::<(u8, u8)>(""),
        field::<uuid::Uuid>(""),
    ] {
        assert_eq!(response.assert_invalid("a is required").broken(), ["a:required"]);
    }
    field::<Item>("").assert_invalid("a.sku is required");
}

#[test]
fn a_blank_option_is_none() {
    for text in ["a", "a=", "a=+", "a=%09%0D%0A", "a=%C2%A0", "a=&a="] {
        assert_field::<Option<String>>(text, json!(null));
        assert_field::<Option<u8>>(text, json!(null));
        assert_field::<Option<bool>>(text, if text == "a" { json!(true) } else { json!(null) });
        assert_field::<Option<Color>>(text, json!(null));
        assert_field::<Option<uuid::Uuid>>(text, json!(null));
    }
    assert_field::<Option<Item>>("a.sku=&a.count=", json!(null));
}

#[test]
fn a_blank_that_wins_makes_an_option_none() {
    assert_field::<Option<u8>>("a=1&a=", json!(null));
    assert_field::<Option<String>>("a=x&a=+", json!(null));
    assert_field::<Option<u8>>("a=&a=1", json!(1));
    assert_field::<BTreeMap<String, Option<u8>>>("a.b=1&a.b=", json!({"b": null}));
}

#[test]
fn a_blank_that_is_not_text_counts_as_absent() {
    field::<u8>("a=").assert_invalid("a is required");
    field::<Color>("a=+").assert_invalid("a is required");
    assert_field::<bool>("a=", json!(false));
    assert_field::<String>("a=", json!(""));
}

#[test]
fn text_is_never_trimmed_and_numbers_are() {
    assert_field::<String>("a=+x+", json!(" x "));
    assert_field::<Option<String>>("a=+x+", json!(" x "));
    assert_field::<char>("a=+", json!(" "));
    assert_field::<i8>("a=+-7%0A", json!(-7));
    assert_field::<f64>("a=%091.5+", json!(1.5));
    assert_field::<bool>("a=+on+", json!(true));
}

#[test]
fn every_integer_takes_its_whole_range_and_no_more() {
    macro_rules! widths {
        ($($type:ty)*) => {$(
            for number in [<$type>::MIN, <$type>::MAX] {
                field::<$type>(&format!("a={number}")).assert_text(&format!("{{\"a\":{number}}}"));
            }
            field::<$type>(&format!("a={}0", <$type>::MAX)).assert_mentions("a must be a whole number");
        )*};
    }
    widths!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    for text in ["a=128", "a=1.0", "a=1e1", "a=0x1", "a=1_0", "a=1+0"] {
        field::<i8>(text).assert_invalid("a must be a whole number from -128 to 127");
    }
    assert_field::<u8>("a=%2B007", json!(7));
    field::<NonZeroU8>("a=0").assert_mentions("not 0");
}

#[test]
fn nan_and_infinity_are_refused() {
    for text in ["a=NaN", "a=inf", "a=-Infinity", "a=1e999", "a=1,5"] {
        field::<f64>(text).assert_invalid("a must be a number, such as 1.5");
    }
    field::<f32>("a=1e39").assert_status(400);
    assert_field::<f64>("a=.5e1", json!(5.0));
}

#[test]
fn a_bool_has_ten_spellings_in_any_case() {
    for (value, words) in
        [(true, ["true", "1", "on", "yes", "t"]), (false, ["false", "0", "off", "no", "f"])]
    {
        for word in words {
            assert_field::<bool>(&format!("a={word}"), json!(value));
            assert_field::<Option<bool>>(&format!("a={}", word.to_uppercase()), json!(value));
        }
    }
    field::<bool>("a=2").assert_invalid("a must be true or false");
}

#[test]
fn a_char_is_one_character() {
    assert_field::<char>("a=%C3%A9", json!("é"));
    field::<char>("a=ab").assert_invalid("a must be one character");
}

#[test]
fn a_repeated_key_is_a_list_with_its_blanks() {
    assert_field::<Vec<String>>("a=x&b=1&a=&a[]=y&a%5B%5D=z,z", json!(["x", "", "y", "z,z"]));
    assert_field::<Vec<Option<u8>>>("a=1&a=&a=3", json!([1, null, 3]));
    assert_field::<Option<Vec<String>>>("a=&a=x", json!(["", "x"]));
    assert_field::<BTreeSet<Color>>("a=blue&a=red&a=blue", json!(["red", "blue"]));
    assert_field::<Vec<u8>>("a=1&a=", json!([1]));
    assert_field::<Vec<IpAddr>>("a=", json!([]));
}

#[test]
fn the_last_of_a_repeated_scalar_wins() {
    assert_field::<u8>("a=x&a=2", json!(2));
    assert_field::<bool>("a=0&a=1", json!(true));
    assert_field::<String>("a=x&a=", json!(""));
}

#[test]
fn a_tuple_takes_exactly_its_length() {
    assert_field::<(u8, String)>("a=1&a=x", json!([1, "x"]));
    assert_field::<[u8; 2]>("a.1=2&a.0=1", json!([1, 2]));
    field::<[u8; 2]>("a=1").assert_invalid("a must have 2 values");
    field::<[u8; 2]>("a=1&a=2&a=3").assert_invalid("a must have 2 values");
}

#[test]
fn dots_and_brackets_reach_nested_values() {
    let items = json!([{"sku": "x", "count": 2}, {"sku": "y", "count": null}]);
    assert_field::<Vec<Item>>("a.1.sku=y&a.0.sku=x&a.0.count=2", items.clone());
    assert_field::<Vec<Item>>("a[0][sku]=x&a[1].sku=y&a.0[count]=2", items);
    assert_field::<One<Vec<u8>>>("a[a][]=1&a[a][]=2", json!({"a": [1, 2]}));
    assert_field::<Vec<Vec<u8>>>("a.0=1&a.0=2&a.1.0=3", json!([[1, 2], [3]]));
}

#[test]
fn an_index_that_is_left_out_keeps_its_place() {
    assert_field::<Vec<Option<u8>>>("a.2=3&a.0=1", json!([1, null, 3]));
    assert_field::<Vec<Item>>("a.1.sku=x", json!([{"sku": "x", "count": null}]));
}

#[test]
fn a_list_of_structs_needs_indexes() {
    for text in ["a.sku=x", "a[][sku]=x", "a.-1.sku=x"] {
        field::<Vec<Item>>(text).assert_error(400, "validation_failed").assert_mentions("index");
    }
}

#[test]
fn a_name_that_only_starts_like_a_field_is_unknown() {
    assert_field::<Option<u8>>("ab=1&a_b=1&a+=1", json!(null));
    assert_field::<Option<u8>>("a.b=1", json!(null));
    assert_field::<u8>("a=1&a.b=2", json!(1));
}

#[test]
fn a_map_takes_every_key() {
    query::<HashMap<String, String>>("a=1&b.c=2&d[e]=3&a=4&=5")
        .assert_json(&json!({"a": "4", "b.c": "2", "d[e]": "3", "": "5"}));
    query::<BTreeMap<String, Vec<u8>>>("a=1&a[]=2&b=3")
        .assert_json(&json!({"a": [1, 2], "b": [3]}));
    query::<BTreeMap<Color, bool>>("red=on").assert_json(&json!({"red": true}));
    assert_field::<BTreeMap<u8, String>>("a.1=x&a[2]=y", json!({"1": "x", "2": "y"}));
    assert_field::<BTreeMap<String, u8>>("a.b.c=1&a[d.e]=2", json!({"b.c": 1, "d.e": 2}));
}

#[test]
fn a_map_of_structs_or_maps_splits_its_keys() {
    query::<BTreeMap<String, One<u8>>>("x.a=1&y[a]=2")
        .assert_json(&json!({"x": {"a": 1}, "y": {"a": 2}}));
    assert_field::<BTreeMap<String, BTreeMap<String, u8>>>(
        "a.b.c=1&a[b][d]=2",
        json!({"b": {"c": 1, "d": 2}}),
    );
    assert_field::<BTreeMap<String, Vec<Item>>>(
        "a.b.0.sku=x",
        json!({"b": [{"sku": "x", "count": null}]}),
    );
}

#[test]
fn a_map_of_lists_takes_indexes() {
    assert_field::<BTreeMap<String, Vec<u8>>>("a[b][0]=1&a[b][1]=2", json!({"b": [1, 2]}));
    query::<BTreeMap<String, Vec<u8>>>("user.id=1&user.id=2")
        .assert_json(&json!({"user.id": [1, 2]}));
}

#[test]
fn a_fault_in_a_map_names_its_key() {
    field::<BTreeMap<String, u8>>("a.b=x").assert_mentions("a.b must be a whole number");
    field::<BTreeMap<u8, u8>>("a.b=1").assert_mentions("a.b must be a whole number");
}

#[test]
fn an_enum_is_its_name_and_a_bad_one_is_told_the_choices() {
    assert_field::<Color>("a=red", json!("red"));
    field::<Color>("a=Red").assert_invalid("a must be one of red, blue");
}

#[test]
fn a_variant_with_data_is_a_step_of_the_name() {
    #[derive(Deserialize, Serialize)]
    #[serde(rename_all = "lowercase")]
    enum Shape {
        Square(u8),
        Line(u8, u8),
        Circle { radius: u8, filled: bool },
    }
    assert_field::<Shape>("a.square=2", json!({"square": 2}));
    assert_field::<Shape>("a.line=1&a.line=2", json!({"line": [1, 2]}));
    assert_field::<Shape>("a.circle.radius=1", json!({"circle": {"radius": 1, "filled": false}}));
    field::<Shape>("a=circle").assert_invalid("a.circle.radius is required");
    query::<Shape>("square=2").assert_json(&json!({"square": 2}));
}

#[test]
fn an_enum_as_the_whole_input_needs_a_variant() {
    #[derive(Deserialize, Serialize)]
    #[serde(rename_all = "lowercase")]
    enum By {
        Id(u8),
        Name(String),
    }
    query::<By>("").assert_error(400, "validation_failed").assert_mentions("id, name");
    query::<By>("id=1&utm_source=mail").assert_json(&json!({"id": 1}));
    let client = serving!(|by: Option<mint_wasi::Query<By>>| by.is_some());
    client.get("/?id=1").send().assert_text("true");
    client.get("/?other=1").send().assert_text("false");
}

#[test]
fn every_bad_field_is_reported() {
    #[derive(Deserialize, Serialize)]
    struct Order {
        name: String,
        age: u8,
        color: Color,
        to: Item,
        items: Vec<Item>,
    }
    let response = query::<Order>("age=x&color=green&to.count=-1&items.0.sku=a&items.1.count=1");
    assert_eq!(
        response.broken(),
        [
            "age:type",
            "color:type",
            "to.count:type",
            "to.sku:required",
            "items.1.sku:required",
            "name:required"
        ]
    );
    assert_eq!(response.message().split("; ").count(), 6);
}

#[test]
fn a_fault_in_each_item_of_a_list_is_reported() {
    let response = field::<Vec<Item>>("a.0.count=1&a.1.sku=x&a.2.count=2");
    assert_eq!(response.broken(), ["a.0.sku:required", "a.2.sku:required"]);
}

#[test]
fn a_type_that_parses_its_text_does_not_hide_the_faults_after_it() {
    #[derive(Deserialize, Serialize)]
    struct Visit {
        id: uuid::Uuid,
        from: IpAddr,
        age: u8,
    }
    assert_eq!(query::<Visit>("id=x&from=y&age=z").broken(), ["id:type", "from:type", "age:type"]);
    query::<Visit>("").assert_invalid("id is required; from is required; age is required");
}

#[test]
fn a_type_that_takes_no_stand_in_does_not_hide_the_faults_after_it() {
    #[derive(Deserialize, Serialize)]
    struct Link {
        to: std::net::SocketAddr,
        port: u8,
    }
    #[derive(Deserialize, Serialize)]
    struct Route {
        first: Link,
        hops: u8,
    }
    let response = query::<Route>("first.to=x&first.port=y&hops=z");
    assert_eq!(response.broken(), ["first.to:type", "first.port:type", "hops:type"]);
}

#[test]
fn a_structs_own_check_does_not_complain_of_a_field_that_is_bad_already() {
    #[derive(Deserialize, Serialize)]
    #[serde(try_from = "One<u8>")]
    struct Even(u8);
    impl TryFrom<One<u8>> for Even {
        type Error = &'static str;
        fn try_from(One { a }: One<u8>) -> Result<Self, Self::Error> {
            if a % 2 == 0 { Ok(Self(a)) } else { Err("odd") }
        }
    }
    query::<Even>("").assert_invalid("a is required");
    field::<Even>("").assert_invalid("a.a is required");
    field::<Even>("a.a=3").assert_invalid("a is not valid: odd");
}

#[test]
fn a_message_never_repeats_the_value() {
    for response in [
        field::<u8>("a=s3cr3t"),
        field::<f32>("a=s3cr3t"),
        field::<bool>("a=s3cr3t"),
        field::<char>("a=s3cr3t"),
        field::<Color>("a=s3cr3t"),
        field::<IpAddr>("a=s3cr3t"),
        field::<uuid::Uuid>("a=s3cr3t"),
        field::<String>("a=s3cr3t%FF"),
        field::<Vec<u8>>("a=s3cr3t"),
    ] {
        response.assert_status(400).assert_omits("s3cr3t");
    }
}

#[test]
fn a_type_that_pairs_cannot_fill_is_the_apps_fault() {
    let log = Log::capture();
    query::<u8>("a=1").assert_hidden();
    log.assert_failure("a `Query` argument must hold a struct");
}

#[test]
fn a_value_of_no_particular_type_is_text_lists_and_maps() {
    query::<Value>("a=1&b=x&b=y&c[]=z&d.e=f&g.0=h")
        .assert_json(&json!({"a": "1", "b": ["x", "y"], "c": ["z"], "d.e": "f", "g.0": "h"}));
}
