//! The places where an instance ends itself.
//!
//! When an instance dies, wasmtime ends its response as if it were whole. So each of these places
//! first aborts the reply that is being streamed. Without std, the panic handler of the `runtime`
//! feature is the only such place.

use super::stream::abort_reply;

/// Takes the place of libc's `abort`. std ends here after a panic, whatever the panic hook is,
/// after a failed allocation, and in `process::abort`.
#[unsafe(no_mangle)]
extern "C" fn abort() -> ! {
    abort_reply();
    core::arch::wasm32::unreachable()
}

/// Has `process::exit` abort the reply too.
#[cfg(feature = "std")]
pub(super) fn abort_reply_at_exit() {
    use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

    unsafe extern "C" {
        safe fn atexit(function: extern "C" fn()) -> core::ffi::c_int;
    }
    extern "C" fn at_exit() {
        abort_reply();
    }

    static REGISTERED: AtomicBool = AtomicBool::new(false);
    if !REGISTERED.swap(true, Relaxed) {
        atexit(at_exit);
    }
}
