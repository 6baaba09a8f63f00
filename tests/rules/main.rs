//! Rules in generic types and in other crates' types, and the return types that go with them.
#![cfg(feature = "std")]
// Most types here are only read and checked.
#![allow(dead_code)]

/// The rules that a JSON body breaks, each as `field:rule`.
macro_rules! broken {
    ($type:ty, $body:expr) => {
        crate::broken_by(mint_wasi::routes! { "/" => |_: mint_wasi::Json<$type>| () }, $body)
    };
}

mod cost;
#[cfg(feature = "openapi")]
mod document;
mod fields;
#[cfg(feature = "regex")]
mod patterns;
mod reach;
mod returns;

use mint_wasi::testing::Client;
use mint_wasi::{Handler, Validate};
use serde_json::Value;

const NONE: [&str; 0] = [];

#[track_caller]
fn broken_by(table: impl Handler, body: &str) -> Vec<String> {
    let response = Client::new(table).post("/").body(body.to_owned()).send();
    if response.status().as_u16() == 200 {
        return Vec::new();
    }
    let reply: Value = response.json();
    assert_eq!(reply["error"], "validation_failed", "{reply}");
    let name = |error: &Value| {
        format!("{}:{}", error["field"].as_str().unwrap(), error["rule"].as_str().unwrap())
    };
    reply["fields"].as_array().unwrap().iter().map(name).collect()
}

/// The message for a value, which is empty if it passes.
fn message(value: impl Validate) -> String {
    value.validate().map_or_else(|error| error.to_string(), |()| String::new())
}

/// A function from a value to the message that it gets as the field `a`.
macro_rules! rule {
    ($type:ty: $($rule:tt)*) => {{
        #[derive(mint_wasi::Validate)]
        struct Checked {
            #[validate($($rule)*)]
            a: $type,
        }
        |a: $type| crate::message(Checked { a })
    }};
}
use rule;
