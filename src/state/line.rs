//! What a `state =` line expands to. See `bind` for how its traits ask about a type.

use alloc::boxed::Box;
use alloc::format;
use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::{Any, TypeId, type_name};
use core::cell::LazyCell;
use core::fmt::Display;
use core::marker::PhantomData;

use super::check::Types;
use super::scope::{self, Line};
use crate::bind::{Arguments, Call, Probe};
use crate::error::Error;
use crate::message::{Handler, Request, Response};

/// The type of the expression that `expression` would evaluate.
pub fn probe<V>(_expression: &impl FnOnce() -> V) -> Probe<V> {
    Probe::NEW
}

/// Gives the function of a line, once for each request that asks.
pub struct Recipe<F>(Box<dyn Fn() -> F>);

impl<F> Recipe<F> {
    pub fn arguments<A>(&self) -> F::Probes
    where
        F: Call<A>,
    {
        F::PROBES
    }
}

/// `fresh` is for `h!`, whose expressions can be evaluated again. `kept` is for `routes!`, whose
/// expressions may use up local variables.
pub trait IsFunction<F: 'static, A> {
    fn fresh(&self, expression: impl Fn() -> F + 'static) -> Recipe<F> {
        Recipe(Box::new(expression))
    }

    fn kept(&self, expression: impl FnOnce() -> F + 'static) -> Recipe<F>
    where
        F: Clone,
    {
        let function = LazyCell::new(expression);
        Recipe(Box::new(move || F::clone(&function)))
    }
}
impl<F: Call<A>, A> IsFunction<F, A> for &Probe<F> {}

/// A plain value, which is taken as it is even if it is a future or a `Result`.
pub struct Plain<T>(Rc<T>);

/// A plain value as a function with no arguments.
type Constant<T> = Box<dyn FnOnce() -> Plain<T>>;

fn constant<T: 'static>(value: Rc<T>) -> Constant<T> {
    Box::new(|| Plain(value))
}

pub trait IsValue<T: 'static> {
    fn fresh(&self, expression: impl Fn() -> T + 'static) -> Recipe<Constant<T>> {
        Recipe(Box::new(move || constant(Rc::new(expression()))))
    }

    fn kept(&self, expression: impl FnOnce() -> T + 'static) -> Recipe<Constant<T>> {
        let value = LazyCell::new(|| Rc::new(expression()));
        Recipe(Box::new(move || constant(Rc::clone(&value))))
    }
}
impl<T: 'static> IsValue<T> for Probe<T> {}

/// The value that a line's function has made, or why it has not.
type Built<T> = Result<Rc<T>, String>;

pub trait GivesPlain<T> {
    fn built(&self, plain: Plain<T>) -> Built<T> {
        Ok(plain.0)
    }
}
impl<T> GivesPlain<T> for &&Probe<Plain<T>> {}

pub trait GivesError<T, E: Into<Error>> {
    fn built(&self, result: Result<T, E>) -> Built<T> {
        result.map(Rc::new).map_err(|error| error.into().describe())
    }
}
impl<T, E: Into<Error>> GivesError<T, E> for &&Probe<Result<T, E>> {}

/// The bound is on the method, so that no `Result` is ever taken for the state itself.
pub trait GivesMessage<T, E> {
    fn built(&self, result: Result<T, E>) -> Built<T>
    where
        E: Display,
    {
        result.map(Rc::new).map_err(|error| error.to_string())
    }
}
impl<T, E> GivesMessage<T, E> for &Probe<Result<T, E>> {}

pub trait GivesValue<T> {
    fn built(&self, value: T) -> Built<T> {
        Ok(Rc::new(value))
    }
}
impl<T> GivesValue<T> for Probe<T> {}

/// The lines of one table. `List` holds the types that they give.
pub struct Lines<List>(Vec<Line>, PhantomData<List>);

impl<List> Lines<List> {
    pub fn after(_types: Types<List>) -> Self {
        Self(Vec::new(), PhantomData)
    }

    pub fn types(&self) -> Types<List> {
        Types::NEW
    }

    /// Adds a line. As for a handler, `rules`, `settle` and `conclude` are written where the types
    /// are known.
    pub fn and<F: Call<A>, A: Arguments, Settled: Future, T: 'static>(
        mut self,
        recipe: Recipe<F>,
        rules: impl Fn() -> A::Rules + Copy + 'static,
        settle: impl Fn(F::Output) -> Settled + Copy + 'static,
        conclude: impl Fn(Settled::Output) -> Built<T> + Copy + 'static,
    ) -> Lines<(T, List)> {
        self.0.push(Line {
            gives: TypeId::of::<T>(),
            type_name: type_name::<T>(),
            build: Box::new(move |mut request| {
                let function = recipe.0();
                Box::pin(async move {
                    let arguments = A::extract(&mut request, rules).await?;
                    match conclude(settle(function.call(arguments)).await) {
                        Ok(value) => Ok(value as Rc<dyn Any>),
                        Err(why) => Err(failed(type_name::<T>(), &why)),
                    }
                })
            }),
        });
        Lines(self.0, PhantomData)
    }

    /// `table`, with these lines visible to its middleware, its handlers and its mounts.
    pub fn around(self, table: impl Handler) -> impl Handler
    where
        List: 'static,
    {
        WithState { lines: self.0.into(), table }
    }
}

fn failed(name: &str, why: &str) -> Error {
    Error::internal(format!("the state of type `{name}` could not be built: {why}"))
}

struct WithState<H> {
    lines: Rc<[Line]>,
    table: H,
}

impl<H: Handler> Handler for WithState<H> {
    fn handle(&self, mut request: Request) -> impl Future<Output = Response> {
        scope::enter(&mut request, self.lines.clone());
        self.table.handle(request)
    }

    #[cfg(feature = "openapi")]
    fn describe(&self, builder: &mut dyn Any) {
        self.table.describe(builder);
    }
}
