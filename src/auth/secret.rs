//! A shared secret, for HMAC-SHA-256.

use alloc::format;
use alloc::vec::Vec;

use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

use crate::error::Error;

/// RFC 7518 asks for as many bytes as the hash has. One signed value lets a shorter secret be
/// guessed offline.
const MIN_BYTES: usize = 32;

#[derive(Clone)]
pub(super) struct Secret(Hmac<Sha256>);

impl Secret {
    /// This is `None` if the secret is too short.
    pub(super) fn new(secret: &[u8]) -> Option<Self> {
        Hmac::new_from_slice(secret).ok().filter(|_| secret.len() >= MIN_BYTES).map(Self)
    }

    pub(super) fn sign(&self, message: &[u8]) -> Vec<u8> {
        self.0.clone().chain_update(message).finalize().into_bytes().to_vec()
    }

    /// The comparison takes constant time.
    pub(super) fn verify(&self, message: &[u8], signature: &[u8]) -> bool {
        self.0.clone().chain_update(message).verify_slice(signature).is_ok()
    }
}

/// The 500 for any use of a key that `constructor` made from too short a secret.
pub(super) fn too_short(constructor: &str) -> Error {
    Error::internal(format!(
        "the secret of `{constructor}` must have at least {MIN_BYTES} bytes; make one with \
         `openssl rand -hex 32`"
    ))
}
