//! `Env`.

use std::collections::BTreeMap;

use mint_wasi::testing::Client;
use mint_wasi::{Env, State, Valid, Validate, ValidationError, routes};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::log::Log;

const SECRET: &str = "hunter2";

#[derive(Deserialize, Serialize, Validate)]
#[serde(deny_unknown_fields)]
struct Settings {
    #[validate(range(max = 100))]
    page_size: u32,
    #[validate(custom(function = quoting))]
    motto: Option<String>,
    debug: bool,
    #[serde(default)]
    mode: Mode,
}

#[derive(Default, Deserialize, Serialize)]
enum Mode {
    #[default]
    Slow,
    Fast,
}

fn quoting(motto: &str) -> Result<(), ValidationError> {
    let refusal = || ValidationError::new("polite").message(format!("{motto} is rude"));
    if motto == SECRET { Err(refusal()) } else { Ok(()) }
}

fn client() -> Client {
    Client::new(routes! {
        state = |Env(settings): Env<Settings>| settings.page_size;
        "GET /plain" => |Env(settings): Env<Settings>| settings,
        "GET /valid" => |Valid(Env(settings)): Valid<Env<Settings>>| settings,
        "GET /state" => |size: State<u32>| *size,
        "GET /maybe" => |settings: Option<Env<Settings>>| settings.is_some(),
    })
}

#[test]
fn variables_fill_their_fields_and_others_are_ignored() {
    let client = client().env("PAGE_SIZE", 1).env("PAGE_SIZE", 25).env("HOME", "/root");
    let expected = json!({ "page_size": 25, "motto": null, "debug": false, "mode": "Slow" });
    client.get("/plain").send().assert_json(&expected);
    client.get("/state").send().assert_json(&25);

    let client = client.env("MOTTO", "a+b%20c, d=e").env("DEBUG", true).env("MODE", "Fast");
    let expected =
        json!({ "page_size": 25, "motto": "a+b%20c, d=e", "debug": true, "mode": "Fast" });
    client.get("/plain").send().assert_json(&expected);
}

#[test]
fn a_missing_variable_is_named_in_the_log_alone() {
    let (client, log) = (client(), Log::capture());
    let body = client.get("/plain").send().assert_status(500).text();
    assert!(!body.to_uppercase().contains("PAGE_SIZE"), "{body}");
    log.assert_failure("the variable PAGE_SIZE is not set");
    client.get("/maybe").send().assert_json(&false);
}

#[test]
fn a_bad_variable_is_named_and_its_value_never_shown() {
    let log = Log::capture();
    for (name, value, fault) in [
        ("PAGE_SIZE", SECRET, "PAGE_SIZE is not of its field's type"),
        ("PAGE_SIZE", "7777", "PAGE_SIZE breaks the rule `range`"),
        ("MODE", SECRET, "MODE is not of its field's type"),
        ("MOTTO", SECRET, "MOTTO breaks the rule `polite`"),
    ] {
        let client = client().env("PAGE_SIZE", 1).env(name, value);
        for path in ["/plain", "/valid", "/state", "/maybe"] {
            let body = client.get(path).send().assert_status(500).text();
            let lines = log.take().concat();
            assert!(lines.contains(fault), "{path}: {lines}");
            assert!(!lines.contains(value) && !body.contains(value) && !body.contains(name));
        }
    }
}

#[test]
fn a_renamed_field_reads_the_variable_of_its_new_name() {
    #[derive(Deserialize)]
    #[serde(rename_all = "kebab-case")]
    struct Renamed {
        #[serde(rename = "DATABASE_URL")]
        url: String,
        #[serde(alias = "token")]
        api_key: String,
    }
    let client = Client::new(routes! { "/" => |Env(all): Env<Renamed>| all.url + &all.api_key });
    let log = Log::capture();
    client.get("/").send().assert_status(500);
    log.assert_failure("DATABASE_URL is not set; the variable API_KEY is not set");
    let client = client.env("DATABASE_URL", "a");
    client.clone().env("API_KEY", "b").get("/").send().assert_text("ab");
    client.env("TOKEN", "c").get("/").send().assert_text("ac");
}

#[test]
fn a_flattened_struct_or_a_map_sees_every_variable_of_the_client_and_no_other() {
    #[derive(Deserialize)]
    struct Port {
        port: u16,
    }
    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        inner: Port,
    }
    let client = Client::new(routes! {
        "/flat" => |Env(flat): Env<Flat>| flat.inner.port,
        "/map" => |Env(map): Env<BTreeMap<String, String>>| map,
    });
    let client = client.env("PORT", 80).env("OTHER", "x");
    client.get("/flat").send().assert_json(&80);
    client.get("/map").send().assert_json(&json!({ "port": "80", "other": "x" }));
}

#[cfg(feature = "validator")]
#[test]
fn the_rules_of_the_validator_crate_are_checked_too() {
    #[derive(Deserialize, validator::Validate)]
    struct Secrets {
        #[validate(length(min = 32))]
        api_key: String,
    }
    let client = Client::new(routes! { "/" => |Env(secrets): Env<Secrets>| secrets.api_key });
    let log = Log::capture();
    client.env("API_KEY", SECRET).get("/").send().assert_status(500);
    log.assert_failure("API_KEY breaks the rule `length`");
}

#[test]
fn debug_shows_no_value() {
    let shown = format!("{:?} {:?}", Env(SECRET), client().env("API_KEY", SECRET));
    assert!(!shown.contains(SECRET), "{shown}");
}
