//! `Env`, from a component's environment.

use host_tests::{Wasi, on_both};
use serde_json::json;

use crate::app::host;

on_both!(settings_come_from_the_environment, a_bad_setting_is_logged_by_its_name_alone);

fn settings_come_from_the_environment(wasi: Wasi) {
    let server = host(wasi).env("PAGE_SIZE", "25").env("page_size", "1").env("HOME", "/").start();
    assert_eq!(server.get("/settings").json(), json!({ "page_size": 25, "motto": null }));
    assert_eq!(server.get("/variables").json(), json!({ "page_size": "25", "home": "/" }));
}

fn a_bad_setting_is_logged_by_its_name_alone(wasi: Wasi) {
    let server = host(wasi).env("PAGE_SIZE", "7777").start();
    assert_eq!(server.get("/settings").status, 500);
    assert!(!server.log().wait_for("PAGE_SIZE breaks the rule `range`").contains("7777"));
}
