//! Bodies, in and out.

use alloc::vec::Vec;
use core::mem::take;

use wasi::http::types::{IncomingBody, OutgoingBody};
use wasi::io::streams::{InputStream, OutputStream, StreamError};

use super::reactor::ready;
use crate::error::Error;
use crate::message::{Body, Origin};

const READ_SIZE: u64 = 256 << 10;
/// The most that `blocking-write-and-flush` takes.
const ONE_CALL: usize = 4096;

/// The stream comes first: a child that outlives its parent traps.
struct Inflow {
    stream: InputStream,
    _body: IncomingBody,
    owed: Option<u64>,
    origin: Origin,
    /// What was read before anything asked for it.
    early: Vec<u8>,
}

impl Inflow {
    async fn next(&mut self) -> Result<Option<Vec<u8>>, Error> {
        // With all the declared bytes here, asking the host for the end would tell us nothing.
        while self.owed != Some(0) {
            let early = Some(take(&mut self.early)).filter(|early| !early.is_empty());
            match early.map_or_else(|| self.stream.read(READ_SIZE), Ok) {
                Ok(chunk) if chunk.is_empty() => ready(self.stream.subscribe()).await,
                Ok(chunk) => {
                    self.owed = self.owed.map(|owed| owed.saturating_sub(chunk.len() as u64));
                    return Ok(Some(chunk));
                }
                Err(StreamError::Closed) => break,
                Err(StreamError::LastOperationFailed(_)) => return Err(self.origin.cut_short()),
            }
        }
        Ok(None)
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
    let mut inflow = Inflow { stream, _body: body, owed: length, origin, early: Vec::new() };
    if let Some(length) = length.filter(|length| (1..=at_once).contains(length)) {
        // A failure closes the stream, which the next read finds short.
        inflow.early = inflow.stream.read(READ_SIZE).unwrap_or_default();
        if inflow.early.len() as u64 == length {
            return Body::from(inflow.early).declared(origin, None);
        }
    }
    Body::from_fn(async move || inflow.next().await).declared(origin, length)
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
            let permit = self.stream.check_write().ok()?;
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
