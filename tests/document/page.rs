//! `docs = "…";`. The test in a browser is in host-tests.

use std::io::Read;

use mint_wasi::testing::Client;
use mint_wasi::{Handler, routes};
use serde_json::{Value, json};

use crate::keys;

fn api() -> impl Handler {
    routes! { openapi = "/openapi.json"; docs = "/help/docs"; "GET /a" => || () }
}

/// The values of an attribute in a page.
fn links(page: &str, attribute: &str) -> Vec<String> {
    let start = format!(" {attribute}=\"");
    page.split(&start)
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap().replace("&amp;", "&"))
        .collect()
}

#[test]
fn the_page_links_only_to_its_own_path_and_to_the_document() {
    let client = Client::new(routes! { mount "/v1" => api() });
    let response = client.get("/v1/help/docs").send();
    response.assert_status(200).assert_header("content-type", "text/html; charset=utf-8");
    let page = response.text();
    assert_eq!(links(&page, "data-document"), ["./../openapi.json"]);
    let mut files = [links(&page, "src"), links(&page, "href")].concat();
    files.retain(|link| link != "data:," && link != "./../openapi.json");
    assert_eq!(files.len(), 3, "{files:?}");
    for file in files {
        client.get(format!("/v1/help/docs{file}")).send().assert_status(200);
    }
    assert_eq!(keys(&client.get("/v1/openapi.json").send().json::<Value>()["paths"]), "/a");
}

#[test]
fn its_files_are_sent_packed_to_a_client_that_takes_gzip_and_plain_to_any_other() {
    let client = Client::new(api());
    for (file, word) in [("ui.js", "SwaggerUIBundle"), ("ui.css", ".swagger-ui")] {
        let get = |codings| {
            client.get(format!("/help/docs?file={file}")).header("Accept-Encoding", codings).send()
        };
        let (packed, plain) = (get("br, gzip"), get("gzip;q=0"));
        packed.assert_header("content-encoding", "gzip").assert_header("vary", "Accept-Encoding");
        assert_eq!(plain.header("content-encoding"), None);
        let mut unpacked = String::new();
        flate2::read::GzDecoder::new(&packed.bytes()[..]).read_to_string(&mut unpacked).unwrap();
        assert!(unpacked.contains(word) && unpacked == plain.text(), "{file}");
        assert!(3 * packed.bytes().len() < unpacked.len(), "{file}");
    }
    client.get("/help/docs?file=other.js").send().assert_error(404, "not_found");
}

#[test]
fn without_an_openapi_line_the_page_serves_the_document_itself() {
    let client = Client::new(routes! { mount "/v1" => routes! { docs = "/"; "GET /a" => || () } });
    let [link] = &links(&client.get("/v1/").send().text(), "data-document")[..] else { panic!() };
    let document: Value = client.get(format!("/v1/{link}")).send().json();
    assert_eq!(keys(&document["paths"]), "/a");
    assert_eq!(document["servers"], json!([{ "url": "/v1" }]));
    client.get("/v1/b").send().assert_status(404);
}
