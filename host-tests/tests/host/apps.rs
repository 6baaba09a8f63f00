//! The hosts that the tests start, and what they expect of their logs and replies.

use host_tests::{Guest, Host, Reply, Server, Wasi};

pub const MEMORY_CAP: usize = 64 << 20;

/// A host for one of `guests/with-std/apps`, under the memory cap.
pub fn host(name: &str, wasi: Wasi) -> Host {
    Host::new(Guest::app(name, wasi).component()).memory_cap(MEMORY_CAP)
}

/// Its one instance shows a trap or a leak that a new one would hide.
pub fn one_instance(name: &str, wasi: Wasi) -> Server {
    host(name, wasi).one_instance().start()
}

/// The instance of [`one_instance`] still answers, and has never trapped.
#[track_caller]
pub fn assert_unharmed(server: &Server) {
    assert_eq!(server.get("/no/such/route").status, 404);
    assert_eq!(server.usage().instances, 1);
}

/// And nothing has been logged as a failure.
#[track_caller]
pub fn assert_quiet(server: &Server) {
    assert_unharmed(server);
    assert!(!server.log().text().contains("mint:"), "something was logged");
}

/// The reply is our own envelope for this status, and tells the client nothing more.
#[track_caller]
pub fn assert_hidden(reply: &Reply, status: u16) {
    let tag = match status {
        500 => "internal_error",
        502 => "bad_gateway",
        504 => "gateway_timeout",
        _ => panic!("no tag for {status}"),
    };
    assert_eq!(reply.status, status, "{reply:?}");
    assert_eq!(reply.json(), serde_json::json!({"code": status, "error": tag}));
}
