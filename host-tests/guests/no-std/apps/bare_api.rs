//! An API without std.
#![no_std]

extern crate alloc;

use alloc::string::String;
use alloc::vec::Vec;
use core::time::Duration;

use mint_wasi::{Body, Error, Form, Json, Path, Query, ResponseWriter, Validate, fetch, h, sleep};
use serde::{Deserialize, Serialize};

h! {
    "POST /users" => |Json(user): Json<User>| user,
    "POST /form" => |Form(user): Form<User>| user,
    "GET /search/{topic}" => |Path(topic): Path<String>, Query(page): Query<Page>| (topic, page),
    "POST /echo" => |body: Body| body,
    "GET /fail" => || Err::<(), _>("the s3cr3t disk is full"),
    "GET /panic" => || -> &'static str { panic!("s3cr3t went\nwrong") },
    "POST /panic" => panic_in_mid_stream,
    "POST /relay" => relay,
}

#[derive(Serialize, Deserialize, Validate)]
struct User {
    #[validate(length(min = 2))]
    name: String,
    #[serde(rename = "contact")]
    #[validate(email)]
    email: String,
    height: Option<f64>,
}

#[derive(Serialize, Deserialize, Validate)]
struct Page {
    #[validate(range(min = 1))]
    page: u32,
    tags: Vec<String>,
}

async fn panic_in_mid_stream(mut gate: Body, mut writer: ResponseWriter) -> Result<(), Error> {
    writer.write("half").await?;
    gate.chunk().await?;
    panic!("s3cr3t went wrong")
}

async fn relay(Json(url): Json<String>) -> Result<String, Error> {
    sleep(Duration::from_millis(1)).await;
    fetch(url).await?.text().await
}
