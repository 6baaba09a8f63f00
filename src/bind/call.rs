//! Runs one handler: extracts and validates its arguments, calls it, and turns its return value
//! into an `Answer`.

use core::any::Any;

use super::Probe;
use crate::config;
use crate::decode::pairs::Renamer;
use crate::error::Error;
use crate::extract::{Argument, Extractor};
use crate::message::{Handler, Next, Request};
use crate::respond::{Answer, Draft, Running};
use crate::validate::ranges::{self, Range, Way};
use crate::validate::{Naming, Report};

/// The validation of a type, or `None` if it has no rules. The first function checks a value. The
/// second looks up a field's `range` rule, for the error about an integer that could not be read.
pub type Rules<T> = Option<(fn(&T, &mut Report), fn(Way<'_>) -> Option<Range>)>;

/// A function that takes `Arguments`, or a table.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a handler",
    label = "expected a function, a closure or a table",
    note = "a handler takes at most 8 arguments; to answer with a constant, write `|| value`"
)]
pub trait Call<Arguments>: 'static {
    type Output;
    /// A probe for each argument, padded to 8.
    type Probes;
    const PROBES: Self::Probes;

    fn call(self, arguments: Arguments) -> Self::Output;
}

/// A handler's arguments, as a tuple.
pub trait Arguments: Sized + 'static {
    /// The rules of each, padded to 8.
    type Rules;

    fn extract(
        request: &mut Request,
        rules: impl Fn() -> Self::Rules,
    ) -> impl Future<Output = Result<Self, Error>>;
}

macro_rules! arity {
    ($($argument:ident $at:tt),*; $($padding:ty),*) => {
        #[diagnostic::do_not_recommend]
        impl<F: FnOnce($($argument),*) -> R + 'static, R, $($argument: 'static),*> Call<($($argument,)*)> for F {
            type Output = R;
            type Probes = ($(Probe<$argument>,)* $(Probe<$padding>,)*);
            const PROBES: Self::Probes = ($(Probe::<$argument>::NEW,)* $(Probe::<$padding>::NEW,)*);

            fn call(self, _arguments: ($($argument,)*)) -> R {
                self($(_arguments.$at),*)
            }
        }

        impl<$($argument: Argument),*> Arguments for ($($argument,)*) {
            type Rules = ($(Rules<$argument>,)* $(Rules<$padding>,)*);

            async fn extract(_request: &mut Request, _rules: impl Fn() -> Self::Rules) -> Result<Self, Error> {
                Ok(($(checked::<$argument>($argument::Extractor::extract(_request).await, || _rules().$at, _request)?,)*))
            }
        }
    };
}

arity!(; (), (), (), (), (), (), (), ());
arity!(A 0; (), (), (), (), (), (), ());
arity!(A 0, B 1; (), (), (), (), (), ());
arity!(A 0, B 1, C 2; (), (), (), (), ());
arity!(A 0, B 1, C 2, D 3; (), (), (), ());
arity!(A 0, B 1, C 2, D 3, E 4; (), (), ());
arity!(A 0, B 1, C 2, D 3, E 4, G 5; (), ());
arity!(A 0, B 1, C 2, D 3, E 4, G 5, H 6; ());
arity!(A 0, B 1, C 2, D 3, E 4, G 5, H 6, I 7;);

/// The `Arguments` of a table that is used where a handler is expected. Nothing is extracted, and
/// the call returns the table itself, which then answers the request.
pub struct Whole;

#[diagnostic::do_not_recommend]
impl<H: Handler> Call<Whole> for H {
    type Output = H;
    type Probes = <fn() as Call<()>>::Probes;
    const PROBES: Self::Probes = <fn() as Call<()>>::PROBES;

    fn call(self, _: Whole) -> H {
        self
    }
}

#[diagnostic::do_not_recommend]
impl Arguments for Whole {
    type Rules = <() as Arguments>::Rules;

    async fn extract(_: &mut Request, _: impl Fn() -> Self::Rules) -> Result<Self, Error> {
        Ok(Self)
    }
}

/// Validates one extracted argument. If extraction failed on an integer, the error is reworded to
/// give the range of the field's rule in place of the range of its type.
fn checked<A: Argument>(
    extracted: Result<A::Extractor, Error>,
    rules: impl Fn() -> Rules<A>,
    request: &Request,
) -> Result<A, Error> {
    let argument = A::from_extractor(extracted.map_err(|error| match rules() {
        Some((_, range_at)) => error.reworded(&|field| ranges::narrow(field, range_at).is_some()),
        None => error,
    })?);
    if A::DEMANDS || config::read(|config| config.validation) {
        let mut report = Report::new(A::Extractor::NAMING);
        if let Some((check, _)) = rules() {
            check(&argument, &mut report);
        }
        if matches!(A::Extractor::NAMING, Naming::Pairs) {
            Renamer::apply(request, report.listed_mut());
        }
        finish(report, argument.held()).map_err(A::Extractor::broken_rules)?;
    }
    Ok(argument)
}

/// Adds what the configured validator finds.
#[inline(never)]
fn finish(mut report: Report, held: Option<&dyn Any>) -> Result<(), Error> {
    if let (Some(extra), Some(held)) = (config::read(|config| config.validator.clone()), held) {
        extra(held).into_iter().for_each(|error| report.add(error));
    }
    report.finish().map_err(Error::extraction)
}

pub fn arguments<H: Call<A>, A>(_handler: &H) -> H::Probes {
    H::PROBES
}

/// Gives a closure's arguments their types.
pub fn middleware<F: FnOnce(Request, Next) -> R, R>(function: F) -> F {
    function
}

/// Extracts the arguments and starts the handler. `settle` wraps a return value that is not a
/// future in a ready one, and `conclude` turns the future's output into an `Answer`; its `Err` is
/// only an early return. The macro writes these closures and `rules`, because autoref dispatch
/// needs the concrete types.
#[inline(never)]
pub fn run<H: Call<A>, A: Arguments, F: Future>(
    mut request: Request,
    handler: H,
    rules: impl Fn() -> A::Rules + 'static,
    settle: impl FnOnce(H::Output) -> F + 'static,
    conclude: impl FnOnce(F::Output, &mut Draft<'_>) -> Result<Answer, Answer> + 'static,
) -> Running {
    Running::start(async move {
        let future = match A::extract(&mut request, rules).await {
            Ok(arguments) => settle(handler.call(arguments)),
            Err(error) => return Answer::Failed(error).into(),
        };
        let value = future.await;
        let mut draft = Draft::new(&request);
        let (Ok(answer) | Err(answer)) = conclude(value, &mut draft);
        draft.conclude(answer)
    })
}

/// Starts a mounted table.
pub fn run_handler(request: Request, handler: impl Handler) -> Running {
    Running::start(async move { Answer::Response(handler.handle(request).await).into() })
}
