use mint_wasi::middleware::CrossOriginProtection;
use mint_wasi::routes;
use mint_wasi::testing::{Client, TestResponse};

use crate::cors::Settings;
use crate::lines::Lines;

const OTHER: &str = "https://other.example";

fn behind(protection: CrossOriginProtection) -> Client {
    Client::new(routes! { wrap = protection; "/" => || "done" })
}

/// `line` is a method and a target on `app.example`. An empty header is left out.
fn send(client: &Client, line: &str, site: &str, origin: &str) -> TestResponse {
    let (method, target) = line.split_once(' ').unwrap();
    let request = client.request(method, format!("https://app.example{target}"));
    let headers = [("Sec-Fetch-Site", site), ("Origin", origin)];
    let given = headers.into_iter().filter(|(_, value)| !value.is_empty());
    given.fold(request, |request, (name, value)| request.header(name, value)).send()
}

#[test]
fn sec_fetch_site_decides_and_without_it_origin_does() {
    let client = behind(CrossOriginProtection::new());
    for (site, origin, passes) in [
        ("same-origin", "", true),
        ("same-origin", OTHER, true),
        ("none", "", true),
        ("same-site", "https://sub.app.example", false),
        ("cross-site", "", false),
        ("cross-site", "http://app.example", false),
        ("unheard-of", "", false),
        ("", "", true),
        ("", "https://app.example", true),
        ("", "http://app.example", true),
        ("", OTHER, false),
        ("", "https://app.example:8443", false),
        ("", "https://app.example.other.example", false),
        ("", "https://app.example@other.example", false),
        ("", "app.example", false),
        ("", "null", false),
    ] {
        for line in ["POST /", "PUT /", "PATCH /", "DELETE /", "PURGE /"] {
            let response = send(&client, line, site, origin);
            assert_eq!(response.status() == 200, passes, "{line} {site} {origin}");
            if !passes {
                response.assert_error(403, "cross_origin_request");
            }
        }
        for line in ["GET /", "HEAD /", "OPTIONS /"] {
            send(&client, line, site, origin).assert_status(200);
        }
    }
}

#[test]
fn a_trusted_origin_passes() {
    let client = behind(CrossOriginProtection::new().trust_origin(OTHER));
    for site in ["cross-site", ""] {
        send(&client, "POST /", site, OTHER).assert_text("done");
        send(&client, "POST /", site, "http://other.example").assert_status(403);
    }
    send(&client, "POST /", "cross-site", "").assert_status(403);
}

#[test]
fn trusted_origins_come_from_an_extractor_when_they_are_needed() {
    let client = behind(CrossOriginProtection::new().trust_origins_from(|Settings(list)| list));
    send(&client, "POST /?https://other.example", "cross-site", OTHER).assert_text("done");
    send(&client, "POST /?https://a.example", "cross-site", OTHER).assert_status(403);
    send(&client, "POST /", "same-origin", "https://app.example").assert_text("done");
}

#[test]
fn a_skipped_request_passes() {
    let client = behind(CrossOriginProtection::new().skip(|request| request.path() == "/sso"));
    send(&client, "POST /sso", "cross-site", OTHER).assert_text("done");
    send(&client, "POST /sso/more", "cross-site", OTHER).assert_status(403);
}

#[test]
fn text_that_is_no_origin_is_a_500_that_says_why() {
    let lines = Lines::capture();
    let client = behind(CrossOriginProtection::new().trust_origin("null"));
    send(&client, "POST /", "cross-site", "null").assert_status(500);
    assert!(lines.one().contains("CrossOriginProtection: `null` is not an origin"));
}
