//! What a token must be, shown with HS256.

use std::time::{Duration, UNIX_EPOCH};

use base64ct::{Base64UrlUnpadded, Encoding};
use hmac::{Hmac, KeyInit, Mac};
use mint_wasi::auth::{Jwt, JwtKey, Token};
use mint_wasi::testing::Client;
use mint_wasi::{Validate, routes};
use serde_json::{Value, json};

use crate::{SECRET, logged, refusal, send};

pub const HOUR: Duration = Duration::from_secs(3600);

#[derive(serde::Deserialize, Validate)]
struct Claims {
    #[validate(length(max = 3))]
    sub: String,
}

/// Keys, and tokens that PyJWT has signed. See fixtures/make.py.
pub fn fixture(algorithm: &str) -> Value {
    serde_json::from_str::<Value>(include_str!("fixtures/tokens.json")).unwrap()[algorithm].take()
}

fn now() -> u64 {
    UNIX_EPOCH.elapsed().unwrap().as_secs()
}

pub fn signed_with(secret: &str, header: Value, claims: Value) -> String {
    let encode = Base64UrlUnpadded::encode_string;
    let message = [header, claims].map(|part| encode(part.to_string().as_bytes())).join(".");
    let mac = Hmac::<sha2::Sha256>::new_from_slice(secret.as_bytes()).unwrap();
    format!("{message}.{}", encode(&mac.chain_update(&message).finalize().into_bytes()))
}

fn token(claims: Value) -> String {
    signed_with(SECRET, json!({ "alg": "HS256" }), claims)
}

/// Why `key` refuses the token, or nothing.
pub fn fault(key: &JwtKey, token: &str) -> String {
    key.verify::<Value>(token).map_or_else(|error| error.to_string(), |_| String::new())
}

#[test]
fn a_token_from_pyjwt_gives_its_claims_under_either_scheme() {
    let token = fixture("HS256")["token"].as_str().unwrap().to_owned();
    let client = Client::new(routes! {
        state = JwtKey::hs256(SECRET);
        "/" => |Jwt(claims): Jwt<Claims>| claims.sub,
    });
    send(&client, &format!("Bearer {token}")).assert_text("ann");

    let client = Client::new(routes! {
        state = JwtKey::hs256(SECRET);
        "/" => |user: Option<Jwt<Claims, Token>>| user.map_or("nobody".into(), |Jwt(claims)| claims.sub),
    });
    send(&client, &format!("Token {token}")).assert_text("ann");
    client.get("/").send().assert_text("nobody");
    send(&client, &format!("Token {token}x"))
        .assert_status(401)
        .assert_header("WWW-Authenticate", r#"Token realm="api", error="invalid_token""#);
}

#[test]
fn no_character_of_a_token_can_be_changed_or_cut() {
    let (key, token) = (JwtKey::hs256(SECRET), token(json!({ "exp": now() + 3600 })));
    assert_eq!(fault(&key, &token), "");
    for at in 0..token.len() {
        let other = if &token[at..=at] == "A" { "B" } else { "A" };
        assert_ne!(fault(&key, &format!("{}{other}{}", &token[..at], &token[at + 1..])), "");
        assert_ne!(fault(&key, &token[..at]), "");
    }
    assert_ne!(fault(&key, &format!("{token}=")), "");
    assert_ne!(fault(&key, &format!("{token}.")), "");
}

#[test]
fn the_header_cannot_choose_the_algorithm_or_an_extension() {
    let key = JwtKey::hs256(SECRET);
    for (header, cause) in [
        (json!({ "alg": "none" }), "algorithm"),
        (json!({ "alg": "hs256" }), "algorithm"),
        (json!({ "alg": "RS256" }), "algorithm"),
        (json!({ "alg": "HS256", "crit": ["b64"] }), "crit"),
        (json!({}), "well-formed"),
        (json!(["HS256"]), "well-formed"),
    ] {
        let token = signed_with(SECRET, header, json!({ "exp": now() + 3600 }));
        assert!(fault(&key, &token).contains(cause), "{}", fault(&key, &token));
    }
}

#[test]
fn a_token_needs_an_end_and_is_valid_only_in_its_time() {
    let (past, future) = (now() - 600, now() + 600);
    let (strict, lenient) = (JwtKey::hs256(SECRET), JwtKey::hs256(SECRET).leeway(HOUR));
    for (claims, cause, passes_with_leeway) in [
        (json!({}), "has no `exp`", false),
        (json!({ "exp": future.to_string() }), "must be numbers", false),
        (json!({ "exp": null }), "must be numbers", false),
        (json!({ "exp": -1 }), "has expired", false),
        (json!({ "exp": past }), "has expired", true),
        (json!({ "exp": future, "nbf": future }), "not valid yet", true),
    ] {
        let token = token(claims);
        assert!(fault(&strict, &token).contains(cause), "{}", fault(&strict, &token));
        assert_eq!(fault(&lenient, &token).is_empty(), passes_with_leeway);
    }
    assert_eq!(fault(&strict, &token(json!({ "exp": future as f64 + 0.5, "nbf": past }))), "");
}

#[test]
fn an_audience_and_an_issuer_are_checked_if_set() {
    let key = JwtKey::hs256(SECRET).audience("a").audience("b").issuer("i");
    let check = |aud: Value, iss: Value| {
        let token = token(json!({ "exp": now() + 3600, "aud": aud, "iss": iss }));
        assert_eq!(fault(&JwtKey::hs256(SECRET), &token), "");
        fault(&key, &token)
    };
    assert_eq!(check(json!("b"), json!("i")), "");
    assert_eq!(check(json!(["x", "a"]), json!("i")), "");
    for aud in [json!("ab"), json!([]), json!(null)] {
        assert!(check(aud, json!("i")).contains("audience"));
    }
    for iss in [json!("I"), json!(["i"]), json!(null)] {
        assert!(check(json!("a"), iss).contains("issuer"));
    }
    assert!(fault(&key, &token(json!({ "exp": now() + 3600 }))).contains("audience"));
}

#[test]
fn claims_must_fit_their_type_and_its_rules_and_are_never_quoted() {
    let client = Client::new(routes! { state = JwtKey::hs256(SECRET); "/" => |_: Jwt<Claims>| () });
    let with = |sub: Value| {
        send(&client, &format!("Bearer {}", token(json!({ "exp": now() + 3600, "sub": sub }))))
    };
    assert_eq!(refusal(&with(json!(12345))), "the token's claim `sub` is missing or wrong");
    with(json!("long")).assert_error(400, "validation_failed");
}

#[test]
fn an_issued_token_has_its_end_and_what_the_key_demands() {
    let (key, before) = (JwtKey::hs256(SECRET).audience("a").issuer("i"), now());
    let token = key.issue(&json!({ "sub": "ann", "exp": 1 }), HOUR).unwrap();
    let claims: Value = key.verify(&token).unwrap();
    let issued = claims["iat"].as_u64().unwrap();
    assert!((before..=now()).contains(&issued));
    assert_eq!(
        claims,
        json!({ "sub": "ann", "aud": "a", "iss": "i", "iat": issued, "exp": issued + 3600 })
    );
    assert_eq!(fault(&key, &key.issue(&json!({}), Duration::MAX).unwrap()), "");
    assert!(key.issue(&"ann", HOUR).unwrap_err().to_string().contains("JSON object"));
}

#[test]
fn the_newest_key_issues_and_older_ones_still_verify() {
    let (old, new) = (JwtKey::hs256(SECRET).id("old"), JwtKey::hs256([7; 32]).id("new"));
    let both = new.clone().or(old.clone());
    let [by_old, by_both] = [&old, &both].map(|key| key.issue(&json!({}), HOUR).unwrap());
    assert_eq!([fault(&both, &by_old), fault(&new, &by_both)], ["", ""]);
    assert!(fault(&new, &by_old).contains("`kid`"));
    assert_eq!(fault(&both, &token(json!({ "exp": now() + 3600 }))), "");
}

#[test]
fn a_short_secret_is_a_500_that_does_not_show_it() {
    let token = signed_with("s3cr3t", json!({ "alg": "HS256" }), json!({ "exp": now() + 3600 }));
    for key in [JwtKey::hs256("s3cr3t"), JwtKey::hs256(SECRET).or(JwtKey::hs256("s3cr3t"))] {
        assert!(key.issue(&json!({}), HOUR).is_err());
        let client = Client::new(routes! { "/" => |_: Jwt<Value>| () }).state(key);
        let log =
            logged(|| drop(send(&client, &format!("Bearer {token}")).assert_status(500).text()));
        assert!(log.contains("at least 32 bytes") && !log.contains("s3cr3t"), "{log}");
    }
    assert_eq!(
        format!("{:?}", JwtKey::hs256(SECRET)),
        r#"JwtKey { keys: [("HS256", None)], audiences: [], issuers: [], .. }"#
    );
}
