//! Any multipart body is read or gets a 4xx, and any content comes through a part unchanged.

use std::collections::BTreeMap;

use mint_wasi::testing::Client;
use mint_wasi::{FilePart, Form, routes};
use serde::Deserialize;
use serde_json::Value;

#[derive(Deserialize)]
struct Upload {
    name: Option<String>,
    file: Option<FilePart>,
    files: Vec<FilePart>,
}

fn file_names(Form(upload): Form<Upload>) -> (Option<String>, Vec<String>) {
    let files = upload.file.iter().chain(&upload.files);
    (upload.name, files.map(|file| file.file_name().into()).collect())
}

pub fn check(bytes: &[u8]) {
    let client = Client::new(routes! {
        "/names" => file_names,
        "/pairs" => |_: Form<Vec<(String, String)>>| (),
        "/files" => |_: Form<BTreeMap<String, Vec<FilePart>>>| (),
        "/content" => |Form(upload): Form<Upload>| upload.file.map(FilePart::into_bytes),
    });
    // The second body is well framed, so that the bytes reach the headers of a part.
    let framed = [b"--X\r\nContent-Disposition: form-data; name=", bytes, b"\r\n--X--"].concat();
    for (body, path) in
        [(bytes, "/names"), (bytes, "/pairs"), (bytes, "/files"), (&framed, "/names")]
    {
        let request = client.post(path).header("Content-Type", "multipart/form-data; boundary=X");
        let response = request.body(body.to_vec()).send();
        match response.status().as_u16() {
            200 if path == "/names" => {
                for name in response.json::<(Value, Vec<String>)>().1 {
                    assert!(
                        !name.contains(['/', '\\', '\0', '\r', '\n']) && name != "..",
                        "{name:?}"
                    );
                }
            }
            200 => {}
            400 | 415 => assert!(response.json::<Value>()["message"].is_string(), "{response:?}"),
            _ => panic!("{response:?}"),
        }
    }

    let response = client.post("/content").file("file", "a.bin", "image/png", bytes).send();
    assert_eq!(response.assert_status(200).bytes(), bytes);
}
