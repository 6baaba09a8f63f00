use mint_wasi::{Config, Env, Error, Json, Sql, Validate, h, migrations};
use serde::{Deserialize, Serialize};

h! {
    config = Config::new().migrations(migrations!("migrations"));

    "GET /{$}" => || "Hello, world!",
    "POST /greetings" => greet,
}

#[derive(Deserialize)]
struct Settings {
    greeting: String,
}

#[derive(Deserialize, Validate)]
struct Visitor {
    #[validate(length(min = 1, max = 50))]
    name: String,
}

#[derive(Serialize)]
struct Greeting {
    text: String,
    visits: u32,
}

const COUNT_VISIT: &str = "INSERT INTO visitors (name) VALUES (?)
    ON CONFLICT DO UPDATE SET visits = visits + 1 RETURNING visits";

async fn greet(
    sql: Sql,
    Env(settings): Env<Settings>,
    Json(visitor): Json<Visitor>,
) -> Result<Greeting, Error> {
    let visits = sql.one(COUNT_VISIT, (&visitor.name,)).await?;
    let text = format!("{}, {}!", settings.greeting, visitor.name);
    Ok(Greeting { text, visits })
}

#[cfg(test)]
mod tests {
    use mint_wasi::testing::Client;

    /// Each client has an empty database of its own.
    fn client() -> Client {
        Client::new(super::mint_app()).env("GREETING", "Hi")
    }

    #[test]
    fn visits_are_counted() {
        let client = client();
        let greet = || client.post("/greetings").body(r#"{"name": "Ada"}"#).send();
        greet().assert_text(r#"{"text":"Hi, Ada!","visits":1}"#);
        greet().assert_text(r#"{"text":"Hi, Ada!","visits":2}"#);
    }

    #[test]
    fn empty_name_is_refused() {
        let response = client().post("/greetings").body(r#"{"name": ""}"#).send();
        response.assert_error(400, "validation_failed");
    }
}
