use alloc::string::String;
use core::fmt;

use crate::error::Error;
use crate::extract::Extractor;
use crate::host;
use crate::message::Request;

/// The id that [`Log`](super::Log) has given the request. Middleware finds it with
/// `request.get::<RequestId>()`.
///
/// A client can choose it, so it is neither unique for certain nor a secret.
///
/// ```
/// use mint_wasi::h;
/// use mint_wasi::middleware::{Log, RequestId};
///
/// h! {
///     wrap = Log::new();
///     "GET /help" => |id: RequestId| format!("quote {id} when you write to us"),
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RequestId(String);

pub(super) const HEADER: &str = "x-request-id";

impl RequestId {
    /// The id: 1 to 128 ASCII letters, digits and marks from `-_.:/+=@`.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The id that an outer `Log` gave, or a sane one that the client sent, or else a new one.
    pub(super) fn attach(request: &mut Request) -> Self {
        request.get::<Self>().cloned().unwrap_or_else(|| {
            let sent = request.header(HEADER).filter(|id| is_sane(id));
            let id = Self(sent.map_or_else(random, String::from));
            request.insert(id.clone());
            id
        })
    }
}

fn is_sane(id: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.:/+=@".contains(&byte);
    (1..=128).contains(&id.len()) && id.bytes().all(is_allowed)
}

/// 16 hexadecimal digits.
fn random() -> String {
    let bits = host::random_u64();
    (0..16).filter_map(|at| char::from_digit((bits >> (4 * at)) as u32 & 15, 16)).collect()
}

impl fmt::Display for RequestId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl Extractor for RequestId {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        let missing = || Error::internal("a `RequestId` argument needs `wrap = Log::new();`");
        request.get().cloned().ok_or_else(missing)
    }

    async fn extract_optional(request: &mut Request) -> Result<Option<Self>, Error> {
        Ok(request.get().cloned())
    }
}
