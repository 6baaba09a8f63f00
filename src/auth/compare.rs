use subtle::ConstantTimeEq;

/// Whether two secrets are equal, in a time that does not tell where they differ. It may tell that
/// their lengths do.
///
/// ```
/// assert!(mint_wasi::auth::constant_time_eq("tea", b"tea"));
/// ```
pub fn constant_time_eq(one: impl AsRef<[u8]>, other: impl AsRef<[u8]>) -> bool {
    one.as_ref().ct_eq(other.as_ref()).into()
}
