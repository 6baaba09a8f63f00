//! `Created`, `Accepted` and `NoContent`.

use mint_wasi::openapi::document;
use mint_wasi::{Accepted, Created, Error, Html, NoContent, Path, Reply, routes};
use serde_json::json;

use crate::{client, keys, operation};

#[derive(serde::Serialize, schemars::JsonSchema)]
struct User {
    id: u8,
}

#[test]
fn created_is_a_201_with_its_value_and_location() {
    let table = routes! { "POST /" => || Created::at("/users/3", User { id: 3 }) };
    let responses = operation(&table)["responses"].take();
    assert_eq!(keys(&responses), "201 default");
    assert_eq!(keys(&responses["201"]["headers"]), "Location");
    let schema = &responses["201"]["content"]["application/json"]["schema"];
    assert_eq!(schema["$ref"], "#/components/schemas/User");
    let response = client(table).post("/").send();
    response.assert_status(201).assert_header("location", "/users/3");
    response.assert_json(&json!({ "id": 3 }));
}

#[test]
fn a_location_made_of_a_users_text_is_encoded_and_stays_on_this_host() {
    let table = routes! {
        "POST /{name}" => |Path(name): Path<String>| Created::at(format!("/{name}"), ()),
    };
    let client = client(table);
    client.post("/a%0D%0Ab%20%C3%A9").send().assert_header("location", "/a%0D%0Ab%20%C3%A9");
    client.post("/%2Felsewhere").send().assert_header("location", "/%2Felsewhere");
}

#[test]
fn the_listed_status_is_the_one_sent_through_any_layers() {
    let table = routes! {
        "GET /201/text" => || Created::new("text"),
        "GET /201/nothing" => async || Ok::<_, Error>(Created::new(())),
        "GET /201/outer-wins" => || Created::new(Reply::ok(Accepted(1)).status(200)),
        "GET /201/with-a-header" => || Reply::ok(Created::new(Html("<p>"))).header("A", "b"),
        "GET /202/json" => || Accepted(User { id: 1 }),
        "GET /204/plain" => || NoContent,
        "GET /204/with-a-header" => || Ok::<_, Error>(Reply::ok(NoContent).header("A", "b")),
    };
    let (document, client) = (document(&table), client(table));
    assert_eq!(document["paths"].as_object().unwrap().len(), 7);
    for (path, item) in document["paths"].as_object().unwrap() {
        let status = &path[1..4];
        assert_eq!(keys(&item["get"]["responses"]), format!("{status} default"), "{path}");
        client.get(path).send().assert_status(status.parse::<u16>().unwrap());
    }
}

#[test]
fn a_failure_inside_created_keeps_its_own_status() {
    let table = routes! { "POST /" => || Created::new(None::<User>) };
    assert_eq!(keys(&operation(&table)["responses"]), "201 404 default");
    client(table).post("/").send().assert_error(404, "not_found");
}
