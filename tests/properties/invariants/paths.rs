//! Any path is routed or refused, and a redirect stays on this host and comes to an end.

use mint_wasi::testing::Client;
use mint_wasi::{Handler, Path, Request, routes};

fn table() -> impl Handler {
    routes! {
        "GET /{$}" => seen,
        "GET /users/{id}" => |_: Path<u32>, request: Request| seen(request),
        "POST /users/{id}/{name}" => |_: Path<(i8, String)>, request: Request| seen(request),
        "GET /files/{path...}" => |_: Path<String>, request: Request| seen(request),
        "/tree/" => seen,
        "PUT /users/{any}/" => seen,
        "GET /%C3%A9/{$}" => seen,
        mount "/admin" => routes! {
            "GET /{name}/" => |_: Path<String>, request: Request| seen(request),
            mount "/inner" => routes! { "/" => seen },
        },
    }
}

fn seen(request: Request) -> String {
    assert!(request.full_path().ends_with(request.path()) && request.path().starts_with('/'));
    request.full_path().into()
}

pub fn check(bytes: &[u8]) {
    let client = Client::new(table());
    for method in ["GET", "POST", "PUT"] {
        let mut target = format!("/{}", String::from_utf8_lossy(bytes));
        // One to clean the path, and one more for a mounted table to add its slash.
        let mut redirects = 0..2;
        let response = loop {
            let response = client.request(method, &target).send();
            let Some(location) = response.header("Location") else { break response };
            assert!(response.status() == 307 && redirects.next().is_some(), "{response:?}");
            assert!(
                location.starts_with('/') && !location[1..].starts_with(['/', '\\']),
                "{response:?}"
            );
            assert!(location.bytes().all(|byte| byte.is_ascii_graphic()), "{response:?}");
            target = location.into();
        };
        match response.status().as_u16() {
            200 => {
                let path = response.text();
                let is_clean = !path.contains("//")
                    && path.split('/').all(|segment| !matches!(segment, "." | ".."));
                assert!(is_clean, "{response:?}");
            }
            400 => _ = response.assert_error(400, "invalid_path_parameter"),
            404 => {}
            405 => {
                assert!(response.header("Allow").is_some_and(|allowed| !allowed.contains(method)))
            }
            _ => panic!("{response:?}"),
        }
    }
}
