//! Random numbers for ids. A component takes them from `wasi:random/random`, as the proxy world
//! has no other source.

#[cfg(all(target_family = "wasm", not(feature = "p3")))]
pub(crate) use wasi::random::random::get_random_u64 as random_u64;
#[cfg(all(target_family = "wasm", feature = "p3"))]
pub(crate) use wasip3::random::random::get_random_u64 as random_u64;

/// Each of std's hashers has new keys. That does for an id, and not for a secret.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn random_u64() -> u64 {
    core::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), ())
}
