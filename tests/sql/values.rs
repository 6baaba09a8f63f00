//! Parameters in, and rows out.

use std::collections::BTreeMap;
use std::fmt::Debug;

use mint_wasi::Sql;
use mint_wasi::sql::{JsonText, SqlError, Statement};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{assert_says, client, refusal};

fn one<T: DeserializeOwned>(text: &str, parameters: impl Serialize) -> Result<T, SqlError> {
    let statement = Statement::new(text, parameters);
    client().run(async |sql: Sql| sql.batch([statement]).await)?[0].one()
}

#[track_caller]
fn assert_kept<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, class: &str) {
    let (back, stored): (T, String) = one("SELECT ?1, typeof(?1)", (&value,)).unwrap();
    assert_eq!((&back, &*stored), (&value, class));
    assert_eq!(one::<T>("SELECT ?", (&value,)).unwrap(), value);
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Role {
    Admin,
    Guest { until: u32 },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Id(u32);

#[test]
fn each_kind_of_value_comes_back_as_it_went() {
    assert_kept(true, "integer");
    assert_kept(false, "integer");
    assert_kept(i64::MIN, "integer");
    assert_kept(i64::MAX as u64, "integer");
    assert_kept(-7_i128, "integer");
    assert_kept(255_u8, "integer");
    assert_kept(Id(7), "integer");
    assert_kept(0.1_f64, "real");
    assert_kept(0.1_f32, "real");
    assert_kept('é', "text");
    assert_kept(String::from("Zoë'); DROP TABLE users; --\0 and on"), "text");
    assert_kept(String::new(), "text");
    assert_kept(Role::Admin, "text");
    assert_kept(uuid::Uuid::from_u128(7), "text");
    assert_kept(vec![0_u8, 255, 1], "blob");
    assert_kept(Vec::<u8>::new(), "blob");
    assert_kept([1_u8, 2, 3, 4], "blob");
    assert_kept(Some(vec![1_u8]), "blob");
    assert_kept(None::<i32>, "null");
    assert_kept(Some(0), "integer");
    assert_kept(JsonText(Vec::<String>::new()), "text");
    assert_kept(JsonText(Role::Guest { until: 3 }), "text");
    assert_kept(JsonText(json!({"a": [1, null]})), "text");
}

#[test]
fn parameters_are_a_tuple_a_list_or_one_value() {
    assert_eq!(one::<i32>("SELECT ?2 - ?1 + ?2", (1, 5)).unwrap(), 9);
    assert_eq!(one::<i32>("SELECT ? + ?", [1, 2]).unwrap(), 3);
    assert_eq!(one::<String>("SELECT ? || ?", vec![json!("a"), json!(1)]).unwrap(), "a1");
    assert_eq!(one::<String>("SELECT ?", "alone").unwrap(), "alone");
    assert_eq!(one::<String>("SELECT typeof(?)", None::<i32>).unwrap(), "null");
    assert_eq!(one::<i32>("SELECT sum(value) FROM json_each(?)", JsonText([1, 2])).unwrap(), 3);
}

#[test]
fn parameter_that_sql_cannot_hold_is_refused_by_its_place() {
    let bind = |outcome: Result<(), _>, words| assert_says(outcome, words);
    bind(one("SELECT ?, ?", (1, u64::MAX)), "parameter 2: an integer in SQL must fit an i64");
    bind(one("SELECT ?", (f64::NAN,)), "parameter 1: a float must be finite");
    bind(one("SELECT ?", (vec![1_i64, 2],)), "parameter 1: a list of anything but bytes");
    bind(one("SELECT ?", (vec![vec![1_u8]],)), "wrap it in `sql::JsonText`");
    bind(one("SELECT ?", (Role::Guest { until: 1 },)), "an enum with data");
    bind(one("SELECT ?", (json!({"a": 1}),)), "a struct or a map");
    bind(one("SELECT :a", json!({"a": 1})), "parameters go by position");
    bind(one("SELECT ?, ?", (1,)), "Wrong number of parameters");
    bind(one("SELECT 1", (1,)), "Wrong number of parameters");
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Post {
    is_draft: bool,
    score: f64,
    note: Option<String>,
    #[serde(default)]
    tags: Vec<String>,
    author: Option<Author>,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Author {
    name: String,
}

#[test]
fn struct_is_read_by_column_names_with_json_for_what_is_nested() {
    let select = "SELECT 2 AS score, 'unused' AS extra, 1 AS isDraft, json_array('a') AS tags,
                  json_object('name', 'Ada') AS author";
    let author = Some(Author { name: "Ada".into() });
    let post = Post { is_draft: true, score: 2.0, note: None, tags: vec!["a".into()], author };
    assert_eq!(one::<Post>(select, ()).unwrap(), post);
}

#[test]
fn row_can_be_read_without_knowing_its_columns() {
    let select = "SELECT 1 AS a, 'x' AS b, NULL AS c";
    assert_eq!(one::<Value>(select, ()).unwrap(), json!({"a": 1, "b": "x", "c": null}));
    assert_eq!(one::<Vec<Value>>(select, ()).unwrap(), [json!(1), json!("x"), json!(null)]);
    assert_eq!(one::<Value>("SELECT x'01ff' AS a", ()).unwrap(), json!({"a": [1, 255]}));
    assert_eq!(one::<BTreeMap<String, u8>>("SELECT 1 AS a", ()).unwrap()["a"], 1);
}

#[test]
fn whole_float_is_an_integer() {
    assert_eq!(one::<u8>("SELECT 2.0", ()).unwrap(), 2);
    assert_says(one::<u8>("SELECT 2.5 AS n", ()), "column `n` is a float: expected u8");
    assert_says(one::<i64>("SELECT 1e300 AS n", ()), "column `n` is a float: expected i64");
}

#[test]
fn row_that_does_not_fit_names_its_column() {
    assert_says(one::<String>("SELECT NULL AS a", ()), "column `a` is NULL: expected a string");
    assert_says(one::<u8>("SELECT 256 AS a", ()), "column `a` is an integer: expected u8");
    assert_says(one::<i32>("SELECT 1, 2", ()), "it gives 2 columns: use a struct or a tuple");
    assert_says(one::<(u8, u8)>("SELECT 1, 2, 3", ()), "it gives 3 columns for a tuple of 2");
    assert_says(one::<Author>("SELECT 1 AS id", ()), "no column or JSON field `name`");
    assert_says(one::<Author>("SELECT '' AS name, '' AS name", ()), "duplicate field `name`");
    assert_says(one::<String>("SELECT CAST(x'ff' AS TEXT) AS a", ()), "column `a` is a blob");
}

#[test]
fn errors_never_quote_a_value() {
    let messages = [
        refusal(one::<i32>("SELECT ? AS a", ("hunter2",))),
        refusal(one::<Role>("SELECT ? AS a", ("hunter2",))),
        refusal(one::<(Vec<i32>,)>("SELECT ? AS a", (r#"["hunter2"]"#,))),
        refusal(one::<JsonText<i32>>("SELECT ? AS a", (r#""hunter2""#,))),
    ];
    for message in messages {
        assert!(
            message.contains("column `a` is text") && !message.contains("hunter2"),
            "{message}"
        );
    }
}
