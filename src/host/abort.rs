//! The places where an instance ends itself.
//!
//! When an instance dies, wasmtime may end its streamed replies as if they were whole. So each of
//! these places first has the back end abort them.

use core::cell::Cell;

super::local! {
    static ABORT_REPLIES: Cell<Option<fn()>> = Cell::new(None);
}

/// Has `abort_replies` run before the instance ends itself. It may find no free memory.
pub(super) fn before_death(abort_replies: fn()) {
    if ABORT_REPLIES.with(|hook| hook.replace(Some(abort_replies))).is_none() {
        #[cfg(feature = "std")]
        prepare_std();
    }
}

/// Without std, the panic handler of the `runtime` feature calls this.
pub(super) extern "C" fn abort_replies() {
    // It is taken, so that a failure within it does not start it again.
    if let Some(abort_replies) = ABORT_REPLIES.with(Cell::take) {
        abort_replies();
    }
}

/// Takes the place of libc's `abort`. std ends here after a panic, whatever the panic hook is,
/// after a failed allocation, and in `process::abort`.
#[cfg(any(feature = "std", not(feature = "runtime")))]
#[unsafe(no_mangle)]
extern "C" fn abort() -> ! {
    abort_replies();
    core::arch::wasm32::unreachable()
}

#[cfg(feature = "std")]
fn prepare_std() {
    unsafe extern "C" {
        safe fn atexit(function: extern "C" fn()) -> core::ffi::c_int;
    }
    atexit(abort_replies);
    // std reads this when memory has run out. If libc fetched the environment only then, it would
    // run out again inside a call to the host, where no other call can be made.
    let _ = std::env::var_os("RUST_BACKTRACE");
}
