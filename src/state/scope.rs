//! The `state =` lines that a request has passed, and the values that they have built for it.

use alloc::boxed::Box;
use alloc::format;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::any::{Any, TypeId};
use core::cell::OnceCell;
use core::iter::successors;

use crate::error::Error;
use crate::message::{Pending, Request};

type Value = Rc<dyn Any>;

/// One `state =` line, with its types erased.
pub(super) struct Line {
    pub(super) gives: TypeId,
    pub(super) type_name: &'static str,
    pub(super) build: Box<dyn Fn(Request) -> Pending<'static, Result<Value, Error>>>,
}

/// One table's lines, as one request sees them. Only that request holds its scopes, so no other
/// can see their values.
struct Scope {
    lines: Rc<[Line]>,
    /// A place for the value of each line.
    values: Vec<OnceCell<Value>>,
    /// The scope of the table that mounts this one.
    outer: Option<Rc<Scope>>,
}

/// The lines that wait for the one that is being built.
#[derive(Clone, Default)]
struct Waiting(Vec<*const Line>);

/// The values that a test's client gives in place of any line of their type. The last one counts.
#[cfg(not(target_family = "wasm"))]
#[derive(Clone, Debug, Default)]
pub(crate) struct Replaced(pub(crate) Vec<Value>);

/// Makes a table's lines visible to all that `request` reaches from here on.
pub(super) fn enter(request: &mut Request, lines: Rc<[Line]>) {
    let values = lines.iter().map(|_| OnceCell::new()).collect();
    let outer = request.get::<Rc<Scope>>().cloned();
    request.insert(Rc::new(Scope { lines, values, outer }));
}

/// The value of the innermost line that gives the type `wanted`, if there is such a line.
pub(super) async fn value(request: &Request, wanted: TypeId) -> Result<Option<Value>, Error> {
    #[cfg(not(target_family = "wasm"))]
    if let Some(Replaced(values)) = request.get()
        && let Some(value) = values.iter().rfind(|value| Any::type_id(&***value) == wanted)
    {
        return Ok(Some(value.clone()));
    }
    let mut scopes = successors(request.get::<Rc<Scope>>(), |scope| scope.outer.as_ref());
    let found = scopes.find_map(|scope| {
        let mut lines = scope.lines.iter().zip(&scope.values);
        lines.rfind(|(line, _)| line.gives == wanted).map(|(line, place)| (scope, line, place))
    });
    let Some((scope, line, place)) = found else { return Ok(None) };
    if let Some(value) = place.get() {
        return Ok(Some(value.clone()));
    }
    let value = (line.build)(request_for(line, scope, request)?).await?;
    Ok(Some(place.get_or_init(|| value).clone()))
}

/// The request from which a line takes its arguments. It sees the states of the line's own table,
/// and not those of a mounted table that happened to ask first.
fn request_for(line: &Line, scope: &Rc<Scope>, asking: &Request) -> Result<Request, Error> {
    let mut waiting = asking.get::<Waiting>().cloned().unwrap_or_default();
    if waiting.0.contains(&core::ptr::from_ref(line)) {
        return Err(Error::internal(format!(
            "the state of type `{}` is needed to build itself: its line and those that it asks \
             for must not form a circle",
            line.type_name
        )));
    }
    waiting.0.push(line);
    let mut request = asking.share();
    request.insert(waiting);
    request.insert(scope.clone());
    request.place.taken = 0;
    Ok(request)
}
