//! The page example, as a browser uses it.

use std::fs;

use host_tests::{Guest, Host, Wasi, on_both};
use tempfile::TempDir;

use crate::webdriver::Browser;

const NAME: &str = "<b>Zoë</b>; 100%";
const GREETING: &str = "//*[@id='greeting']";
const SUMMARY: &str = "//*[@id='summary']";

on_both!(form_cookie_and_events_work);

fn form_cookie_and_events_work(wasi: Wasi) {
    let Some(browser) = Browser::open() else { return };
    let server = Host::new(Guest::package("examples/page", wasi).component()).start();
    let home = format!("http://{}/", server.address());
    let folder = TempDir::new().unwrap();
    let document = folder.path().join("résumé <1>.bin");
    fs::write(&document, (0..=255).cycle().take(300_000).collect::<Vec<u8>>()).unwrap();
    let fill_in = || {
        browser.type_into("//*[@name='name']", NAME);
        browser.type_into("//*[@name='document']", document.to_str().unwrap());
    };

    browser.visit(&home);
    assert_eq!(browser.text(GREETING), "Hello, stranger");
    // The stream never ends, so an event that is shown was not held back until its end.
    let seconds = browser.text("//*[@id='seconds'][. >= 2]");
    assert!(seconds.parse::<u32>().is_ok_and(|seconds| seconds >= 2), "{seconds}");

    fill_in();
    browser.type_into("//*[@name='copies']", "3");
    for checkbox in ["@value='stapled'", "@value='folded'", "@name='remember'"] {
        browser.click(&format!("//input[{checkbox}]"));
    }
    browser.click("//button");
    let summary = format!("{NAME}: 3 × résumé <1>.bin (300000 bytes), stapled, folded");
    assert_eq!(browser.text(SUMMARY), summary);

    browser.visit(&home);
    assert_eq!(browser.text(GREETING), format!("Hello, {NAME}"));
    assert_eq!(browser.evaluate("document.cookie"), "", "scripts cannot read the cookie");

    // A blank number and no checked box, which also removes the cookie.
    fill_in();
    browser.click("//button");
    assert_eq!(browser.text(SUMMARY), format!("{NAME}: 1 × résumé <1>.bin (300000 bytes)"));
    browser.visit(&home);
    assert_eq!(browser.text(GREETING), "Hello, stranger");
    assert_eq!(server.log().text(), "", "a browser that leaves a stream is no error");
}
