//! The monotonic clock.

#[cfg(all(target_family = "wasm", not(feature = "p3")))]
use wasi::clocks::monotonic_clock::now;
#[cfg(all(target_family = "wasm", feature = "p3"))]
use wasip3::clocks::monotonic_clock::now;

/// Counts from its start.
pub(crate) struct Stopwatch {
    nanoseconds: u64,
}

impl Stopwatch {
    pub(crate) fn start() -> Self {
        Self { nanoseconds: now() }
    }

    pub(crate) fn microseconds(&self) -> u64 {
        now().saturating_sub(self.nanoseconds) / 1000
    }
}

#[cfg(not(target_family = "wasm"))]
fn now() -> u64 {
    use std::{sync::LazyLock, time::Instant};

    static FIRST: LazyLock<Instant> = LazyLock::new(Instant::now);
    u64::try_from(FIRST.elapsed().as_nanos()).unwrap_or(u64::MAX)
}
