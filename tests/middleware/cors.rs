use std::time::Duration;

use mint_wasi::middleware::{Cors, Middleware};
use mint_wasi::testing::{Client, TestRequest, TestResponse};
use mint_wasi::{Error, Extractor, Json, Reply, Request, State, routes};

use crate::lines::Lines;

const APP: &str = "https://app.example";
const ALLOW_ORIGIN: &str = "Access-Control-Allow-Origin";

fn behind(cors: impl Middleware) -> Client {
    Client::new(routes! {
        wrap = cors;
        "GET /plain" => || "plain",
        "PUT /number" => |Json(number): Json<u8>| number,
        "OPTIONS /own" => || "own",
        "GET /broken" => || Err::<(), _>("boom"),
        "GET /varied" => |request: Request| Reply::ok(()).header("Vary", request.query()),
        "GET /proxied" => || Reply::ok(())
            .header(ALLOW_ORIGIN, "https://other.example")
            .header("Access-Control-Allow-Credentials", "true"),
    })
}

fn for_app() -> Cors {
    Cors::new().allow_origin(APP)
}

fn preflight(client: &Client, origin: &str) -> TestRequest {
    let request = client.request("OPTIONS", "/no/route").header("Origin", origin);
    request.header("Access-Control-Request-Method", "PUT")
}

/// The `Access-Control-` headers, without those words, sorted.
fn granted(response: &TestResponse) -> Vec<String> {
    let headers = response.headers().iter().filter_map(|(name, value)| {
        let name = name.to_ascii_lowercase();
        Some(format!("{}: {}", name.strip_prefix("access-control-")?, value.escape_ascii()))
    });
    let mut headers: Vec<_> = headers.collect();
    headers.sort();
    headers
}

#[test]
fn a_preflight_needs_no_route_and_gets_what_it_asks_for() {
    let response = preflight(&behind(for_app().allow_credentials()), APP)
        .header("Access-Control-Request-Headers", "authorization,content-type, no good,,x-a")
        .send();
    response.assert_status(204).assert_text("").assert_header(
        "Vary",
        "Access-Control-Request-Method, Access-Control-Request-Headers, Origin",
    );
    let expected = [
        "allow-credentials: true",
        "allow-headers: authorization, content-type, x-a",
        "allow-methods: PUT",
        "allow-origin: https://app.example",
    ];
    assert_eq!(granted(&response), expected);
}

#[test]
fn lists_take_the_place_of_what_is_asked_for() {
    let cors = for_app().allow_methods(["get", "PATCH"]).allow_headers(["Content-Type"]);
    let client = behind(cors.expose_headers(["ETag", "Link"]).max_age(Duration::from_mins(10)));
    let response = preflight(&client, APP).header("Access-Control-Request-Headers", "x-a").send();
    let expected = [
        "allow-headers: Content-Type",
        "allow-methods: GET, PATCH",
        "allow-origin: https://app.example",
        "max-age: 600",
    ];
    assert_eq!(granted(&response), expected);

    let response = client.get("/plain").header("Origin", APP).send();
    let expected = ["allow-origin: https://app.example", "expose-headers: ETag, Link"];
    assert_eq!(granted(&response), expected);

    let client = behind(for_app().allow_methods([""; 0]));
    assert_eq!(granted(&preflight(&client, APP).send()), ["allow-origin: https://app.example"]);
}

#[test]
fn another_origin_is_granted_nothing() {
    let client = behind(for_app().allow_credentials().expose_headers(["ETag"]));
    for origin in [
        "https://other.example",
        "http://app.example",
        "https://app.example:8443",
        "https://app.example.other.example",
        "https://sub.app.example",
        "https://app.example/",
        "null",
        "*",
        "",
    ] {
        let response = client.get("/plain").header("Origin", origin).send();
        response.assert_text("plain").assert_header("Vary", "Origin");
        assert_eq!(granted(&response), [""; 0], "{origin}");
        assert_eq!(granted(preflight(&client, origin).send().assert_status(204)), [""; 0]);
    }
    assert_eq!(granted(&preflight(&behind(Cors::new()), APP).send()), [""; 0]);
}

#[test]
fn an_options_request_that_is_no_preflight_is_routed() {
    let client = behind(for_app());
    let options = || client.request("OPTIONS", "/own");
    options().header("Origin", APP).send().assert_text("own").assert_header(ALLOW_ORIGIN, APP);
    options().header("Access-Control-Request-Method", "PUT").send().assert_text("own");
}

#[test]
fn errors_and_redirects_carry_the_headers() {
    let client = behind(for_app());
    for (request, status) in [
        (client.put("/number").body("x"), 400),
        (client.get("/missing"), 404),
        (client.post("/plain"), 405),
        (client.get("/broken"), 500),
        (client.get("/./plain"), 307),
    ] {
        request.header("Origin", APP).send().assert_status(status).assert_header(ALLOW_ORIGIN, APP);
    }
}

#[test]
fn vary_gains_origin_once_also_for_a_request_without_one() {
    let client = behind(for_app());
    for (own, all) in [
        ("Cookie", "Cookie, Origin"),
        ("cookie,origin", "cookie,origin"),
        ("X-Origin", "X-Origin, Origin"),
        ("*", "*"),
        ("", "Origin"),
    ] {
        let response = client.get(format!("/varied?{own}")).send();
        assert_eq!(response.headers().get_all("Vary").collect::<Vec<_>>(), [all]);
    }
}

#[test]
fn any_origin_is_a_star_on_every_response_and_so_needs_no_vary() {
    let client = behind(Cors::any_origin());
    for request in [client.get("/plain"), client.get("/plain").header("Origin", APP)] {
        let response = request.send();
        assert_eq!(granted(&response), ["allow-origin: *"]);
        assert_eq!(response.header("Vary"), None);
    }
    assert_eq!(granted(&preflight(&client, APP).send()), ["allow-methods: PUT", "allow-origin: *"]);
}

#[test]
fn a_handlers_own_grant_is_replaced() {
    let get =
        |client: Client, origin| granted(&client.get("/proxied").header("Origin", origin).send());
    assert_eq!(get(behind(for_app()), "https://other.example"), [""; 0]);
    assert_eq!(get(behind(for_app()), APP), ["allow-origin: https://app.example"]);
    assert_eq!(get(behind(Cors::any_origin()), APP), ["allow-origin: *"]);
}

#[test]
fn every_form_that_browsers_send_is_an_origin() {
    for origin in [
        "http://localhost:5173",
        "http://127.0.0.1:443",
        "https://[::1]",
        "http://[2001:db8::1]:65535",
        "https://xn--caf-dma.example",
        "capacitor://localhost",
        "chrome-extension://abcdef",
    ] {
        let client = behind(for_app().allow_origin(origin.to_uppercase()));
        client.get("/plain").header("Origin", origin).send().assert_header(ALLOW_ORIGIN, origin);
    }
}

#[test]
fn text_that_is_no_origin_is_a_500_that_says_why() {
    let lines = Lines::capture();
    for (origin, why) in [
        ("null", "sandboxed"),
        ("*", "no wildcards"),
        ("https://*.app.example", "no wildcards"),
        ("https://app.example/", "no trailing slash"),
        ("https://app.example:8443/api", "no path"),
        ("https://app.example?key=hunter2", "no path"),
        ("https://ann:hunter2@app.example", "no user name"),
        ("https://app.example:443", "default port"),
        ("https://café.example", "xn--"),
        ("app.example", "scheme://host"),
        ("localhost:3000", "scheme://host"),
        ("https://", "scheme://host"),
        ("https://[::1", "scheme://host"),
        ("https://a.example:65536", "scheme://host"),
        ("https://a.example:", "scheme://host"),
        (" https://a.example", "scheme://host"),
        ("", "scheme://host"),
    ] {
        let client = behind(for_app().allow_origin(origin));
        client.get("/plain").send().assert_error(500, "internal_error");
        let line = lines.one();
        assert!(line.contains("Cors: `") && line.contains(why), "{origin}: {line}");
        assert!(line.contains(origin) != origin.contains("hunter2"), "{line}");
        assert!(!line.contains("hunter2"), "{line}");
    }
}

#[test]
fn a_name_that_cannot_work_is_a_500_that_says_why() {
    let lines = Lines::capture();
    for (cors, why) in [
        (for_app().allow_methods(["GET, PUT"]), "`GET, PUT` is not the name of one"),
        (for_app().allow_headers([""]), "`` is not the name of one"),
        (for_app().expose_headers(["*"]).allow_credentials(), "`*` is no wildcard"),
    ] {
        behind(cors).get("/plain").send().assert_status(500);
        assert!(lines.one().contains(why), "{why}");
    }
}

/// Stands for settings, which here come from the query.
pub struct Settings(pub Vec<String>);

impl Extractor for Settings {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        match request.query() {
            "" => Err("the settings were read".into()),
            query => Ok(Self(query.split(',').map(String::from).collect())),
        }
    }
}

#[test]
fn origins_come_from_an_extractor_when_they_are_needed_and_are_checked() {
    let lines = Lines::capture();
    let client = behind(for_app().allow_credentials().allow_origins_from(|Settings(list)| list));
    let from_b = |target| client.get(target).header("Origin", "https://b.example").send();

    from_b("/plain?https://a.example,https://b.example")
        .assert_header(ALLOW_ORIGIN, "https://b.example");
    assert_eq!(granted(&from_b("/plain?https://a.example")), [""; 0]);
    client.get("/plain").send().assert_text("plain");
    client.get("/plain").header("Origin", APP).send().assert_header(ALLOW_ORIGIN, APP);

    from_b("/plain").assert_status(500);
    assert!(lines.one().ends_with("the settings were read"));
    from_b("/plain?*").assert_status(500);
    assert!(lines.one().contains("Cors: `*` is not an origin"));
}

#[test]
fn origins_come_from_the_state_of_the_same_table() {
    struct Site {
        origins: Vec<&'static str>,
    }
    let client = Client::new(routes! {
        state = Site { origins: vec![APP] };
        wrap = Cors::new().allow_origins_from(|site: State<Site>| site.origins.clone());
        "/" => || (),
    });
    preflight(&client, APP).send().assert_header(ALLOW_ORIGIN, APP);
}
