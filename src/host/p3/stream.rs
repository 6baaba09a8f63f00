//! Bodies, in and out.

use alloc::vec::Vec;
use core::future::poll_fn;
use core::mem::{replace, take};
use core::pin::pin;
use core::task::Poll;

use wasip3::http::types::ErrorCode;
use wasip3::wit_bindgen::{FutureReader, FutureWriter, StreamReader, StreamResult, StreamWriter};
use wasip3::{wit_future, wit_stream};

use super::ending::{Ending, EndingWriter};
use crate::error::Error;
use crate::message::{Body, Origin};

const READ_SIZE: u64 = 256 << 10;
/// The first read of a body whose length is not declared.
const FIRST_READ: u64 = 8 << 10;

type Receipt = Result<(), ErrorCode>;

struct Inflow {
    stream: StreamReader<u8>,
    /// Says whether the stream ended or failed. It is taken at the end, after which a read traps.
    ending: Option<FutureReader<Ending>>,
    _receipt: FutureWriter<Receipt>,
    owed: Option<u64>,
    read_size: u64,
    origin: Origin,
    /// What has been read and not yet handed on.
    held: Vec<u8>,
}

impl Inflow {
    /// The last of the declared bytes are held back until the stream ends. A message that is also
    /// chunked can go on past its `Content-Length`, and its start must not pass for all of it.
    async fn next(&mut self) -> Result<Option<Vec<u8>>, Error> {
        while self.ending.is_some()
            && (self.held.is_empty() || self.owed == Some(self.held.len() as u64))
        {
            let owed = self.owed.map(|owed| owed - self.held.len() as u64);
            let size = owed.unwrap_or(self.read_size).clamp(1, READ_SIZE);
            let (result, chunk) = self.stream.read(Vec::with_capacity(size as usize)).await;
            if chunk.is_empty() && result == StreamResult::Dropped {
                // Awaiting `ending` costs a round trip to the host's scheduler, so it is skipped
                // for a client's request whose declared bytes have all arrived.
                let must_ask = owed != Some(0) || self.origin != Origin::Client;
                if let Some(ending) = self.ending.take().filter(|_| must_ask) {
                    ending.await.map_err(|_| self.origin.cut_short())?;
                }
                break;
            }
            self.read_size = FIRST_READ.max(2 * chunk.len() as u64);
            if self.held.is_empty() { self.held = chunk } else { self.held.extend(chunk) }
        }
        self.owed = self.owed.map(|owed| owed.saturating_sub(self.held.len() as u64));
        Ok(Some(take(&mut self.held)).filter(|chunk| !chunk.is_empty()))
    }
}

pub(super) fn incoming(
    consume: impl FnOnce(FutureReader<Receipt>) -> (StreamReader<u8>, FutureReader<Ending>),
    origin: Origin,
    length: Option<u64>,
) -> Body {
    let (receipt, reader) = wit_future::new(|| Ok(()));
    let (stream, ending) = consume(reader);
    let mut inflow = Inflow {
        stream,
        ending: Some(ending),
        _receipt: receipt,
        owed: length,
        read_size: FIRST_READ,
        origin,
        held: Vec::new(),
    };
    Body::around_stream(async move || inflow.next().await).declared(origin, length)
}

/// The two ends that the host wants for `body`, and the future that feeds them. If that fails or is
/// dropped, the body is aborted, and the other side can tell.
pub(super) fn outgoing(
    mut body: Body,
) -> (Option<StreamReader<u8>>, FutureReader<Ending>, impl Future<Output = Result<(), Error>>) {
    let (writer, contents) = (body.whole() != Some(&[])).then(wit_stream::new::<u8>).unzip();
    let (ending, trailers) = EndingWriter::new(body.is_stream());
    let writing = async move {
        if let Some(mut writer) = writer {
            // If the other side stops reading, that is no error of ours.
            loop {
                let Some(chunk) = next_chunk(&mut body, &mut writer).await else { return Ok(()) };
                let Some(chunk) = chunk? else { break };
                if !writer.write_all(chunk).await.is_empty() {
                    return Ok(());
                }
            }
        }
        ending.finish().await;
        Ok(())
    };
    (contents, trailers, writing)
}

/// Gives `None`, and does not resume the app, if the other side has left while the app waited.
///
/// A write of zero bytes, the probe, detects that the reader has left. wasmtime answers it
/// accurately only once between two real writes, so it is not made until the app's first wait ends.
async fn next_chunk(
    body: &mut Body,
    writer: &mut StreamWriter<u8>,
) -> Option<Result<Option<Vec<u8>>, Error>> {
    let mut probe = pin!(writer.write(Vec::new()));
    // The host also closes a stream that has sent its whole length, and then the app may finish.
    let (mut has_waited, mut must_probe) = (false, body.size() != Some(0));
    poll_fn(|context| {
        if replace(&mut has_waited, true) && must_probe {
            match probe.as_mut().poll(context) {
                Poll::Ready((StreamResult::Dropped, _)) => return Poll::Ready(None),
                Poll::Ready(_) => must_probe = false,
                // The host has no room. The app may go on, but its chunk must wait for the probe.
                Poll::Pending => {
                    let _ = body.poll_ready(context);
                    return Poll::Pending;
                }
            }
        }
        body.poll_chunk(context).map(Some)
    })
    .await
}
