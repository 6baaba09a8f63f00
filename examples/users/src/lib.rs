//! An API that describes itself at `/openapi.json`.
//!
//! Its users are in a `Store`, so serve it with `--dir FOLDER::/data`, as `make run` does.

mod directory;
mod signup;
#[cfg(test)]
mod tests;
mod users;

use mint_wasi::{Redirect, h};

h! {
    openapi = "/openapi.json";

    /// Go to this document
    "GET /{$}" => || Redirect::temporary("/openapi.json"),

    /// List users
    ///
    /// They come in the order of their ids.
    "GET /users" => users::list_users,

    /// Create a user
    ///
    /// Gives 409 if the address is taken.
    "POST /users" => users::create_user,

    /// Get a user
    "GET /users/{id}" => users::get_user,

    /// Replace a user
    "PUT /users/{id}" => users::replace_user,

    /// Change some of a user's fields
    "PATCH /users/{id}" => users::change_user,

    /// Delete a user
    "DELETE /users/{id}" => users::delete_user,

    /// Check a sign-up
    ///
    /// Gives the profile that it would make, or 409 if the address is taken. Nothing is stored.
    "POST /checks/signup" => signup::check_signup,

    /// Check a profile picture
    ///
    /// Says what was received. Nothing is stored.
    "POST /checks/picture" => signup::check_picture,
}
