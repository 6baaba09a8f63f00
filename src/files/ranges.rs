//! The `Range` header: RFC 9110, section 14.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::error::{Error, HttpError};

/// Each range of a reply has a head of its own, so many small ones would multiply the body.
const MAX_RANGES: usize = 32;

/// The ranges to send of `size` bytes. There are none if all the bytes should be sent instead.
pub(super) fn select(header: &str, size: u64) -> Result<Vec<Range<u64>>, Error> {
    let list = header.split_once('=').filter(|(unit, _)| unit.eq_ignore_ascii_case("bytes"));
    // Some clients ask for a range of everything, and must not be refused an empty file.
    let Some((_, list)) = list.filter(|_| size > 0) else { return Ok(Vec::new()) };

    let items = list.split(',').map(str::trim_ascii).filter(|item| !item.is_empty());
    let (mut ranges, mut total) = (Vec::new(), 0_u64);
    for (earlier, item) in items.enumerate() {
        let range = parse(item, size).ok_or_else(|| {
            refuse("Range is not a list such as `bytes=0-99, 200-, -50`".into(), size)
        })?;
        let sum = total.checked_add(range.end.saturating_sub(range.start));
        let Some(sum) = sum.filter(|&sum| sum <= size && earlier < MAX_RANGES) else {
            return Ok(Vec::new());
        };
        total = sum;
        if !range.is_empty() {
            ranges.push(range);
        }
    }
    if ranges.is_empty() {
        return Err(refuse(format!("Range asks for none of the {size} bytes"), size));
    }
    Ok(ranges)
}

/// The value of `Content-Range` for a range that is not empty.
pub(super) fn content_range(range: &Range<u64>, size: u64) -> String {
    format!("bytes {}-{}/{size}", range.start, range.end - 1)
}

/// One item of the list, cut to `size`. It is empty if it lies past the end.
fn parse(item: &str, size: u64) -> Option<Range<u64>> {
    let (first, last) = item.split_once('-')?;
    match (first.trim_ascii(), last.trim_ascii()) {
        ("", suffix) => Some(size.saturating_sub(number(suffix)?)..size),
        (first, "") => Some(number(first)?..size),
        (first, last) => {
            let (first, last) = (number(first)?, number(last)?);
            (first <= last).then(|| first..last.saturating_add(1).min(size))
        }
    }
}

/// A number too large to hold is past the end of any file, as the largest one is.
fn number(digits: &str) -> Option<u64> {
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| digits.parse().unwrap_or(u64::MAX))
}

fn refuse(message: String, size: u64) -> Error {
    let error = HttpError::new(416, "range_not_satisfiable").message(message);
    error.header("content-range", format_args!("bytes */{size}")).into()
}
