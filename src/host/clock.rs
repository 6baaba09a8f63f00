//! The time of day.

use core::time::Duration;

/// The time since 1970. A component for WASI 0.3 reads WASI 0.2's clock too, as std does.
#[cfg(target_family = "wasm")]
pub(crate) fn now() -> Duration {
    let time = wasi::clocks::wall_clock::now();
    Duration::new(time.seconds, time.nanoseconds)
}

/// The time since 1970.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn now() -> Duration {
    std::time::UNIX_EPOCH.elapsed().unwrap_or_default()
}
