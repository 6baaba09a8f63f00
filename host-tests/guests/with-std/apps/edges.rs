//! Handlers at the edges of what a host takes: sizes, streams, headers and failures.
//!
//! A `gate` is a request's body that the test sends when it wants the handler to go on.

use std::fs::File;
use std::io::{self, Read};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use mint_wasi::{
    Body, Config, Error, FilePart, Form, HttpError, Json, Path, Query, Reply, Request, Response,
    ResponseWriter, Validate, h,
};
use serde::Deserialize;

type Pairs = Vec<(String, String)>;

h! {
    config = Config::new();

    "GET /hello" => || "hello",
    "GET /visits" => visits,
    "GET /whole/{size}" => |Path(size): Path<usize>| pattern(size),
    "GET /one-write/{size}" => one_write,
    "GET /writes/{count}" => writes,
    "/status/{status}" => with_status,
    "GET /declares/{length}" => declares,
    "GET /header/{name}/{size}" => header,
    "GET /headers/{count}" => headers,
    "GET /authority" => |request: Request| (request.authority().map(String::from), request.header("Host").is_some()),
    "GET site.test/site" => || "this site",
    "GET /site" => || "any site",
    "POST /after-body" => after_body,

    "POST /echo" => |body: Body| body,
    "POST /count" => count,
    "POST /collect" => collect,
    "POST /first-chunk" => async |mut body: Body| body.chunk().await.map(|_| "enough"),
    "POST /ignore" => || "ignored",
    "GET /reader/{size}" => |Path(size): Path<u64>| io::repeat(b'r').take(size),
    "GET /endless" => endless,
    "GET /endless-reader" => || Endless(Farewell("the reader")),
    "GET /failing-reader/{size}" => |Path(size): Path<u64>| io::repeat(b'r').take(size).chain(Failing),
    "POST /fail-in-mid-stream" => fail_in_mid_stream,
    "GET /download/{name}" => download,
    "GET /through-libc" => through_libc,
    "GET /aligned" => aligned,

    "GET /panic" => || -> String { panic!("s3cr3t went wrong") },
    "POST /panic" => panic_in_mid_stream,
    "GET /panicking-reader" => || io::repeat(b'r').take(100_000).chain(Panicking),
    "GET /long-error" => || Err::<(), _>("e".repeat(10_000) + " the end"),

    "POST /json" => |Json(value): Json<serde_json::Value>| value.is_array(),
    "POST /numbers" => |Json(numbers): Json<Vec<u32>>| numbers.len(),
    "POST /people" => |Json(people): Json<Vec<Person>>| people.len(),
    "POST /pairs" => |Form(pairs): Form<Pairs>| pairs.len(),
    "POST /tree" => |Form(tree): Form<Tree>| tree.depth(),
    "POST /order" => |Form(order): Form<Order>| order.items.len(),
    "POST /files" => |Form(upload): Form<Upload>| upload.files.iter().map(|file| file.bytes().len()).sum::<usize>(),
    "GET /people/{id}" => |Path(id): Path<u32>, Query(person): Query<Person>| (id, person.name),
}

#[derive(Deserialize, Validate)]
struct Person {
    #[validate(length(min = 2))]
    name: String,
}

#[derive(Deserialize)]
struct Order {
    items: Vec<Option<u32>>,
}

#[derive(Deserialize)]
struct Upload {
    files: Vec<FilePart>,
}

#[derive(Deserialize)]
struct Tree {
    a: Option<Box<Tree>>,
}

impl Tree {
    fn depth(&self) -> usize {
        self.a.as_ref().map_or(0, |inner| 1 + inner.depth())
    }
}

fn visits() -> u32 {
    static VISITS: AtomicU32 = AtomicU32::new(0);
    VISITS.fetch_add(1, Relaxed) + 1
}

/// The period is prime, so a piece that is lost or repeated shows.
fn pattern(size: usize) -> Vec<u8> {
    (0..size).map(|at| (at % 251) as u8).collect()
}

async fn one_write(Path(size): Path<usize>, mut writer: ResponseWriter) -> Result<(), Error> {
    writer.write(pattern(size)).await
}

async fn writes(Path(count): Path<u32>, mut writer: ResponseWriter) -> Result<(), Error> {
    for number in 0..count {
        writer.write(format!("{number},")).await?;
    }
    Ok(())
}

async fn with_status(Path(status): Path<u16>, mut writer: ResponseWriter) -> Result<(), Error> {
    writer.set_status(status);
    for _ in 0..10 {
        writer.write("body").await?;
    }
    Ok(())
}

async fn declares(Path(length): Path<u32>, mut writer: ResponseWriter) -> Result<(), Error> {
    writer.set_header("Content-Length", length);
    writer.write("hello").await?;
    writer.write("world").await
}

fn header(Path(name): Path<String>, Path(size): Path<usize>) -> Reply<&'static str> {
    Reply::ok("ok").header(name, "v".repeat(size)).header("X-Kept", "1")
}

fn headers(Path(count): Path<u32>) -> Response {
    let mut response = Response::new("ok");
    (0..count).for_each(|number| response.headers_mut().append(format!("x-{number}"), "v"));
    response
}

async fn after_body(mut request: Request) -> Result<String, Error> {
    let size = request.take_body().bytes().await?.len();
    Ok(format!("{size} {:?} {:?}", request.header("X-Tag"), request.authority()))
}

async fn count(mut body: Body) -> Result<u64, Error> {
    let mut total = 0;
    while let Some(chunk) = body.chunk().await? {
        total += chunk.len() as u64;
    }
    Ok(total)
}

async fn collect(body: Body) -> Result<usize, Error> {
    eprintln!("collecting");
    let size = body.bytes().await.map(|bytes| bytes.len());
    match &size {
        Ok(size) => eprintln!("collected {size} bytes"),
        Err(error) => eprintln!("not collected: {error}"),
    }
    size
}

/// Says in the log when it is dropped.
struct Farewell(&'static str);

impl Drop for Farewell {
    fn drop(&mut self) {
        eprintln!("{} has stopped", self.0);
    }
}

async fn endless(mut writer: ResponseWriter) -> Result<(), Error> {
    let _farewell = Farewell("the handler");
    let piece = [b'w'; 64 << 10];
    for mebibytes in 1_u64.. {
        for _ in 0..16 {
            writer.write(&piece).await?;
        }
        eprintln!("wrote {mebibytes} MiB");
    }
    Ok(())
}

struct Endless(#[expect(dead_code, reason = "only dropped")] Farewell);

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        io::repeat(b'r').read(buffer)
    }
}

struct Failing;

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("the disk is on fire"))
    }
}

struct Panicking;

impl Read for Panicking {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        panic!("s3cr3t went wrong")
    }
}

async fn fail_in_mid_stream(mut gate: Body, mut writer: ResponseWriter) -> Result<(), Error> {
    writer.write("half").await?;
    gate.chunk().await?;
    Err("the disk is on fire".into())
}

async fn panic_in_mid_stream(mut gate: Body, mut writer: ResponseWriter) -> Result<(), Error> {
    writer.write("half").await?;
    gate.chunk().await?;
    panic!("s3cr3t went wrong")
}

/// libc frees what the host hands it for each of these.
fn through_libc() -> Result<(String, usize, usize), Error> {
    let files = std::fs::read_dir("/files")?.count();
    Ok((std::env::var("GREETING")?, files, std::fs::read("/files/data")?.len()))
}

/// Whether a list keeps its alignment and its items as it grows and shrinks.
fn aligned() -> bool {
    #[repr(align(256))]
    struct Wide(usize);

    let mut list = Vec::new();
    (0..1000).all(|number| {
        list.push(Wide(number));
        list.shrink_to_fit();
        std::hint::black_box(list.as_ptr()).is_aligned()
            && list.iter().map(|wide| wide.0).eq(0..=number)
    })
}

/// A raw handler that streams a file.
async fn download(request: Request, mut writer: ResponseWriter) -> Result<(), Error> {
    let missing = || HttpError::new(404, "not_found");
    // A wildcard is decoded, so it can hold a slash.
    let name = request.path_value("name").filter(|name| !name.contains(['/', '"']));
    let name = name.ok_or_else(missing)?;
    let mut file = File::open(format!("/files/{name}")).map_err(|_| missing())?;
    writer.set_header("Content-Type", "application/octet-stream");
    writer.set_header("Content-Disposition", format_args!("attachment; filename=\"{name}\""));
    writer.set_header("Content-Length", file.metadata()?.len());
    let mut buffer = vec![0; 64 << 10];
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(()),
            size => writer.write(&buffer[..size]).await?,
        }
    }
}
