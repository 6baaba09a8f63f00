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

/// The first heap is part of the instance's initial memory. It takes no room in the file, and its
/// pages cost nothing until they are touched, while each `memory.grow` is a system call.
const FIRST_HEAP: usize = 512 << 10;

static mut HEAP: MaybeUninit<[u8; FIRST_HEAP]> = MaybeUninit::uninit();

#[global_allocator]
static ALLOCATOR: TalcSyncCell<Pages, WasmBinning> = TalcSyncCell::new_wasm(Pages { end: None });

#[derive(Debug)]
struct Pages {
    /// Where the newest heap ends.
    end: Option<NonNull<u8>>,
}

// SAFETY: `acquire` allocates nothing, and gives talc only memory that nothing else has.
unsafe impl Source for Pages {
    fn acquire<B: Binning>(talc: &mut Talc<Self, B>, layout: Layout) -> Result<(), ()> {
        let Some(end) = talc.source.end else {
            // SAFETY: this is the only use of `HEAP`, and `end` is set from here on.
            talc.source.end =
                Some(unsafe { talc.claim((&raw mut HEAP).cast(), FIRST_HEAP) }.ok_or(())?);
            return Ok(());
        };
        // The extra page holds talc's own marks.
        let needed = (layout.size() + layout.align()).div_ceil(PAGE) + 1;
        // Growing by a share of the whole keeps the calls few; near a memory cap, less must do.
        let (first, pages) = [needed.max(memory_size::<0>() / 8), needed]
            .into_iter()
            .map(|pages| (memory_grow::<0>(pages), pages))
            .find(|(first, _)| *first != usize::MAX)
            .ok_or(())?;
        let start = core::ptr::with_exposed_provenance_mut::<u8>(first * PAGE);
        // The very end of a 4 GiB memory has no address.
        let size = (pages * PAGE).min(usize::MAX - start.addr());
        // SAFETY: the pages are new, and `end` is what talc gave for its newest heap.
        talc.source.end = Some(unsafe {
            if end.as_ptr() == start {
                talc.extend(end, start.add(size))
            } else {
                talc.claim(start, size).ok_or(())?
            }
        });
        Ok(())
    }
}
