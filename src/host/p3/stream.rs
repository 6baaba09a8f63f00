//! Bodies, in and out.

use alloc::vec::Vec;

use wasip3::http::types::{ErrorCode, Trailers};
use wasip3::wit_bindgen::{FutureReader, FutureWriter, StreamReader, StreamResult};
use wasip3::{wit_future, wit_stream};

use crate::error::Error;
use crate::message::{Body, Origin};

const READ_SIZE: u64 = 256 << 10;
/// The first read of a body whose length is not declared.
const FIRST_READ: u64 = 8 << 10;

type Ending = Result<Option<Trailers>, ErrorCode>;
type Receipt = Result<(), ErrorCode>;

struct Inflow {
    stream: StreamReader<u8>,
    /// Says whether the stream ended or failed.
    ending: Option<FutureReader<Ending>>,
    _receipt: FutureWriter<Receipt>,
    owed: Option<u64>,
    read_size: u64,
    origin: Origin,
}

impl Inflow {
    async fn next(&mut self) -> Result<Option<Vec<u8>>, Error> {
        // With all the declared bytes here, asking the host for the end would tell us nothing.
        while self.owed != Some(0) {
            let size = self.owed.unwrap_or(self.read_size).min(READ_SIZE);
            let (result, chunk) = self.stream.read(Vec::with_capacity(size as usize)).await;
            if !chunk.is_empty() {
                self.owed = self.owed.map(|owed| owed.saturating_sub(chunk.len() as u64));
                self.read_size = FIRST_READ.max(2 * chunk.len() as u64);
                return Ok(Some(chunk));
            }
            if result == StreamResult::Dropped {
                let Some(ending) = self.ending.take() else { break };
                return ending.await.map(|_| None).map_err(|_| self.origin.cut_short());
            }
        }
        Ok(None)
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
    };
    Body::from_fn(async move || inflow.next().await).declared(origin, length)
}

/// The two ends that the host wants for `body`, and the future that feeds them. If that fails or is
/// dropped, the body is aborted, and the other side can tell.
pub(super) fn outgoing(
    mut body: Body,
) -> (Option<StreamReader<u8>>, FutureReader<Ending>, impl Future<Output = Result<(), Error>>) {
    let (writer, contents) = (body.whole() != Some(&[])).then(wit_stream::new::<u8>).unzip();
    let (ending, trailers) = wit_future::new::<Ending>(|| Err(ErrorCode::InternalError(None)));
    let writing = async move {
        if let Some(mut writer) = writer {
            while let Some(chunk) = body.chunk().await? {
                if !writer.write_all(chunk).await.is_empty() {
                    // The other side has stopped reading, which is no error of ours.
                    return Ok(());
                }
            }
        }
        let _ = ending.write(Ok(None)).await;
        Ok(())
    };
    (contents, trailers, writing)
}
