//! A refusal stays small, however many rules are broken.

use std::collections::BTreeMap;

use mint_wasi::testing::Client;
use mint_wasi::{Config, Json, Validate, configure, routes};
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize, Validate)]
struct Folder {
    #[serde(default)]
    folders: BTreeMap<String, Folder>,
    #[serde(default)]
    #[validate(each(range(min = 1)))]
    sizes: Vec<u8>,
}

#[test]
fn long_names_are_not_repeated_a_hundred_times() {
    let deepest = json!({ "sizes": vec![0; 200] });
    let body = (0..40).fold(deepest, |inner, _| json!({ "folders": { "k".repeat(80): inner } }));
    let response =
        Client::new(routes! { "/" => |_: Json<Folder>| () }).post("/").json(&body).send();
    let reply: Value = response.assert_status(400).json();
    assert_eq!(reply["fields"].as_array().unwrap().len(), 2);
    assert!(reply["message"].as_str().unwrap().ends_with("only the first 2 errors are listed"));
}

#[test]
fn a_configured_validator_says_that_there_are_more_only_if_there_are() {
    configure(|config: Config| config.validator(|_: &u8| Err("no".into())));
    let client = Client::new(routes! { "/" => |_: Json<Vec<u8>>| () });
    for (count, more) in [(100, false), (101, true)] {
        let reply: Value = client.post("/").json(&vec![0; count]).send().json();
        assert_eq!(reply["fields"].as_array().unwrap().len(), 100);
        assert_eq!(reply["message"].as_str().unwrap().contains("and more"), more);
    }
}
