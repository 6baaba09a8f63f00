use mint_wasi::{Json, Validate, h};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

h! {
    "GET /{$}" => || "Hello, world!",
    "POST /greetings" => greet,
}

#[derive(Deserialize, Validate, JsonSchema)]
struct Visitor {
    #[validate(length(min = 1, max = 50))]
    name: String,
}

#[derive(Serialize, JsonSchema)]
struct Greeting {
    text: String,
}

fn greet(Json(visitor): Json<Visitor>) -> Greeting {
    let text = format!("Hello, {}!", visitor.name);
    Greeting { text }
}

#[cfg(test)]
mod tests {
    use mint_wasi::testing::{Client, TestResponse};

    fn post(body: &'static str) -> TestResponse {
        let client = Client::new(super::mint_app()).check_document();
        client.post("/greetings").body(body).send()
    }

    #[test]
    fn visitor_is_greeted_by_name() {
        post(r#"{"name": "Ada"}"#).assert_text(r#"{"text":"Hello, Ada!"}"#);
    }

    #[test]
    fn empty_name_is_refused() {
        post(r#"{"name": ""}"#).assert_error(400, "validation_failed");
    }
}
