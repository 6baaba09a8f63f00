//! Signed cookies.

use std::collections::BTreeMap;
use std::time::Duration;

use mint_wasi::auth::{CookieKey, SignedCookie};
use mint_wasi::testing::Client;
use mint_wasi::{SetCookie, Validate, routes};
use serde_json::{Value, json};

use crate::{SECRET, logged};

/// Cookies of version 1, signed by Python's `hmac` as docs/auth.md describes. They must always be read.
const USER: &str = "user=v1..YBHk5x8R9cGoNuK6vqr4CDDk3BvxtKjT7_J2QNgDAdY.42";
const NOTE: &str = "note=v1.4102444800.Shi5rHCh9jhaRHwMqaz39Ptd0aEyCHJxNixx1iv1TrE.a%20b.c";
const ENDED: &str = "user=v1.1000.HrCTATrjomQ-Xvwl84REfP-OzFfq0dt3IzYCBux1PY8.42";

/// The cookies of a `Cookie` header that `key` accepts.
fn accepted(key: &CookieKey, header: &str) -> Value {
    let table = routes! { "/" => |SignedCookie(all): SignedCookie<BTreeMap<String, String>>| all };
    Client::new(table).state(key.clone()).get("/").header("Cookie", header).send().json()
}

/// What a browser sends back.
fn signed(key: &CookieKey, cookie: SetCookie) -> String {
    key.sign(cookie).unwrap().to_string().split(';').next().unwrap().into()
}

#[test]
fn the_format_is_kept() {
    let key = CookieKey::new(SECRET);
    assert_eq!(signed(&key, SetCookie::new("user", "42")), USER);
    assert_eq!(signed(&key, SetCookie::new("note", "a b.c").expires(4_102_444_800)), NOTE);
    assert_eq!(
        accepted(&key, &format!("{USER}; {NOTE}")),
        json!({ "user": "42", "note": "a b.c" })
    );
}

#[test]
fn a_cookie_that_is_changed_renamed_or_ended_is_absent() {
    let key = CookieKey::new(SECRET);
    for cookie in [
        "user=42",
        ENDED,
        &ENDED.replace("1000", ""),
        &USER.replace(".42", ".43"),
        &USER.replace("user", "admin"),
        &USER.replace("v1", "v2"),
        &signed(&key, SetCookie::new("user", "42").max_age(Duration::ZERO)),
    ] {
        assert_eq!(accepted(&key, cookie), json!({}), "{cookie}");
    }
    assert_eq!(accepted(&key, &format!("user=1; {USER}")), json!({ "user": "42" }));
}

#[test]
fn any_text_reads_back() {
    let (key, text) = (CookieKey::new(SECRET), "\"é; a=b\n%41\"");
    let cookie = signed(&key, SetCookie::new("a", text).max_age(Duration::MAX));
    assert_eq!(accepted(&key, &cookie), json!({ "a": text }));
}

#[test]
fn the_newest_key_signs_and_older_ones_still_verify() {
    let new = CookieKey::new([7; 32]);
    let both = new.clone().or(CookieKey::new(SECRET));
    assert_eq!([accepted(&both, USER), accepted(&new, USER)], [json!({ "user": "42" }), json!({})]);
    assert_eq!(accepted(&new, &signed(&both, SetCookie::new("a", "b"))), json!({ "a": "b" }));
}

#[test]
fn they_fill_a_struct_with_its_rules() {
    #[derive(serde::Deserialize, Validate)]
    struct Session {
        #[validate(range(min = 1))]
        user: u32,
    }
    let key = CookieKey::new(SECRET);
    let client = Client::new(routes! {
        "/" => |session: Option<SignedCookie<Session>>| session.map(|session| session.user),
    })
    .state(key.clone());
    let send = |cookie: &str| client.get("/").header("Cookie", cookie).send();
    send(USER).assert_text("42");
    send(ENDED).assert_status(404);
    send(&signed(&key, SetCookie::new("user", "0"))).assert_error(400, "validation_failed");
}

#[test]
fn a_short_secret_is_a_500_that_does_not_show_it() {
    let key = CookieKey::new(SECRET).or(CookieKey::new("s3cr3t"));
    assert!(key.sign(SetCookie::new("a", "b")).is_err());
    let log = logged(|| assert_eq!(accepted(&key, USER)["code"], 500));
    assert!(log.contains("at least 32 bytes") && !log.contains("s3cr3t"), "{log}");
}
