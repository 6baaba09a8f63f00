//! An API that describes itself at `/openapi.json`.
//!
//! It stores nothing: on WASI 0.2 each request gets a new instance, so the directory is a constant,
//! and a sign-up is only checked. `examples/spin` keeps its data.

mod directory;
mod signup;
#[cfg(test)]
mod tests;

use mint_wasi::{Redirect, h};

h! {
    openapi = "/openapi.json";

    /// Go to this document
    "GET /{$}" => || Redirect::temporary("/openapi.json"),

    /// List users
    ///
    /// They come in the order of their ids.
    "GET /users" => directory::list_users,

    /// Get a user
    "GET /users/{id}" => directory::get_user,

    /// Check a sign-up
    ///
    /// Gives the profile that it would make, or 409 if the address is taken. Nothing is stored.
    "POST /checks/signup" => signup::check_signup,

    /// Check a profile picture
    ///
    /// Says what was received. Nothing is stored.
    "POST /checks/picture" => signup::check_picture,
}
