//! A wit-bindgen world of the app's own beside `h!`. The host has to supply its import.

use mint_wasi::{Handler, Path, h, routes};

wit_bindgen::generate!({ world: "shop" });

h!(shop(example::shop::stock::count));

/// The import exists only in a component. As an argument, a native test can replace it.
fn shop(count: fn(&str) -> Option<u32>) -> impl Handler {
    routes! { "GET /stock/{article}" => move |Path(article): Path<String>| count(&article) }
}

#[cfg(test)]
mod tests {
    use mint_wasi::testing::Client;

    use super::shop;

    #[test]
    fn unknown_article_is_404_but_a_sold_out_one_is_0() {
        let client =
            Client::new(shop(|article| (article == "green tea").then_some(0))).check_document();
        client.get("/stock/green%20tea").send().assert_status(200).assert_json(&0);
        client.get("/stock/coffee").send().assert_status(404);
    }
}
