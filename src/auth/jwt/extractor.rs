use core::any::Any;
use core::fmt;
use core::ops::Deref;

use serde::de::DeserializeOwned;

use super::key::JwtKey;
use crate::auth::header;
use crate::auth::{Bearer, BearerScheme, Scheme};
use crate::describe::{Operation, Security};
use crate::error::Error;
use crate::extract::Extractor;
use crate::message::Request;
use crate::state::State;
use crate::validate::{Container, Report};

/// The claims of the token in `Authorization: Bearer …`, once the table's [`JwtKey`] has
/// [verified](JwtKey::verify) it. The field is a `Claims`; `S` names another [`Scheme`].
///
/// ```
/// use mint_wasi::auth::{Jwt, Token};
///
/// #[derive(serde::Deserialize)]
/// struct Claims { sub: String }
///
/// fn me(Jwt(claims): Jwt<Claims>) -> String {
///     claims.sub
/// }
///
/// // This one reads `Authorization: Token …`, and lets a request without the header in.
/// fn greet(user: Option<Jwt<Claims, Token>>) -> String {
///     user.map_or("Hello!".into(), |user| format!("Hello, {}!", user.sub))
/// }
/// ```
pub struct Jwt<Claims, S = BearerScheme>(pub <S as Holds<Claims>>::Claims);

/// A struct must use each of its parameters, and a second field for the scheme would spoil the
/// pattern `Jwt(claims)`. So the one field names its type by way of the scheme.
pub trait Holds<Claims> {
    /// Always `Claims`.
    type Claims;
}

impl<S, Claims> Holds<Claims> for S {
    type Claims = Claims;
}

impl<Claims: DeserializeOwned + 'static, S: Scheme> Extractor for Jwt<Claims, S> {
    async fn extract(request: &mut Request) -> Result<Self, Error> {
        // The header comes first, so that a request without one does not make the app fetch a key.
        let bearer = Bearer::<S>::extract(request).await?;
        let key = State::<JwtKey>::extract(request).await?;
        key.verify_under(S::NAME, bearer.token()).map(Self)
    }

    async fn extract_optional(request: &mut Request) -> Result<Option<Self>, Error> {
        if header::is_absent(request) { Ok(None) } else { Self::extract(request).await.map(Some) }
    }

    fn describe_operation(operation: &mut Operation) {
        operation.security(Security::authorization(S::NAME).format("JWT"));
    }

    fn held(&self) -> Option<&dyn Any> {
        Some(&self.0)
    }
}

impl<Claims, S> Deref for Jwt<Claims, S> {
    type Target = Claims;

    fn deref(&self) -> &Claims {
        &self.0
    }
}

impl<Claims, S> Container for Jwt<Claims, S> {
    type Item = Claims;

    fn each(&self, report: &mut Report, check: &mut dyn FnMut(&Claims, &mut Report)) {
        check(&self.0, report);
    }
}

impl<Claims: Clone, S> Clone for Jwt<Claims, S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<Claims: fmt::Debug, S> fmt::Debug for Jwt<Claims, S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Jwt").field(&self.0).finish()
    }
}
