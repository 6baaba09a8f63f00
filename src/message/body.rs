use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::future::poll_fn;
use core::task::{Context, Poll, ready};
use core::{fmt, mem};

use super::Pending;
use crate::error::{Error, ExtractError};
use crate::lean::{Used, concat};
use crate::wire::Headers;

/// Whether the app ever holds a body that is not all at hand, and so might send one.
static STREAMS: Used = Used::new();

/// The bytes of a request or a response: all at hand, or a stream.
///
/// As an argument it is the request's body, streamed with no cap. As a return value it is sent as
/// fast as the client takes it. A stream that fails or is cut short gives an error, never an end.
///
/// ```
/// use mint_wasi::{Body, Error};
///
/// async fn count(mut body: Body) -> Result<usize, Error> {
///     let mut total = 0;
///     while let Some(chunk) = body.chunk().await? {
///         total += chunk.len();
///     }
///     Ok(total)
/// }
/// ```
pub struct Body {
    state: State,
    /// The cap on collecting, in place of the configured one.
    pub(crate) limit: Option<usize>,
    pub(crate) origin: Origin,
}

enum State {
    Whole(Cow<'static, [u8]>),
    Stream(Box<Stream>),
    /// Reading gives this error from now on.
    Broken(&'static str),
}

struct Stream {
    next: Rest,
    /// What it still owes, if its length was declared.
    owed: Option<u64>,
}

/// A chunk and the rest of its stream.
struct Step(Result<Option<(Vec<u8>, Rest)>, Error>);
type Rest = Pending<'static, Step>;

/// Who is to blame when a body is bad.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    App,
    Client,
    Upstream,
}

impl Origin {
    #[inline(never)]
    pub(crate) fn blame(self, kind: &str, message: &str) -> Error {
        match self {
            Self::App => Error::internal(concat(&[message])),
            Self::Client => Error::extraction(ExtractError::saying(kind, &[message])),
            Self::Upstream => Error::plain(502, concat(&["fetch: ", message]), Headers::default()),
        }
    }

    pub(crate) fn cut_short(self) -> Error {
        self.blame("incomplete_body", "the body was cut short")
    }
}

impl Body {
    /// A stream that calls `next` for each chunk, until that gives `None` or an error.
    ///
    /// ```
    /// let mut left = 3;
    /// let countdown = mint_wasi::Body::from_fn(async move || {
    ///     left -= 1;
    ///     Ok((left >= 0).then(|| format!("{left}\n").into_bytes()))
    /// });
    /// ```
    pub fn from_fn(next: impl AsyncFnMut() -> Result<Option<Vec<u8>>, Error> + 'static) -> Self {
        Self::around_stream(next).for_app()
    }

    /// Every body that may be a stream passes through here before the app gets it.
    pub(crate) fn for_app(self) -> Self {
        STREAMS.mark();
        self
    }

    /// As [`from_fn`](Self::from_fn), for a stream that the app does not hold yet, or that wraps
    /// one which it does. So an app that only reads whole bodies has no code to send a stream.
    pub(crate) fn around_stream(
        next: impl AsyncFnMut() -> Result<Option<Vec<u8>>, Error> + 'static,
    ) -> Self {
        fn step(mut next: impl AsyncFnMut() -> Result<Option<Vec<u8>>, Error> + 'static) -> Rest {
            Box::pin(async move { Step(next().await.map(|chunk| Some((chunk?, step(next))))) })
        }
        Self::of(State::Stream(Box::new(Stream { next: step(next), owed: None })))
    }

    /// A stream of all that `reader` gives.
    #[cfg(feature = "std")]
    pub fn from_reader(mut reader: impl std::io::Read + 'static) -> Self {
        Self::from_fn(async move || {
            let mut chunk = alloc::vec![0; 32 << 10];
            loop {
                match reader.read(&mut chunk) {
                    Ok(length) => {
                        chunk.truncate(length);
                        return Ok((length > 0).then_some(chunk));
                    }
                    Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                    Err(error) => return Err(error.into()),
                }
            }
        })
    }

    /// The next chunk, which is never empty, or `None` at the end.
    pub async fn chunk(&mut self) -> Result<Option<Vec<u8>>, Error> {
        poll_fn(|context| self.poll_chunk(context)).await
    }

    /// How many bytes are left, if that is known.
    pub fn size(&self) -> Option<u64> {
        match &self.state {
            State::Whole(bytes) => Some(bytes.len() as u64),
            State::Stream(stream) => stream.owed,
            State::Broken(_) => None,
        }
    }

    fn of(state: State) -> Self {
        Self { state, limit: None, origin: Origin::App }
    }

    pub(crate) fn broken(why: &'static str) -> Self {
        Self::of(State::Broken(why))
    }

    /// Says where a stream comes from, and holds it to its declared length.
    pub(crate) fn declared(mut self, origin: Origin, length: Option<u64>) -> Self {
        self.origin = origin;
        self.hold_to(length);
        self
    }

    pub(crate) fn hold_to(&mut self, length: Option<u64>) {
        if let State::Stream(stream) = &mut self.state {
            stream.owed = length;
        }
    }

    pub(crate) fn whole(&self) -> Option<&[u8]> {
        match &self.state {
            State::Whole(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// The opposite of [`whole`](Self::whole), for the guard of code that only streams need.
    #[inline(always)]
    pub(crate) fn is_stream(&self) -> bool {
        STREAMS.is_marked() && self.whole().is_none()
    }

    /// Waits until the next chunk, the end or a failure is at hand, and leaves it to be read. A
    /// stream that has ended well becomes an empty whole body.
    pub(crate) fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<()> {
        if let State::Stream(stream) = &mut self.state {
            let step = ready!(stream.next.as_mut().poll(context));
            if matches!(step.0, Ok(None)) && stream.owed.unwrap_or(0) == 0 {
                self.state = State::Whole(Cow::Borrowed(&[]));
            } else {
                stream.next = Box::pin(core::future::ready(step));
            }
        }
        Poll::Ready(())
    }

    #[inline(never)]
    pub(crate) fn poll_chunk(
        &mut self,
        context: &mut Context<'_>,
    ) -> Poll<Result<Option<Vec<u8>>, Error>> {
        loop {
            let stream = match &mut self.state {
                State::Whole(bytes) if bytes.is_empty() => return Poll::Ready(Ok(None)),
                State::Whole(bytes) => return Poll::Ready(Ok(Some(mem::take(bytes).into_owned()))),
                State::Broken(why) => return Poll::Ready(Err(Error::internal(concat(&[why])))),
                State::Stream(stream) => stream,
            };
            let step = ready!(stream.next.as_mut().poll(context));
            let last = match stream.advance(step, self.origin) {
                Ok(Some(chunk)) if chunk.is_empty() => continue,
                Ok(Some(chunk)) => return Poll::Ready(Ok(Some(chunk))),
                last => last,
            };
            self.state = match last {
                Ok(_) => State::Whole(Cow::Borrowed(&[])),
                Err(_) => State::Broken("the body was read again after it had failed"),
            };
            return Poll::Ready(last);
        }
    }
}

impl Stream {
    /// Takes the step's chunk, and holds the stream to its declared length.
    fn advance(&mut self, step: Step, origin: Origin) -> Result<Option<Vec<u8>>, Error> {
        let Some((chunk, rest)) = step.0? else {
            return if self.owed.unwrap_or(0) > 0 { Err(origin.cut_short()) } else { Ok(None) };
        };
        self.next = rest;
        if let Some(owed) = &mut self.owed {
            let too_long =
                || origin.blame("invalid_body", "the body is longer than its Content-Length");
            *owed = owed.checked_sub(chunk.len() as u64).ok_or_else(too_long)?;
        }
        Ok(Some(chunk))
    }
}

/// An empty body.
impl Default for Body {
    fn default() -> Self {
        Self::from("")
    }
}

macro_rules! whole_bodies {
    ($($value:ident: $type:ty => $bytes:expr,)*) => {$(
        impl From<$type> for Body {
            fn from($value: $type) -> Self {
                Self::of(State::Whole($bytes.into()))
            }
        }
    )*};
}

whole_bodies! {
    _nothing: () => &b""[..],
    bytes: Vec<u8> => bytes,
    bytes: &'static [u8] => bytes,
    bytes: Cow<'static, [u8]> => bytes,
    bytes: bytes::Bytes => Vec::from(bytes),
    bytes: bytes::BytesMut => Vec::from(bytes),
    bytes: alloc::sync::Arc<[u8]> => bytes.to_vec(),
    bytes: alloc::rc::Rc<[u8]> => bytes.to_vec(),
    text: alloc::sync::Arc<str> => text.as_bytes().to_vec(),
    text: alloc::rc::Rc<str> => text.as_bytes().to_vec(),
    text: String => text.into_bytes(),
    text: &'static str => text.as_bytes(),
    text: Cow<'static, str> => text.into_owned().into_bytes(),
}

impl<const N: usize> From<&'static [u8; N]> for Body {
    fn from(bytes: &'static [u8; N]) -> Self {
        bytes.as_slice().into()
    }
}

impl fmt::Debug for Body {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Body").field("size", &self.size()).finish_non_exhaustive()
    }
}
