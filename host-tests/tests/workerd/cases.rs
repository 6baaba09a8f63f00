//! The apps that have a file of cases.

use host_tests::{Cases, Guest, Request, Wasi};
use serde_json::json;

use crate::worker::Worker;

/// A runtime's `Headers` joins the values of a repeated header, so the list has one item.
const IMPOSSIBLE: &str = "underscores match hyphens";

fn play(name: &str) -> Option<Worker> {
    let worker = Worker::start(&Guest::app(name, Wasi::P2))?;
    Cases::of(name).filter(|case, _| case != IMPOSSIBLE).play(worker.port(), Some(worker.log()));
    Some(worker)
}

#[test]
fn all_that_gos_mint_does_works() {
    play("basics");
}

#[test]
fn routes_match_as_in_go() {
    play("routing");
}

#[test]
fn what_real_clients_send_is_taken() {
    let Some(worker) = play("wild") else { return };
    let get = |path, headers: &[&str]| {
        let request = headers.iter().copied().fold(Request::get(path), Request::header);
        request.send(worker.port()).json()
    };
    let joined = get("/headers", &["X-Tag: a", "X-Tag: caf\u{e9}", "X-Count: 3"]);
    assert_eq!(joined, json!({"x_tag": ["a, caf\u{e9}"], "x_count": 3}));

    // Cookies that workerd has joined are separated again, and a comma in a value stays.
    let split = get("/cookies", &["Cookie: sid=Mon, 21 Dec", "Cookie: theme=dark"]);
    assert_eq!(split, json!({"sid": "Mon, 21 Dec", "theme": "dark"}));
    assert_eq!(get("/cookies", &[r#"Cookie: sid="a, theme=dark""#])["theme"], json!(null));
}
