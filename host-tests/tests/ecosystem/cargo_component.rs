//! The second way to build: `wasm32-wasip1` and an adapter.

use host_tests::{Host, compile};

use crate::project::{cargo, checkout, shared_target};
use crate::tool::{self, run};

#[test]
fn hello_is_built_with_the_proxy_adapter_and_served() {
    let Some(_) = tool::find("cargo-component") else { return };
    run(cargo(&checkout().join("examples/hello")).args(["component", "build"]));
    let component = compile(shared_target().join("wasm32-wasip1/debug/hello.wasm")).unwrap();
    let server = Host::new(component).proxy_only().start();
    assert_eq!(server.get("/hello/Ada").ok(), "Hello, Ada!");
    assert_eq!(server.get("/nowhere").json()["error"], "not_found");
}
