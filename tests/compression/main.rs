//! gzip in both directions, against `flate2`.
#![cfg(feature = "compression")]

mod fetched;
mod requests;
mod responses;

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use mint_wasi::Body;

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

fn gunzip(bytes: &[u8]) -> Vec<u8> {
    let mut plain = Vec::new();
    GzDecoder::new(bytes).read_to_end(&mut plain).unwrap();
    plain
}

/// A stream of unknown length.
fn in_pieces(bytes: &[u8], size: usize) -> Body {
    let mut pieces = bytes.chunks(size).map(Vec::from).collect::<Vec<_>>().into_iter();
    Body::from_fn(async move || Ok(pieces.next()))
}

/// Text with repeats both near and far.
fn prose(size: usize) -> Vec<u8> {
    let words = (0_u64..).map(|number| format!("{} ", number * number % 7919));
    words.flat_map(String::into_bytes).take(size).collect()
}
