//! Credentials, through the test client.
#![cfg(feature = "std")]

#[cfg(feature = "signed-cookies")]
mod cookies;
mod headers;
#[cfg(feature = "jwt")]
mod jwt;
#[cfg(feature = "jwt-public-keys")]
mod public_keys;

use mint_wasi::testing::{Client, TestResponse};

#[cfg(any(feature = "jwt", feature = "signed-cookies"))]
const SECRET: &str = "0123456789abcdef0123456789abcdef";

fn send(client: &Client, authorization: &str) -> TestResponse {
    client.get("/").header("Authorization", authorization).send()
}

/// The message of a 401.
#[track_caller]
fn refusal(response: &TestResponse) -> String {
    let reply: serde_json::Value = response.assert_error(401, "unauthorized").json();
    reply["message"].as_str().unwrap().into()
}

/// What this thread logs while `run` runs.
#[cfg(any(feature = "jwt", feature = "signed-cookies"))]
fn logged(run: impl FnOnce()) -> String {
    let log = std::rc::Rc::new(std::cell::RefCell::new(String::new()));
    let sink = log.clone();
    mint_wasi::configure(|config| config.logger(move |line| sink.borrow_mut().push_str(line)));
    run();
    log.take()
}
