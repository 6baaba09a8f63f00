//! The future that tells the host whether an outgoing body is whole.

use alloc::rc::{Rc, Weak};
use alloc::vec::Vec;
use core::cell::Cell;
use core::hint::black_box;

use wasip3::http::types::{ErrorCode, Trailers};
use wasip3::wit_bindgen::{FutureReader, FutureWriter};
use wasip3::wit_future;

use crate::host::abort::before_death;

pub(super) type Ending = Result<Option<Trailers>, ErrorCode>;

/// Enough for wit-bindgen to write one `Ending`.
const SPARE_BYTES: usize = 1024;

/// Dropping this says that the body has failed.
pub(super) struct Unfinished {
    /// Reserved memory. It is dropped before `writer`, so that the write of the failure can still
    /// allocate when memory has run out.
    _spare: Vec<u8>,
    writer: FutureWriter<Ending>,
}

type Slot = Cell<Option<Unfinished>>;

// The streams that are being sent, kept where `abort_streams` finds them.
crate::host::local! {
    static STREAMS: Cell<Vec<Weak<Slot>>> = Cell::new(Vec::new());
}

fn abort_streams() {
    STREAMS.with(Cell::take).iter().filter_map(Weak::upgrade).for_each(|slot| drop(slot.take()));
}

/// Our end of that future. If it is dropped, the body is aborted.
pub(super) enum EndingWriter {
    /// For a body that is all in memory. Its length is declared, so the receiver can tell if it is
    /// cut short, and `abort_streams` need not know of it.
    Whole(FutureWriter<Ending>),
    Stream(Rc<Slot>),
}

impl EndingWriter {
    pub(super) fn new(is_stream: bool) -> (Self, FutureReader<Ending>) {
        let (writer, reader) = wit_future::new::<Ending>(|| Err(ErrorCode::InternalError(None)));
        if !is_stream {
            return (Self::Whole(writer), reader);
        }
        before_death(abort_streams);
        let _spare = black_box(Vec::with_capacity(SPARE_BYTES));
        let slot = Rc::new(Cell::new(Some(Unfinished { _spare, writer })));
        let mut streams = STREAMS.with(Cell::take);
        streams.retain(|other| other.strong_count() > 0);
        streams.push(Rc::downgrade(&slot));
        STREAMS.with(|list| list.set(streams));
        (Self::Stream(slot), reader)
    }

    /// Says that the body is whole.
    pub(super) async fn finish(self) {
        let writer = match self {
            Self::Whole(writer) => Some(writer),
            Self::Stream(slot) => slot.take().map(|unfinished| unfinished.writer),
        };
        if let Some(writer) = writer {
            // This fails only if the host no longer cares.
            let _ = writer.write(Ok(None)).await;
        }
    }
}
