use core::any::Any;

use super::{Argument, Extractor};

/// An argument that must have rules: without them, the app does not compile.
///
/// Rules are found by type where `h!` expands, and a type whose rules cannot be seen there is let
/// through: a type parameter, with a warning, or one that derives from a second version of `validator`.
/// `Valid` closes that gap. It is also checked when [validation is off](crate::Config::validation).
///
/// ```
/// use mint_wasi::{Json, Valid, Validate, h};
///
/// #[derive(serde::Deserialize, Validate)]
/// struct Signup {
///     #[validate(email)]
///     email: String,
/// }
///
/// h! { "POST /signup" => |Valid(Json(signup)): Valid<Json<Signup>>| signup.email }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Valid<E>(pub E);

super::wrapper::wrapper!(Valid);

#[diagnostic::do_not_recommend]
impl<E: Extractor> Argument for Valid<E> {
    type Extractor = E;
    const DEMANDS: bool = true;

    fn from_extractor(extractor: E) -> Self {
        Self(extractor)
    }

    fn held(&self) -> Option<&dyn Any> {
        Extractor::held(&self.0)
    }
}

#[diagnostic::do_not_recommend]
impl<E: Extractor> Argument for Option<Valid<E>> {
    type Extractor = Option<E>;
    const DEMANDS: bool = true;

    fn from_extractor(extractor: Option<E>) -> Self {
        extractor.map(Valid)
    }

    fn held(&self) -> Option<&dyn Any> {
        Argument::held(self.as_ref()?)
    }
}
