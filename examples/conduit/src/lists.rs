//! Pages of articles, and the popular tags.

use mint_wasi::sql::{SqlError, Statement};
use mint_wasi::{Query, Sql, Validate};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::articles::{self, Article};
use crate::auth::{Account, Viewer};

#[derive(Deserialize, Validate, JsonSchema)]
pub struct Page {
    /// How many articles to give. The default is 20.
    #[validate(range(min = 1, max = 1000))]
    limit: Option<u32>,
    /// How many articles to skip.
    offset: Option<u32>,
}

#[derive(Deserialize, JsonSchema)]
pub struct Filter {
    tag: Option<String>,
    /// The username of the author.
    author: Option<String>,
    /// The username of someone whose favorites to list.
    favorited: Option<String>,
}

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Articles {
    articles: Vec<Article>,
    /// How many there are on all pages together.
    articles_count: u64,
}

// Each of these reads the ids of some articles from an index.
const ALL: &str = "SELECT id FROM articles";
const TAGGED: &str = "SELECT article FROM taggings WHERE tag = ?";
const WRITTEN_BY: &str =
    "SELECT id FROM articles WHERE author = (SELECT id FROM users WHERE username = ?)";
const FAVORITED_BY: &str =
    "SELECT article FROM favorites WHERE user = (SELECT id FROM users WHERE username = ?)";
const FOLLOWED_BY: &str =
    "SELECT id FROM articles WHERE author IN (SELECT followed FROM follows WHERE follower = ?)";

pub async fn articles(
    viewer: Option<Viewer>,
    sql: Sql,
    Query(filter): Query<Filter>,
    Query(page): Query<Page>,
) -> Result<Articles, SqlError> {
    let filters =
        [(TAGGED, filter.tag), (WRITTEN_BY, filter.author), (FAVORITED_BY, filter.favorited)];
    let (selects, values): (Vec<_>, Vec<_>) =
        filters.into_iter().filter_map(|(select, value)| Some((select, value?))).unzip();
    let ids = if selects.is_empty() { ALL.into() } else { selects.join(" INTERSECT ") };
    list(&sql, viewer.map(|viewer| viewer.user), &ids, &values, page).await
}

pub async fn feed(me: Account, sql: Sql, Query(page): Query<Page>) -> Result<Articles, SqlError> {
    list(&sql, Some(me.id), FOLLOWED_BY, &[me.id], page).await
}

/// One page of the articles that the statement `ids` selects, when it is given `values`.
async fn list(
    sql: &Sql,
    viewer: Option<i64>,
    ids: &str,
    values: &[impl Serialize],
    page: Page,
) -> Result<Articles, SqlError> {
    // The page is cut from the ids, so only its own articles are read.
    let select = format!(
        "SELECT {} FROM articles WHERE id IN ({ids} ORDER BY 1 DESC LIMIT ? OFFSET ?)
         ORDER BY id DESC",
        articles::columns()
    );
    let mut parameters = vec![json!(viewer)];
    parameters.extend(values.iter().map(|value| json!(value)));
    parameters.extend([json!(page.limit.unwrap_or(20)), json!(page.offset.unwrap_or(0))]);

    let count = match ids {
        ALL => "SELECT articles FROM totals".into(),
        TAGGED => "SELECT ifnull(sum(articles), 0) FROM tags WHERE name = ?".into(),
        _ => format!("SELECT count(*) FROM ({ids})"),
    };
    let rows =
        sql.batch([Statement::new(&select, parameters), Statement::new(&count, values)]).await?;
    Ok(Articles { articles: rows[0].all()?, articles_count: rows[1].one()? })
}

#[derive(Serialize, JsonSchema)]
pub struct Tags {
    tags: Vec<String>,
}

pub async fn tags(sql: Sql) -> Result<Tags, SqlError> {
    let select = "SELECT name FROM tags ORDER BY articles DESC, name LIMIT 100";
    Ok(Tags { tags: sql.all(select, ()).await? })
}
