/// The word before a token in the `Authorization` header, as a type: `Bearer<Token>` reads
/// `Authorization: Token …`. Being a type, it is also known to the OpenAPI document.
///
/// ```
/// use mint_wasi::auth::{Bearer, Scheme};
///
/// struct ApiKey;
///
/// impl Scheme for ApiKey {
///     const NAME: &str = "ApiKey";
/// }
///
/// fn length(key: Bearer<ApiKey>) -> usize {
///     key.token().len()
/// }
/// ```
pub trait Scheme: 'static {
    /// The word. A request may send it in any case.
    const NAME: &'static str;
}

/// The scheme `Bearer`, which is the default.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct BearerScheme;

impl Scheme for BearerScheme {
    const NAME: &'static str = "Bearer";
}

/// The scheme `Token`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Token;

impl Scheme for Token {
    const NAME: &'static str = "Token";
}
