//! Handlers for the places where hosts and HTTP's fine print matter. The test names the service to
//! call in the header `X-Url`.
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::hint::black_box;
use core::time::Duration;

use mint_wasi::{
    Body, Error, Extractor, Handler, Json, Path, Request, Response, ResponseWriter, fetch, h,
    routes, sleep,
};

h! {
    "POST /number" => |Json(number): Json<u64>| number,
    "POST /echo" => |body: Body| body,
    "POST /greet-and-echo" => greet_and_echo,
    "POST /refuse" => |_: Body| Response::new("no").with_status(413),
    "GET /page" => || "hello",
    "HEAD /page" => || (),
    "POST /die/{how}" => die,
    "GET /nap" => nap,
    "GET /wait" => wait,
    "GET /text" => async |Url(url): Url| fetch(url).await?.text().await,
    "GET /json" => async |Url(url): Url| fetch(url).await?.json::<Vec<u32>>().await,
    "GET /patient" => |Url(url): Url| fetch(url).timeout(Duration::from_secs(3600)),
    "GET /stream-in-get" => stream_in_get,
    "/proxy/" => proxy,
    "GET /client" => client,
    mount "/packed" => packed(),
}

struct Url(String);

impl Extractor for Url {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        Ok(Self(request.header("X-Url").ok_or("no X-Url")?.into()))
    }
}

async fn greet_and_echo(mut body: Body, mut writer: ResponseWriter) -> Result<(), Error> {
    writer.write("hello ").await?;
    while let Some(chunk) = body.chunk().await? {
        writer.write(chunk).await?;
    }
    Ok(())
}

/// Starts a reply, and ends the instance once the client has sent something.
async fn die(
    Path(how): Path<String>,
    mut gate: Body,
    mut writer: ResponseWriter,
) -> Result<(), Error> {
    writer.write("half").await?;
    gate.chunk().await?;
    match &*how {
        "large-allocation" => drop(black_box(alloc::vec![1_u8; 1 << 30])),
        "small-allocations" => loop {
            black_box(Box::leak(Box::new(1_u8)));
        },
        "in-a-read" => {
            // What is left is enough for us, and not for the bytes that the host will bring.
            let spare = black_box(Vec::<u8>::with_capacity(2000));
            fill_memory();
            drop(spare);
            while let Some(chunk) = gate.chunk().await? {
                black_box(chunk.leak());
            }
        }
        #[cfg(feature = "std")]
        "panic-with-another-hook" => {
            std::panic::set_hook(Box::new(|_| {}));
            panic!("unheard");
        }
        #[cfg(feature = "std")]
        "abort" => std::process::abort(),
        #[cfg(feature = "std")]
        "exit" => std::process::exit(0),
        // This one survives: the allocation that fails is one that may.
        _ => assert!(black_box(Vec::<u8>::new()).try_reserve(1 << 30).is_err()),
    }
    writer.write("whole").await
}

fn fill_memory() {
    for size in [1 << 20, 1 << 10] {
        let mut block = Vec::<u8>::new();
        while block.try_reserve_exact(size).is_ok() {
            core::mem::forget(black_box(core::mem::take(&mut block)));
        }
    }
}

/// Logs how far it has come when it is dropped.
struct Progress(&'static str);

impl Drop for Progress {
    fn drop(&mut self) {
        #[cfg(feature = "std")]
        std::eprintln!("dropped {}", self.0);
    }
}

async fn nap(mut writer: ResponseWriter) -> Result<(), Error> {
    let mut progress = Progress("where it waited");
    writer.write("asleep").await?;
    sleep(Duration::from_secs(3600)).await;
    progress.0 = "after it had gone on";
    writer.write("awake").await
}

/// Waits for the other service, so that the test says when the wait ends.
async fn wait(Url(url): Url, mut writer: ResponseWriter) -> Result<(), Error> {
    let mut progress = Progress("where it waited");
    let mut answer = fetch(url).await?.take_body();
    writer.write("waiting").await?;
    while let Some(chunk) = answer.chunk().await? {
        progress.0 = "after it had gone on";
        writer.write(chunk).await?;
    }
    Ok(())
}

async fn stream_in_get(Url(url): Url) -> Result<Response, Error> {
    let mut words = ["from ", "a ", "stream"].into_iter();
    let body = Body::from_fn(async move || Ok(words.next().map(Vec::from)));
    fetch(Request::from(url).with_body(body)).await
}

async fn proxy(Url(backend): Url, request: Request) -> Result<Response, Error> {
    let url = format!("{backend}{}", request.path_and_query());
    fetch(request.with_url(url)).await
}

fn client(request: Request) -> (Option<String>, Option<&'static str>) {
    (request.client_address().map(|address| address.to_string()), request.client_scheme())
}

#[cfg(feature = "compression")]
fn packed() -> impl Handler {
    routes! {
        wrap = mint_wasi::middleware::Compress::new();
        "GET /tea" => || "tea ".repeat(1000),
        "POST /echo" => greet_and_echo,
        "POST /gunzip" => |body: Body| body.gunzip(),
        "/proxy/" => proxy,
    }
}

#[cfg(not(feature = "compression"))]
fn packed() -> impl Handler {
    routes! { "/proxy/" => proxy }
}
