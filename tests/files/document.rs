//! What these types say of themselves in the OpenAPI document.

use mint_wasi::{Content, Multipart, Preconditions, embed, openapi, routes};
use serde_json::{Value, json};

fn operation(method: &str) -> Value {
    let mut document = openapi::document(&routes! {
        "GET /a" => || Content::new(""),
        "PUT /a" => |_: Preconditions| Content::new(""),
        "POST /a" => |_: Multipart| (),
        mount "/static" => embed!("tests/files/site"),
    });
    assert_eq!(keys(&document["paths"]), ["/a"]);
    document["paths"]["/a"][method].take()
}

fn keys(object: &Value) -> Vec<&str> {
    object.as_object().unwrap().keys().map(String::as_str).collect()
}

fn parameters(operation: &Value) -> Vec<&str> {
    let parameters = operation["parameters"].as_array().unwrap();
    parameters.iter().map(|parameter| parameter["name"].as_str().unwrap()).collect()
}

#[test]
fn a_read_of_content_has_its_conditions_and_statuses() {
    let get = operation("get");
    assert_eq!(keys(&get["responses"]), ["200", "206", "304", "412", "416", "default"]);
    assert!(keys(&get["responses"]["206"]["headers"]).contains(&"Content-Range"));
    assert_eq!(get["responses"]["304"]["content"], Value::Null);
    assert!(parameters(&get).contains(&"Range"));
}

#[test]
fn a_write_has_only_its_preconditions() {
    let put = operation("put");
    assert_eq!(keys(&put["responses"]), ["200", "412", "default"]);
    assert_eq!(parameters(&put), ["If-Match", "If-None-Match", "If-Unmodified-Since"]);
}

#[test]
fn an_upload_is_a_required_form() {
    let post = operation("post");
    let content = json!({"multipart/form-data": {"schema": {"type": "object"}}});
    assert_eq!(post["requestBody"], json!({"required": true, "content": content}));
    assert_eq!(keys(&post["responses"]), ["200", "400", "413", "415", "default"]);
}
