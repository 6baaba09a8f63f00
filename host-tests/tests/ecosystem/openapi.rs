//! The OpenAPI document in the hands of its users: the page in a browser, and a typed client.

use std::fs;
use std::process::Command;

use host_tests::{Guest, Host, Server, Wasi};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::project::checkout;
use crate::tool::{self, run};
use crate::webdriver::Browser;

const CREATE_USER: &str = "//*[contains(@class, 'opblock-post')][.//*[@data-path='/users']]";

fn documented() -> Server {
    Host::new(Guest::app("documented", Wasi::P2).feature("docs").component()).start()
}

/// Sends the operation that is open, and waits until the page shows a reply with `status`.
fn execute(browser: &Browser, status: u16) -> Value {
    browser.click(&format!("{CREATE_USER}//button[contains(@class, 'execute')]"));
    let row = format!("//table[contains(@class, 'live-responses')]//tr[td[1] = '{status}']");
    serde_json::from_str(&browser.text(&format!("{row}//pre[code]"))).unwrap()
}

#[test]
fn the_root_of_the_users_example_leads_to_a_page_that_creates_a_user() {
    let Some(browser) = Browser::open() else { return };
    let (users, data) = (Guest::package("examples/users", Wasi::P2), TempDir::new().unwrap());
    let server = Host::new(users.component()).dir(data.path(), "/data").start();
    browser.visit(&format!("http://{}/", server.address()));
    browser.click(&format!("{CREATE_USER}//*[@class='opblock-summary-description']"));
    let created = execute(&browser, 201);
    assert_eq!(created["id"], 4);
    assert_eq!(server.get("/users/4").json(), created);
}

/// The browser can resolve no name, so the page has nothing but what the component serves.
#[test]
fn the_page_works_under_a_mount_and_sends_a_token() {
    let Some(browser) = Browser::open() else { return };
    let server = documented();
    browser.visit(&format!("http://{}/v1/help/docs", server.address()));
    let summary = format!("{CREATE_USER}//*[@class='opblock-summary-description']");
    assert!(browser.text(&summary).starts_with("Create a user <img src=x"));
    browser.click(&summary);
    assert_eq!(execute(&browser, 401)["code"], 401);

    browser.click("//*[@class='auth-wrapper']/button");
    browser.type_into("//*[@class='auth-container']//input", "sesame");
    browser.click("//*[@class='auth-btn-wrapper']/button[@type='submit']");
    browser.click("//button[@class='close-modal']");
    assert_eq!(execute(&browser, 201), json!({ "id": 3, "name": "string" }));

    assert_eq!(browser.evaluate("document.title"), "with-std");
    let fetched = "performance.getEntriesByType('resource').map(entry => entry.name)";
    let own = format!("http://{}/v1/", server.address());
    for url in browser.evaluate(fetched).as_array().unwrap() {
        assert!(url.as_str().unwrap().starts_with(&own), "{url}");
    }
}

#[test]
fn a_generated_typescript_client_is_strictly_typed_and_makes_calls() {
    let (Some(node), Some(npm)) = (tool::find("node"), tool::find("npm")) else { return };
    let (server, folder) = (documented(), TempDir::new().unwrap());
    for file in ["package.json", "package-lock.json", "tsconfig.json", "calls.ts"] {
        let source = checkout().join("host-tests/typed-client").join(file);
        fs::copy(source, folder.path().join(file)).unwrap();
    }
    fs::write(folder.path().join("openapi.json"), server.get("/v1/openapi.json").ok()).unwrap();
    let npm = |arguments: &[&str]| run(Command::new(&npm).args(arguments).current_dir(&folder));
    npm(&["ci", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund"]);
    npm(&["exec", "--no", "--", "openapi-typescript", "openapi.json", "--output", "api.d.ts"]);
    npm(&["exec", "--no", "--", "tsc"]);

    let script = format!(
        "import('./dist/calls.js').then(async ({{ call }}) => console.log(JSON.stringify(await call('http://{}/v1'))))",
        server.address()
    );
    let seen = run(Command::new(node).args(["--eval", &script]).current_dir(&folder));
    assert_eq!(
        serde_json::from_str::<Value>(&seen).unwrap(),
        json!({ "status": 201, "user": { "id": 3, "name": "Ada" }, "names": ["Alice"], "error": "no_user" })
    );
}
