use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::future::poll_fn;
use core::task::{Context, Poll, ready};
use core::{fmt, mem};

use super::Pending;
use crate::error::{Error, ExtractError};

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
    /// What a stream still owes, if its length was declared.
    owed: Option<u64>,
    /// The cap on collecting, in place of the configured one.
    pub(crate) limit: Option<usize>,
    pub(crate) origin: Origin,
}

enum State {
    Whole(Cow<'static, [u8]>),
    Stream(Pending<'static, Step>),
    /// Reading gives this error from now on.
    Broken(&'static str),
}

/// A chunk and the rest of its stream.
struct Step(Result<Option<(Vec<u8>, Pending<'static, Step>)>, Error>);

/// Who is to blame when a body is bad.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    App,
    Client,
    Upstream,
}

impl Origin {
    pub(crate) fn blame(self, kind: &str, message: String) -> Error {
        match self {
            Self::App => Error::internal(message),
            Self::Client => ExtractError::new(kind, message).into(),
            Self::Upstream => Error::own(502, String::from("fetch: ") + &message),
        }
    }

    pub(crate) fn cut_short(self) -> Error {
        self.blame("incomplete_body", "the body was cut short".into())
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
        fn step(
            mut next: impl AsyncFnMut() -> Result<Option<Vec<u8>>, Error> + 'static,
        ) -> Pending<'static, Step> {
            Box::pin(async move { Step(next().await.map(|chunk| Some((chunk?, step(next))))) })
        }
        Self::of(State::Stream(step(next)))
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
        self.whole().map(|bytes| bytes.len() as u64).or(self.owed)
    }

    fn of(state: State) -> Self {
        Self { state, owed: None, limit: None, origin: Origin::App }
    }

    pub(crate) fn broken(why: &'static str) -> Self {
        Self::of(State::Broken(why))
    }

    /// Says where a stream comes from, and holds it to its declared length.
    pub(crate) fn declared(mut self, origin: Origin, length: Option<u64>) -> Self {
        self.origin = origin;
        self.owed = length;
        self
    }

    pub(crate) fn whole(&self) -> Option<&[u8]> {
        match &self.state {
            State::Whole(bytes) => Some(bytes),
            _ => None,
        }
    }

    pub(crate) fn poll_chunk(
        &mut self,
        context: &mut Context<'_>,
    ) -> Poll<Result<Option<Vec<u8>>, Error>> {
        loop {
            let step = match &mut self.state {
                State::Whole(bytes) if bytes.is_empty() => return Poll::Ready(Ok(None)),
                State::Whole(bytes) => return Poll::Ready(Ok(Some(mem::take(bytes).into_owned()))),
                State::Broken(why) => return Poll::Ready(Err(Error::internal(*why))),
                State::Stream(next) => ready!(next.as_mut().poll(context)),
            };
            self.state = State::Broken("the body was read again after it had failed");
            let Some((chunk, rest)) = step.0? else {
                if self.owed.is_some_and(|owed| owed > 0) {
                    return Poll::Ready(Err(self.origin.cut_short()));
                }
                self.state = State::Whole(Cow::Borrowed(&[]));
                continue;
            };
            if let Some(owed) = &mut self.owed {
                let too_long = || {
                    self.origin
                        .blame("invalid_body", "the body is longer than its Content-Length".into())
                };
                *owed = owed.checked_sub(chunk.len() as u64).ok_or_else(too_long)?;
            }
            self.state = State::Stream(rest);
            if !chunk.is_empty() {
                return Poll::Ready(Ok(Some(chunk)));
            }
        }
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
