//! `mount`.

use mint_wasi::testing::Client;
use mint_wasi::{Handler, Path, Request, Response, routes};

fn paths(request: Request) -> String {
    format!("{} {}", request.full_path(), request.path_and_query())
}

fn admin() -> impl Handler {
    routes! {
        "GET /{$}" => paths,
        "GET /users/{id}" => |Path(id): Path<u8>| id,
        "GET /files/" => paths,
        mount "/deep/er" => routes! { "/" => paths },
    }
}

#[test]
fn the_prefix_is_stripped() {
    let client = Client::new(routes! { mount "/admin" => admin() });
    client.get("/admin/?a=1").send().assert_text("/admin/ /?a=1");
    client.get("/admin/users/7").send().assert_text("7");
    client.get("/%61dmin/users/7").send().assert_text("7");
    client.put("/admin/deep/er/a").send().assert_text("/admin/deep/er/a /a");
}

#[test]
fn the_prefix_is_whole_segments() {
    let client = Client::new(routes! { mount "/admin/" => admin() });
    client.get("/admin/users/7").send().assert_text("7");
    client.get("/administer/").send().assert_status(404);
    client.get("/admin%2Fusers/7").send().assert_status(404);
}

#[test]
fn a_redirect_keeps_the_prefix() {
    let client = Client::new(routes! { mount "/admin" => admin() });
    client.get("/admin").send().assert_header("Location", "/admin/");
    client.get("/admin/files?a").send().assert_header("Location", "/admin/files/?a");
    client.get("/admin/deep/er").send().assert_header("Location", "/admin/deep/er/");
    client.get("/admin/../users").send().assert_header("Location", "/users");
}

#[test]
fn a_mount_answers_for_its_whole_subtree() {
    let client = Client::new(routes! {
        "GET /" => || "outer",
        "GET /admin/status" => || "outer",
        mount "/admin" => admin(),
    });
    client.get("/other").send().assert_text("outer");
    client.get("/admin/status").send().assert_text("outer");
    client.get("/admin/other").send().assert_status(404);
    client.post("/admin/users/7").send().assert_status(405).assert_header("Allow", "GET, HEAD");
}

#[test]
fn a_table_can_be_mounted_at_the_root() {
    Client::new(routes! { mount "/" => admin() }).get("/users/7").send().assert_text("7");
}

#[test]
fn a_table_under_a_pattern_sees_the_whole_path() {
    Client::new(routes! { "GET /users/" => admin() }).get("/users/7").send().assert_text("7");
}

#[test]
fn a_handler_of_ones_own_can_be_mounted_or_listed() {
    struct Own;
    impl Handler for Own {
        async fn handle(&self, request: Request) -> Response {
            Response::new(paths(request))
        }
    }
    let client = Client::new(routes! { mount "/a" => Own, "/b/" => Own });
    client.get("/a/c").send().assert_text("/a/c /c");
    client.get("/b/c").send().assert_text("/b/c /b/c");
}
