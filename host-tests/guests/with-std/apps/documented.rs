//! An API with its document and its page, all under a mount. It stores nothing.

use mint_wasi::auth::Bearer;
use mint_wasi::{Created, Handler, HttpError, Json, Path, Query, Validate, h, routes};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

h! { mount "/v1" => api() }

fn api() -> impl Handler {
    routes! {
        openapi = "/openapi.json";
        docs = "/help/docs";

        "GET /users" => list_users,
        "GET /users/{id}" => get_user,
        /// Create a user <img src=x onerror="document.title = 'taken over'">
        "POST /users" => create_user,
    }
}

#[derive(Deserialize, Validate, JsonSchema)]
struct NewUser {
    #[validate(length(min = 2))]
    name: String,
    #[validate(email)]
    email: String,
}

#[derive(Serialize, JsonSchema)]
struct User {
    id: u32,
    name: String,
}

#[derive(Deserialize, JsonSchema)]
struct Paging {
    limit: Option<usize>,
}

#[derive(Serialize, JsonSchema)]
struct Page<T> {
    items: Vec<T>,
}

#[derive(Debug, thiserror::Error, HttpError)]
#[error("there is no user {0}")]
#[http(status = 404)]
struct NoUser(u32);

fn users() -> impl Iterator<Item = User> {
    (1..).zip(["Alice", "Bob"]).map(|(id, name)| User { id, name: name.into() })
}

fn list_users(Query(paging): Query<Paging>) -> Page<User> {
    Page { items: users().take(paging.limit.unwrap_or(10)).collect() }
}

fn get_user(Path(id): Path<u32>) -> Result<User, NoUser> {
    users().find(|user| user.id == id).ok_or(NoUser(id))
}

fn create_user(bearer: Bearer, Json(user): Json<NewUser>) -> Result<Created<User>, HttpError> {
    if !bearer.matches("sesame") {
        return Err(bearer.refuse());
    }
    Ok(Created::at("/v1/users/3", User { id: 3, name: user.name }))
}
