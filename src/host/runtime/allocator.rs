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
/// What the host's kernel maps on a first touch, at a cost that a small request notices.
const HOST_PAGE: usize = 4 << 10;

/// The first heap is part of the instance's initial memory. It takes no room in the file, and its
/// pages cost nothing until they are touched, while each `memory.grow` is a system call.
const FIRST_HEAP: usize = 512 << 10;

static mut HEAP: MaybeUninit<[u8; FIRST_HEAP]> = MaybeUninit::uninit();

#[global_allocator]
static ALLOCATOR: TalcSyncCell<Pages, WasmBinning> =
    TalcSyncCell::new_wasm(Pages { end: None, given: 0 });

#[derive(Debug)]
struct Pages {
    /// Where the newest heap ends.
    end: Option<NonNull<u8>>,
    /// How much of `HEAP` talc has.
    given: usize,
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
    /// Unused memory with room for `size` bytes and talc's own marks.
    fn next(&mut self, size: usize) -> Option<(*mut u8, usize)> {
        // talc marks the end of its heap, which touches a page, so `HEAP` is given bit by bit.
        let start = (&raw mut HEAP).cast::<u8>().wrapping_add(self.given);
        let end = (start.addr() + size + self.given + 1024).next_multiple_of(HOST_PAGE);
        let left = FIRST_HEAP - self.given;
        if size + 1024 <= left {
            let size = left.min(end - start.addr());
            self.given += size;
            return Some((start, size));
        }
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
