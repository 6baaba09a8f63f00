//! Says which pages of memory hold a variable and a small block of the heap.
#![no_std]

extern crate alloc;

use alloc::boxed::Box;
use core::hint::black_box;
use core::sync::atomic::AtomicU8;

static VARIABLE: AtomicU8 = AtomicU8::new(0);

mint_wasi::h! { "GET /" => || [page(&VARIABLE), page(&*Box::new(0_u8))] }

fn page<T>(value: &T) -> usize {
    core::ptr::from_ref(black_box(value)).addr() / 4096
}
