//! The back end of RealWorld's Conduit, a site for articles. This file is its table of routes.

mod articles;
mod auth;
mod comments;
mod errors;
mod lists;
mod profiles;
#[cfg(test)]
mod tests;
mod users;

use mint_wasi::describe::Schema;
use mint_wasi::middleware::{Cors, Log};
use mint_wasi::{Config, h, migrations};

h! {
    config = Config::new()
        .migrations(migrations!("migrations"))
        .error_handler(errors::respond)
        .error_schema("application/json", Schema::of::<errors::Errors>())
        .error_statuses(400, [422]);
    state = auth::key;
    wrap = Log::new();
    // A token is sent on purpose, unlike a cookie, so any site's front end may call.
    wrap = Cors::any_origin();
    openapi = "/openapi.json";
    docs = "/docs";

    /// Register
    #[openapi(tag = "Users")]
    "POST /api/users" => users::register,
    /// Log in
    #[openapi(tag = "Users")]
    "POST /api/users/login" => users::log_in,
    /// Get the current user
    #[openapi(tag = "Users")]
    "GET /api/user" => users::current,
    /// Update the current user
    #[openapi(tag = "Users")]
    "PUT /api/user" => users::update,

    /// Get a profile
    #[openapi(tag = "Profiles")]
    "GET /api/profiles/{username}" => profiles::get,
    /// Follow a user
    #[openapi(tag = "Profiles")]
    "POST /api/profiles/{username}/follow" => profiles::follow,
    /// Unfollow a user
    #[openapi(tag = "Profiles")]
    "DELETE /api/profiles/{username}/follow" => profiles::unfollow,

    /// List articles, the newest first
    #[openapi(tag = "Articles")]
    "GET /api/articles" => lists::articles,
    /// List the articles of followed users
    #[openapi(tag = "Articles")]
    "GET /api/articles/feed" => lists::feed,
    /// List the most used tags
    #[openapi(tag = "Articles")]
    "GET /api/tags" => lists::tags,
    /// Create an article
    #[openapi(tag = "Articles")]
    "POST /api/articles" => articles::create,
    /// Get an article
    #[openapi(tag = "Articles")]
    "GET /api/articles/{slug}" => articles::get,
    /// Update your article
    #[openapi(tag = "Articles")]
    "PUT /api/articles/{slug}" => articles::update,
    /// Delete your article
    #[openapi(tag = "Articles")]
    "DELETE /api/articles/{slug}" => articles::delete,
    /// Favorite an article
    #[openapi(tag = "Articles")]
    "POST /api/articles/{slug}/favorite" => articles::favorite,
    /// Unfavorite an article
    #[openapi(tag = "Articles")]
    "DELETE /api/articles/{slug}/favorite" => articles::unfavorite,

    /// List an article's comments
    #[openapi(tag = "Comments")]
    "GET /api/articles/{slug}/comments" => comments::list,
    /// Comment on an article
    #[openapi(tag = "Comments")]
    "POST /api/articles/{slug}/comments" => comments::create,
    /// Delete your comment
    #[openapi(tag = "Comments")]
    "DELETE /api/articles/{slug}/comments/{id}" => comments::delete,
}
