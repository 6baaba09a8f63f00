//! The trait that `derive(Validate)` implements.

#[cfg(feature = "openapi")]
use super::Constraints;
use super::{Naming, Report, ranges};
use crate::error::ExtractError;

/// A type with rules. An argument that holds such a value is checked before the handler runs.
///
/// Only the derive implements it: a check of your own is a `custom` or `schema` rule.
///
/// The attributes are those of the `validator` crate, with some of Go's added:
///
/// | Attribute | Holds when the field |
/// |---|---|
/// | `required` | is `Some`; or, for text and collections, is not empty |
/// | `length(min, max, equal)` | has that many characters or items |
/// | `range(min, max, exclusive_min, exclusive_max)` | is in that range |
/// | `email`, `url`, `uri`, `uuid` | has that form; a `uri` may also be a path |
/// | `alpha`, `alphanumeric`, `numeric` | is ASCII letters, letters and digits, or a decimal number |
/// | `contains(pattern = "…")` | holds that text |
/// | `pattern = "…"` | matches that regular expression (feature `regex`) |
/// | `regex(path = *NAME)` | passes `is_match` of a regular expression that the app has built |
/// | `one_of("a", "b")`, `one_of(1, 2)` | is one of these |
/// | `must_match(other = "field")` | equals that field |
/// | `custom(function = f)` | passes `f`, which returns `Result<(), ValidationError>` |
/// | `each(email, …)` | is a list or a map, and each of its items passes these rules |
/// | `skip` | always: the rules of its type are not checked |
/// | `nested` | has rules of its own. They are checked anyway; this demands them at compile time |
/// | `schema(function = f)`, on the type | the whole value passes `f`, once its fields have passed |
///
/// Every rule takes `message = "…"` and `code = "…"`. A field that is `None` passes all but `required`.
///
/// ```
/// use mint_wasi::Validate;
///
/// #[derive(serde::Deserialize, Validate)]
/// struct NewUser {
///     #[validate(length(min = 2, max = 50))]
///     name: String,
///     #[serde(rename = "contact")]
///     #[validate(email)]
///     email: String,
/// }
///
/// let error = NewUser { name: "A".into(), email: "no".into() }.validate().unwrap_err();
/// assert_eq!(
///     error.to_string(),
///     "name must be at least 2 characters; contact must be a valid email address",
/// );
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no validation rules",
    label = "this needs a type with rules",
    note = "add `#[derive(mint_wasi::Validate)]` to the type"
)]
pub trait Validate {
    /// Checks every rule. The error is a `validation_failed`, so `?` in a handler gives a 400.
    fn validate(&self) -> Result<(), ExtractError> {
        let mut report = Report::new(Naming::Json);
        self.check(&mut report);
        report.finish()
    }

    #[doc(hidden)]
    fn check(&self, report: &mut Report);

    #[doc(hidden)]
    fn range_at(_way: ranges::Way<'_>) -> Option<ranges::Range>
    where
        Self: Sized,
    {
        None
    }

    #[cfg(feature = "openapi")]
    #[doc(hidden)]
    fn constrain(_schema: &mut Constraints<'_>)
    where
        Self: Sized,
    {
    }
}
