//! Users as others see them, and following them.

use mint_wasi::sql::{SqlError, Statement};
use mint_wasi::{Path, Sql};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::auth::{Account, Viewer};

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Profile {
    username: String,
    bio: String,
    image: String,
    /// Whether the user who asks follows this one.
    following: bool,
}

/// A row of `users` as the JSON of a [`Profile`]. `?1` is the user who asks, or NULL.
pub const PROFILE: &str =
    "json_object('username', username, 'bio', bio, 'image', image, 'following',
    json(iif(EXISTS (SELECT 1 FROM follows WHERE follower = ?1 AND followed = users.id),
             'true', 'false')))";

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct ProfileBody {
    profile: Profile,
}

/// `None` is a 404.
type Found = Result<Option<ProfileBody>, SqlError>;

fn select(viewer: Option<i64>, username: &str) -> Statement {
    let select = format!("SELECT {PROFILE} AS profile FROM users WHERE username = ?2");
    Statement::new(&select, (viewer, username))
}

pub async fn get(viewer: Option<Viewer>, sql: Sql, Path(username): Path<String>) -> Found {
    sql.batch([select(viewer.map(|viewer| viewer.user), &username)]).await?[0].first()
}

pub async fn follow(me: Account, sql: Sql, Path(username): Path<String>) -> Found {
    let insert = "INSERT OR IGNORE INTO follows SELECT ?, id FROM users WHERE username = ?";
    let insert = Statement::new(insert, (me.id, &username));
    sql.batch([insert, select(Some(me.id), &username)]).await?[1].first()
}

pub async fn unfollow(me: Account, sql: Sql, Path(username): Path<String>) -> Found {
    let delete = "DELETE FROM follows
                  WHERE follower = ? AND followed = (SELECT id FROM users WHERE username = ?)";
    let delete = Statement::new(delete, (me.id, &username));
    sql.batch([delete, select(Some(me.id), &username)]).await?[1].first()
}
