//! Is the value of a `wrap` line a [`Middleware`] or a function? The macro asks by autoref, as
//! `crate::bind` explains.

use alloc::boxed::Box;
use alloc::rc::Rc;

use super::contract::Middleware;
use crate::bind::Probe;
use crate::error::Error;
use crate::message::{Next, Pending, Request, Response};
#[cfg(feature = "openapi")]
use crate::openapi::table::Operations;

type Function = Box<dyn FnOnce(Request, Next) -> Pending<'static, Result<Response, Error>>>;

pub trait WrapsWithValue<M: Middleware> {
    /// A `routes!` table clones what it keeps for each request, and a value need not be `Clone`.
    fn keep_middleware(&self, value: M) -> Rc<M> {
        Rc::new(value)
    }

    fn middleware_function(&self, value: M) -> Function {
        Box::new(|request, next| Box::pin(async move { value.handle(request, next).await }))
    }

    #[cfg(feature = "openapi")]
    fn describe_middleware(&self, value: &M, operations: Operations<'_>) {
        operations.for_each(|operation| value.describe_operation(operation));
    }
}
impl<M: Middleware> WrapsWithValue<M> for &Probe<M> {}

pub trait WrapsWithFunction<F> {
    fn keep_middleware(&self, function: F) -> F {
        function
    }

    fn middleware_function(&self, function: F) -> F {
        function
    }

    #[cfg(feature = "openapi")]
    fn describe_middleware(&self, _function: &F, _operations: Operations<'_>) {}
}
impl<F> WrapsWithFunction<F> for Probe<F> {}
