use alloc::format;
use alloc::rc::Rc;
use core::any::{Any, TypeId, type_name};
use core::ops::Deref;

use super::scope;
use crate::error::Error;
use crate::extract::Extractor;
use crate::message::Request;

/// The value of the `state = …;` line that gives a `T`, in this table or in one around it.
///
/// The line is a value, or a function of extractors that may be async and return a `Result`. It runs
/// when a request first asks for its type, and the value lives for that request. Only a plain value
/// in [`routes!`](crate::routes) is made once, and then lives as long as its table.
///
/// If no line gives a `T`, or its function fails, the reply is a 500 whose log line names the type.
///
/// ```
/// use mint_wasi::{Request, State, h};
///
/// struct Shop { name: &'static str }
/// struct Language(String);
///
/// h! {
///     state = Shop { name: "Corner" };
///     state = |request: Request| Language(request.header("Accept-Language").unwrap_or("en").into());
///
///     "GET /name" => |shop: State<Shop>| shop.name,
///     "GET /language" => |State(language): State<Language>| language.0.clone(),
/// }
/// ```
///
/// Nothing stands around the table of [`h!`](crate::h), so there a missing line does not compile.
/// Under `cfg(test)` it does, as a test's client may give the value.
///
/// ```compile_fail,E0277
/// mint_wasi::h! { "GET /" => |count: mint_wasi::State<u32>| *count }
/// ```
#[derive(Debug)]
pub struct State<T>(pub Rc<T>);

impl<T> Clone for State<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Deref for State<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: 'static> Extractor for State<T> {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        Self::extract_optional(request).await?.ok_or_else(|| missing(type_name::<T>()))
    }

    async fn extract_optional(request: &mut Request) -> Result<Option<Self>, Error> {
        let value = scope::value(request, TypeId::of::<T>()).await?;
        Ok(value.and_then(|value| value.downcast().ok()).map(Self))
    }

    fn held(&self) -> Option<&dyn Any> {
        None
    }
}

fn missing(name: &str) -> Error {
    Error::internal(format!(
        "there is no state of type `{name}`: add a line `state = …;` that gives one, to this \
         table or to one that mounts it"
    ))
}
