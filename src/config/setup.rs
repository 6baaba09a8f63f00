//! The ways in which an app sets the configuration.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use super::current::{read, set};
use super::{Config, log};
use crate::host::local;

local! {
    static INITIALIZED: Cell<bool> = Cell::new(false);
}
// The `config =` lines that have run.
local! {
    static SITES: RefCell<Vec<&'static u8>> = RefCell::new(Vec::new());
}

/// Sets the configuration, once: a second call is ignored with a warning.
///
/// It lasts for the instance in a component, and for the thread natively, so tests don't meet.
/// `config = …;` in a table calls this.
///
/// ```
/// mint_wasi::initialize(mint_wasi::Config::new().max_body_size(1 << 20));
/// ```
pub fn initialize(config: Config) {
    if INITIALIZED.with(|initialized| initialized.replace(true)) {
        log::warn("`initialize` was called again and is ignored; `configure` changes a setting");
    } else {
        set(config);
    }
}

/// Changes some settings and keeps the rest.
///
/// It affects every request of the instance, so it is for tests and start-up.
///
/// ```
/// mint_wasi::configure(|config| config.validation(false));
/// ```
pub fn configure(change: impl FnOnce(Config) -> Config) {
    let changed = change(read(Config::clone));
    set(changed);
}

/// Goes back to the defaults, and lets [`initialize`] work again.
pub fn reset() {
    set(Config::new());
    INITIALIZED.with(Cell::take);
    SITES.with(RefCell::take);
}

/// The `config =` line of a table, which is made again for each request. `site` is a static of its own.
pub fn initialize_once(site: &'static u8, config: impl FnOnce() -> Config) {
    if !SITES.with(|sites| sites.borrow().iter().any(|seen| core::ptr::eq(*seen, site))) {
        SITES.with(|sites| sites.borrow_mut().push(site));
        initialize(config());
    }
}
