//! What an instance gets from its host, and what it keeps from one request to the next.

use std::cell::RefCell;
use std::collections::hash_map::RandomState;
use std::hash::BuildHasher;
use std::io::Write;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::{Duration, Instant, SystemTime};

use mint_wasi::{Body, Env, Error, Handler, Path, Request, routes};
use serde::{Deserialize, Serialize};

pub fn table() -> impl Handler {
    routes! {
        "GET /visits" => visits,
        "GET /panic" => || -> String { panic!("s3cr3t went wrong") },
        "GET /exit" => || -> String { std::process::exit(1) },
        "GET /grow/{bytes}" => |Path(bytes): Path<usize>| std::hint::black_box(vec![1_u8; bytes]).len(),
        "POST /keep" => |body: Body| KEPT.set(Some(body)),
        "POST /hold/{name}" => hold,

        "GET /settings" => |Env(settings): Env<Settings>| settings,
        "GET /variables" => || Vec::from_iter(std::env::vars().map(|(name, _)| name)),
        "GET /now" => || SystemTime::UNIX_EPOCH.elapsed().map(|time| time.as_secs()),
        "GET /nap" => nap,
        "GET /seed" => || RandomState::new().hash_one(0),
        "GET /stdin" => || std::io::read_to_string(std::io::stdin()),
        "GET /print/{text}" => print,
        "GET /client" => |request: Request| (request.client_address(), request.client_scheme()),
    }
}

thread_local! {
    static KEPT: RefCell<Option<Body>> = const { RefCell::new(None) };
}

#[derive(Deserialize, Serialize)]
struct Settings {
    api_key: String,
    page_size: u32,
}

fn visits() -> u32 {
    static VISITS: AtomicU32 = AtomicU32::new(0);
    VISITS.fetch_add(1, Relaxed) + 1
}

/// Holds its instance until the test has sent the body.
async fn hold(Path(name): Path<String>, gate: Body) -> Result<String, Error> {
    eprintln!("{name} holds an instance");
    Ok(format!("{name} {}", String::from_utf8(gate.bytes().await?)?))
}

fn nap() -> u128 {
    let began = Instant::now();
    std::thread::sleep(Duration::from_millis(20));
    began.elapsed().as_millis()
}

/// Leaves its line unfinished.
fn print(Path(text): Path<String>) -> std::io::Result<()> {
    print!("<{text}>");
    std::io::stdout().flush()
}
