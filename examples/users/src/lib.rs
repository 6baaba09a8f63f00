//! An API that describes itself at `/openapi.json`, with a page to try it at `/docs`.
//!
//! Its users are in a `Store`, so serve it with `--dir FOLDER::/data`, as `make run` does.

mod directory;
mod signup;
#[cfg(test)]
mod tests;
mod users;

use mint_wasi::{Redirect, Reply, Request, h};

h! {
    openapi = "/openapi.json";
    docs = "/docs";

    #[openapi(hidden)]
    "GET /{$}" => home,

    /// List users
    ///
    /// They come in the order of their ids.
    #[openapi(tag = "Users")]
    "GET /users" => users::list_users,

    /// Create a user
    ///
    /// Gives 409 if the address is taken.
    #[openapi(tag = "Users")]
    "POST /users" => users::create_user,

    /// Get a user
    #[openapi(tag = "Users")]
    "GET /users/{id}" => users::get_user,

    /// Replace a user
    #[openapi(tag = "Users")]
    "PUT /users/{id}" => users::replace_user,

    /// Change some of a user's fields
    #[openapi(tag = "Users")]
    "PATCH /users/{id}" => users::change_user,

    /// Delete a user
    #[openapi(tag = "Users")]
    "DELETE /users/{id}" => users::delete_user,

    /// Check a sign-up
    ///
    /// Gives the profile that it would make, or 409 if the address is taken. Nothing is stored.
    #[openapi(tag = "Checks")]
    "POST /checks/signup" => signup::check_signup,

    /// Check a profile picture
    ///
    /// Says what was received. Nothing is stored.
    #[openapi(tag = "Checks")]
    "POST /checks/picture" => signup::check_picture,
}

/// Sends a browser to the page, and any other client to the document.
fn home(request: Request) -> Reply<Redirect> {
    let is_browser = request.header("Accept").is_some_and(|types| types.contains("text/html"));
    let location = if is_browser { "/docs" } else { "/openapi.json" };
    Reply::ok(Redirect::temporary(location)).header("Vary", "Accept")
}
