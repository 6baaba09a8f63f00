//! Unpacking gzip (RFC 1952) as it arrives. `miniz_oxide` inflates, and this reads what is around that.

use alloc::boxed::Box;
use alloc::vec::Vec;
use alloc::{format, vec};

use crc32fast::Hasher;
use miniz_oxide::inflate::TINFLStatus;
use miniz_oxide::inflate::core::inflate_flags::{
    TINFL_FLAG_HAS_MORE_INPUT, TINFL_FLAG_STOP_ON_BLOCK_BOUNDARY,
};
use miniz_oxide::inflate::core::{DecompressorOxide, decompress};

use super::coding::is_only_gzip;
use crate::config;
use crate::error::Error;
use crate::message::{Body, Origin, Response};

/// How far back deflate can refer, and the most that is unpacked in one step.
const WINDOW: usize = 32 << 10;

// The flags of a member's header that announce further fields.
const HEADER_CRC: u8 = 2;
const EXTRA: u8 = 4;
const NAME: u8 = 8;
const COMMENT: u8 = 16;
const RESERVED: u8 = 0xE0;

// Empty blocks and long names cost time and unpack to nothing, so the limit on the unpacked size
// does not bound them. A client's data may cost `FREE_COST`, and then twice what it unpacks to. A
// packed byte costs 1.
const FREE_COST: u64 = 256 << 10;
const BLOCK_COST: u64 = 128;

impl Body {
    /// The same body, unpacked from gzip as it is read (feature `compression`).
    ///
    /// [`Json`](crate::Json), [`Form`](crate::Form) and [`Response::bytes`] do this by themselves.
    /// The cap of [`bytes`](Self::bytes) holds for the unpacked size. Data that is damaged or cut
    /// short gives an error, at the latest in place of the end.
    ///
    /// ```
    /// use mint_wasi::{Body, Error};
    ///
    /// async fn unpacked_size(upload: Body) -> Result<usize, Error> {
    ///     let (mut upload, mut size) = (upload.gunzip(), 0);
    ///     while let Some(chunk) = upload.chunk().await? {
    ///         size += chunk.len();
    ///     }
    ///     Ok(size)
    /// }
    /// ```
    #[must_use]
    pub fn gunzip(self) -> Self {
        let origin = self.origin;
        let limit = self.limit.unwrap_or_else(|| config::read(|config| config.max_body_size));
        let mut input = Input { body: self, chunk: Vec::new(), at: 0, cost: 0 };
        let mut output = Output::default();
        Self::from_fn(async move || output.next(&mut input).await)
            .declared(origin, None)
            .max_size(limit)
    }
}

impl Response {
    /// Unpacks a fetched response that is gzip, and removes the headers that then do not hold. A
    /// range of packed bytes cannot be unpacked by itself, so it stays as it is.
    pub(crate) fn unpacked(mut self) -> Self {
        if self.body.origin != Origin::Upstream
            || self.status == 206
            || !is_only_gzip(&self.headers)
        {
            return self;
        }
        self.body = self.take_body().gunzip();
        for name in
            ["content-encoding", "content-length", "accept-ranges", "content-digest", "repr-digest"]
        {
            self.headers.remove(name);
        }
        if let Some(tag) = self.headers.get("etag").filter(|tag| tag.starts_with('"')) {
            self.headers.set("etag", format!("W/{tag}"));
        }
        self
    }
}

/// The packed bytes.
struct Input {
    body: Body,
    chunk: Vec<u8>,
    /// How much of the chunk has been used.
    at: usize,
    cost: u64,
}

impl Input {
    fn at_hand(&self) -> &[u8] {
        self.chunk.get(self.at..).unwrap_or_default()
    }

    fn consume(&mut self, count: usize) {
        self.at += count;
        self.cost += count as u64;
    }

    /// Waits until some bytes are at hand, or gives `false` at the end.
    async fn fill(&mut self) -> Result<bool, Error> {
        if self.at_hand().is_empty() {
            (self.chunk, self.at) = (self.body.chunk().await?.unwrap_or_default(), 0);
        }
        Ok(!self.chunk.is_empty())
    }

    async fn need_more(&mut self) -> Result<(), Error> {
        if self.fill().await? { Ok(()) } else { Err(self.fault("incomplete_body", "is cut short")) }
    }

    async fn bytes<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let mut bytes = [0; N];
        for byte in &mut bytes {
            self.need_more().await?;
            *byte = self.at_hand()[0];
            self.consume(1);
        }
        Ok(bytes)
    }

    fn fault(&self, kind: &str, what: &str) -> Error {
        self.body.origin.blame(kind, &format!("the gzip data {what}"))
    }

    fn check_cost(&self, unpacked: u64) -> Result<(), Error> {
        if self.body.origin == Origin::Client && self.cost > FREE_COST + 2 * unpacked {
            return Err(self.fault("invalid_body", "is mostly headers or blocks that hold nothing"));
        }
        Ok(())
    }

    /// Reads past the header of a member.
    async fn skip_header(&mut self, unpacked: u64) -> Result<(), Error> {
        let is_first = self.cost == 0;
        for expected in [0x1F, 0x8B, 8] {
            if self.bytes().await? == [expected] {
                continue;
            }
            return Err(if is_first {
                let message = "the body is not gzip, though it is declared to be";
                self.body.origin.blame("unsupported_media_type", message)
            } else {
                self.fault("invalid_body", "is followed by something else")
            });
        }
        let [flags, ..] = self.bytes::<7>().await?;
        if flags & RESERVED != 0 {
            return Err(self.fault("invalid_body", "has a flag that is not defined"));
        }
        if flags & EXTRA != 0 {
            for _ in 0..u16::from_le_bytes(self.bytes().await?) {
                self.bytes::<1>().await?;
            }
        }
        for field in [NAME, COMMENT] {
            while flags & field != 0 && self.bytes().await? != [0] {
                self.check_cost(unpacked)?;
            }
        }
        if flags & HEADER_CRC != 0 {
            self.bytes::<2>().await?;
        }
        Ok(())
    }
}

/// What a gzip file is a series of: a header, deflated bytes, and their checksum and size.
#[derive(Default)]
struct Member {
    inflater: Box<DecompressorOxide>,
    checksum: Hasher,
    size: u64,
    /// The inflater has used all its input, and has nothing more to give without more.
    is_starved: bool,
    is_inflated: bool,
}

/// The unpacked bytes.
struct Output {
    member: Option<Member>,
    /// The newest of them, in a ring.
    window: Vec<u8>,
    size: u64,
}

impl Default for Output {
    fn default() -> Self {
        Self { member: None, window: vec![0; WINDOW], size: 0 }
    }
}

impl Output {
    /// Takes one step. `Body` passes over the empty chunk of a step that unpacks nothing.
    async fn next(&mut self, input: &mut Input) -> Result<Option<Vec<u8>>, Error> {
        input.check_cost(self.size)?;
        match &mut self.member {
            None if !input.fill().await? => return Ok(None),
            None => {
                input.skip_header(self.size).await?;
                self.member = Some(Member::default());
            }
            Some(member) if member.is_inflated => {
                let checksum = u32::from_le_bytes(input.bytes().await?);
                let size = u32::from_le_bytes(input.bytes().await?);
                // The format keeps only the low 32 bits of the size.
                if (checksum, size) != (member.checksum.clone().finalize(), member.size as u32) {
                    return Err(input.fault("invalid_body", "does not match its checksum"));
                }
                self.member = None;
            }
            Some(member) => {
                if member.is_starved {
                    input.need_more().await?;
                }
                let chunk = member.inflate(input, &mut self.window)?;
                self.size += chunk.len() as u64;
                return Ok(Some(chunk));
            }
        }
        Ok(Some(Vec::new()))
    }
}

impl Member {
    /// Inflates up to the end of a block, of the window, or of the bytes at hand.
    fn inflate(&mut self, input: &mut Input, window: &mut [u8]) -> Result<Vec<u8>, Error> {
        let start = (self.size % WINDOW as u64) as usize;
        let flags = TINFL_FLAG_HAS_MORE_INPUT | TINFL_FLAG_STOP_ON_BLOCK_BOUNDARY;
        let (status, used, made) =
            decompress(&mut self.inflater, input.at_hand(), window, start, flags);
        input.consume(used);
        match status {
            TINFLStatus::Done | TINFLStatus::BlockBoundary => input.cost += BLOCK_COST,
            TINFLStatus::NeedsMoreInput | TINFLStatus::HasMoreOutput => {}
            _ => return Err(input.fault("invalid_body", "is damaged")),
        }
        self.is_starved = status == TINFLStatus::NeedsMoreInput;
        self.is_inflated = status == TINFLStatus::Done;
        let chunk = &window[start..start + made];
        self.checksum.update(chunk);
        self.size += made as u64;
        Ok(chunk.into())
    }
}
