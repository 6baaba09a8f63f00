use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::time::Duration;

use crate::auth::secret::{Secret, too_short};
use crate::error::Error;

/// The keys that verify and issue tokens, and what a token must claim. As a
/// [`State`](crate::State), it is what [`Jwt`](crate::auth::Jwt) verifies with.
///
/// A key has one algorithm, and a token that names another is refused.
///
/// ```
/// use core::time::Duration;
/// use mint_wasi::auth::JwtKey;
/// use serde_json::{Value, json};
///
/// # let secret = [7; 32];
/// let key = JwtKey::hs256(secret).issuer("https://shop.example").audience("orders");
/// let token = key.issue(&json!({ "sub": "42" }), Duration::from_secs(3600))?;
/// assert_eq!(key.verify::<Value>(&token)?["sub"], "42");
/// # Ok::<(), mint_wasi::Error>(())
/// ```
#[derive(Clone)]
pub struct JwtKey {
    /// The first one issues. There are none if any secret was too short.
    keys: Vec<Key>,
    pub(super) audiences: Vec<String>,
    pub(super) issuers: Vec<String>,
    pub(super) leeway: Duration,
}

/// Whether a message, the first argument, has this signature.
type Verify = dyn Fn(&[u8], &[u8]) -> bool;
type Sign = dyn Fn(&[u8]) -> Option<Vec<u8>>;

/// One key. Its code is behind closures, so an app holds only the algorithms whose keys it makes.
#[derive(Clone)]
pub(super) struct Key {
    pub(super) algorithm: &'static str,
    pub(super) id: Option<String>,
    pub(super) verify: Rc<Verify>,
    pub(super) sign: Option<Rc<Sign>>,
}

impl Key {
    pub(super) fn verifying(
        algorithm: &'static str,
        verify: impl Fn(&[u8], &[u8]) -> bool + 'static,
    ) -> Self {
        Self { algorithm, id: None, verify: Rc::new(verify), sign: None }
    }

    pub(super) fn signing(self, sign: impl Fn(&[u8]) -> Option<Vec<u8>> + 'static) -> Self {
        Self { sign: Some(Rc::new(sign)), ..self }
    }
}

impl JwtKey {
    /// An HS256 key from a secret of at least 32 random bytes. With a shorter one, each use is a
    /// logged 500.
    pub fn hs256(secret: impl AsRef<[u8]>) -> Self {
        Self::of(Secret::new(secret.as_ref()).map(hs256))
    }

    /// Names the key. It then issues tokens with this `kid`, and refuses those with another.
    #[must_use]
    pub fn id(mut self, id: impl Into<String>) -> Self {
        if let Some(key) = self.keys.first_mut() {
            key.id = Some(id.into());
        }
        self
    }

    /// Also accepts what an `older` key has signed. The audiences and issuers of both count, and
    /// the larger leeway.
    #[must_use]
    pub fn or(mut self, older: Self) -> Self {
        if self.keys.is_empty() || older.keys.is_empty() {
            return Self::of(None);
        }
        self.keys.extend(older.keys);
        self.audiences.extend(older.audiences);
        self.issuers.extend(older.issuers);
        self.leeway = self.leeway.max(older.leeway);
        self
    }

    /// Demands a token whose `aud` has this audience, or one that an earlier call gave.
    #[must_use]
    pub fn audience(mut self, audience: impl Into<String>) -> Self {
        self.audiences.push(audience.into());
        self
    }

    /// Demands a token whose `iss` is this issuer, or one that an earlier call gave.
    #[must_use]
    pub fn issuer(mut self, issuer: impl Into<String>) -> Self {
        self.issuers.push(issuer.into());
        self
    }

    /// How far the issuer's clock may be off, for `exp` and `nbf`. The default is zero.
    #[must_use]
    pub fn leeway(mut self, leeway: Duration) -> Self {
        self.leeway = leeway;
        self
    }

    pub(super) fn of(keys: impl IntoIterator<Item = Key>) -> Self {
        let keys = keys.into_iter().collect();
        Self { keys, audiences: Vec::new(), issuers: Vec::new(), leeway: Duration::ZERO }
    }

    /// The keys, of which there is at least one.
    pub(super) fn keys(&self) -> Result<&[Key], Error> {
        if self.keys.is_empty() { Err(too_short("JwtKey::hs256")) } else { Ok(&self.keys) }
    }
}

fn hs256(secret: Secret) -> Key {
    let signer = secret.clone();
    Key::verifying("HS256", move |message, signature| secret.verify(message, signature))
        .signing(move |message| Some(signer.sign(message)))
}

impl fmt::Debug for JwtKey {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let keys: Vec<_> = self.keys.iter().map(|key| (key.algorithm, &key.id)).collect();
        formatter
            .debug_struct("JwtKey")
            .field("keys", &keys)
            .field("audiences", &self.audiences)
            .field("issuers", &self.issuers)
            .finish_non_exhaustive()
    }
}
