//! Headless Chromium, through as much of WebDriver as the tests need.

use std::os::unix::fs::MetadataExt;
use std::process::Command;

use host_tests::{PATIENCE, Request};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::daemon::Daemon;
use crate::tool;

const FLAGS: [&str; 9] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/// A window with a new profile. It closes when it is dropped.
pub struct Browser {
    driver: Daemon,
    session: String,
    _home: TempDir,
}

impl Browser {
    /// `None`, with the test skipped, if there is no browser or no driver.
    pub fn open() -> Option<Self> {
        let (chromium, chromedriver) = (tool::find("chromium")?, tool::find("chromedriver")?);
        let home = TempDir::new().unwrap();
        let driver = Daemon::start(|port| {
            let mut driver = Command::new(chromedriver);
            driver.arg(format!("--port={port}")).env("TMPDIR", home.path());
            driver
        });

        let mut flags = FLAGS.map(String::from).to_vec();
        flags.push(format!("--user-data-dir={}", home.path().join("profile").display()));
        // Chromium does not start as root with its sandbox on.
        if home.path().metadata().unwrap().uid() == 0 {
            flags.push("--no-sandbox".into());
        }
        let capabilities = json!({"capabilities": {"alwaysMatch": {
            "goog:chromeOptions": {"binary": chromium, "args": flags},
            "timeouts": {"implicit": PATIENCE.as_millis() / 2},
        }}});
        let session = call(&driver, Request::post("/session").body(capabilities.to_string()));
        let session = format!("/session/{}", session["sessionId"].as_str().unwrap());
        Some(Self { driver, session, _home: home })
    }

    pub fn visit(&self, url: &str) {
        self.post("/url", json!({"url": url}));
    }

    pub fn click(&self, xpath: &str) {
        self.post(&(self.element(xpath) + "/click"), json!({}));
    }

    /// For a file input, `text` is the file's path.
    pub fn type_into(&self, xpath: &str, text: &str) {
        self.post(&(self.element(xpath) + "/value"), json!({"text": text}));
    }

    pub fn text(&self, xpath: &str) -> String {
        let target = format!("{}{}/text", self.session, self.element(xpath));
        call(&self.driver, Request::get(&target)).as_str().unwrap().into()
    }

    pub fn evaluate(&self, expression: &str) -> Value {
        self.post("/execute/sync", json!({"script": format!("return {expression}"), "args": []}))
    }

    /// Waits until there is such an element.
    fn element(&self, xpath: &str) -> String {
        let found = self.post("/element", json!({"using": "xpath", "value": xpath}));
        let id = found.as_object().and_then(|found| found.values().next()?.as_str());
        format!("/element/{}", id.unwrap())
    }

    fn post(&self, path: &str, body: Value) -> Value {
        call(&self.driver, Request::post(&format!("{}{path}", self.session)).body(body.to_string()))
    }
}

fn call(driver: &Daemon, request: Request) -> Value {
    let reply = request.send(driver.port);
    assert_eq!(reply.status, 200, "{}\n{}", reply.text(), driver.log.text());
    reply.json()["value"].take()
}
