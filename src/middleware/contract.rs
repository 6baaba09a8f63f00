use alloc::rc::Rc;

use crate::describe::Operation;
use crate::error::Error;
use crate::message::{Next, Request, Response};

/// Middleware with settings of its own, for `wrap = value;`. Without any, a function does as well.
///
/// ```
/// use mint_wasi::middleware::Middleware;
/// use mint_wasi::{Error, Next, Request, Response, h};
///
/// h! {
///     wrap = Stamp { version: 2 };
///     "GET /" => || "hi",
/// }
///
/// struct Stamp {
///     version: u32,
/// }
///
/// impl Middleware for Stamp {
///     async fn handle(&self, request: Request, next: Next) -> Result<Response, Error> {
///         Ok(next.handle(request).await.with_header("X-Version", self.version))
///     }
/// }
/// ```
pub trait Middleware: 'static {
    /// Answers one request, most often by passing it on to `next`. An `Err` goes through the error
    /// pipeline, as a handler's does.
    fn handle(&self, request: Request, next: Next)
    -> impl Future<Output = Result<Response, Error>>;

    /// Adds what it reads, and how it can refuse, to each operation that it wraps in the OpenAPI
    /// document: see [`describe`](crate::describe).
    fn describe_operation(&self, _operation: &mut Operation) {}
}

/// One value that several tables share.
impl<M: Middleware> Middleware for Rc<M> {
    fn handle(
        &self,
        request: Request,
        next: Next,
    ) -> impl Future<Output = Result<Response, Error>> {
        M::handle(self, request, next)
    }

    fn describe_operation(&self, operation: &mut Operation) {
        M::describe_operation(self, operation);
    }
}
