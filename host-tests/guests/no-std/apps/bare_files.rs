//! Files without std, and without a disk.
#![no_std]

use mint_wasi::{Body, Content, Error, Multipart, embed, h};

h! {
    "GET /dated" => || Content::new("0123456789").name("a.txt").modified_unix(1_700_000_000),
    "POST /first" => first_part,
    mount "/" => embed!("../../../tests/files/site"),
}

async fn first_part(mut form: Multipart) -> Result<Option<Body>, Error> {
    Ok(form.next_part().await?.map(|part| part.into_body()))
}
