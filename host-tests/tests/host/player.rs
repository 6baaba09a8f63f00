//! The player of cases, since one that passes everything would pass every app.

use host_tests::{Cases, Wasi};
use serde_json::json;

use crate::apps::host;

#[test]
fn each_wrong_expectation_is_one_fault() {
    let wrong = [
        json!({"request": "GET /hello", "status": 201}),
        json!({"request": "GET /hello", "body": "hell"}),
        json!({"request": "GET /hello", "headers": {"content-length": "4"}}),
        json!({"request": "GET /hello", "headers": {"content-length": []}}),
        json!({"request": "GET /hello", "omits": ["ell"]}),
        json!({"request": "GET /hello", "at_most": 4}),
        json!({"request": "GET /hello", "aborted": true}),
        json!({"request": "GET /hello", "lead": 1000}),
        json!({"request": "GET /visits", "json": 2}),
        json!({"request": "GET /visits", "json": null}),
        json!({"request": "GET /missing", "error": "gone"}),
        json!({"request": "GET /missing", "mentions": ["teapot"]}),
        json!({"request": "GET /failing-reader/1"}),
        json!({"request": "GET /long-error", "never_logs": "the end"}),
    ];
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, wrong.iter().map(|case| format!("{case}\n")).collect::<String>())
        .unwrap();
    let server = host("edges", Wasi::P2).start();
    let faults = Cases::read(&file).faults(server.port(), Some(server.log()));
    assert_eq!(faults.len(), wrong.len(), "{faults:#?}");
}
