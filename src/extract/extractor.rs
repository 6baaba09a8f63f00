use core::any::Any;

use crate::describe::Operation;
use crate::error::Error;
use crate::message::Request;
use crate::validate::Naming;

/// A type that a handler can take as an argument.
///
/// ```
/// use mint_wasi::{Error, ExtractError, Extractor, Request};
///
/// struct Bearer(String);
///
/// impl Extractor for Bearer {
///     async fn extract(request: &mut Request) -> Result<Self, Error> {
///         let token = request.header("Authorization").and_then(|value| value.strip_prefix("Bearer "));
///         let token = token.ok_or_else(|| ExtractError::new("invalid_authorization", "no bearer token"))?;
///         Ok(Self(token.into()))
///     }
///
///     // Only for `Option<Bearer>`.
///     async fn extract_optional(request: &mut Request) -> Result<Option<Self>, Error> {
///         match request.header("Authorization") {
///             Some(_) => Self::extract(request).await.map(Some),
///             None => Ok(None),
///         }
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "a handler cannot take `{Self}`: it is not an extractor",
    label = "in this handler",
    note = "wrap it in `Json`, `Query`, `Form`, `Path`, `Header` or `Cookie`, or implement `Extractor` for it"
)]
pub trait Extractor: Sized + 'static {
    /// Makes the argument. Arguments are made from left to right, and the first error is the reply.
    fn extract(request: &mut Request) -> impl Future<Output = Result<Self, Error>>;

    /// Makes an `Option<Self>` argument: `None` if the input is absent, and an error if it is bad.
    /// Only the type knows which is which, so by default this is never `None`.
    fn extract_optional(
        request: &mut Request,
    ) -> impl Future<Output = Result<Option<Self>, Error>> {
        async { Self::extract(request).await.map(Some) }
    }

    /// Adds what this argument reads, and how it can fail, to the OpenAPI document: see
    /// [`describe`](crate::describe). As an `Option`, none of what it reads is required.
    fn describe_operation(_operation: &mut Operation) {}

    #[doc(hidden)]
    const NAMING: Naming = Naming::Json;

    /// The value that a configured validator sees.
    #[doc(hidden)]
    fn held(&self) -> Option<&dyn Any> {
        Some(self)
    }

    /// Converts the error of a failed validation. By default the client sees it; `Env` hides it,
    /// because the app's settings are not the client's input.
    #[doc(hidden)]
    fn broken_rules(error: Error) -> Error {
        error
    }
}

impl<E: Extractor> Extractor for Option<E> {
    const NAMING: Naming = E::NAMING;

    fn extract(request: &mut Request) -> impl Future<Output = Result<Self, Error>> {
        E::extract_optional(request)
    }

    fn describe_operation(operation: &mut Operation) {
        operation.optional(E::describe_operation);
    }

    fn held(&self) -> Option<&dyn Any> {
        self.as_ref()?.held()
    }

    fn broken_rules(error: Error) -> Error {
        E::broken_rules(error)
    }
}

/// An extractor, or a `Valid` one. Rules are found where `h!` expands, so `Valid` must not be an
/// extractor that other code can call: it would come back unchecked.
#[diagnostic::on_unimplemented(
    message = "a handler cannot take `{Self}`: it is not an extractor",
    label = "in this handler",
    note = "an argument is `Json<T>`, `Query<T>`, `Form<T>`, `Path<T>`, `Header<T>` or `Cookie<T>`, where `T` derives `serde::Deserialize` and borrows nothing",
    note = "or it is `Request`, `Body`, `ResponseWriter`, an `Option` of one of these, or your own `Extractor`"
)]
pub trait Argument: Sized + 'static {
    type Extractor: Extractor;
    /// Whether it is checked even with validation turned off.
    const DEMANDS: bool;

    fn from_extractor(extractor: Self::Extractor) -> Self;
    fn held(&self) -> Option<&dyn Any>;
}

#[diagnostic::do_not_recommend]
impl<E: Extractor> Argument for E {
    type Extractor = E;
    const DEMANDS: bool = false;

    fn from_extractor(extractor: E) -> Self {
        extractor
    }

    fn held(&self) -> Option<&dyn Any> {
        Extractor::held(self)
    }
}
