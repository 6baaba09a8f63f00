//! `cargo test -p users`: no wasm and no server.

use mint_wasi::testing::Client;
use serde_json::{Value, json};

fn client() -> Client {
    Client::new(super::mint_app()).check_document()
}

fn names(url: &str) -> Vec<Value> {
    let users: Vec<Value> = client().get(url).send().assert_status(200).json();
    users.iter().map(|user| user["name"].clone()).collect()
}

#[test]
fn a_user_is_found_by_id() {
    let alice = json!({ "id": 1, "name": "Alice", "email": "alice@example.com", "role": "admin" });
    client().get("/users/1").send().assert_status(200).assert_json(&alice);
}

#[test]
fn an_unknown_id_is_404_and_a_malformed_one_400() {
    client().get("/users/9").send().assert_error(404, "not_found");
    client().get("/users/alice").send().assert_error(400, "invalid_path_parameter");
}

#[test]
fn the_list_is_filtered() {
    assert_eq!(names("/users"), ["Alice", "Bob", "Carol"]);
    assert_eq!(names("/users?name=O"), ["Bob", "Carol"]);
    assert_eq!(names("/users?role=admin&role=guest"), ["Alice", "Carol"]);
    assert_eq!(names("/users?limit=1"), ["Alice"]);
    client().get("/users?limit=0").send().assert_error(400, "validation_failed");
}

#[test]
fn a_good_signup_gives_its_profile() {
    let signup = json!({ "name": "Dan", "email": "Dan@Example.com" });
    let profile = json!({ "name": "Dan", "email": "dan@example.com", "role": "member" });
    client().post("/checks/signup").json(&signup).send().assert_status(200).assert_json(&profile);
}

#[test]
fn a_bad_signup_is_told_every_broken_rule() {
    let signup = json!({ "name": "D", "email": "dan" });
    let error: Value =
        client().post("/checks/signup").json(&signup).send().assert_status(400).json();
    assert_eq!(
        error["message"],
        "name must be at least 2 characters; email must be a valid email address"
    );
}

#[test]
fn a_taken_address_is_409() {
    let signup = json!({ "name": "Alice", "email": "ALICE@example.com" });
    client().post("/checks/signup").json(&signup).send().assert_error(409, "email_taken");
}

#[test]
fn a_picture_is_measured_up_to_its_limit() {
    let send = |size| {
        client()
            .post("/checks/picture")
            .file("picture", "me.png", "image/png", vec![1; size])
            .send()
    };
    send(3).assert_json(&json!({ "fileName": "me.png", "size": 3 }));
    send(1_000_001).assert_error(400, "validation_failed");
}

#[test]
fn the_root_leads_to_a_document_with_the_rules() {
    client().get("/").send().assert_status(307).assert_header("location", "/openapi.json");
    let document: Value = client().get("/openapi.json").send().json();
    assert_eq!(document["info"]["title"], "users");
    assert_eq!(document["components"]["schemas"]["Signup"]["properties"]["name"]["maxLength"], 50);
}

#[test]
fn a_user_is_created_changed_and_deleted() {
    let client = client();
    let signup = json!({ "name": "Dan", "email": "Dan@example.com" });
    let mut dan = json!({ "id": 4, "name": "Dan", "email": "dan@example.com", "role": "member" });
    let created = client.post("/users").json(&signup).send();
    created.assert_status(201).assert_header("location", "/users/4").assert_json(&dan);

    dan["role"] = "admin".into();
    client.patch("/users/4").json(&json!({ "role": "admin" })).send().assert_json(&dan);
    client.get("/users/4").send().assert_json(&dan);
    dan["role"] = "member".into();
    client.put("/users/4").json(&signup).send().assert_json(&dan);

    client.delete("/users/4").send().assert_status(204);
    client.delete("/users/4").send().assert_error(404, "not_found");
    client.put("/users/4").json(&signup).send().assert_error(404, "not_found");
    client.post("/users").json(&signup).send().assert_header("location", "/users/5");
}

#[test]
fn an_address_has_one_user_at_a_time() {
    let client = client();
    let bob = json!({ "name": "Bobby", "email": "BOB@example.com" });
    client.post("/users").json(&bob).send().assert_error(409, "email_taken");
    client.patch("/users/1").json(&bob).send().assert_error(409, "email_taken");
    client.patch("/users/2").json(&json!({ "email": "rob@example.com" })).send().assert_status(200);
    client.post("/users").json(&bob).send().assert_status(201);
}

#[test]
fn the_last_id_of_a_page_gives_the_next() {
    assert_eq!(names("/users?limit=2"), ["Alice", "Bob"]);
    assert_eq!(names("/users?limit=2&after=2"), ["Carol"]);
    assert!(names("/users?after=3").is_empty());
}

#[test]
fn the_root_leads_a_browser_to_the_page() {
    let browser = client().get("/").header("Accept", "text/html,*/*;q=0.8");
    browser.send().assert_status(307).assert_header("location", "/docs");
    client().get("/docs").send().assert_header("content-type", "text/html; charset=utf-8");
}
