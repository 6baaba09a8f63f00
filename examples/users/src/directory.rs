//! The users, and the ways to look them up.

use mint_wasi::{Path, Query, Validate};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub const USERS: [User; 3] = [
    User { id: 1, name: "Alice", email: "alice@example.com", role: Role::Admin },
    User { id: 2, name: "Bob", email: "bob@example.com", role: Role::Member },
    User { id: 3, name: "Carol", email: "carol@example.com", role: Role::Guest },
];

#[derive(Serialize, JsonSchema)]
pub struct User {
    id: u32,
    name: &'static str,
    pub email: &'static str,
    role: Role,
}

#[derive(Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Admin,
    #[default]
    Member,
    Guest,
}

#[derive(Deserialize, Validate, JsonSchema)]
pub struct Filter {
    /// Only names that hold this text, in any case.
    #[validate(length(max = 50))]
    name: Option<String>,
    /// Only these roles. Repeat it for more than one.
    #[serde(rename = "role")]
    roles: Vec<Role>,
    /// At most this many users; 20 if left out.
    #[validate(range(min = 1, max = 100))]
    limit: Option<usize>,
}

pub fn list_users(Query(filter): Query<Filter>) -> Vec<User> {
    let name = filter.name.unwrap_or_default().to_lowercase();
    USERS
        .into_iter()
        .filter(|user| user.name.to_lowercase().contains(&name))
        .filter(|user| filter.roles.is_empty() || filter.roles.contains(&user.role))
        .take(filter.limit.unwrap_or(20))
        .collect()
}

/// `None` is a 404.
pub fn get_user(Path(id): Path<u32>) -> Option<User> {
    USERS.into_iter().find(|user| user.id == id)
}
