use alloc::format;
use core::future::poll_fn;
use core::pin::pin;
use core::task::Poll;
use core::time::Duration;

use super::contract::Middleware;
use crate::describe::Operation;
use crate::error::Error;
use crate::host;
use crate::message::{Next, Request, Response};

/// Answers 504 if the response has not begun in time, and drops the handler where it waits.
///
/// A stream that has begun may take as long as it likes. A component has one thread, so code that
/// computes or blocks without awaiting cannot be stopped.
///
/// ```
/// use core::time::Duration;
/// use mint_wasi::middleware::Timeout;
/// use mint_wasi::{fetch, h};
///
/// h! {
///     wrap = Timeout::new(Duration::from_secs(5));
///     "GET /price" => || fetch("https://prices.example/today"),
/// }
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Timeout {
    limit: Duration,
}

impl Timeout {
    /// Gives each request this long, which includes the time that its body takes to arrive.
    pub const fn new(limit: Duration) -> Self {
        Self { limit }
    }
}

impl Middleware for Timeout {
    async fn handle(&self, request: Request, next: Next) -> Result<Response, Error> {
        let mut timer = pin!(host::timer(self.limit));
        let mut response = pin!(next.handle(request));
        poll_fn(|context| match response.as_mut().poll(context) {
            Poll::Ready(response) => Poll::Ready(Ok(response)),
            Poll::Pending => timer.as_mut().poll(context).map(|()| {
                let limit = u64::try_from(self.limit.as_millis()).unwrap_or(u64::MAX);
                Err(Error::own(504, format!("Timeout: the response did not begin in {limit} ms")))
            }),
        })
        .await
    }

    fn describe_operation(&self, operation: &mut Operation) {
        operation.error(504).description("The response did not begin in time.");
    }
}
