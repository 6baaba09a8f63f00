use alloc::boxed::Box;
use alloc::format;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::convert::Infallible;
use core::fmt;
use core::future::{pending, poll_fn};
use core::task::{Context, Poll, Waker, ready};

use super::outcome::Outcome;
use super::responder::{BYTES, TEXT};
use super::{Answer, Running};
use crate::config::log;
use crate::error::Error;
use crate::message::{Body, Request, Response};
use crate::wire::{Headers, StatusCode};

/// An argument that writes the response piece by piece.
///
/// The handler runs until its first write, which fixes the status and headers, and goes on as the
/// client takes what it writes. If the client then leaves, the handler is dropped at an `await`: on
/// WASI 0.2 the one where it waits, and on WASI 0.3 perhaps only a later write. An error before the
/// first write is an ordinary error; one after it aborts the stream and is logged.
///
/// ```
/// use mint_wasi::{Error, ResponseWriter};
///
/// async fn numbers(mut writer: ResponseWriter) -> Result<(), Error> {
///     writer.set_header("Content-Type", "text/csv");
///     for number in 0..1000 {
///         writer.write(format!("{number}\n")).await?;
///     }
///     Ok(())
/// }
/// ```
pub struct ResponseWriter(Rc<RefCell<Channel>>);

/// A callback that a `ResponseWriter` leaves in the request. `Finish` calls it to replace the
/// running handler with a future that responds at the first write, and streams the rest.
pub(super) struct Takeover(pub(super) Box<Resume>);
type Resume = dyn FnOnce(&mut Running, Poll<Box<Outcome>>);

/// Between the handler and the body of its response.
#[derive(Default)]
struct Channel {
    status: Option<StatusCode>,
    headers: Headers,
    started: bool,
    /// What is written and not yet taken.
    chunk: Option<Vec<u8>>,
    writing: Option<Waker>,
}

impl ResponseWriter {
    pub(crate) fn open(request: &Request) -> Result<Self, Error> {
        let channel = Rc::<RefCell<Channel>>::default();
        let writer = Self(channel.clone());
        let takeover = Takeover(Box::new(|running, poll| {
            let handler = core::mem::replace(running, Running::later(pending()));
            let rest = match poll {
                Poll::Ready(outcome) => Rest { running: None, ended: Some(outcome), channel },
                Poll::Pending => Rest { running: Some(handler), ended: None, channel },
            };
            *running = Running::later(until_first_write(rest));
        }));
        match request.writer().replace(Some(Box::new(takeover))) {
            Some(_) => Err(Error::internal("a handler can take only one `ResponseWriter`")),
            None => Ok(writer),
        }
    }

    /// Sets the status. After the first write, it is ignored with a warning.
    pub fn set_status(&mut self, status: impl Into<StatusCode>) {
        self.before_first_write("status", |channel| channel.status = Some(status.into()));
    }

    /// [Sets](Headers::set) a header. After the first write, it is ignored with a warning.
    pub fn set_header(&mut self, name: impl AsRef<str>, value: impl fmt::Display) {
        self.before_first_write("header", |channel| channel.headers.set(name, value));
    }

    /// [Adds](Headers::append) a header. After the first write, it is ignored with a warning.
    pub fn append_header(&mut self, name: impl AsRef<str>, value: impl fmt::Display) {
        self.before_first_write("header", |channel| channel.headers.append(name, value));
    }

    /// Sends `bytes` at once, and waits until the host has room for more. Writing nothing sends
    /// just the status and headers.
    pub async fn write(&mut self, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
        self.0.borrow_mut().started = true;
        self.0.borrow_mut().chunk.get_or_insert_default().extend_from_slice(bytes.as_ref());
        poll_fn(|context| {
            let mut channel = self.0.borrow_mut();
            if Rc::strong_count(&self.0) == 1 {
                Poll::Ready(Err(Error::internal(
                    "a `ResponseWriter` was used after its response had ended",
                )))
            } else if channel.chunk.is_some() {
                channel.writing = Some(context.waker().clone());
                Poll::Pending
            } else {
                Poll::Ready(Ok(()))
            }
        })
        .await
    }

    /// Always fails with "not supported", a 501: wasi:http gives no access to the connection.
    pub fn hijack(&mut self) -> Result<Infallible, Error> {
        Err(Error::own(501, "hijack is not supported by wasi:http".into()))
    }

    /// Always fails with "not supported", a 501: wasi:http has no server push.
    pub fn push(&mut self, _target: &str) -> Result<(), Error> {
        Err(Error::own(501, "push is not supported by wasi:http".into()))
    }

    pub(super) fn set_default_header(&mut self, name: &str, value: &str) {
        if self.0.borrow().headers.bytes(name).is_none() {
            self.set_header(name, value);
        }
    }

    fn before_first_write(&mut self, what: &str, change: impl FnOnce(&mut Channel)) {
        if self.0.borrow().started {
            log::warn(&format!("a {what} that was set after the first write is ignored"));
        } else {
            change(&mut self.0.borrow_mut());
        }
    }
}

impl fmt::Debug for ResponseWriter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("ResponseWriter").finish_non_exhaustive()
    }
}

/// What a `ResponseWriter` has left in `request` since the last call.
pub(super) fn takeover(request: &Request) -> Option<Box<Takeover>> {
    request.writer().take()?.downcast().ok()
}

async fn until_first_write(mut rest: Rest) -> Box<Outcome> {
    poll_fn(|context| {
        let poll = rest.poll_handler(context);
        if rest.channel.borrow().started { Poll::Ready(()) } else { poll }
    })
    .await;

    let mut channel = rest.channel.borrow_mut();
    let (status, mut headers) = (channel.status, core::mem::take(&mut channel.headers));
    if let Some(mut outcome) = rest.ended.take_if(|_| !channel.started) {
        headers.overlay(&outcome.headers);
        (outcome.status, outcome.headers) = (outcome.status.or(status), headers);
        return outcome;
    }
    let is_text = channel.chunk.as_ref().is_some_and(|chunk| str::from_utf8(chunk).is_ok());
    drop(channel);
    let response = Response::typed(
        if is_text { TEXT } else { BYTES },
        Body::from_fn(async move || rest.next().await),
    );
    Box::new(Outcome { answer: Answer::Response(response), status, headers })
}

/// The handler, as the stream of what it writes.
struct Rest {
    running: Option<Running>,
    ended: Option<Box<Outcome>>,
    channel: Rc<RefCell<Channel>>,
}

impl Rest {
    fn poll_handler(&mut self, context: &mut Context<'_>) -> Poll<()> {
        if let Some(running) = &mut self.running {
            self.ended = Some(ready!(running.poll(context)));
            self.running = None;
        }
        Poll::Ready(())
    }

    fn take_chunk(&self, context: &Context<'_>) -> Option<Vec<u8>> {
        let chunk = self.channel.borrow_mut().chunk.take()?;
        // The handler is polled again anyway; only a combinator with wakers of its own must be told.
        let writing = self.channel.borrow_mut().writing.take();
        writing.filter(|waker| !waker.will_wake(context.waker())).into_iter().for_each(Waker::wake);
        Some(chunk)
    }

    async fn next(&mut self) -> Result<Option<Vec<u8>>, Error> {
        let written = poll_fn(|context| {
            if let Some(chunk) = self.take_chunk(context) {
                return Poll::Ready(Some(chunk));
            }
            let poll = self.poll_handler(context);
            self.take_chunk(context).map_or(poll.map(|()| None), |chunk| Poll::Ready(Some(chunk)))
        });
        if let Some(chunk) = written.await {
            return Ok(Some(chunk));
        }
        match self.ended.take().map(|outcome| *outcome) {
            None => Ok(None),
            Some(Outcome { answer: Answer::Failed(error) | Answer::Declared(error), .. }) => {
                Err(error)
            }
            // As in Go, what the handler returns follows what it wrote.
            Some(Outcome { answer: Answer::Response(mut response), status, headers })
                if status.unwrap_or(response.status).as_u16() < 400 =>
            {
                if status.is_some() || response.status != 200 || !headers.entries().is_empty() {
                    log::warn(
                        "a status or header that was returned after the first write is ignored",
                    );
                }
                let chunk = response.body.chunk().await?;
                self.ended = Some(Answer::Response(Response::new(response.body)).into());
                Ok(chunk)
            }
            Some(_) => {
                Err(Error::internal("the handler returned another response after its first write"))
            }
        }
    }
}
