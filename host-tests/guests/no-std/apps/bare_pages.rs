//! Lists the pages of variables and of heap that its request has written to.
#![no_std]

extern crate alloc;

use alloc::vec::Vec;
use core::arch::wasm32::memory_size;
use core::hint::black_box;
use core::ptr::{from_ref, with_exposed_provenance};
use core::sync::atomic::AtomicU8;

/// It comes first among the variables that start as zeros, which the heaps are too.
static FIRST: AtomicU8 = AtomicU8::new(0);

mint_wasi::h! { "GET /" => written_pages }

fn written_pages() -> Vec<usize> {
    let addresses = from_ref(black_box(&FIRST)).addr()..memory_size::<0>() << 16;
    // SAFETY: all of an instance's memory can be read.
    let is_written =
        |at: &usize| unsafe { with_exposed_provenance::<u8>(*at).read_volatile() } != 0;
    let mut pages = Vec::new();
    for page in addresses.filter(is_written).map(|at| at / 4096) {
        if pages.last() != Some(&page) {
            pages.push(page);
        }
    }
    pages
}
