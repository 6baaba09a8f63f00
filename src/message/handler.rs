use alloc::boxed::Box;
use alloc::rc::Rc;

use super::{Pending, Request, Response};

/// Something that answers requests: a table from [`routes!`](crate::routes), or a type of your own.
///
/// A `Handler` can be mounted, listed under a pattern, or returned from a function.
///
/// ```
/// use mint_wasi::{Handler, Request, Response};
///
/// struct Maintenance;
///
/// impl Handler for Maintenance {
///     async fn handle(&self, _request: Request) -> Response {
///         Response::new("back at noon").with_status(503)
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `Handler`",
    label = "expected a table",
    note = "`routes! {{ … }}` makes one; if this is a function that returns a table, call it"
)]
pub trait Handler: 'static {
    /// Answers one request. Errors have become responses by now.
    fn handle(&self, request: Request) -> impl Future<Output = Response>;

    /// Adds this handler's routes to the OpenAPI builder, whose type a later layer names.
    #[cfg(feature = "openapi")]
    #[doc(hidden)]
    fn describe(&self, _builder: &mut dyn core::any::Any) {}
}

/// The rest of the table, as middleware gets it. Most middleware just says `next: impl Handler`.
#[derive(Clone)]
pub struct Next(Rc<dyn Erased>);

impl Next {
    pub(crate) fn new(handler: impl Handler) -> Self {
        Self(Rc::new(handler))
    }

    /// Passes the request on.
    pub async fn handle(&self, request: Request) -> Response {
        self.0.start(request).await
    }
}

impl Handler for Next {
    fn handle(&self, request: Request) -> impl Future<Output = Response> {
        self.0.start(request)
    }

    #[cfg(feature = "openapi")]
    fn describe(&self, builder: &mut dyn core::any::Any) {
        self.0.list(builder);
    }
}

impl core::fmt::Debug for Next {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str("Next")
    }
}

trait Erased {
    fn start(&self, request: Request) -> Pending<'_, Response>;

    #[cfg(feature = "openapi")]
    fn list(&self, builder: &mut dyn core::any::Any);
}

impl<H: Handler> Erased for H {
    fn start(&self, request: Request) -> Pending<'_, Response> {
        Box::pin(self.handle(request))
    }

    #[cfg(feature = "openapi")]
    fn list(&self, builder: &mut dyn core::any::Any) {
        self.describe(builder);
    }
}
