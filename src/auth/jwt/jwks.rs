//! A JSON Web Key Set (RFC 7517).

use alloc::vec::Vec;

use base64ct::{Base64UrlUnpadded, Encoding};
use rsa::BoxedUint;

use super::key::{JwtKey, Key};
use super::members::Member;
use super::public::{eddsa, es256, is_strong, verify_rs256};
use crate::decode::json;
use crate::error::Error;

impl JwtKey {
    /// The public keys of a JWKS, from its JSON text. A token's `kid` picks among them.
    ///
    /// A key that is not for signatures with RS256, ES256 or EdDSA is left out, and it is an error
    /// if none remains. A provider signs other apps' tokens with the same keys, so set an
    /// [audience](Self::audience).
    pub fn jwks(json: impl AsRef<[u8]>) -> Result<Self, Error> {
        let set = str::from_utf8(json.as_ref()).ok().and_then(|text| json::parse(text).ok());
        let listed = set.as_ref().and_then(|set: &Member| set.get("keys")).ok_or_else(|| {
            Error::internal("the JWKS is not a JSON object with a list of `keys`")
        })?;
        let keys: Vec<Key> = listed.items().iter().filter_map(key).collect();
        if keys.is_empty() {
            return Err(Error::internal("the JWKS has no signing key for RS256, ES256 or EdDSA"));
        }
        Ok(Self::of(keys))
    }
}

fn key(jwk: &Member) -> Option<Key> {
    let text = |name| jwk.get(name).and_then(Member::text);
    let bytes = |name| Base64UrlUnpadded::decode_vec(text(name)?.trim_end_matches('=')).ok();
    let allows = |name, wanted| {
        jwk.get(name).is_none_or(|given| given.items().iter().any(|one| one.text() == Some(wanted)))
    };
    if !allows("use", "sig") || !allows("key_ops", "verify") {
        return None;
    }
    let key = match (text("kty")?, text("crv"), text("alg")) {
        ("RSA", _, None | Some("RS256")) => rs256(bytes("n")?, bytes("e")?),
        ("EC", Some("P-256"), None | Some("ES256")) => {
            // SEC 1 writes a point as the byte 4, and then its two coordinates.
            let point = [&[4][..], &bytes("x")?, &bytes("y")?].concat();
            es256(p256::ecdsa::VerifyingKey::from_sec1_bytes(&point).ok()?)
        }
        ("OKP", Some("Ed25519"), None | Some("EdDSA" | "Ed25519")) => {
            eddsa(bytes("x")?.as_slice().try_into().ok()?)
        }
        _ => return None,
    };
    Some(Key { id: text("kid").map(Into::into), ..key })
}

/// Setting an RSA key up is slow, and a request needs only one of the set, so it waits until then.
fn rs256(modulus: Vec<u8>, exponent: Vec<u8>) -> Key {
    Key::verifying("RS256", move |message, signature| {
        // Some providers write a leading zero.
        let number = |bytes: &[u8]| {
            let start = bytes.iter().position(|&byte| byte != 0)?;
            Some(BoxedUint::from_be_slice_vartime(&bytes[start..]))
        };
        let key = number(&modulus).zip(number(&exponent));
        key.and_then(|(modulus, exponent)| rsa::PublicKey::new(modulus, exponent).ok())
            .is_some_and(|key| is_strong(&key) && verify_rs256(&key, message, signature))
    })
}
