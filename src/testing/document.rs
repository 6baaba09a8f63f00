//! The client's check of each response against the OpenAPI document (feature `openapi-check`).

use alloc::format;
use alloc::rc::Rc;

use super::client::Client;
use super::response::TestResponse;
use crate::host::native::{World, block_on};
use crate::message::{Request, Response};
use crate::openapi::check::Checker;

impl Client {
    /// Has `send` panic on a response whose status, content type or JSON body the table's OpenAPI
    /// document does not allow (feature `openapi-check`).
    ///
    /// ```should_panic
    /// use mint_wasi::testing::Client;
    /// use mint_wasi::{Created, Reply, routes};
    ///
    /// let table = routes! { "POST /jobs" => || Reply::ok(Created::new("queued")).status(202) };
    /// Client::new(table).check_document().post("/jobs").send(); // The document says 201.
    /// ```
    #[must_use]
    pub fn check_document(mut self) -> Self {
        self.checker = Some(Rc::new(Checker::new(&self.app)));
        self
    }

    #[track_caller]
    pub(super) fn checked(
        &self,
        request: &Request,
        mut response: Response,
        world: &Rc<World>,
    ) -> Response {
        let Some(checker) = &self.checker else { return response };
        let Some(fault) = block_on(world, checker.fault(request, &mut response)) else {
            return response;
        };
        let line = format!("{} {}", request.method(), request.target());
        panic!("{fault}\n{:?}", TestResponse::new(line, response, None, world.clone()))
    }
}
