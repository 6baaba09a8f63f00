//! Bodies, in and out.

use alloc::vec::Vec;
use core::cell::Cell;
use core::hint::black_box;
use core::mem::take;

use wasi::http::types::{IncomingBody, OutgoingBody};
use wasi::io::streams::{InputStream, OutputStream, StreamError};

use super::reactor::ready;
use crate::error::Error;
use crate::message::{Body, Origin};

const READ_SIZE: u64 = 256 << 10;
/// The host holds a copy of each write, so larger ones cost more memory. Smaller ones cost more CPU.
const WRITE_SIZE: u64 = 160 << 10;
/// The most that `blocking-write-and-flush` takes.
const ONE_CALL: usize = 4096;

// The reply that is being streamed, kept where `abort_reply` finds it while the app's code runs.
crate::host::local! {
    pub(super) static REPLY: Cell<Option<Outflow>> = Cell::new(None);
}

/// Aborts the reply that is being streamed, if there is one, so that the client can tell.
pub(super) fn abort_reply() {
    drop(REPLY.with(Cell::take));
}

/// Runs out of memory now, if the host's next list might do so. The host allocates that list in our
/// memory, and in the middle of its call we could not call it to abort the reply.
pub(super) fn ensure_room() {
    let reply = REPLY.with(Cell::take);
    let is_streaming = reply.is_some();
    REPLY.with(|slot| slot.set(reply));
    if is_streaming {
        black_box(Vec::<u8>::with_capacity(READ_SIZE as usize));
    }
}

/// The stream comes first: a child that outlives its parent traps.
struct Inflow {
    stream: InputStream,
    _body: IncomingBody,
    owed: Option<u64>,
    origin: Origin,
    /// What has been read and not yet handed on.
    held: Vec<u8>,
}

impl Inflow {
    /// The last of the declared bytes are held back until the stream ends. A message that is also
    /// chunked can go on past its `Content-Length`, and its start must not pass for all of it.
    async fn next(&mut self) -> Result<Option<Vec<u8>>, Error> {
        while self.held.is_empty() || self.owed == Some(self.held.len() as u64) {
            ensure_room();
            match self.stream.read(READ_SIZE) {
                Ok(chunk) if chunk.is_empty() => ready(self.stream.subscribe()).await,
                Ok(chunk) => self.hold(chunk),
                Err(StreamError::Closed) => break,
                Err(StreamError::LastOperationFailed(_)) => return Err(self.origin.cut_short()),
            }
        }
        self.owed = self.owed.map(|owed| owed.saturating_sub(self.held.len() as u64));
        Ok(Some(take(&mut self.held)).filter(|chunk| !chunk.is_empty()))
    }

    fn hold(&mut self, chunk: Vec<u8>) {
        if self.held.is_empty() { self.held = chunk } else { self.held.extend_from_slice(&chunk) }
    }

    /// Reads what is here already, and says whether that is the whole body of `length` bytes.
    fn read_at_once(&mut self, length: u64) -> bool {
        // A failure closes the stream, which the next read finds short.
        self.held = self.stream.read(READ_SIZE).unwrap_or_default();
        if self.held.len() as u64 != length {
            return false;
        }
        self.stream.read(1).map(|more| self.hold(more)).is_err()
    }
}

pub(super) fn incoming(
    body: Result<IncomingBody, ()>,
    origin: Origin,
    length: Option<u64>,
    at_once: u64,
) -> Body {
    let Ok((stream, body)) = body.and_then(|body| Ok((body.stream()?, body))) else {
        return Body::broken("the host would not open the body");
    };
    let mut inflow = Inflow { stream, _body: body, owed: length, origin, held: Vec::new() };
    if length.is_some_and(|length| (1..=at_once).contains(&length) && inflow.read_at_once(length)) {
        return Body::from(inflow.held).declared(origin, None);
    }
    Body::around_stream(async move || inflow.next().await).declared(origin, length)
}

/// An outgoing body. Dropped unfinished, it is aborted, and the other side can tell.
pub(super) struct Outflow {
    stream: OutputStream,
    body: OutgoingBody,
}

impl Outflow {
    pub(super) fn new(body: OutgoingBody) -> Option<Self> {
        Some(Self { stream: body.write().ok()?, body })
    }

    /// Writes what the host has room for, and gives the rest; or `None` if the other side has
    /// stopped reading, which is no error of ours.
    #[inline(never)]
    pub(super) fn write_some<'a>(&self, mut bytes: &'a [u8]) -> Option<&'a [u8]> {
        while !bytes.is_empty() {
            let permit = self.stream.check_write().ok()?.min(WRITE_SIZE);
            let (piece, rest) = bytes.split_at_checked(permit.min(bytes.len() as u64) as usize)?;
            if piece.is_empty() {
                break;
            }
            self.stream.write(piece).ok()?;
            bytes = rest;
        }
        Some(bytes)
    }

    /// Writes one chunk of a stream, and has the host send it now. Gives `false` if the other side
    /// has stopped reading.
    pub(super) async fn write_now(&self, mut chunk: &[u8]) -> bool {
        loop {
            match self.write_some(chunk) {
                Some([]) => return self.stream.flush().is_ok(),
                Some(rest) => chunk = rest,
                None => return false,
            }
            ready(self.stream.subscribe()).await;
        }
    }

    /// As [`write_now`](Self::write_now), for when nothing else runs meanwhile.
    pub(super) fn write_blocking(&self, mut chunk: &[u8]) -> bool {
        loop {
            match self.write_some(chunk) {
                Some([]) => return self.stream.flush().is_ok(),
                Some(rest) => chunk = rest,
                None => return false,
            }
            self.stream.subscribe().block();
        }
    }

    /// Whether the other side is still reading.
    pub(super) fn is_open(&self) -> bool {
        self.stream.check_write().is_ok()
    }

    /// Writes all that is left and ends the body. This blocks, so it is for when nothing else is
    /// left to do.
    #[inline(never)]
    pub(super) fn send_whole(self, mut bytes: &[u8]) {
        while bytes.len() > ONE_CALL {
            let Some(rest) = self.write_some(bytes) else { return };
            bytes = rest;
            if bytes.len() > ONE_CALL && self.stream.blocking_write_and_flush(&[]).is_err() {
                return;
            }
        }
        // A stream that is closed already, as for HEAD, has had all that it wants.
        if self.stream.blocking_write_and_flush(bytes).is_ok() || bytes.is_empty() {
            self.finish();
        }
    }

    pub(super) fn finish(self) {
        drop(self.stream);
        // This fails only on a length that differs from the declared one, as for HEAD. That
        // error owns no memory, and the code to drop any other is large.
        core::mem::forget(OutgoingBody::finish(self.body, None));
    }
}
