//! Real components under a real host: build a [`Guest`], serve it with a [`Host`], and send it a
//! [`Request`] or play it a file of [`Cases`].

mod cases;
mod client;
mod engine;
mod guest;
mod log;
mod process;
mod server;

pub use cases::Cases;
pub use client::{Exchange, Reply, Request, Upload};
pub use engine::{compile, load_precompiled};
pub use guest::{Guest, Wasi};
pub use log::Log;
pub use process::Process;
pub use server::{Host, Server, State, Usage};

/// How long anything may take before it counts as a hang. No test measures time with it.
pub const PATIENCE: std::time::Duration = std::time::Duration::from_secs(120);

/// Makes the tests `name::p2` and `name::p3` of each `fn name(wasi: Wasi)`.
#[macro_export]
macro_rules! on_both {
    ($($name:ident),* $(,)?) => {$(
        mod $name {
            #[test]
            fn p2() {
                super::$name($crate::Wasi::P2);
            }

            #[test]
            fn p3() {
                super::$name($crate::Wasi::P3);
            }
        }
    )*};
}
