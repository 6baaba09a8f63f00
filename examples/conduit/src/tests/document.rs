use serde_json::json;

use super::Caller;

/// Each operation, its status on success, and whether it demands a token.
const OPERATIONS: [(&str, &str, bool); 19] = [
    ("POST /users", "201", false),
    ("POST /users/login", "200", false),
    ("GET /user", "200", true),
    ("PUT /user", "200", true),
    ("GET /profiles/{username}", "200", false),
    ("POST /profiles/{username}/follow", "200", true),
    ("DELETE /profiles/{username}/follow", "200", true),
    ("GET /articles", "200", false),
    ("GET /articles/feed", "200", true),
    ("GET /tags", "200", false),
    ("POST /articles", "201", true),
    ("GET /articles/{slug}", "200", false),
    ("PUT /articles/{slug}", "200", true),
    ("DELETE /articles/{slug}", "204", true),
    ("POST /articles/{slug}/favorite", "200", true),
    ("DELETE /articles/{slug}/favorite", "200", true),
    ("GET /articles/{slug}/comments", "200", false),
    ("POST /articles/{slug}/comments", "200", true),
    ("DELETE /articles/{slug}/comments/{id}", "204", true),
];

#[test]
fn each_operation_has_the_status_and_the_security_of_the_specification() {
    let visitor = Caller::visitor();
    let document = mint_wasi::openapi::document(&crate::mint_app());
    for (line, status, demands_token) in OPERATIONS {
        let (method, path) = line.split_once(' ').unwrap();
        let operation = &document["paths"][format!("/api{path}")][method.to_lowercase()];
        let statuses = operation["responses"].as_object().expect(line).keys();
        assert_eq!(Vec::from_iter(statuses.filter(|it| it.starts_with('2'))), [status], "{line}");
        assert_eq!(operation["security"] == json!([{"Token": []}]), demands_token, "{line}");
        let without_token = visitor.call(&line.replace(['{', '}'], ""));
        assert_eq!(without_token.status() == 401, demands_token, "{line}");
    }
}

#[test]
fn front_end_of_any_origin_may_send_a_token() {
    let preflight = Caller::visitor().client.request("OPTIONS", "/api/user");
    let reply = preflight
        .header("Origin", "https://front.example")
        .header("Access-Control-Request-Method", "PUT")
        .header("Access-Control-Request-Headers", "authorization")
        .send();
    reply.assert_status(204).assert_header("Access-Control-Allow-Origin", "*");
    reply.assert_header("Access-Control-Allow-Headers", "authorization");
}
