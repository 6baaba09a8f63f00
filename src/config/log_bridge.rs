//! The `log` crate's macros, sent to the configured logger.

use ::log::{Level, LevelFilter, Log, Metadata, Record};

use super::log::write;
use crate::lean::display;

/// Becomes the crate's logger, unless the app has set one. A level that the app has set stays too.
pub(crate) fn install() {
    if ::log::set_logger(&Bridge).is_ok() && ::log::max_level() == LevelFilter::Off {
        ::log::set_max_level(LevelFilter::Info);
    }
}

struct Bridge;

impl Log for Bridge {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.level() <= ::log::max_level()
    }

    fn log(&self, record: &Record<'_>) {
        let level = match record.level() {
            Level::Error => "error",
            Level::Warn => "warn",
            Level::Info => "info",
            Level::Debug => "debug",
            Level::Trace => "trace",
        };
        if self.enabled(record.metadata()) {
            write(level, &[record.target(), ": ", level, ": ", &display(record.args())]);
        }
    }

    fn flush(&self) {}
}
