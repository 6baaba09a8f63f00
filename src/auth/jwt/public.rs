//! The algorithms with a public key, and their keys in PEM.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use p256::ecdsa;
use rsa::pkcs1::{DecodeRsaPrivateKey, DecodeRsaPublicKey};
use rsa::pkcs8::{DecodePrivateKey, DecodePublicKey};
use rsa::signature::{Signer, Verifier};
use rsa::traits::PublicKeyParts;
use sha2::{Digest, Sha256};

use super::key::{JwtKey, Key};
use crate::error::Error;

/// RFC 7518 forbids a smaller RSA key.
const MIN_RSA_BITS: u32 = 2048;

impl JwtKey {
    /// An RS256 key of at least 2048 bits, from PEM. A public key verifies, and a private one also
    /// issues.
    pub fn rs256(pem: &str) -> Result<Self, Error> {
        let pem = &last_block(pem);
        let private = rsa::PrivateKey::from_pkcs8_pem(pem)
            .or_else(|_| rsa::PrivateKey::from_pkcs1_pem(pem))
            .ok();
        let public = (private.as_ref().map(rsa::PrivateKey::to_public_key))
            .or_else(|| rsa::PublicKey::from_public_key_pem(pem).ok())
            .or_else(|| rsa::PublicKey::from_pkcs1_pem(pem).ok())
            .filter(is_strong)
            .ok_or_else(|| unreadable("rs256", "an RSA key of 2048 to 8192 bits"))?;
        let key = Key::verifying("RS256", move |message, signature| {
            verify_rs256(&public, message, signature)
        });
        Ok(with_private(key, private, |private, message| {
            private.sign(rsa::Pkcs1v15Sign::new::<Sha256>(), &Sha256::digest(message)).ok()
        }))
    }

    /// An ES256 key, from PEM. A public key verifies, and a private one also issues.
    pub fn es256(pem: &str) -> Result<Self, Error> {
        let pem = &last_block(pem);
        let private = p256::SecretKey::from_pkcs8_pem(pem)
            .or_else(|_| p256::SecretKey::from_sec1_pem(pem))
            .map(ecdsa::SigningKey::from)
            .ok();
        let public = (private.as_ref().map(|private| *private.verifying_key()))
            .or_else(|| ecdsa::VerifyingKey::from_public_key_pem(pem).ok())
            .ok_or_else(|| unreadable("es256", "a P-256 key"))?;
        Ok(with_private(es256(public), private, |private, message| {
            private
                .try_sign(message)
                .ok()
                .map(|signature: ecdsa::Signature| signature.to_bytes().to_vec())
        }))
    }

    /// An EdDSA key on Ed25519, from PEM. A public key verifies, and a private one also issues.
    pub fn eddsa(pem: &str) -> Result<Self, Error> {
        let pem = &last_block(pem);
        let private = ed25519_dalek::SigningKey::from_pkcs8_pem(pem).ok();
        let public = (private.as_ref().map(ed25519_dalek::SigningKey::verifying_key))
            .or_else(|| ed25519_dalek::VerifyingKey::from_public_key_pem(pem).ok())
            .ok_or_else(|| unreadable("eddsa", "an Ed25519 key"))?;
        Ok(with_private(eddsa(public), private, |private, message| {
            private.try_sign(message).ok().map(|signature| signature.to_bytes().into())
        }))
    }
}

fn with_private<P: 'static>(
    key: Key,
    private: Option<P>,
    sign: fn(&P, &[u8]) -> Option<Vec<u8>>,
) -> JwtKey {
    JwtKey::of([match private {
        Some(private) => key.signing(move |message| sign(&private, message)),
        None => key,
    }])
}

pub(super) fn is_strong(key: &rsa::PublicKey) -> bool {
    key.n().bit_width() >= MIN_RSA_BITS
}

pub(super) fn verify_rs256(key: &rsa::PublicKey, message: &[u8], signature: &[u8]) -> bool {
    signature.len() == key.size()
        && key
            .verify(rsa::Pkcs1v15Sign::new::<Sha256>(), &Sha256::digest(message), signature)
            .is_ok()
}

pub(super) fn es256(key: ecdsa::VerifyingKey) -> Key {
    Key::verifying("ES256", move |message, signature| {
        ecdsa::Signature::from_slice(signature)
            .is_ok_and(|given| key.verify(message, &given).is_ok())
    })
}

pub(super) fn eddsa(key: ed25519_dalek::VerifyingKey) -> Key {
    Key::verifying("EdDSA", move |message, signature| {
        ed25519_dalek::Signature::from_slice(signature)
            .is_ok_and(|given| key.verify_strict(message, &given).is_ok())
    })
}

/// The key in a PEM text. OpenSSL may put a curve's parameters before it, and an environment
/// variable often spells its line breaks as `\n`.
fn last_block(pem: &str) -> String {
    let block = &pem[pem.rfind("-----BEGIN").unwrap_or(0)..];
    block.replace("\\n", "\n").trim().into()
}

fn unreadable(constructor: &str, wanted: &str) -> Error {
    Error::internal(format!(
        "`JwtKey::{constructor}` needs {wanted} in PEM: a public key, or a private one with no \
         passphrase, and not a certificate"
    ))
}
