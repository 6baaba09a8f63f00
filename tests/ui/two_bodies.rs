use mint_wasi::{Body, Form, Json};

mint_wasi::h! {
    "POST /a" => both,
    "POST /b" => |_: Body, _: http::Request<Vec<u8>>, _: Json<u8>| (),
}

fn both(_: Json<u8>, _: Option<Form<Vec<(String, String)>>>) {}

fn main() {}
