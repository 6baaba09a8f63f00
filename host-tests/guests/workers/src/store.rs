//! Each call of `Store`, on the store that the path names.

use mint_wasi::{Error, Extractor, Handler, Json, Request, Store, routes};

pub fn table() -> impl Handler {
    routes! {
        "POST /{name}/get" => async |Named(store): Named, Json(key): Json<String>| {
            store.get_bytes(&key).await
        },
        "POST /{name}/set" => async |Named(store): Named, Json((key, value)): Json<(String, Vec<u8>)>| {
            store.set_bytes(&key, value).await
        },
        "POST /{name}/delete" => async |Named(store): Named, Json(key): Json<String>| {
            store.delete(&key).await
        },
        "POST /{name}/keys" => async |Named(store): Named, Json(prefix): Json<String>| {
            store.keys(&prefix).await
        },
        "POST /{name}/count" => async |Named(store): Named, Json(key): Json<String>| {
            store.update(&key, |count: Option<u32>| count.unwrap_or(0) + 1).await
        },
    }
}

struct Named(Store);

impl Extractor for Named {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        Store::open(&request.path_value("name").unwrap_or_default()).await.map(Self)
    }
}
