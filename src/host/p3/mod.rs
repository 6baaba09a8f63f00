//! WASI 0.3: instances are reused, with requests in flight side by side.

mod client;
mod ending;
pub mod export;
mod server;
mod stream;
mod watch;

pub(crate) use client::send;
pub(crate) use export::Incoming;
pub(crate) use server::serve;
pub(crate) use watch::Watch;

/// The code that tells the host what the task waits for.
pub(crate) type Served = i32;

pub(crate) fn timer(duration: core::time::Duration) -> impl Future<Output = ()> {
    use wasip3::clocks::monotonic_clock::{now, wait_until};
    wait_until(now().saturating_add(super::translate::nanoseconds(duration)))
}
