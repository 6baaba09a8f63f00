//! Numbers such as `30.0` and `1e3`, which JSON Schema counts as integers.

use alloc::string::String;

use crate::lean::concat;

/// No 128-bit integer has more.
const MAX_DIGITS: usize = 39;

/// The same JSON number with no point or exponent, if it is exactly an integer and may fit in one.
pub(super) fn digits(number: &str) -> Option<String> {
    let mut digits = String::new();
    // The power of ten by which `digits` must still be multiplied.
    let (mut scale, mut zeros, mut in_fraction) = (0_i64, 0, false);
    let mut bytes = number.bytes();
    for byte in bytes.by_ref().take_while(|byte| !matches!(byte, b'e' | b'E')) {
        scale -= i64::from(in_fraction);
        match byte {
            b'.' => in_fraction = true,
            b'0' if !digits.is_empty() => zeros += 1,
            b'1'..=b'9' => {
                pad(&mut digits, core::mem::take(&mut zeros))?;
                digits.push(byte.into());
            }
            _ => {}
        }
    }
    if digits.is_empty() {
        return Some(concat(&["0"]));
    }
    let (mut exponent, mut sign) = (0_i64, 1);
    for byte in bytes {
        match byte {
            b'-' => sign = -1,
            b'0'..=b'9' => exponent = (exponent * 10 + i64::from(byte - b'0')).min(1 << 40),
            _ => {}
        }
    }
    pad(&mut digits, scale + zeros + sign * exponent)?;
    Some(concat(&[if number.starts_with('-') { "-" } else { "" }, &digits]))
}

fn pad(digits: &mut String, zeros: i64) -> Option<()> {
    let zeros = usize::try_from(zeros).ok().filter(|zeros| *zeros <= MAX_DIGITS)?;
    (0..zeros).for_each(|_| digits.push('0'));
    (digits.len() <= MAX_DIGITS).then_some(())
}
