//! Spin's variables.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use self::bindings::wasi::config::store as config;
use self::bindings::{Refusal, get};
use crate::error::Error;

#[cfg(not(feature = "p3"))]
mod bindings {
    wit_bindgen::generate!({ path: "wit/spin-variables.wit", world: "p2", generate_all });

    pub(super) use fermyon::spin::variables::Error as Refusal;

    pub(super) async fn get(name: &str) -> Result<alloc::string::String, Refusal> {
        fermyon::spin::variables::get(name)
    }
}

#[cfg(feature = "p3")]
mod bindings {
    wit_bindgen::generate!({ path: "wit/spin-variables.wit", world: "p3", generate_all });

    pub(super) use spin::variables::variables::Error as Refusal;

    pub(super) async fn get(name: &str) -> Result<alloc::string::String, Refusal> {
        spin::variables::variables::get(name.into()).await
    }
}

/// Each variable may be a call to a vault, so only those that are wanted are asked for.
pub(super) async fn variables(wanted: Option<&[String]>) -> Result<Vec<(String, String)>, Error> {
    let Some(names) = wanted else {
        return config::get_all().map_err(
            |(config::Error::Upstream(why) | config::Error::Io(why))| {
                Error::internal(format!("Spin cannot give the component's variables: {why}"))
            },
        );
    };
    let mut found = Vec::new();
    for name in names {
        match get(name).await {
            Ok(value) => found.push((name.clone(), value)),
            Err(Refusal::Undefined(_) | Refusal::InvalidName(_)) => {}
            Err(Refusal::Provider(why) | Refusal::Other(why)) => {
                let name = name.to_ascii_uppercase();
                return Err(Error::internal(format!(
                    "Spin cannot give the variable {name}: {why}"
                )));
            }
        }
    }
    Ok(found)
}
