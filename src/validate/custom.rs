//! The user's own rules.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;

use super::terms::Wording;
use super::{Container, Naming, Report};
use crate::config::Config;

/// What a `custom` or `schema` rule fails with. A plain string also does, as the message.
///
/// ```
/// use mint_wasi::{Validate, ValidationError};
///
/// #[derive(Validate)]
/// struct Signup {
///     #[validate(custom(function = not_reserved))]
///     name: String,
/// }
///
/// fn not_reserved(name: &str) -> Result<(), ValidationError> {
///     match name {
///         "admin" => Err(ValidationError::new("reserved").message("that name is taken")),
///         _ => Ok(()),
///     }
/// }
/// ```
#[derive(Clone, Debug)]
pub struct ValidationError {
    rule: Cow<'static, str>,
    message: Option<String>,
}

impl ValidationError {
    /// A broken rule of this name. Its message is "*field* is not valid" until one is given.
    pub fn new(rule: impl Into<Cow<'static, str>>) -> Self {
        Self { rule: rule.into(), message: None }
    }

    /// Sets the whole message that the client sees.
    #[must_use]
    pub fn message(mut self, message: impl Into<String>) -> Self {
        self.message = Some(message.into());
        self
    }

    pub(super) fn note(&self, report: &mut Report, wording: Wording) {
        report.broken(
            wording.code.unwrap_or(&self.rule),
            wording.message.or(self.message.as_deref()),
            "is not valid",
        );
    }
}

impl From<String> for ValidationError {
    fn from(message: String) -> Self {
        Self::new("custom").message(message)
    }
}

impl From<&str> for ValidationError {
    fn from(message: &str) -> Self {
        String::from(message).into()
    }
}

#[cfg(feature = "validator")]
impl From<validator::ValidationError> for ValidationError {
    fn from(error: validator::ValidationError) -> Self {
        Self { rule: error.code, message: error.message.map(Cow::into_owned) }
    }
}

impl fmt::Display for ValidationError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.message.as_deref().unwrap_or(&self.rule))
    }
}

impl core::error::Error for ValidationError {}

impl Config {
    /// Adds a check on every argument that holds a `T`, or a `Vec`, `Option` or `Box` of it. It runs
    /// beside the type's own rules, so it suits a type from another crate. Validators add up.
    ///
    /// ```
    /// # struct Transfer { from: u32, to: u32 }
    /// mint_wasi::Config::new().validator(|transfer: &Transfer| {
    ///     if transfer.from == transfer.to { Err("the accounts must differ".into()) } else { Ok(()) }
    /// });
    /// ```
    pub fn validator<T: 'static>(
        mut self,
        check: impl Fn(&T) -> Result<(), ValidationError> + 'static,
    ) -> Self {
        let earlier = self.validator.take();
        self.validator = Some(Rc::new(move |value: &dyn Any| {
            let mut report = Report::new(Naming::Json);
            let mut run = |value: &T, report: &mut Report| {
                if let Err(error) = check(value) {
                    error.note(report, Wording::default());
                }
            };
            value.downcast_ref::<T>().into_iter().for_each(|value| run(value, &mut report));
            each_in::<Vec<T>>(value, &mut report, &mut run);
            each_in::<Option<T>>(value, &mut report, &mut run);
            each_in::<Box<T>>(value, &mut report, &mut run);
            let mut errors = earlier.as_ref().map(|earlier| earlier(value)).unwrap_or_default();
            errors.append(&mut report.into_errors());
            errors
        }));
        self
    }
}

fn each_in<C: Container + 'static>(
    value: &dyn Any,
    report: &mut Report,
    run: &mut dyn FnMut(&C::Item, &mut Report),
) {
    if let Some(container) = value.downcast_ref::<C>() {
        container.each(report, run);
    }
}
