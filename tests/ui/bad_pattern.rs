use mint_wasi::routes;

fn tables() {
    routes! { "GET users" => || () };
    routes! { "get /users" => || () };
    routes! { "GET /files/{name}.json" => || () };
    routes! { "GET /files/{*rest}" => || () };
    routes! { "GET /files/{rest...}/edit" => || () };
    routes! { "GET /{id}/{id}" => || () };
    routes! { "GET /search?q={q}" => || () };
    routes! { "GET example.com:8080/" => || () };
    routes! { mount "/users/{id}" => routes! {} };
}

fn main() {}
