//! Where `Env` gets its variables.

use alloc::string::String;
use alloc::vec::Vec;

use crate::error::Error;

#[cfg(all(target_family = "wasm", feature = "spin"))]
mod spin;

/// At least the variables that `_wanted` names in lower case, or all of them if it is `None`. Of two
/// whose names differ only in case, the later counts.
pub(crate) async fn variables(_wanted: Option<&[String]>) -> Result<Vec<(String, String)>, Error> {
    cfg_select! {
        not(target_family = "wasm") => Ok(super::native::World::current().variables.clone()),
        feature = "spin" => Ok([environment(), spin::variables(_wanted).await?].concat()),
        _ => Ok(environment()),
    }
}

/// Names in capitals come last, so that `PATH` is never hidden by a `path`.
#[cfg(target_family = "wasm")]
fn environment() -> Vec<(String, String)> {
    let (mut others, capitals): (Vec<_>, Vec<_>) = wasi::cli::environment::get_environment()
        .into_iter()
        .partition(|(name, _)| name.bytes().any(|byte| byte.is_ascii_lowercase()));
    others.extend(capitals);
    others
}
