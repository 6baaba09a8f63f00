//! The comments on an article.

use mint_wasi::sql::SqlError;
use mint_wasi::{Json, NoContent, Path, Sql, Validate};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::auth::{Account, Viewer};
use crate::errors::EditError;
use crate::profiles::{PROFILE, Profile};

#[derive(Deserialize, Validate, JsonSchema)]
pub struct CommentInput<T: Validate> {
    comment: T,
}

#[derive(Serialize, JsonSchema)]
pub struct CommentBody {
    comment: Comment,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "camelCase"))]
pub struct Comment {
    id: i64,
    body: String,
    created_at: String,
    updated_at: String,
    author: Profile,
}

/// The columns of a [`Comment`], which is never edited. `?1` is the user who asks, or NULL.
fn columns() -> String {
    format!(
        "id, body, created_at, created_at AS updated_at,
         (SELECT {PROFILE} FROM users WHERE id = comments.author) AS author"
    )
}

#[derive(Serialize, JsonSchema)]
pub struct Comments {
    comments: Vec<Comment>,
}

pub async fn list(
    viewer: Option<Viewer>,
    sql: Sql,
    Path(slug): Path<String>,
) -> Result<Option<Comments>, SqlError> {
    let article = sql.first::<i64>("SELECT id FROM articles WHERE slug = ?", (slug,)).await?;
    let Some(article) = article else { return Ok(None) };
    let select = format!("SELECT {} FROM comments WHERE article = ?2 ORDER BY id DESC", columns());
    let comments = sql.all(&select, (viewer.map(|viewer| viewer.user), article)).await?;
    Ok(Some(Comments { comments }))
}

#[derive(Deserialize, Validate, JsonSchema)]
pub struct NewComment {
    #[validate(length(min = 1, max = 10_000))]
    body: String,
}

pub async fn create(
    me: Account,
    sql: Sql,
    Path(slug): Path<String>,
    Json(CommentInput { comment }): Json<CommentInput<NewComment>>,
) -> Result<Option<CommentBody>, SqlError> {
    let insert = format!(
        "INSERT INTO comments (author, body, article) SELECT ?1, ?2, id FROM articles WHERE slug = ?3
         RETURNING {}",
        columns()
    );
    let saved = sql.first(&insert, (me.id, comment.body, slug)).await?;
    Ok(saved.map(|comment| CommentBody { comment }))
}

pub async fn delete(
    me: Account,
    sql: Sql,
    Path(slug): Path<String>,
    Path(id): Path<u32>,
) -> Result<NoContent, EditError> {
    let author = "SELECT author FROM comments
                  WHERE id = ? AND article = (SELECT id FROM articles WHERE slug = ?)";
    if sql.first::<i64>(author, (id, slug)).await?.ok_or(EditError::NotFound)? != me.id {
        return Err(EditError::NotTheAuthor);
    }
    sql.execute("DELETE FROM comments WHERE id = ?", (id,)).await?;
    Ok(NoContent)
}
