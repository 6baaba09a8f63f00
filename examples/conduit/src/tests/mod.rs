//! What RealWorld's own suite leaves out. Every reply is also checked against the OpenAPI document.

mod accounts;
mod articles;
mod document;

use mint_wasi::auth::JwtKey;
use mint_wasi::testing::{Client, TestResponse};
use mint_wasi::{Sql, configure};
use serde_json::{Value, json};

use crate::auth::Account;

const SECRET: &str = "a secret that only these tests ever use";

/// Someone who calls the API, with a token or without.
#[derive(Clone)]
struct Caller {
    client: Client,
    token: Option<String>,
}

impl Caller {
    /// A visitor of a new, empty site.
    fn visitor() -> Self {
        let client = Client::new(crate::mint_app()).env("JWT_SECRET", SECRET).check_document();
        configure(|config| config.logger(|line| println!("{line}")));
        Self { client, token: None }
    }

    /// A new user of the same site. Having no password spares the test the time that a hash takes.
    fn user(&self, name: &'static str) -> Self {
        let insert = "INSERT INTO users (username, email, password_hash)
                      VALUES (?1, ?1 || '@example.com', '') RETURNING *";
        let account =
            self.client.run(async move |sql: Sql| sql.one::<Account>(insert, (name,)).await);
        self.with_token(&account.unwrap().token(&JwtKey::hs256(SECRET)).unwrap())
    }

    fn with_token(&self, token: &str) -> Self {
        Self { token: Some(token.into()), ..self.clone() }
    }

    /// Sends a line such as `GET /tags`.
    #[track_caller]
    fn call(&self, line: &str) -> TestResponse {
        self.send(line, "")
    }

    #[track_caller]
    fn send(&self, line: &str, body: impl ToString) -> TestResponse {
        let (method, path) = line.split_once(' ').unwrap();
        let request = self.client.request(method, format!("/api{path}")).body(body.to_string());
        match &self.token {
            Some(token) => request.header("Authorization", format!("Token {token}")).send(),
            None => request.send(),
        }
    }

    #[track_caller]
    fn ok(&self, line: &str) -> Value {
        self.call(line).assert_status(200).json()
    }

    /// Writes an article, and gives its slug.
    #[track_caller]
    fn write(&self, title: &str, tags: &[&str]) -> String {
        let article = json!({"title": title, "description": "d", "body": "b", "tagList": tags});
        let created = self.send("POST /articles", json!({"article": article}));
        created.assert_status(201).json::<Value>()["article"]["slug"].as_str().unwrap().into()
    }
}

#[track_caller]
fn assert_refused(response: TestResponse, status: u16, errors: Value) {
    response.assert_status(status).assert_json(&json!({"errors": errors}));
}
