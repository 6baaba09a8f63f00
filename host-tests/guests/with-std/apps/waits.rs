//! Handlers that wait: for time, for their client, for each other, and for nothing.
//!
//! A `gate` is a request's body that the test sends when it wants the handler to go on.

use std::cell::RefCell;
use std::future::{pending, poll_fn};
use std::pin::pin;
use std::task::Poll;
use std::time::{Duration, Instant};

use futures_channel::{mpsc, oneshot};
use futures_util::future::{join, join_all, select};
use futures_util::stream::{FuturesUnordered, StreamExt};
use mint_wasi::{
    Body, Error, Handler, HttpError, Json, Path, Query, Request, Response, ResponseWriter,
    Validate, h, sleep,
};
use serde::{Deserialize, Serialize};

h! {
    wrap = identify;

    "GET /quick" => || "quick",
    "GET /panic" => || -> String { panic!("s3cr3t went wrong") },
    "GET /sleep/{millis}" => sleep_for,
    "GET /forever" => forever,
    "GET /order" => order,
    "GET /race" => race,
    "GET /spin" => spin,
    "POST /sleep-or-read" => sleep_or_read,

    "GET /stuck" => async || pending::<()>().await,
    "GET /stuck-later" => stuck_later,
    "GET /stuck-in-stream" => stuck_in_stream,
    "GET /stuck-on-itself" => stuck_on_itself,
    "GET /channel" => channel,

    "POST /value/{id}" => value,
    "POST /writer/{id}" => writer,
    "POST /error/{id}" => error,
    "POST /people" => |Json(person): Json<Person>| person,
    "GET /people" => |Query(person): Query<Person>| person,
    "GET /writes" => writes,

    "GET /next" => next,
    "GET /next-or-sleep/{millis}" => next_or_sleep,
    "GET /subscribe" => subscribe,
    "POST /publish" => publish,
    "POST /close" => || SUBSCRIBERS.take().len(),
}

#[derive(Serialize, Deserialize, Validate)]
struct Person {
    #[validate(length(min = 2))]
    name: String,
}

struct User(String);

async fn identify(mut request: Request, next: impl Handler) -> Response {
    if let Some(name) = request.header("X-User").map(String::from) {
        request.insert(User(name));
    }
    next.handle(request).await
}

fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

async fn sleep_for(Path(count): Path<u64>) -> u128 {
    let began = Instant::now();
    sleep(millis(count)).await;
    began.elapsed().as_millis()
}

async fn forever() {
    eprintln!("sleeping");
    sleep(Duration::MAX).await;
}

/// Each step waits for the one before it, so this ends only if the sleeps run side by side.
async fn order() -> Vec<&'static str> {
    let ended = RefCell::new(Vec::new());
    let (done, is_done) = oneshot::channel();
    let long = async {
        select(pin!(sleep(Duration::MAX)), is_done).await;
        ended.borrow_mut().push("long");
    };
    let short = async {
        // This many get a waker each.
        join_all((0..50).map(|count| sleep(millis(count % 5)))).await;
        ended.borrow_mut().push("short");
        done.send(())
    };
    let _ = join(long, short).await;
    ended.into_inner()
}

async fn race() -> Option<&'static str> {
    let runner = async |(name, time)| {
        sleep(time).await;
        name
    };
    let runners = [("never", Duration::MAX), ("soon", millis(1))];
    FuturesUnordered::from_iter(runners.map(runner)).next().await
}

/// One future is always ready to go on, and never ends.
async fn spin() -> &'static str {
    let spinning = poll_fn(|context| {
        context.waker().wake_by_ref();
        Poll::<()>::Pending
    });
    select(spinning, pin!(sleep(millis(5)))).await;
    "slept"
}

/// Gives up a read that is under way, then reads again.
async fn sleep_or_read(mut gate: Body, mut writer: ResponseWriter) -> Result<(), Error> {
    select(pin!(gate.chunk()), pin!(sleep(millis(1)))).await;
    writer.write("slept ").await?;
    writer.write(gate.bytes().await?).await
}

async fn stuck_later() {
    sleep(millis(1)).await;
    pending().await
}

async fn stuck_in_stream(mut writer: ResponseWriter) -> Result<(), Error> {
    writer.write("half").await?;
    pending().await
}

async fn stuck_on_itself() -> bool {
    let (_sender, receiver) = oneshot::channel::<()>();
    receiver.await.is_ok()
}

async fn channel() -> u32 {
    let (sender, receiver) = oneshot::channel();
    join(receiver, async { sender.send(7) }).await.0.unwrap_or(0)
}

async fn value(Path(id): Path<String>, gate: Body, request: Request) -> Result<String, Error> {
    eprintln!("{id} waits");
    let sent = String::from_utf8(gate.bytes().await?)?;
    let user = request.get::<User>().map_or("nobody", |user| &user.0);
    let again = request.path_value("id").unwrap_or_default();
    Ok(format!("{id} {again} {} {user} {sent}", request.query()))
}

async fn writer(
    Path(id): Path<String>,
    mut gate: Body,
    mut writer: ResponseWriter,
) -> Result<(), Error> {
    writer.set_header("X-Id", &id);
    eprintln!("{id} waits");
    while let Some(chunk) = gate.chunk().await? {
        writer.write([id.as_bytes(), &chunk].concat()).await?;
    }
    Ok(())
}

async fn error(Path(id): Path<String>, gate: Body) -> Result<(), Error> {
    let error = HttpError::new(409, "conflict").message(format!("{id} is taken"));
    eprintln!("{id} waits");
    gate.bytes().await?;
    Err(error.into())
}

async fn writes(mut writer: ResponseWriter) -> Result<(), Error> {
    writer.write("a").await?;
    sleep(Duration::ZERO).await;
    writer.write("b").await
}

thread_local! {
    static SUBSCRIBERS: RefCell<Vec<mpsc::UnboundedSender<Vec<u8>>>> = RefCell::default();
}

fn subscription() -> mpsc::UnboundedReceiver<Vec<u8>> {
    let (sender, receiver) = mpsc::unbounded();
    SUBSCRIBERS.with_borrow_mut(|all| all.push(sender));
    eprintln!("subscribed");
    receiver
}

async fn next() -> Option<Vec<u8>> {
    subscription().next().await
}

async fn next_or_sleep(Path(count): Path<u64>) -> &'static str {
    match select(subscription().next(), pin!(sleep(millis(count)))).await {
        futures_util::future::Either::Left(_) => "woken",
        futures_util::future::Either::Right(_) => "slept",
    }
}

async fn subscribe(mut writer: ResponseWriter) -> Result<(), Error> {
    let mut messages = subscription();
    writer.write("").await?;
    while let Some(message) = messages.next().await {
        writer.write(message).await?;
    }
    Ok(())
}

/// Gives the number of subscribers that are still there.
async fn publish(body: Body) -> Result<usize, Error> {
    let message = body.bytes().await?;
    SUBSCRIBERS.with_borrow_mut(|all| {
        all.retain(|sender| sender.unbounded_send(message.clone()).is_ok());
        Ok(all.len())
    })
}
