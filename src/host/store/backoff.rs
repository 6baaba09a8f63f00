//! Waiting for the other writers of a key.

use alloc::format;
use core::time::Duration;

use wasi::random::random::get_random_u64;

use crate::error::Error;

/// After this long, a write gives up.
const PATIENCE: Duration = Duration::from_secs(60);
const FIRST_PAUSE: Duration = Duration::from_millis(2);
const LONGEST_PAUSE: Duration = Duration::from_millis(100);

/// The time on a clock that never goes back, and that only this instance need agree with.
pub(super) fn now() -> Duration {
    Duration::from_nanos(wasi::clocks::monotonic_clock::now())
}

/// Pauses that grow, and are random so that two writers which have met once do not meet again.
pub(super) struct Backoff {
    began: Duration,
    longest: Duration,
}

impl Backoff {
    pub(super) fn new() -> Self {
        Self { began: now(), longest: FIRST_PAUSE }
    }

    pub(super) async fn pause(&mut self) -> Result<(), Error> {
        if now().saturating_sub(self.began) > PATIENCE {
            return Err(Error::internal(format!(
                "store: nothing was written, as other writers kept the key busy for {} s; spread \
                 the writes over more keys",
                PATIENCE.as_secs()
            )));
        }
        let microseconds = get_random_u64() % self.longest.as_micros() as u64;
        self.longest = LONGEST_PAUSE.min(self.longest * 2);
        crate::host::timer(Duration::from_micros(microseconds)).await;
        Ok(())
    }
}
