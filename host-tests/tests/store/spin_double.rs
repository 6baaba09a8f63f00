//! The feature `spin`, on a host with a double of Spin's store, for machines that have no Spin.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use host_tests::{Host, Server, State, Wasi};
use wasmtime::Result;
use wasmtime::component::{ComponentType, Linker, Lower, Resource, ResourceType};

use crate::app::{self, count, guest, put};

type Values = Arc<Mutex<BTreeMap<String, Vec<u8>>>>;
type Handle = Resource<Bucket>;

struct Bucket;

#[allow(dead_code, reason = "the type must have all the cases that the guest's has")]
#[derive(ComponentType, Lower)]
#[component(variant)]
enum Refusal {
    #[component(name = "no-such-store")]
    NoSuchStore,
    #[component(name = "access-denied")]
    AccessDenied,
    #[component(name = "other")]
    Other(String),
}

#[derive(ComponentType, Lower)]
#[component(record)]
struct Page {
    keys: Vec<String>,
    cursor: Option<String>,
}

fn link(linker: &mut Linker<State>, values: &Values) -> Result<()> {
    let mut store = linker.instance("wasi:keyvalue/store@0.2.0-draft2")?;
    store.resource("bucket", ResourceType::host::<Bucket>(), |_, _| Ok(()))?;
    store.func_wrap("open", |_, (name,): (String,)| {
        Ok((if name == "default" { Ok(Handle::new_own(0)) } else { Err(Refusal::AccessDenied) },))
    })?;

    /// Adds a function that has the values to itself while it runs, and does not fail.
    macro_rules! call {
        ($instance:ident, $name:literal, |$values:ident, $($argument:ident: $type:ty),*| $result:expr) => {
            let all = values.clone();
            $instance.func_wrap($name, move |_, (_, $($argument,)*): (Handle, $($type,)*)| {
                let $values = &mut *all.lock().unwrap();
                Ok((Ok::<_, Refusal>($result),))
            })?;
        };
    }
    call!(store, "[method]bucket.get", |values, key: String| values.get(&key).cloned());
    call!(store, "[method]bucket.exists", |values, key: String| values.contains_key(&key));
    call!(store, "[method]bucket.delete", |values, key: String| drop(values.remove(&key)));
    call!(store, "[method]bucket.set", |values, key: String, value: Vec<u8>| {
        drop(values.insert(key, value))
    });
    call!(store, "[method]bucket.list-keys", |values, cursor: Option<String>| {
        let later = values.keys().filter(|&key| Some(key) > cursor.as_ref());
        let keys: Vec<_> = later.take(10).cloned().collect();
        Page { cursor: keys.last().cloned(), keys }
    });
    let mut atomics = linker.instance("wasi:keyvalue/atomics@0.2.0-draft2")?;
    atomics.resource("bucket", ResourceType::host::<Bucket>(), |_, _| Ok(()))?;
    call!(atomics, "increment", |values, key: String, delta: i64| {
        let value = values.entry(key).or_insert(vec![0; 8]);
        let sum = i64::from_le_bytes(value[..].try_into()?) + delta;
        *value = sum.to_le_bytes().into();
        sum
    });

    // The variables are not asked for here.
    for (instance, function) in [
        ("fermyon:spin/variables@2.0.0", "get"),
        ("wasi:config/store@0.2.0-draft-2024-09-27", "get-all"),
    ] {
        linker
            .instance(instance)?
            .func_new(function, |_, _, _, _| wasmtime::bail!("no variables"))?;
    }
    Ok(())
}

fn serve() -> (Server, Values) {
    let values = Values::default();
    let shared = values.clone();
    let host = Host::new(guest(Wasi::P2).feature("mint-wasi/spin").component());
    (host.link(move |linker| link(linker, &shared)).start(), values)
}

#[test]
fn any_text_is_a_key_and_ordinary_ones_are_stored_as_they_are() {
    let (server, values) = serve();
    app::assert_any_text_is_a_key(server.port());
    put(server.port(), "user/A", "1").ok();
    put(server.port(), "mint:x", "2").ok();
    let expected = [("mint:key:mint:x".into(), b"2".into()), ("user/A".into(), b"1".into())];
    assert_eq!(*values.lock().unwrap(), BTreeMap::from(expected));

    assert_eq!(server.get("/keys?store=other").status, 500);
    server.log().wait_for("add it to the component's `key_value_stores`");
}

#[test]
fn no_update_is_lost_and_the_lease_of_a_dead_writer_is_taken_over() {
    let (server, values) = serve();
    assert_eq!(server.post("/count/trap", "").status, 500);
    assert!(values.lock().unwrap().contains_key("mint:lease:count"));
    assert_eq!(server.get("/keys").ok(), "[]");

    app::assert_each_update_gets_its_own_count(&[server.port()]);
    assert_eq!(count(server.port()), 1001);
    assert_eq!(Vec::from_iter(values.lock().unwrap().keys()), ["count"]);
}
