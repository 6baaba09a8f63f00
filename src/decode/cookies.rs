//! `Cookie` headers. The `cookie` crate needs std.

use alloc::vec::Vec;

use super::limits::MAX_PAIRS;
use super::pairs::{Pair, Source};
use crate::error::ExtractError;
use crate::wire::parameters::split;
use crate::wire::{Headers, percent};

/// Other programs on the same site set cookies too, so a broken one is skipped, not refused.
pub(crate) fn parse(headers: &Headers) -> Result<Vec<Pair<'_>>, ExtractError> {
    let lines = headers.iter().filter(|(name, _)| name.eq_ignore_ascii_case("cookie"));
    let mut pairs = Vec::new();
    for piece in lines.flat_map(|(_, line)| line.split(|&byte| byte == b';')) {
        let (name, value) = split(piece, b'=');
        if name.len() == piece.len() || name.trim_ascii().is_empty() {
            continue;
        }
        if pairs.len() >= MAX_PAIRS {
            return Err(Source::Cookie.too_many_pairs());
        }
        let ([b'"', value @ .., b'"'] | value) = value.trim_ascii();
        // A name is never decoded: `%5F_Host-id` must not pass for `__Host-id`.
        pairs.push(Pair::new(name.trim_ascii().into(), percent::decode(value)));
    }
    Ok(pairs)
}
