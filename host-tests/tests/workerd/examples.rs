//! The examples that keep data, with their source unchanged.

use std::thread;

use host_tests::{Guest, Request, Wasi};
use serde_json::{Value, json};

use crate::worker::{Setup, Worker};

fn start(guest: &Guest, options: Value) -> Option<Worker> {
    Worker::start_with(guest, Setup { options: Some(options), ..Setup::default() })
}

fn users() -> Guest {
    Guest::package("examples/users", Wasi::P2).feature("mint-wasi/workers")
}

fn ada() -> Value {
    json!({"name": "Ada", "email": "countess@example.org"})
}

#[test]
fn users_on_d1_give_an_address_to_only_one_of_many() {
    let Some(worker) = start(&users(), json!({"d1Databases": ["STORE"]})) else { return };
    let mut replies = thread::scope(|scope| {
        let clients = [(); 6].map(|()| scope.spawn(|| worker.post("/users", ada())));
        clients.map(|client| client.join().unwrap())
    });
    replies.sort_by_key(|reply| reply.status);
    assert_eq!(replies.each_ref().map(|reply| reply.status), [201, 409, 409, 409, 409, 409]);
    let path = format!("/users/{}", replies[0].json()["id"]);
    assert_eq!(worker.get(&path).json(), replies[0].json());
    assert_eq!(Request::new(&format!("DELETE {path}")).send(worker.port()).status, 204);
    assert_eq!(worker.get(&path).status, 404);
}

#[test]
fn users_on_kv_are_read_and_a_change_is_refused() {
    let Some(worker) = start(&users(), json!({"kvNamespaces": ["STORE"]})) else { return };
    assert_eq!(worker.get("/users/1").json()["id"], 1);
    worker.assert_failed(&worker.post("/users", ada()), "`update` is refused");
}

#[test]
fn notes_are_migrated_once_and_kept_in_d1_and_the_draft_in_kv() {
    let notes = Guest::package("examples/spin", Wasi::P2).no_default_features().feature("workers");
    let vars = json!({"MAX_NOTES": 4});
    let options = json!({"d1Databases": ["DB"], "kvNamespaces": ["STORE"], "bindings": vars});
    let Some(worker) = start(&notes, options) else { return };
    let add = || worker.post("/api/notes", json!({"text": "Buy tea"})).status;
    let mut statuses =
        thread::scope(|scope| [(); 5].map(|()| scope.spawn(add)).map(|add| add.join().unwrap()));
    statuses.sort();
    assert_eq!(statuses, [201, 201, 201, 201, 409]);
    assert_eq!(worker.get("/api/notes/2").json(), json!({"id": 2, "text": "Buy tea"}));
    assert_eq!(Request::new("DELETE /api/notes/2").send(worker.port()).status, 204);
    assert_eq!(worker.get("/api/notes").json().as_array().unwrap().len(), 3);

    let draft = json!({"text": "Buy milk"});
    let saved = Request::new("PUT /api/draft").body(draft.to_string()).send(worker.port());
    assert_eq!((saved.status, worker.get("/api/draft").json()), (204, draft));
}
