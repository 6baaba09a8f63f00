use mint_wasi::routes;

fn tables() {
    routes! { GET "/" => || () };
    routes! { "GET /", || () };
    routes! { "GET /a" => home "GET /b" => home };
    routes! { config = first(); config = second(); };
    routes! { #[cfg(test)] "GET /" => || () };
}

fn main() {}
