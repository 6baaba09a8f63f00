//! The two edges: a request from the host, and a request to another service.

mod client;
mod fetch;
mod reply;

use core::time::Duration;

pub use fetch::{Fetch, fetch};
#[cfg(not(target_family = "wasm"))]
pub(crate) use reply::reply;

/// Waits without holding up other requests, or other futures of this one.
///
/// ```
/// async fn slow() -> &'static str {
///     mint_wasi::sleep(core::time::Duration::from_millis(100)).await;
///     "done"
/// }
/// ```
pub async fn sleep(duration: Duration) {
    crate::host::timer(duration).await;
}

/// Answers what the host hands over with the table that `app` makes.
#[cfg(target_family = "wasm")]
pub fn serve<H: crate::message::Handler>(
    incoming: crate::host::Incoming,
    app: fn() -> H,
) -> crate::host::Served {
    crate::host::serve(incoming, move |request| {
        reply::reply(alloc::boxed::Box::new(app()), request)
    })
}
