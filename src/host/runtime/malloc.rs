//! One heap for Rust and for the libc that std links.
//!
//! The host puts its strings and lists in blocks from Rust's allocator, and libc gives those that it
//! asked for, such as a file's bytes, to `free`. So `free` must be ours, and since it gets no size,
//! every block has its size in front of it. All of libc's allocator is replaced, or the linker would
//! bring its own beside this one.

use core::alloc::{GlobalAlloc, Layout};
use core::ffi::{c_int, c_void};
use core::ptr::null_mut;

use super::allocator::ALLOCATOR;

/// What C promises of every block.
const C_ALIGN: usize = 16;
const EINVAL: c_int = 28;
const ENOMEM: c_int = 48;

/// It stands just before a block, at the end of `align` bytes of padding.
#[derive(Clone, Copy)]
struct Label {
    size: usize,
    align: usize,
}

impl Label {
    fn new(size: usize, align: usize) -> Self {
        Self { size, align: align.max(size_of::<Self>()) }
    }

    /// The block with its padding.
    fn outer(self) -> Option<Layout> {
        Layout::from_size_align(self.size.checked_add(self.align)?, self.align).ok()
    }

    /// # Safety
    /// `outer` is null, or has the layout [`outer`](Self::outer).
    unsafe fn stick_on(self, outer: *mut u8) -> *mut u8 {
        if outer.is_null() {
            return outer;
        }
        // SAFETY: the padding has room for a label, and is aligned for one.
        unsafe {
            let block = outer.add(self.align);
            block.cast::<Self>().sub(1).write(self);
            block
        }
    }

    /// The label of a block, and what the heap gave for it.
    ///
    /// # Safety
    /// `block` is live, and came from this module.
    unsafe fn of(block: *mut u8) -> (Self, *mut u8, Layout) {
        // SAFETY: `stick_on` wrote the label, and its layout was checked before that.
        unsafe {
            let label = block.cast::<Self>().sub(1).read();
            let layout = Layout::from_size_align_unchecked(label.size + label.align, label.align);
            (label, block.sub(label.align), layout)
        }
    }
}

#[inline(never)]
fn allocate(size: usize, align: usize) -> *mut u8 {
    let label = Label::new(size, align);
    // SAFETY: the layout has padding, so it is not empty.
    label.outer().map_or(null_mut(), |outer| unsafe { label.stick_on(ALLOCATOR.alloc(outer)) })
}

struct Labelled;

#[global_allocator]
static LABELLED: Labelled = Labelled;

// SAFETY: each block lies within one of the heap's, with the size and alignment that were asked for.
unsafe impl GlobalAlloc for Labelled {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        allocate(layout.size(), layout.align())
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the caller gives back a live block of ours.
        unsafe {
            let (_, outer, layout) = Label::of(block);
            ALLOCATOR.dealloc(outer, layout);
        }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, _: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller gives a live block of ours, and `outer` checks the new size.
        unsafe {
            let (old, outer, layout) = Label::of(block);
            let new = Label { size, ..old };
            let Some(resized) = new.outer() else { return null_mut() };
            new.stick_on(ALLOCATOR.realloc(outer, layout, resized.size()))
        }
    }
}

/// The label says what a block's layout is.
const ANY: Layout = Layout::new::<u8>();

#[unsafe(no_mangle)]
extern "C" fn malloc(size: usize) -> *mut c_void {
    allocate(size, C_ALIGN).cast()
}

#[unsafe(no_mangle)]
extern "C" fn calloc(count: usize, size: usize) -> *mut c_void {
    let size = count.saturating_mul(size);
    let block = allocate(size, C_ALIGN);
    if !block.is_null() {
        // SAFETY: the block has `size` bytes.
        unsafe { block.write_bytes(0, size) };
    }
    block.cast()
}

#[unsafe(no_mangle)]
extern "C" fn aligned_alloc(align: usize, size: usize) -> *mut c_void {
    allocate(size, align.max(C_ALIGN)).cast()
}

#[unsafe(no_mangle)]
extern "C" fn posix_memalign(out: &mut *mut c_void, align: usize, size: usize) -> c_int {
    if !align.is_power_of_two() {
        return EINVAL;
    }
    *out = aligned_alloc(align, size);
    if out.is_null() { ENOMEM } else { 0 }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn realloc(block: *mut c_void, size: usize) -> *mut c_void {
    if block.is_null() {
        return malloc(size);
    }
    // SAFETY: C's caller gives a live block.
    unsafe { Labelled.realloc(block.cast(), ANY, size).cast() }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn free(block: *mut c_void) {
    if !block.is_null() {
        // SAFETY: C's caller gives a live block.
        unsafe { Labelled.dealloc(block.cast(), ANY) }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn malloc_usable_size(block: *mut c_void) -> usize {
    // SAFETY: C's caller gives a live block.
    if block.is_null() { 0 } else { unsafe { Label::of(block.cast()).0.size } }
}

// libc's locale code calls these three by other names.

#[unsafe(no_mangle)]
extern "C" fn __libc_malloc(size: usize) -> *mut c_void {
    malloc(size)
}

#[unsafe(no_mangle)]
extern "C" fn __libc_calloc(count: usize, size: usize) -> *mut c_void {
    calloc(count, size)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __libc_free(block: *mut c_void) {
    // SAFETY: the same promise as for `free`.
    unsafe { free(block) }
}
