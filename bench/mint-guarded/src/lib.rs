//! The benchmark's create, behind a request id, CORS and an HS256 token.

use mint_wasi::auth::{Jwt, JwtKey};
use mint_wasi::middleware::{Cors, Log};
use mint_wasi::{Json, Reply, Validate, h};
use serde::{Deserialize, Serialize};

h! {
    state = JwtKey::hs256(b"a key for the benchmark and nothing else");
    wrap = Log::new().skip(|_| true);
    wrap = Cors::new().allow_origin("https://app.example").allow_credentials();

    "POST /users" => create,
}

#[derive(Deserialize)]
struct Claims {
    id: u32,
}

#[derive(Serialize)]
struct User {
    id: u32,
    name: String,
    email: String,
}

#[derive(Deserialize, Validate)]
struct NewUser {
    #[validate(length(min = 2, max = 50))]
    name: String,
    #[validate(email)]
    email: String,
}

fn create(Jwt(claims): Jwt<Claims>, Json(NewUser { name, email }): Json<NewUser>) -> Reply<User> {
    Reply::ok(User { id: claims.id, name, email }).status(201)
}
