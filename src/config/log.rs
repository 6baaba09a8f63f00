//! The lines that the library logs.

use alloc::format;

use crate::error::Error;
use crate::message::Request;
use crate::wire::one_line;

pub(crate) fn warn(what: &str) {
    write(&format!("mint: warning: {what}"));
}

/// `outcome` is what the client got. The query is left out, as it may hold secrets.
pub(crate) fn failure(request: &Request, outcome: &dyn core::fmt::Display, error: &Error) {
    write(&format!(
        "mint: 5xx {} {} ({outcome}): {}",
        request.method(),
        request.full_path(),
        error.describe()
    ));
}

fn write(line: &str) {
    let line = one_line(line);
    match super::read(|config| config.logger.clone()) {
        Some(logger) => logger(&line),
        None => crate::host::stderr(&line),
    }
}
