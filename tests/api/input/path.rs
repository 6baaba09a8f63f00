//! `Path`.

use std::collections::BTreeMap;

use mint_wasi::testing::{Client, TestResponse};
use mint_wasi::{Json, Path, Request, routes};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::fixtures::{Echo, Log, Refusal};

const INVALID: &str = "invalid_path_parameter";

fn get<T: Echo>(path: &str) -> TestResponse {
    let echo = |Path(value): Path<T>| Json(value);
    Client::new(routes! { "/{id}" => echo, "/{id}/{name}" => echo }).get(path).send()
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum Color {
    Red,
}

#[derive(Deserialize, Serialize)]
struct Post {
    name: String,
    id: u8,
}

#[test]
fn a_scalar_is_text_a_number_a_bool_an_enum_or_a_newtype() {
    #[derive(Deserialize, Serialize)]
    struct Id(u16);
    const UUID: &str = "67e55044-10b1-426f-9247-bb680e5fe0c8";
    get::<String>("/a").assert_json("a");
    get::<i8>("/-128").assert_text("-128");
    get::<u128>(&format!("/{}", u128::MAX)).assert_text(&u128::MAX.to_string());
    get::<f32>("/1.5").assert_text("1.5");
    get::<bool>("/YES").assert_text("true");
    get::<char>("/%C3%A9").assert_json("é");
    get::<Color>("/red").assert_json("red");
    get::<Id>("/7").assert_text("7");
    get::<uuid::Uuid>(&format!("/{UUID}")).assert_json(UUID);
}

#[test]
fn a_value_is_decoded_once_and_a_plus_stays() {
    get::<String>("/a%2Fb+%2541%20%zz").assert_json("a/b+%41 %zz");
}

#[test]
fn a_bad_value_is_named_and_not_repeated() {
    for response in [
        get::<u8>("/s3cr3t"),
        get::<f64>("/NaN"),
        get::<Color>("/s3cr3t"),
        get::<uuid::Uuid>("/s3cr3t"),
        get::<String>("/s3cr3t%FF"),
        get::<u8>("/%20"),
    ] {
        assert!(
            response.assert_error(400, INVALID).assert_omits("s3cr3t").message().starts_with("id "),
            "{response:?}"
        );
    }
}

#[test]
fn scalars_are_taken_by_position() {
    let client = Client::new(routes! {
        "/{a}/{b}/{c}" => |Path(c): Path<u8>, _: Request, Path(pair): Path<(String, bool)>| (c, pair),
    });
    client.get("/1/x/on").send().assert_json(&json!([1, ["x", true]]));
    client
        .get("/1/x/y")
        .send()
        .assert_error(400, INVALID)
        .assert_message("c must be true or false");
}

#[test]
fn a_struct_or_a_map_is_filled_by_name() {
    get::<Post>("/1/a").assert_json(&json!({"id": 1, "name": "a"}));
    get::<BTreeMap<String, String>>("/1/a").assert_json(&json!({"id": "1", "name": "a"}));
    get::<Post>("/x/a").assert_error(400, INVALID).assert_mentions("id must be");
    get::<Post>("/1").assert_status(400).assert_message("name is required");
}

#[test]
fn a_struct_takes_no_position() {
    let client = Client::new(
        routes! { "/{id}/{name}" => |post: Path<Post>, Path(id): Path<u8>| (post.id, id) },
    );
    client.get("/1/a").send().assert_json(&[1, 1]);
}

#[test]
fn a_tuple_longer_than_the_pattern_is_the_apps_fault() {
    let log = Log::capture();
    get::<(u8, u8)>("/1").assert_hidden();
    log.assert_failure("more values than its pattern has wildcards");
}

#[test]
fn the_rest_of_a_path_is_one_value_and_may_be_empty() {
    let client = Client::new(routes! {
        "/files/{path...}" => |Path(path): Path<String>| path,
        "/pages/{page...}" => |page: Option<Path<u8>>| Json(page.map(|page| page.0)),
    });
    client.get("/files/a/b%20c/").send().assert_text("a/b c/");
    client.get("/files/").send().assert_text("");
    client.get("/pages/").send().assert_text("null");
    client.get("/pages/2").send().assert_text("2");
    client.get("/pages/x").send().assert_error(400, INVALID);
}
