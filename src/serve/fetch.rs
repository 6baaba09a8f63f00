use alloc::boxed::Box;
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;
use core::future::poll_fn;
use core::mem;
use core::pin::{Pin, pin};
use core::task::{Context, Poll};
use core::time::Duration;

use crate::config::scope;
use crate::error::Error;
use crate::host::{self, Call};
use crate::message::{Body, Origin, Pending, Request, Response, sendable};
use crate::wire::percent;

/// Without a timeout of its own, a fetch fails once nothing has moved for this long.
const PATIENCE: Duration = Duration::from_secs(30);

/// An upload goes to the host in pieces of this size at most, so that a slow one is seen to move.
const PIECE: usize = 256 << 10;

/// How many turns a host gets to say that a request has no body. On WASI 0.3 wasmtime needs one for
/// the stream and one for its trailers.
const TURNS_TO_END: u32 = 8;

/// Sends a request, or a `GET` of a URL, to another service.
///
/// The response comes as soon as its headers do, whatever its status; redirects are not followed.
/// Bodies stream both ways, and fetches that are awaited together overlap. A failure that reaches
/// the error pipeline is a 502, or a 504 for a timeout, and the address is only logged.
/// A server that ends its response before it has read the request may see the rest cut off.
///
/// ```
/// use core::time::Duration;
/// use mint_wasi::{Error, Request, Response, fetch};
///
/// async fn price() -> Result<f64, Error> {
///     fetch("https://prices.example/today").timeout(Duration::from_secs(2)).await?.json().await
/// }
///
/// async fn proxy(request: Request) -> Result<Response, Error> {
///     let url = format!("https://backend.example{}", request.path_and_query());
///     fetch(request.with_url(url)).await
/// }
/// ```
pub fn fetch(request: impl Into<Request>) -> Fetch {
    Fetch { request: Some(request.into()), timeout: None, max_body_size: None, running: None }
}

/// A request that is sent when it is awaited. See [`fetch`].
#[must_use = "nothing is sent until this is awaited"]
pub struct Fetch {
    request: Option<Request>,
    timeout: Option<Duration>,
    max_body_size: Option<usize>,
    running: Option<Pending<'static, Result<Response, Error>>>,
}

impl Fetch {
    /// The time for the whole exchange, up to the last byte of the response's body. Without one,
    /// the fetch fails only once nothing has moved for 30 seconds.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// The cap when the response's body is collected, in place of
    /// [the configured one](crate::Config::max_body_size); 0 is no limit. Streaming it has no cap.
    pub fn max_body_size(mut self, bytes: usize) -> Self {
        self.max_body_size = Some(bytes);
        self
    }
}

impl Future for Fetch {
    type Output = Result<Response, Error>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        if let Some(request) = self.request.take() {
            self.running = Some(Box::pin(exchange(request, self.timeout, self.max_body_size)));
        }
        self.running.as_mut().map_or(Poll::Pending, |running| running.as_mut().poll(context))
    }
}

impl core::fmt::Debug for Fetch {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter
            .debug_struct("Fetch")
            .field("request", &self.request)
            .field("timeout", &self.timeout)
            .finish_non_exhaustive()
    }
}

async fn exchange(
    request: Request,
    timeout: Option<Duration>,
    limit: Option<usize>,
) -> Result<Response, Error> {
    let (mut request, body, address) = prepare(request)?;
    let timer = timeout.map(|timeout| Box::pin(host::timer(timeout)) as Pending<'static, ()>);
    let (is_deadline, moved) = (timeout.is_some(), Rc::new(Cell::new(false)));
    let mut flight = Flight { upload: None, timer, is_deadline, moved: moved.clone(), address };

    let body = flight.wait(frame(&mut request, body, &moved)).await?;
    let sends = body.size() != Some(0);
    let is_one_piece = body.whole().is_some_and(|bytes| bytes.len() <= PIECE);
    let body = if is_one_piece { body } else { noting_progress(body, moved) };
    let Call { upload, response } =
        host::send(&request, body).map_err(|error| error.noting(flight.address.clone()))?;
    flight.upload = Some(upload);

    let mut response = flight.wait(response).await?;
    // A server that has accepted the request may still be reading it.
    let finishes_upload = sends && response.status.is_success();
    let mut body = response.take_body();
    if body.whole().is_none() {
        let size = body.size();
        // A proxy's client would take the head for the whole reply, so a 0 must be seen to be true.
        if size == Some(0) {
            flight.wait(body.chunk()).await?;
        }
        body = Body::from_fn(async move || flight.next_chunk(&mut body, finishes_upload).await)
            .declared(Origin::Upstream, size);
    } else if finishes_upload {
        flight.finish_upload().await?;
    }
    (body.origin, body.limit) = (Origin::Upstream, limit);
    response.body = body;
    // Whoever asks for a coding may mean to pass it on, as a proxy does.
    #[cfg(feature = "compression")]
    if request.header("accept-encoding").is_none()
        && !crate::decode::coding::forbids_transform(&response.headers)
    {
        return Ok(response.unpacked());
    }
    Ok(response)
}

/// The request as a host takes it, its body, and its address for the log.
fn prepare(mut request: Request) -> Result<(Request, Body, String), Error> {
    let (Some(scheme @ ("http" | "https")), Some(authority)) =
        (request.scheme(), request.authority())
    else {
        return Err(Error::own(502, "fetch: the URL must start with http:// or https://".into()));
    };
    if authority.contains('@') {
        return Err(Error::own(
            502,
            "fetch: the URL holds a user name; send an Authorization header instead".into(),
        ));
    }
    if !authority.is_ascii() {
        return Err(Error::own(
            502,
            "fetch: the URL's host is not ASCII; write it in Punycode (xn--)".into(),
        ));
    }
    let address = format!("{} {scheme}://{authority}{}", request.method(), request.full_path());
    // As in a browser, a backtick is escaped in the path and not in the query.
    let (path, query) = request.target().split_at(request.full_path().len());
    let (path, query) = (percent::encode(path, r#""<>\`"#), percent::encode(query, percent::URL));
    let url = format!("{scheme}://{authority}{path}{query}");
    let body = request.take_body();
    let headers = request.headers_mut();
    // A proxy passes these on without meaning to.
    sendable::drop_forbidden(headers);
    scope::pass_trace_on(headers);
    sendable::check(headers)?;
    Ok((request.with_url(url), body, address))
}

/// Gives the body to send, and sets the `Content-Length` that makes the host send just that.
///
/// Hosts hide `Transfer-Encoding`, so a client's request with no length may have a chunked body or
/// none. Only reading it tells which.
async fn frame(request: &mut Request, body: Body, moved: &Rc<Cell<bool>>) -> Result<Body, Error> {
    let mut body = sendable::settle_length(request.headers_mut(), body);
    let is_read = matches!(request.method(), "GET" | "HEAD");
    if body.size().is_none() && body.origin == Origin::Client {
        // The client of an upload may be waiting for the response before it sends anything.
        let may_be_late = matches!(request.method(), "POST" | "PUT" | "PATCH");
        let mut turns = 0;
        poll_fn(|context| {
            let poll = body.poll_ready(context);
            if poll.is_ready() || !may_be_late {
                return poll;
            }
            turns += 1;
            if turns > TURNS_TO_END {
                return Poll::Ready(());
            }
            context.waker().wake_by_ref();
            Poll::Pending
        })
        .await;
    }
    // wasmtime drops the body of a GET or a HEAD that has no length. And the head alone would be a
    // whole request if the length is 0, so that must be seen to be true first.
    if body.whole().is_none() && body.size().map_or(is_read, |size| size == 0) {
        body = noting_progress(body, moved.clone()).bytes().await?.into();
    }
    let length = body.size().filter(|&size| size > 0 || !is_read);
    sendable::set_length(request.headers_mut(), length);
    Ok(body)
}

fn noting_progress(mut body: Body, moved: Rc<Cell<bool>>) -> Body {
    let (origin, size, limit) = (body.origin, body.size(), body.limit);
    let (mut chunk, mut sent) = (Vec::new(), 0);
    let next = async move || {
        if sent >= chunk.len() {
            (chunk, sent) = (body.chunk().await?.unwrap_or_default(), 0);
        }
        moved.set(true);
        if chunk.len() <= PIECE {
            return Ok(Some(mem::take(&mut chunk)).filter(|piece| !piece.is_empty()));
        }
        let piece = chunk.get(sent..).and_then(|rest| rest.chunks(PIECE).next());
        sent += PIECE;
        Ok(piece.map(Vec::from))
    };
    let mut noted = Body::from_fn(next).declared(origin, size);
    noted.limit = limit;
    noted
}

/// Lets the host deliver what has happened.
async fn pause() -> Result<(), Error> {
    let mut paused = false;
    poll_fn(|context| {
        if mem::replace(&mut paused, true) {
            return Poll::Ready(Ok(()));
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await
}

/// What goes on in the background of every wait for the response.
struct Flight {
    upload: Option<Pending<'static, Result<(), Error>>>,
    timer: Option<Pending<'static, ()>>,
    /// Otherwise the timer starts again whenever something moves.
    is_deadline: bool,
    moved: Rc<Cell<bool>>,
    address: String,
}

impl Flight {
    async fn wait<T>(
        &mut self,
        future: impl Future<Output = Result<T, Error>>,
    ) -> Result<T, Error> {
        let mut future = pin!(future);
        self.moved.set(true);
        poll_fn(|context| {
            if let Some(Poll::Ready(sent)) =
                self.upload.as_mut().map(|upload| upload.as_mut().poll(context))
            {
                self.upload = None;
                sent?;
            }
            let poll = match future.as_mut().poll(context) {
                Poll::Pending => self.poll_timer(context).map(Err),
                ready => ready,
            };
            poll.map_err(|error| {
                if error.status().is_some_and(|status| status.as_u16() >= 502) {
                    error.noting(self.address.clone())
                } else {
                    error
                }
            })
        })
        .await
    }

    fn poll_timer(&mut self, context: &mut Context<'_>) -> Poll<Error> {
        if self.moved.take() && !self.is_deadline {
            self.timer = Some(Box::pin(host::timer(PATIENCE)));
        }
        if self.timer.as_mut().is_some_and(|timer| timer.as_mut().poll(context).is_pending()) {
            return Poll::Pending;
        }
        self.timer = None;
        Poll::Ready(Error::own(504, "fetch: timed out".into()))
    }

    async fn next_chunk(
        &mut self,
        body: &mut Body,
        finishes_upload: bool,
    ) -> Result<Option<Vec<u8>>, Error> {
        // A body that always has more at hand never waits, and only a wait looks at the timer.
        if self.is_deadline && body.size() != Some(0) {
            self.wait(pause()).await?;
        }
        let chunk = self.wait(body.chunk()).await?;
        if chunk.is_none() && finishes_upload {
            self.finish_upload().await?;
        }
        Ok(chunk)
    }

    async fn finish_upload(&mut self) -> Result<(), Error> {
        match self.upload.take() {
            Some(upload) => self.wait(upload).await,
            None => Ok(()),
        }
    }
}
