//! The lines that the library logs.

use alloc::string::String;

use super::scope::Scope;
use crate::error::Error;
use crate::lean::concat;
use crate::message::Request;
use crate::wire::{one_line, push_json};

pub(crate) fn warn(what: &str) {
    write("warn", &["mint: warning: ", what]);
}

/// `outcome` is what the client got. The query is left out, as it may hold secrets.
#[inline(never)]
pub(crate) fn failure(request: &Request, outcome: &str, error: &Error) {
    let (method, path) = (request.method(), request.full_path());
    write("error", &["mint: 5xx ", method, " ", path, " (", outcome, "): ", &error.describe()]);
}

/// Behind `Log`, the line takes that one's format and the request's id.
#[inline(never)]
pub(super) fn write(level: &str, pieces: &[&str]) {
    let message = concat(pieces);
    emit(&match Scope::current() {
        None => one_line(&message),
        Some(scope) if scope.json => {
            let mut line = String::new();
            push_json(&mut line, r#"{"level":"#, level);
            push_json(&mut line, r#","message":"#, &message);
            push_json(&mut line, r#","request_id":"#, &scope.request_id);
            line + "}"
        }
        Some(scope) => one_line(&message) + " request_id=" + &scope.request_id,
    });
}

/// Hands the logger a line that is escaped already.
pub(crate) fn emit(line: &str) {
    match super::read(|config| config.logger.clone()) {
        #[cfg(feature = "log")]
        Some(logger) => call_unless_inside(&*logger, line),
        #[cfg(not(feature = "log"))]
        Some(logger) => logger(line),
        None => crate::host::stderr(line),
    }
}

/// A logger may itself call the `log` crate's macros, which lead back here. Such a line goes to
/// standard error, or the two would call each other without end.
#[cfg(feature = "log")]
fn call_unless_inside(logger: &dyn Fn(&str), line: &str) {
    use core::cell::Cell;

    crate::host::local! {
        static INSIDE: Cell<bool> = Cell::new(false);
    }
    struct Leave;
    impl Drop for Leave {
        fn drop(&mut self) {
            INSIDE.with(Cell::take);
        }
    }

    if INSIDE.with(|inside| inside.replace(true)) {
        return crate::host::stderr(line);
    }
    let _leave = Leave;
    logger(line);
}
