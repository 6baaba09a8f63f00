//! The client's address and scheme.

use std::cell::RefCell;
use std::rc::Rc;

use mint_wasi::testing::Client;
use mint_wasi::{Request, configure, routes};

const FOR: &str = "X-Forwarded-For";
const PROTO: &str = "X-Forwarded-Proto";

fn describe(request: Request) -> String {
    let address = request.client_address().map_or("-".into(), |address| address.to_string());
    format!("{address} {}", request.client_scheme().unwrap_or("-"))
}

fn ask(from: &str, headers: &[(&str, &str)]) -> String {
    let client = Client::new(routes! { "GET /" => describe }).env("MINT_CLIENT_FROM", from);
    let request = client.get("/");
    headers.iter().fold(request, |request, (name, value)| request.header(name, value)).send().text()
}

#[test]
fn proxies_are_counted_from_the_end() {
    let headers = [(FOR, "192.0.2.66, 192.0.2.2 ,192.0.2.1"), (PROTO, "http, HTTPS, http")];
    assert_eq!(ask("proxy", &headers), "192.0.2.1 http");
    assert_eq!(ask("proxy:1", &headers), "192.0.2.1 http");
    assert_eq!(ask("proxy:2", &headers), "192.0.2.2 https");
    assert_eq!(ask("proxy:2", &[(FOR, "192.0.2.66"), (PROTO, "https")]), "- https");
    assert_eq!(ask("proxy", &[]), "- -");
}

#[test]
fn a_bad_last_item_does_not_let_an_earlier_one_through() {
    for last in ["", "unknown", "192.0.2", "0.0.0.0:0"] {
        let headers = [(FOR, &*format!("192.0.2.66,{last}")), (PROTO, "https, gopher")];
        assert_eq!(ask("proxy", &headers), "- -", "{last:?}");
    }
}

#[test]
fn an_address_may_have_a_port_or_brackets() {
    for (written, address) in [
        ("192.0.2.1:443", "192.0.2.1"),
        ("2001:DB8::1", "2001:db8::1"),
        ("[2001:db8::1]", "2001:db8::1"),
        ("[2001:db8::1]:443", "2001:db8::1"),
        ("[::ffff:192.0.2.1]:443", "192.0.2.1"),
    ] {
        assert_eq!(ask("proxy", &[(FOR, written)]), format!("{address} -"));
    }
}

#[test]
fn a_named_header_is_the_only_one_that_gives_the_address() {
    let headers = [(FOR, "192.0.2.66"), (PROTO, "https"), ("X-Real-IP", "192.0.2.1")];
    assert_eq!(ask("header:x-real-ip", &headers), "192.0.2.1 https");
    assert_eq!(ask("header:CF-Connecting-IP", &headers), "- https");
    for from in ["", "spin", "edge"] {
        assert_eq!(ask(from, &headers), "- -");
    }
}

#[test]
fn a_value_that_is_not_understood_believes_nobody_and_says_so() {
    let log = Rc::new(RefCell::new(String::new()));
    let sink = log.clone();
    configure(|config| config.logger(move |line| sink.borrow_mut().push_str(line)));
    for from in ["true", "proxy:0", "proxy:many", "header:", "header:a b", FOR] {
        assert_eq!(ask(from, &[(FOR, "192.0.2.66"), (PROTO, "https")]), "- -");
        assert!(log.take().contains(&format!("MINT_CLIENT_FROM is `{from}`, and is ignored")));
    }
}
