//! The limit on nesting. `serde_json`'s own is one short of it, and misses the fields that a type ignores.

use alloc::format;

use super::DECODE_ERROR;
use crate::decode::pairs::MAX_DEPTH;
use crate::error::ExtractError;

pub(super) fn check(text: &str) -> Result<(), ExtractError> {
    let mut depth = 0_usize;
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => {
                while bytes.find(|byte| matches!(byte, b'"' | b'\\')) == Some(b'\\') {
                    bytes.next();
                }
            }
            b'[' | b'{' if depth == MAX_DEPTH => {
                let message =
                    format!("the body is nested deeper than the limit of {MAX_DEPTH} levels");
                return Err(ExtractError::new(DECODE_ERROR, message));
            }
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}
