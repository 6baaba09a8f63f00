//! The test client's cookies.

use mint_wasi::testing::Client;
use mint_wasi::{Request, Response, routes};

/// Sets the cookie of the header `set`, and shows those that it got.
fn client() -> Client {
    Client::new(routes! {
        "/" => |request: Request| {
            let response = Response::new(request.header("cookie").unwrap_or("none").to_owned());
            match request.header("set") {
                Some(cookie) => response.with_header("set-cookie", cookie),
                None => response,
            }
        },
    })
}

fn set(client: &Client, url: &str, cookie: &str) {
    client.get(url).header("set", cookie).send();
}

#[test]
fn cookies_are_kept_only_on_request_and_each_call_starts_an_empty_jar() {
    let plain = client();
    set(&plain, "/", "a=1");
    plain.get("/").send().assert_text("none");

    let ada = plain.keep_cookies();
    set(&ada, "/", "a=1; HttpOnly; Secure");
    set(&ada.clone(), "/", "b=x%20y=");
    ada.get("/").send().assert_text("a=1; b=x%20y=");
    ada.get("/").cookie("a", "own").send().assert_text("a=own; b=x%20y=");
    ada.keep_cookies().get("/").send().assert_text("none");
}

#[test]
fn a_cookie_is_replaced_and_removed() {
    let client = client().keep_cookies();
    for removal in ["a=; Max-Age=0", "a=; max-age=-1", "a=; Expires=Thu, 01 Jan 1970 00:00:00 GMT"]
    {
        set(&client, "/", "a=1");
        set(&client, "/", "a=2; Max-Age=9999; Expires=Thu, 01 Jan 1970 00:00:00 GMT");
        client.get("/").send().assert_text("a=2");
        set(&client, "/", removal);
        client.get("/").send().assert_text("none");
    }
}

#[test]
fn a_cookie_goes_only_to_its_path() {
    let client = client().keep_cookies();
    set(&client, "/shop/cart", "a=root; Path=/");
    set(&client, "/shop/cart", "a=shop");
    client.get("/shop").send().assert_text("a=shop; a=root");
    client.get("/shop/x?y").send().assert_text("a=shop; a=root");
    client.get("/shopping").send().assert_text("a=root");
}

#[test]
fn a_cookie_goes_only_to_its_host_or_domain() {
    let client = client().keep_cookies();
    set(&client, "http://shop.example:8080/", "host=1");
    set(&client, "http://shop.example/", "domain=1; Domain=.Shop.example");
    set(&client, "http://shop.example/", "foreign=1; Domain=workshop.example");
    client.get("http://shop.example/").send().assert_text("host=1; domain=1");
    client.get("http://www.shop.example/").send().assert_text("domain=1");
    client.get("http://workshop.example/").send().assert_text("none");
}
