//! Request bodies.

use mint_wasi::{Body, FilePart, Form, Json, Validate, routes};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use crate::{keys, operation};

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
struct Login {
    user_name: String,
    remember_me: bool,
    scopes: Vec<String>,
}

#[derive(Deserialize)]
struct NoSchema {
    id: u8,
}

#[test]
fn a_json_body_refers_to_its_type_and_is_required() {
    let schema = json!({ "$ref": "#/components/schemas/Login" });
    assert_eq!(
        operation(&routes! { "POST /" => |_: Json<Login>| () })["requestBody"],
        json!({ "required": true, "content": { "application/json": { "schema": schema } } })
    );
}

#[test]
fn an_optional_body_is_not_required() {
    let json = operation(&routes! { "POST /" => |_: Option<Json<Login>>| () });
    let form = operation(&routes! { "POST /" => |_: Option<Form<Login>>| () });
    assert_eq!(
        [&json["requestBody"]["required"], &form["requestBody"]["required"]],
        [false, false]
    );
}

#[test]
fn a_body_without_the_derive_has_an_open_schema() {
    let json = operation(&routes! { "POST /" => |_: Json<Vec<NoSchema>>| () });
    assert_eq!(json["requestBody"]["content"]["application/json"]["schema"], json!({}));
    let form = operation(&routes! { "POST /" => |_: Form<NoSchema>| () });
    assert_eq!(form["requestBody"]["content"]["multipart/form-data"]["schema"], json!({}));
}

#[test]
fn a_form_comes_in_either_encoding_and_needs_no_bool_or_list() {
    let body = operation(&routes! { "POST /" => |_: Form<Login>| () })["requestBody"].take();
    assert_eq!(body["required"], true);
    assert_eq!(
        keys(&body["content"]),
        ["application/x-www-form-urlencoded", "multipart/form-data"]
    );
    for encoding in body["content"].as_object().unwrap().values() {
        assert_eq!(keys(&encoding["schema"]["properties"]), ["remember-me", "scopes", "user-name"]);
        assert_eq!(encoding["schema"]["required"], json!(["user-name"]));
    }
}

#[test]
fn a_form_that_may_be_empty_is_not_required() {
    #[derive(Deserialize, JsonSchema)]
    struct Settings {
        dark: bool,
    }
    let operation = operation(&routes! { "POST /" => |_: Form<Settings>| () });
    assert_eq!(operation["requestBody"]["required"], false);
}

#[test]
fn a_form_with_a_file_is_multipart_only() {
    #[derive(Deserialize, JsonSchema, Validate)]
    struct Upload {
        #[validate(length(max = 1000))]
        photo: FilePart,
        thumbnail: Option<FilePart>,
        extras: Vec<FilePart>,
    }
    let body = operation(&routes! { "POST /" => |_: Form<Upload>| () })["requestBody"].take();
    assert_eq!(keys(&body["content"]), ["multipart/form-data"]);
    let schema = &body["content"]["multipart/form-data"]["schema"];
    assert_eq!(schema["required"], json!(["photo"]));
    let fields = &schema["properties"];
    for file in [&fields["photo"], &fields["thumbnail"], &fields["extras"]["items"]] {
        assert_eq!([&file["type"], &file["format"]], ["string", "binary"]);
    }
    assert_eq!(fields["photo"]["maxLength"], 1000);
}

#[test]
fn a_raw_body_is_bytes() {
    let operation = operation(&routes! { "POST /" => |_: Body| () });
    assert_eq!(keys(&operation["requestBody"]["content"]), ["application/octet-stream"]);
}
