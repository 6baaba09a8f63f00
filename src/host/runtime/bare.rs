//! What std and its libc would otherwise bring.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::lean::{concat, decimal, display};

#[panic_handler]
fn panic(panic: &core::panic::PanicInfo<'_>) -> ! {
    // Left to the host, the trap below would look like the clean end of a streamed reply.
    crate::host::abort::abort_replies();
    // Writing the line allocates, which may be what failed.
    static PANICKING: AtomicBool = AtomicBool::new(false);
    if PANICKING.swap(true, Relaxed) {
        core::arch::wasm32::unreachable()
    }
    let (file, line) = panic.location().map_or(("", 0), |place| (place.file(), place.line()));
    let (line, message) = (decimal(line.into()), display(&panic.message()));
    let report = concat(&["mint: panicked at ", file, ":", &line, ": ", &message]);
    crate::host::stderr(&crate::wire::one_line(&report));
    core::arch::wasm32::unreachable()
}

/// How the host gets room for the strings and lists that it passes in. On other targets,
/// wit-bindgen brings this.
#[cfg(target_env = "p2")]
#[unsafe(no_mangle)]
unsafe extern "C" fn cabi_realloc(
    old: *mut u8,
    old_size: usize,
    align: usize,
    size: usize,
) -> *mut u8 {
    use alloc::alloc::{Layout, alloc, handle_alloc_error, realloc};

    // SAFETY: the canonical ABI passes a valid alignment, and as `old` only what we gave it.
    unsafe {
        let layout = Layout::from_size_align_unchecked(size, align);
        let block = match (old_size, size) {
            (0, 0) => core::ptr::without_provenance_mut(align),
            (0, _) => alloc(layout),
            _ => realloc(old, Layout::from_size_align_unchecked(old_size, align), size),
        };
        if block.is_null() { handle_alloc_error(layout) } else { block }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn memcmp(left: *const u8, right: *const u8, length: usize) -> i32 {
    for at in 0..length {
        // SAFETY: the caller promises `length` readable bytes behind both.
        let (left, right) = unsafe { (*left.add(at), *right.add(at)) };
        if left != right {
            return i32::from(left) - i32::from(right);
        }
    }
    0
}
