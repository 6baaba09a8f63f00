//! Verifies and issues tokens.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::time::Duration;

use base64ct::{Base64UrlUnpadded, Encoding};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::key::{JwtKey, Key};
use super::members::Member;
use crate::auth::header::invalid;
use crate::auth::{BearerScheme, Scheme};
use crate::decode::json;
use crate::error::{Error, ExtractError};
use crate::host::clock;

/// Why a token is refused. It never quotes the token.
type Fault = &'static str;

const MALFORMED: Fault = "the token is not a well-formed JWT";

impl JwtKey {
    /// The claims of a token that did not come in the `Authorization` header, or a 401.
    ///
    /// The token needs a valid signature and an `exp` in the future. Its `nbf` is checked if it has
    /// one, and its `aud` and `iss` if the key has an [audience](Self::audience) or an
    /// [issuer](Self::issuer).
    pub fn verify<Claims: DeserializeOwned>(&self, token: &str) -> Result<Claims, Error> {
        self.verify_under(BearerScheme::NAME, token)
    }

    /// A token with these claims, signed by the first key, that ends after `lifetime`.
    ///
    /// `exp` is always set. So are `iat` and the key's first audience and issuer, unless the claims
    /// have their own.
    pub fn issue(&self, claims: &impl Serialize, lifetime: Duration) -> Result<String, Error> {
        self.issue_value(serde_json::to_value(claims).unwrap_or_default(), lifetime)
    }

    pub(super) fn verify_under<Claims: DeserializeOwned>(
        &self,
        scheme: &str,
        token: &str,
    ) -> Result<Claims, Error> {
        let claims = self.accepted(scheme, token)?;
        json::parse(&claims).map_err(|error| unfit(scheme, &error))
    }

    /// The JSON text of the claims.
    fn accepted(&self, scheme: &str, token: &str) -> Result<String, Error> {
        let claims = signed(self.keys()?, token).and_then(|claims| {
            self.check(&object(&claims)?)?;
            Ok(claims)
        });
        Ok(claims.map_err(|fault| invalid(scheme, fault))?)
    }

    fn check(&self, claims: &Member) -> Result<(), Fault> {
        let time = |name| match claims.get(name) {
            None => Ok(None),
            Some(Member::Number(seconds)) => Ok(Some(*seconds)),
            Some(_) => Err("the token's `exp` and `nbf` must be numbers"),
        };
        let (now, leeway) = (clock::now().as_secs_f64(), self.leeway.as_secs_f64());
        if time("exp")?.ok_or("the token has no `exp`")? + leeway <= now {
            return Err("the token has expired");
        }
        if time("nbf")?.is_some_and(|start| now + leeway < start) {
            return Err("the token is not valid yet");
        }
        let is_among = |wanted: &[String], given: &Member| {
            wanted.iter().any(|wanted| given.text() == Some(wanted))
        };
        let audiences = claims.get("aud").map(Member::items).unwrap_or_default();
        if !self.audiences.is_empty() && !audiences.iter().any(|one| is_among(&self.audiences, one))
        {
            return Err("the token is not for this audience");
        }
        let issuer = claims.get("iss");
        if !self.issuers.is_empty() && !issuer.is_some_and(|one| is_among(&self.issuers, one)) {
            return Err("the token is not from an accepted issuer");
        }
        Ok(())
    }

    fn issue_value(&self, claims: Value, lifetime: Duration) -> Result<String, Error> {
        let Value::Object(mut claims) = claims else {
            return Err(Error::internal("a token's claims must serialize as a JSON object"));
        };
        let now = clock::now();
        claims.insert("exp".into(), now.saturating_add(lifetime).as_secs().into());
        let defaults = [
            ("iat", json!(now.as_secs())),
            ("aud", json!(self.audiences.first())),
            ("iss", json!(self.issuers.first())),
        ];
        for (name, value) in defaults {
            if !value.is_null() && claims.get(name).is_none_or(Value::is_null) {
                claims.insert(name.into(), value);
            }
        }

        let key = &self.keys()?[0];
        let mut header = json!({ "alg": key.algorithm, "typ": "JWT" });
        if let Some(id) = &key.id {
            header["kid"] = id.as_str().into();
        }
        let [header, claims] = [header, claims.into()]
            .map(|part| Base64UrlUnpadded::encode_string(part.to_string().as_bytes()));
        let message = format!("{header}.{claims}");
        let sign = key.sign.as_ref().ok_or_else(|| {
            Error::internal(
                "a public key cannot issue a token: make the `JwtKey` from the private one",
            )
        })?;
        let signature =
            sign(message.as_bytes()).ok_or_else(|| Error::internal("signing a token failed"))?;
        Ok(format!("{message}.{}", Base64UrlUnpadded::encode_string(&signature)))
    }
}

/// The JSON text of the claims, if one of `keys` has signed them.
fn signed(keys: &[Key], token: &str) -> Result<String, Fault> {
    let (message, signature) = token.rsplit_once('.').ok_or(MALFORMED)?;
    let (header, claims) = message.split_once('.').ok_or(MALFORMED)?;
    let (header, claims) = (object(&text(header)?)?, text(claims)?);
    if header.get("crit").is_some() {
        return Err("the token needs an extension (`crit`) that is not supported");
    }
    // The header only picks among our keys. A key or an address that it brings is never used.
    let algorithm = match header.get("alg").and_then(Member::text).ok_or(MALFORMED)? {
        // RFC 9864 gives the algorithm this second name.
        "Ed25519" => "EdDSA",
        other => other,
    };
    let id = header.get("kid").and_then(Member::text);
    let mut keys = keys.iter().filter(|key| key.algorithm == algorithm).peekable();
    keys.peek().ok_or("the token's algorithm is not that of the key")?;
    let mut keys =
        keys.filter(|key| key.id.as_deref().zip(id).is_none_or(|(a, b)| a == b)).peekable();
    keys.peek().ok_or("the token's `kid` is that of no known key")?;
    let signature = bytes(signature)?;
    let is_signed = keys.any(|key| (key.verify)(message.as_bytes(), &signature));
    is_signed.then_some(claims).ok_or("the token's signature is not valid")
}

fn bytes(part: &str) -> Result<Vec<u8>, Fault> {
    Base64UrlUnpadded::decode_vec(part).map_err(|_| MALFORMED)
}

fn text(part: &str) -> Result<String, Fault> {
    String::from_utf8(bytes(part)?).map_err(|_| MALFORMED)
}

fn object(text: &str) -> Result<Member, Fault> {
    json::parse(text).ok().filter(|value| matches!(value, Member::Object(_))).ok_or(MALFORMED)
}

/// The 401 for claims that the app's type cannot read. It names the claim, and not its value.
fn unfit(scheme: &str, error: &ExtractError) -> Error {
    let message = match error.fields().first().filter(|claim| !claim.field().is_empty()) {
        Some(claim) => format!("the token's claim `{}` is missing or wrong", claim.field()),
        None => "the token does not have the claims that are needed".into(),
    };
    invalid(scheme, &message).into()
}
