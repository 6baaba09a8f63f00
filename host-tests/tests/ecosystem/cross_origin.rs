//! `Cors` and `CrossOriginProtection`, as a browser meets them. Each port is another origin.

use host_tests::{Guest, Host, Server, Wasi, on_both};
use serde_json::json;

use crate::webdriver::Browser;

on_both!(one_origin_may_call_with_credentials_and_another_may_not);

/// The method and the content type each call for a preflight.
const PUT: &str = r#"method: "PUT", headers: {"Content-Type": "application/json"}, body: '"Hi"'"#;

fn origin(server: &Server) -> String {
    format!("http://{}", server.address())
}

fn one_origin_may_call_with_credentials_and_another_may_not(wasi: Wasi) {
    let Some(browser) = Browser::open() else { return };
    let host = || Host::new(Guest::app("middleware", wasi).component());
    let (page, stranger) = (host().start(), host().start());
    let api = host().env("PAGE", &origin(&page)).start();
    let call = |path: &str, options: &str| {
        browser.evaluate(&format!(
            r#"fetch("{}{path}", {{credentials: "include", {options}}}).then(
                async (reply) => [reply.status, await reply.text(), reply.headers.has("X-Request-Id")],
                (error) => error.name,
            )"#,
            origin(&api),
        ))
    };

    browser.visit(&(origin(&page) + "/page"));
    assert_eq!(call("/greeting", ""), json!([200, "Hello, stranger", true]));
    assert_eq!(call("/login", r#"method: "POST""#), json!([200, "", true]));
    assert_eq!(call("/greeting", PUT), json!([200, "Hi, ann", true]));
    assert_eq!(call("/missing", PUT)[0], 404, "an error can be read");
    api.log().wait_for("OPTIONS /greeting 204 ");

    browser.visit(&(origin(&stranger) + "/page"));
    assert_eq!(call("/greeting", ""), "TypeError");
    assert_eq!(call("/greeting", PUT), "TypeError");
    // A plain POST has no preflight, so it arrives, and only the protection stops it.
    assert_eq!(call("/greeting", r#"method: "POST""#), "TypeError");
    let log = api.log().wait_for("POST /greeting 403 ");
    assert_eq!(log.matches("PUT /greeting ").count(), 1, "the second PUT was sent:\n{log}");

    browser.visit(&(origin(&api) + "/page"));
    assert_eq!(call("/greeting", PUT), json!([200, "Hi, ann", true]));
}
