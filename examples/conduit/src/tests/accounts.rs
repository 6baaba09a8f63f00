use mint_wasi::auth::JwtKey;
use mint_wasi::testing::Client;
use serde_json::{Value, json};

use super::{Caller, assert_refused};

fn registration(username: &str, email: &str, password: &str) -> Value {
    json!({"user": {"username": username, "email": email, "password": password}})
}

#[test]
fn only_the_current_password_logs_in() {
    let visitor = Caller::visitor();
    let log_in = |email: &str, password: &str| {
        visitor.send("POST /users/login", json!({"user": {"email": email, "password": password}}))
    };
    let created = visitor.send("POST /users", registration("ann", "ann@example.com", "first word"));
    let created: Value = created.assert_status(201).json();
    let ann = visitor.with_token(created["user"]["token"].as_str().unwrap());
    ann.send("PUT /user", json!({"user": {"password": "second word"}})).assert_status(200);

    log_in("ANN@example.com", "second word").assert_status(200);
    let wrong = json!({"body": ["the email or the password is wrong"]});
    assert_refused(log_in("ann@example.com", "first word"), 401, wrong.clone());
    assert_refused(log_in("bob@example.com", "second word"), 401, wrong);
}

#[test]
fn bad_registration_names_each_field() {
    let visitor = Caller::visitor();
    let errors = json!({
        "username": ["must be at least 1 character"],
        "email": ["must be a valid email address"],
        "password": ["must be at least 8 characters"],
    });
    assert_refused(visitor.send("POST /users", registration("", "ann", "short")), 422, errors);
    for body in ["", "{", "[]", "{}", r#"{"user": {}}"#, r#"{"user": {"username": 7}}"#] {
        let refusal: Value = visitor.send("POST /users", body).assert_status(422).json();
        assert!(!refusal["errors"].as_object().unwrap().is_empty(), "{body}");
    }
}

#[test]
fn name_or_address_of_another_is_taken_in_any_case() {
    let visitor = Caller::visitor();
    let (_ann, bob) = (visitor.user("ann"), visitor.user("bob"));
    let taken = |field: &str| json!({field: ["has already been taken"]});
    let again = registration("Ann", "new@example.com", "password");
    assert_refused(visitor.send("POST /users", again), 422, taken("username"));
    let change = json!({"user": {"email": "ANN@example.com", "bio": "lost"}});
    assert_refused(bob.send("PUT /user", change), 422, taken("email"));
    assert_eq!(bob.ok("GET /user")["user"]["bio"], "");
}

#[test]
fn update_keeps_what_it_leaves_out() {
    let ann = Caller::visitor().user("ann");
    ann.send("PUT /user", json!({"user": {"bio": "'); DROP TABLE users; --"}})).assert_status(200);
    ann.send("PUT /user", json!({"user": {"username": "Zoë / 2"}})).assert_status(200);
    let profile = json!({"username": "Zoë / 2", "bio": "'); DROP TABLE users; --", "image": "", "following": false});
    assert_eq!(ann.ok("GET /profiles/Zo%C3%AB%20%2F%202")["profile"], profile);
}

#[test]
fn token_must_be_ours_and_of_a_user_who_exists() {
    let visitor = Caller::visitor();
    let of_another_site = Caller::visitor().user("ann").token.unwrap();
    let refusal = visitor.with_token(&of_another_site).call("GET /user");
    assert!(refusal.assert_status(401).header("WWW-Authenticate").unwrap().starts_with("Token"));

    visitor.user("ann");
    let other_key = JwtKey::hs256("a key of the right length, but not ours");
    let forged = other_key.issue(&json!({"user": 1}), std::time::Duration::from_secs(60)).unwrap();
    for token in [&*forged, "nonsense"] {
        visitor.with_token(token).call("GET /user").assert_status(401);
        visitor.with_token(token).call("GET /articles").assert_status(401);
    }
}

#[test]
fn following_is_one_way_and_can_be_repeated() {
    let visitor = Caller::visitor();
    let (ann, bob) = (visitor.user("ann"), visitor.user("bob"));
    let following = |caller: &Caller, line| caller.ok(line)["profile"]["following"] == true;
    for _ in 0..2 {
        assert!(following(&ann, "POST /profiles/bob/follow"));
    }
    assert!(following(&ann, "GET /profiles/bob"));
    assert!(!following(&visitor, "GET /profiles/bob") && !following(&bob, "GET /profiles/ann"));
    for _ in 0..2 {
        assert!(!following(&ann, "DELETE /profiles/bob/follow"));
    }
    for line in ["GET /profiles/eve", "POST /profiles/eve/follow", "DELETE /profiles/eve/follow"] {
        ann.call(line).assert_status(404);
    }
}

#[test]
fn site_without_a_secret_issues_no_token() {
    let site = Caller { client: Client::new(crate::mint_app()), token: None };
    let refusal = site.send("POST /users", registration("ann", "ann@example.com", "password"));
    assert_refused(refusal, 500, json!({"body": ["internal_error"]}));
    site.call("GET /profiles/ann").assert_status(404);
}
