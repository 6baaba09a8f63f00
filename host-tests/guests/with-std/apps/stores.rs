//! `Store`, `Env` and `State`. Keys come in the query, which can hold any text.

use std::collections::BTreeMap;
use std::time::Duration;

use mint_wasi::{Env, Error, Query, Request, State, Store, Validate, h};
use serde::{Deserialize, Serialize};

h! {
    state = async |Query(at): Query<At>| Store::open(at.store.as_deref().unwrap_or("default")).await;

    "GET /value" => async |store: State<Store>, Query(at): Query<At>| store.get_bytes(&at.key).await,
    "PUT /value" => put,
    "DELETE /value" => async |store: State<Store>, Query(at): Query<At>| store.delete(&at.key).await,
    "GET /keys" => async |store: State<Store>, Query(at): Query<At>| store.keys(&at.key).await,
    "POST /count" => count,
    "POST /count/slowly" => count_slowly,
    "POST /count/trap" => async |store: Store| store.update("count", |_| -> u64 { panic!("in an update") }).await,
    "POST /count/refuse" => async |store: Store| store.try_update::<u64>("count", |_| Err("not found".into())).await,

    "GET /settings" => |Env(settings): Env<Settings>| settings,
    "GET /variables" => |Env(all): Env<BTreeMap<String, String>>| all,
}

#[derive(Deserialize)]
struct At {
    store: Option<String>,
    #[serde(default)]
    key: String,
}

#[derive(Deserialize, Serialize, Validate)]
struct Settings {
    #[validate(range(max = 100))]
    page_size: u32,
    motto: Option<String>,
}

async fn put(store: State<Store>, Query(at): Query<At>, mut request: Request) -> Result<(), Error> {
    let (mut body, mut value) = (request.take_body(), Vec::new());
    while let Some(chunk) = body.chunk().await? {
        value.extend(chunk);
    }
    store.set_bytes(&at.key, value).await
}

async fn count(store: Store) -> Result<u64, Error> {
    store.update("count", |count: Option<u64>| count.unwrap_or(0) + 1).await
}

/// Stands still between its read and its write, until the test makes the file /data/go.
async fn count_slowly(store: Store) -> Result<u64, Error> {
    let change = |count: Option<u64>| {
        eprintln!("has read {count:?}");
        while std::fs::metadata("/data/go").is_err() {
            std::thread::sleep(Duration::from_millis(10));
        }
        count.unwrap_or(0) + 1
    };
    store.update("count", change).await
}
