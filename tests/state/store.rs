//! `Store`, on the test client's back end. host-tests has the others.

use mint_wasi::testing::Client;
use mint_wasi::{Body, Error, HttpError, Path, Store, routes};

use crate::log::Log;

fn client() -> Client {
    Client::new(routes! {
        "POST /hits" => async |store: Store| store.update("hits", |hits: Option<u64>| hits.unwrap_or(0) + 1).await,
        "GET /numbers/{key}" => async |store: Store, Path(key): Path<String>| store.get::<u8>(&key).await,
        "GET /stores/{name}" => async |Path(name): Path<String>| Store::open(&name).await?.get::<u8>("key").await,
        "GET /late" => || Body::from_fn(async || Store::open("default").await?.get_bytes("late").await),
    })
}

fn with_store(test: impl AsyncFnOnce(Store) -> Result<(), Error> + 'static) {
    client().run(async move |store: Store| test(store).await).unwrap();
}

#[test]
fn each_client_has_its_own_store_which_its_clones_share() {
    let (first, second) = (client(), client());
    first.post("/hits").send().assert_json(&1);
    first.clone().env("ANY", 1).post("/hits").send().assert_json(&2);
    second.post("/hits").send().assert_json(&1);
}

#[test]
fn a_test_fills_the_store_first_and_looks_at_it_after() {
    let client = client();
    client.run(async |store: Store| store.set("hits", &41).await).unwrap();
    client.post("/hits").send().assert_json(&42);
    assert_eq!(client.run(async |store: Store| store.get("hits").await).unwrap(), Some(42));
}

#[test]
fn a_stream_sees_the_store_of_its_own_client() {
    let client = client();
    let response = client.get("/late").send();
    client.run(async |store: Store| store.set_bytes("late", "word").await).unwrap();
    assert_eq!(response.chunk().unwrap().unwrap(), b"word");
}

#[test]
fn values_and_bytes_read_back_until_they_are_deleted() {
    with_store(async |store| {
        let value = (2.638344616030823e-256, u128::MAX, None::<u8>, "\0é".to_string());
        store.set("value", &value).await?;
        assert_eq!(store.get("value").await?, Some(value));
        store.set("text", "a").await?;
        assert_eq!(store.get_bytes("text").await?.unwrap(), br#""a""#);

        store.set_bytes("", []).await?;
        let longer = store.update_bytes("", |old| [old.unwrap(), vec![255]].concat()).await?;
        assert_eq!((longer, store.get_bytes("").await?), (vec![255], Some(vec![255])));
        store.delete("").await?;
        store.delete("").await?;
        assert_eq!(store.get_bytes("").await?, None);
        Ok(())
    });
}

#[test]
fn keys_come_in_order_and_in_pages() {
    with_store(async |store| {
        for key in ["b/é", "b/2", "a", "b/10", "b/", "c", "B/1"] {
            store.set(key, &()).await?;
        }
        assert_eq!(store.keys("b/").await?, ["b/", "b/10", "b/2", "b/é"]);
        assert_eq!(store.keys("b/").limit(2).await?, ["b/", "b/10"]);
        assert_eq!(store.keys("b/").after("b/10").limit(1).await?, ["b/2"]);
        assert_eq!(store.keys("").after("b/3").await?, ["b/é", "c"]);
        assert!(store.keys("").limit(0).await?.is_empty());
        Ok(())
    });
}

#[test]
fn a_refused_update_writes_nothing_and_keeps_its_error() {
    with_store(async |store| {
        store.set("seat", "Ada").await?;
        let refuse = |_: Option<String>| Err(HttpError::new(409, "taken").into());
        let error = store.try_update("seat", refuse).await.unwrap_err();
        assert_eq!(error.status().unwrap(), 409);
        assert_eq!(store.get::<String>("seat").await?.unwrap(), "Ada");
        Ok(())
    });
}

#[test]
fn a_value_that_would_not_read_back_is_not_written() {
    with_store(async |store| {
        assert_eq!(store.set("key", &f64::NAN).await.unwrap_err().status().unwrap(), 500);
        assert!(store.update("key", |_| f64::INFINITY).await.is_err());
        assert!(store.keys("").await?.is_empty());
        Ok(())
    });
}

#[test]
fn a_value_of_another_type_is_a_hidden_500_and_is_left_alone() {
    let (client, log) = (client(), Log::capture());
    client.run(async |store: Store| store.set("hits", "invalid").await).unwrap();
    assert!(!client.get("/numbers/hits").send().assert_status(500).text().contains("hits"));
    log.assert_failure(r#"the value of "hits" is not the JSON of a `u8`"#);
    client.post("/hits").send().assert_status(500);
    let kept = client.run(async |store: Store| store.get::<String>("hits").await);
    assert_eq!(kept.unwrap().unwrap(), "invalid");
}

#[test]
fn a_key_is_held_to_its_limit() {
    let (client, log) = (client(), Log::capture());
    let get = |length| client.get(format!("/numbers/{}", "k".repeat(length))).send();
    get(Store::MAX_KEY).assert_status(404);
    get(Store::MAX_KEY + 1).assert_status(500);
    log.assert_failure("a key of 1025 bytes is longer than the limit of 1024");
}

#[test]
fn stores_are_apart_by_name_and_a_bad_name_is_refused() {
    let (client, log) = (client(), Log::capture());
    client.run(async || Store::open("cache-1").await?.set("key", &1).await).unwrap();
    client.get("/stores/cache-1").send().assert_json(&1);
    client.get("/stores/default").send().assert_status(404);
    for name in ["..%2Fx", "Cache", &"a".repeat(65)] {
        client.get(format!("/stores/{name}")).send().assert_status(500);
        log.assert_failure("is not 1 to 64 of a-z");
    }
}
