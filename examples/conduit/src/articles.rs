//! One article: writing it, reading it, and making it a favorite.

use mint_wasi::sql::{JsonText, SqlError, Statement};
use mint_wasi::{Created, Json, NoContent, Path, Sql, Validate};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::auth::{Account, Viewer};
use crate::errors::EditError;
use crate::profiles::{PROFILE, Profile};

#[derive(Deserialize, Validate, JsonSchema)]
pub struct ArticleInput<T: Validate> {
    article: T,
}

#[derive(Serialize, JsonSchema)]
pub struct ArticleBody {
    article: Article,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "camelCase"))]
pub struct Article {
    slug: String,
    title: String,
    description: String,
    /// Lists leave it out.
    #[serde(skip_serializing_if = "Option::is_none")]
    body: Option<String>,
    tag_list: Vec<String>,
    created_at: String,
    updated_at: String,
    /// Whether it is a favorite of the user who asks.
    favorited: bool,
    favorites_count: u64,
    author: Profile,
}

/// The columns of an [`Article`], but for its body. `?1` is the user who asks, or NULL.
pub fn columns() -> String {
    format!(
        "slug, title, description, created_at, updated_at, favorites_count,
         (SELECT json_group_array(tag ORDER BY tag) FROM taggings WHERE article = articles.id)
             AS tag_list,
         EXISTS (SELECT 1 FROM favorites WHERE user = ?1 AND article = articles.id) AS favorited,
         (SELECT {PROFILE} FROM users WHERE id = articles.author) AS author"
    )
}

/// The statement that gives an [`Article`] for which `condition` holds.
fn select(condition: &str, parameters: impl Serialize) -> Statement {
    let select = format!("SELECT {}, body FROM articles WHERE {condition}", columns());
    Statement::new(&select, parameters)
}

/// `None` is a 404.
type Found = Result<Option<ArticleBody>, SqlError>;

/// Runs `statements` as one transaction. The last of them selects the article to answer with.
async fn answer<const N: usize>(sql: &Sql, statements: [Statement; N]) -> Found {
    Ok(sql.batch(statements).await?[N - 1].first()?.map(|article| ArticleBody { article }))
}

pub async fn get(viewer: Option<Viewer>, sql: Sql, Path(slug): Path<String>) -> Found {
    answer(&sql, [select("slug = ?2", (viewer.map(|viewer| viewer.user), slug))]).await
}

#[derive(Deserialize, Validate, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct NewArticle {
    #[validate(length(min = 1, max = 200))]
    title: String,
    #[validate(length(min = 1, max = 1000))]
    description: String,
    #[validate(length(min = 1, max = 100_000))]
    body: String,
    #[serde(default)]
    #[validate(length(max = 20))]
    tag_list: Vec<Tag>,
}

#[derive(Serialize, Deserialize, Validate, JsonSchema)]
struct Tag(#[validate(length(min = 1, max = 50))] String);

pub async fn create(
    me: Account,
    sql: Sql,
    Json(ArticleInput { article }): Json<ArticleInput<NewArticle>>,
) -> Result<Created<ArticleBody>, SqlError> {
    let NewArticle { title, description, body, tag_list } = article;
    let insert = Statement::new(
        "INSERT INTO articles (author, slug_words, title, description, body) VALUES (?, ?, ?, ?, ?)",
        (me.id, slug_words(&title), title, description, body),
    );
    let tag = Statement::new(
        "INSERT INTO taggings SELECT DISTINCT value, last_insert_rowid() FROM json_each(?)",
        (JsonText(tag_list),),
    );
    let rows = sql.batch([insert, tag, select("id = last_insert_rowid()", (me.id,))]).await?;
    let article: Article = rows[2].one()?;
    Ok(Created::at(format!("/api/articles/{}", article.slug), ArticleBody { article }))
}

/// What is left out stays as it is. A new title makes a new slug.
#[derive(Deserialize, Validate, JsonSchema)]
pub struct ArticleChanges {
    #[validate(length(min = 1, max = 200))]
    title: Option<String>,
    #[validate(length(min = 1, max = 1000))]
    description: Option<String>,
    #[validate(length(min = 1, max = 100_000))]
    body: Option<String>,
}

pub async fn update(
    me: Account,
    sql: Sql,
    Path(slug): Path<String>,
    Json(ArticleInput { article }): Json<ArticleInput<ArticleChanges>>,
) -> Result<ArticleBody, EditError> {
    let id = own_article(&sql, &me, &slug).await?;
    let ArticleChanges { title, description, body } = article;
    let update = Statement::new(
        "UPDATE articles SET slug_words = ifnull(?, slug_words), title = ifnull(?, title),
             description = ifnull(?, description), body = ifnull(?, body),
             updated_at = strftime('%Y-%m-%dT%H:%M:%fZ')
         WHERE id = ?",
        (title.as_deref().map(slug_words), title, description, body, id),
    );
    answer(&sql, [update, select("id = ?2", (me.id, id))]).await?.ok_or(EditError::NotFound)
}

pub async fn delete(
    me: Account,
    sql: Sql,
    Path(slug): Path<String>,
) -> Result<NoContent, EditError> {
    let id = own_article(&sql, &me, &slug).await?;
    sql.execute("DELETE FROM articles WHERE id = ?", (id,)).await?;
    Ok(NoContent)
}

pub async fn favorite(me: Account, sql: Sql, Path(slug): Path<String>) -> Found {
    let insert = "INSERT OR IGNORE INTO favorites SELECT ?, id FROM articles WHERE slug = ?";
    answer(&sql, [Statement::new(insert, (me.id, &slug)), select("slug = ?2", (me.id, &slug))])
        .await
}

pub async fn unfavorite(me: Account, sql: Sql, Path(slug): Path<String>) -> Found {
    let delete = "DELETE FROM favorites
                  WHERE user = ? AND article = (SELECT id FROM articles WHERE slug = ?)";
    answer(&sql, [Statement::new(delete, (me.id, &slug)), select("slug = ?2", (me.id, &slug))])
        .await
}

/// The id of the article, if `me` wrote it. No id is used twice and no author changes, so the
/// answer still holds in a later transaction.
async fn own_article(sql: &Sql, me: &Account, slug: &str) -> Result<i64, EditError> {
    match sql.first::<(i64, i64)>("SELECT id, author FROM articles WHERE slug = ?", (slug,)).await?
    {
        Some((id, author)) if author == me.id => Ok(id),
        Some(_) => Err(EditError::NotTheAuthor),
        None => Err(EditError::NotFound),
    }
}

/// "How to train your dragon?" gives `how-to-train-your-dragon`.
fn slug_words(title: &str) -> String {
    let words = title.split(|character: char| !character.is_alphanumeric());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-").to_lowercase()
}
