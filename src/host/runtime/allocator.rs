//! talc, fed so that a short-lived instance seldom asks the host for memory.

use core::alloc::Layout;
use core::arch::wasm32::{memory_grow, memory_size};
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use talc::base::Talc;
use talc::base::binning::Binning;
use talc::cell::TalcSyncCell;
use talc::source::Source;
use talc::wasm::WasmBinning;

const PAGE: usize = 64 << 10;

// Both heaps are part of the instance's initial memory. They take no room in the file, and their
// pages cost nothing until they are touched, while each `memory.grow` is a system call.
//
// A new instance pays a page fault for each page that it touches, which is most of what a small
// request costs. Statics are laid out by their mangled names, so by the length of the name first:
// `SMALL` starts the page after `LARGE`, and `TOUCHED`, `ALLOCATOR` and our other variables share
// that page. rustc does not promise this order, so a host test checks it.
static mut LARGE: MaybeUninit<Aligned> = MaybeUninit::uninit();
static mut SMALL: MaybeUninit<[u8; SMALL_SIZE]> = MaybeUninit::uninit();
#[cfg(not(feature = "p3"))]
static mut TOUCHED: u8 = 0;

const LARGE_SIZE: usize = 512 << 10;
/// Enough for a small request with a browser's headers.
const SMALL_SIZE: usize = 3200;

#[repr(align(4096))]
struct Aligned(#[allow(dead_code)] [u8; LARGE_SIZE]);

#[cfg_attr(not(feature = "std"), global_allocator)]
pub(super) static ALLOCATOR: TalcSyncCell<Pages, WasmBinning> =
    TalcSyncCell::new_wasm(Pages { end: None, has_large: false });

/// Writes to the page of `SMALL`. Were that page read first, it would fault twice.
#[cfg(not(feature = "p3"))]
#[inline(always)]
pub(crate) fn touch_heap() {
    // SAFETY: there is one thread, and nothing else uses this byte.
    unsafe { (&raw mut TOUCHED).write_volatile(1) }
}

#[derive(Debug)]
pub(super) struct Pages {
    /// Where the newest heap ends.
    end: Option<NonNull<u8>>,
    has_large: bool,
}

// SAFETY: `acquire` allocates nothing, and gives talc only memory that nothing else has.
unsafe impl Source for Pages {
    fn acquire<B: Binning>(talc: &mut Talc<Self, B>, layout: Layout) -> Result<(), ()> {
        let (start, size) = talc.source.next(layout.size() + layout.align()).ok_or(())?;
        // SAFETY: `next` gives each byte once, and `end` is what talc gave for its newest heap.
        talc.source.end = Some(unsafe {
            match talc.source.end {
                Some(end) if end.as_ptr() == start => talc.extend(end, start.add(size)),
                _ => talc.claim(start, size).ok_or(())?,
            }
        });
        Ok(())
    }
}

impl Pages {
    /// More memory, for an allocation of `size` bytes. talc asks again if it is not enough.
    fn next(&mut self, size: usize) -> Option<(*mut u8, usize)> {
        if self.end.is_none() {
            return Some(((&raw mut SMALL).cast(), SMALL_SIZE));
        }
        if !core::mem::replace(&mut self.has_large, true) {
            return Some(((&raw mut LARGE).cast(), LARGE_SIZE));
        }
        // The extra page holds talc's own marks.
        let needed = size.div_ceil(PAGE) + 1;
        // Growing by a share of the whole keeps the calls few; near a memory cap, less must do.
        let (first, pages) = [needed.max(memory_size::<0>() / 8), needed]
            .into_iter()
            .map(|pages| (memory_grow::<0>(pages), pages))
            .find(|(first, _)| *first != usize::MAX)?;
        let start = core::ptr::with_exposed_provenance_mut::<u8>(first * PAGE);
        // The very end of a 4 GiB memory has no address.
        Some((start, (pages * PAGE).min(usize::MAX - start.addr())))
    }
}
