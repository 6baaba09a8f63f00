//! Counters in a `Store`.

use mint_wasi::{Error, Path, Store, h};

h! {
    "POST /fill/{from}/{to}" => fill,
    "GET /counts/{key}" => async |store: Store, Path(key): Path<String>| store.get::<u64>(&key).await,
    "POST /counts/{key}" => async |store: Store, Path(key): Path<String>| {
        store.update(&key, |count: Option<u64>| count.unwrap_or(0) + 1).await
    },
}

async fn fill(store: Store, Path((from, to)): Path<(u64, u64)>) -> Result<u64, Error> {
    for number in from..to {
        store.set(&number.to_string(), &number).await?;
    }
    Ok(to)
}
