//! Packing a body as gzip (RFC 1952). `miniz_oxide` deflates, and this writes what is around that.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crc32fast::Hasher;
use miniz_oxide::deflate::core::{
    CompressorOxide, TDEFLFlush, TDEFLStatus, compress_to_output, create_comp_flags_from_zip_params,
};

use crate::error::Error;
use crate::message::Body;

/// Deflate, with no name, no time and an unknown system, so that equal bodies pack alike.
const HEADER: [u8; 10] = [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF];

/// A whole body stays whole, and so keeps a length. Each chunk of a stream can be unpacked as soon
/// as it arrives, since nothing tells how long the next will take.
pub(super) fn pack(mut body: Body, level: u8) -> Result<Body, Error> {
    let mut packer = Packer::new(level);
    if let Some(bytes) = body.whole() {
        return Ok(packer.finish(bytes)?.into());
    }
    let mut packer = Some(packer);
    Ok(Body::from_fn(async move || {
        let Some(mut open) = packer.take() else { return Ok(None) };
        let Some(chunk) = body.chunk().await? else { return open.finish(&[]).map(Some) };
        packer.insert(open).deflate(&chunk, TDEFLFlush::Sync).map(Some)
    }))
}

struct Packer {
    deflater: Box<CompressorOxide>,
    checksum: Hasher,
    size: u64,
    /// What goes before the next packed bytes: at first the header.
    prefix: Vec<u8>,
}

impl Packer {
    fn new(level: u8) -> Self {
        // Negative window bits leave out zlib's own header.
        let flags = create_comp_flags_from_zip_params(level.into(), -15, 0);
        let deflater = Box::new(CompressorOxide::new(flags));
        Self { deflater, checksum: Hasher::new(), size: 0, prefix: HEADER.into() }
    }

    fn deflate(&mut self, bytes: &[u8], flush: TDEFLFlush) -> Result<Vec<u8>, Error> {
        self.checksum.update(bytes);
        self.size += bytes.len() as u64;
        let mut packed = core::mem::take(&mut self.prefix);
        let (status, _) = compress_to_output(&mut self.deflater, bytes, flush, |piece| {
            packed.try_reserve(piece.len()).map(|()| packed.extend_from_slice(piece)).is_ok()
        });
        match status {
            TDEFLStatus::Okay | TDEFLStatus::Done => Ok(packed),
            _ => Err(Error::internal("the compressed body does not fit in memory")),
        }
    }

    fn finish(&mut self, bytes: &[u8]) -> Result<Vec<u8>, Error> {
        let mut packed = self.deflate(bytes, TDEFLFlush::Finish)?;
        packed.extend(self.checksum.clone().finalize().to_le_bytes());
        // The format keeps only the low 32 bits of the size.
        packed.extend((self.size as u32).to_le_bytes());
        Ok(packed)
    }
}
