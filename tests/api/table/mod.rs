//! `h!` and `routes!`.

mod handlers;
mod middleware;
mod mounts;
mod patterns;
