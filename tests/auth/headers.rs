//! `Bearer` and `Basic`.

use mint_wasi::auth::{Basic, Bearer, Token};
use mint_wasi::testing::Client;
use mint_wasi::{Reply, Request, SetCookie, routes};
use serde_json::json;

use crate::{refusal, send};

const CHALLENGE: &str = "WWW-Authenticate";

#[test]
fn a_scheme_is_read_in_any_case() {
    let client = Client::new(routes! { "/" => |bearer: Bearer| bearer.token().to_owned() });
    for header in ["Bearer a.b-c|d=", "bearer a.b-c|d=", "BEARER   a.b-c|d="] {
        send(&client, header).assert_text("a.b-c|d=");
    }
}

#[test]
fn the_challenge_has_an_error_code_only_for_a_token_that_was_sent() {
    let client = Client::new(routes! { "/" => |_: Bearer| () });
    for response in [client.get("/").send(), send(&client, "Basic a"), send(&client, "Bearera")] {
        response.assert_status(401).assert_header(CHALLENGE, r#"Bearer realm="api""#);
    }
    for header in ["Bearer", "Bearer a b", "Bearer é"] {
        send(&client, header)
            .assert_status(401)
            .assert_header(CHALLENGE, r#"Bearer realm="api", error="invalid_token""#);
    }
}

#[test]
fn an_option_is_none_only_without_the_header() {
    let client = Client::new(routes! { "/" => |bearer: Option<Bearer<Token>>| bearer.is_some() });
    client.get("/").send().assert_text("false");
    send(&client, "Token a").assert_text("true");
    for header in ["", "Bearer a"] {
        send(&client, header).assert_status(401).assert_header(CHALLENGE, r#"Token realm="api""#);
    }
    let twice =
        client.get("/").header("Authorization", "Token a").header("Authorization", "Token b");
    assert!(refusal(&twice.send()).contains("more than one"));
}

#[test]
fn basic_splits_at_the_first_colon_in_utf_8_or_latin_1() {
    let client = Client::new(routes! {
        "/" => |basic: Basic| (basic.user().to_owned(), basic.password().to_owned()),
    });
    for (encoded, decoded) in [
        ("YTpiOmM=", ["a", "b:c"]),
        ("YTpiOmM", ["a", "b:c"]),
        ("Og==", ["", ""]),
        ("YTrDqQ==", ["a", "é"]),
        ("YTrp", ["a", "é"]),
    ] {
        send(&client, &format!("Basic {encoded}")).assert_json(&json!(decoded));
    }
    for (encoded, cause) in [("*", "Base64"), ("YQ==", "colon"), ("YToK", "control")] {
        let response = send(&client, &format!("Basic {encoded}"));
        assert!(refusal(&response).contains(cause));
        response.assert_header(CHALLENGE, r#"Basic realm="api", charset="UTF-8""#);
    }
}

#[test]
fn only_the_whole_secret_matches() {
    let bearer = Client::new(routes! {
        "/" => |bearer: Bearer| if bearer.matches("tea") { Ok(()) } else { Err(bearer.refuse()) },
    });
    let basic = Client::new(routes! {
        "/" => |basic: Basic| if basic.matches("a", "b") { Ok(()) } else { Err(basic.refuse()) },
    });
    let status = |client, header| send(client, header).status().as_u16();
    let tokens = ["Bearer tea", "Bearer te", "Bearer teas", "Bearer Tea"];
    assert_eq!(tokens.map(|header| status(&bearer, header)), [200, 401, 401, 401]);
    // These are a:b, a:c and c:b.
    let pairs = ["Basic YTpi", "Basic YTpj", "Basic Yzpi"];
    assert_eq!(pairs.map(|header| status(&basic, header)), [200, 401, 401]);
}

#[test]
fn no_secret_shows_in_debug_or_in_an_error() {
    let bearer = Client::new(routes! {
        "/" => |bearer: Bearer, request: Request| format!("{bearer:?} {:?}", request.headers()),
    });
    for header in ["Bearer s3cr3t", "s3cr3t", "Bearer s3cr3t s3cr3t"] {
        assert!(!send(&bearer, header).text().contains("s3cr3t"));
    }
    let basic = Client::new(routes! { "/" => |basic: Basic| format!("{basic:?}") });
    send(&basic, "Basic YTpi").assert_text("Basic { .. }");
    let cookie = SetCookie::new("id", "s3cr3t");
    assert!(!format!("{cookie:?} {:?}", Reply::ok(()).cookie(cookie.clone())).contains("s3cr3t"));
}

#[cfg(all(feature = "openapi", feature = "jwt"))]
#[test]
fn each_brings_its_security_scheme_and_a_401() {
    use mint_wasi::auth::Jwt;

    let document = mint_wasi::openapi::document(&routes! {
        "GET /basic" => |_: Basic| (),
        "GET /jwt" => |_: Jwt<()>| (),
        "GET /token" => |_: Option<Bearer<Token>>| (),
    });
    let schemes = |path: &str| -> Vec<_> {
        let operation = &document["paths"][path]["get"];
        assert!(operation["responses"]["401"].is_object(), "{operation}");
        let names = operation["security"].as_array().unwrap().iter();
        let names = names.map(|one| one.as_object().unwrap().keys().next());
        names.map(|name| Some(&document["components"]["securitySchemes"][name?])).collect()
    };
    assert_eq!(schemes("/basic"), [Some(&json!({ "type": "http", "scheme": "basic" }))]);
    assert_eq!(schemes("/jwt")[0].unwrap()["bearerFormat"], "JWT");
    let optional = schemes("/token");
    assert!(optional.contains(&None));
    assert!(optional.iter().flatten().any(|scheme| scheme["name"] == "Authorization"));
}
