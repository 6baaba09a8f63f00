//! The lines that the library logs.

use crate::error::Error;
use crate::lean::concat;
use crate::message::Request;
use crate::wire::one_line;

pub(crate) fn warn(what: &str) {
    write(&["mint: warning: ", what]);
}

/// `outcome` is what the client got. The query is left out, as it may hold secrets.
#[inline(never)]
pub(crate) fn failure(request: &Request, outcome: &str, error: &Error) {
    let (method, path) = (request.method(), request.full_path());
    write(&["mint: 5xx ", method, " ", path, " (", outcome, "): ", &error.describe()]);
}

#[inline(never)]
fn write(pieces: &[&str]) {
    let line = one_line(&concat(pieces));
    match super::read(|config| config.logger.clone()) {
        Some(logger) => logger(&line),
        None => crate::host::stderr(&line),
    }
}
