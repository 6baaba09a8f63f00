//! The configuration in force.

use core::cell::RefCell;

use super::Config;
use crate::host::local;
use crate::lean::Used;

static CONFIGURED: Used = Used::new();

local! {
    static CURRENT: RefCell<Config> = RefCell::new(Config::new());
}

/// `get` must not run a hook, which may itself configure.
#[inline(always)]
pub(crate) fn read<T>(get: impl FnOnce(&Config) -> T) -> T {
    if CONFIGURED.is_marked() {
        CURRENT.with(|config| get(&config.borrow()))
    } else {
        get(const { &Config::new() })
    }
}

pub(super) fn set(config: Config) {
    CONFIGURED.mark();
    drop(CURRENT.with(|current| current.replace(config)));
}
