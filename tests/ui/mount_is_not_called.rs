mint_wasi::h! { mount "/admin" => admin }

fn admin() -> impl mint_wasi::Handler {
    mint_wasi::routes! {}
}

fn main() {}
