//! JSON, a query and validation without std. Plain `wasmtime serve` runs it, with no `-Scli`.
#![no_std]

extern crate alloc;

use alloc::string::String;
use alloc::vec::Vec;

use mint_wasi::{Json, Query, Validate, h};
use serde::{Deserialize, Serialize};

h! {
    "GET /{$}" => || "POST an order to /quote",
    "POST /quote" => quote,
}

#[derive(Deserialize, Validate)]
struct Order {
    #[validate(length(min = 1, max = 100))]
    items: Vec<Item>,
}

#[derive(Deserialize, Validate)]
struct Item {
    #[validate(length(min = 1))]
    name: String,
    cents: u32,
    #[validate(range(min = 1, max = 1000))]
    count: u32,
}

#[derive(Deserialize, Validate)]
struct Discount {
    #[validate(range(max = 50))]
    percent_off: Option<u64>,
}

#[derive(Serialize)]
struct Quote {
    cents: u64,
}

/// The rules have bounded every number, so the arithmetic cannot overflow.
fn quote(Json(order): Json<Order>, Query(discount): Query<Discount>) -> Quote {
    let cost = |item: &Item| u64::from(item.cents) * u64::from(item.count);
    let full: u64 = order.items.iter().map(cost).sum();
    Quote { cents: full * (100 - discount.percent_off.unwrap_or(0)) / 100 }
}

#[cfg(test)]
mod tests {
    use mint_wasi::testing::Client;

    use super::mint_app;

    const TEA: &str = r#"{"items": [{"name": "tea", "cents": 250, "count": 4}]}"#;

    #[test]
    fn quote_is_the_sum_less_the_discount() {
        let client = Client::new(mint_app()).check_document();
        client.post("/quote").body(TEA).send().assert_text(r#"{"cents":1000}"#);
        client.post("/quote?percent_off=10").body(TEA).send().assert_text(r#"{"cents":900}"#);
    }

    #[test]
    fn rules_hold_in_the_query_and_inside_the_list() {
        let client = Client::new(mint_app()).check_document();
        let greedy = client.post("/quote?percent_off=51").body(TEA).send();
        greedy.assert_error(400, "validation_failed");
        let none = client.post("/quote").body(TEA.replace('4', "0")).send();
        assert!(none.assert_status(400).text().contains("items[0].count"), "{none:?}");
    }
}
