//! Numbers such as `30.0` and `1e3`, which JSON Schema counts as integers.

/// The size of a JSON number, without its sign, if it is exactly an integer of up to 128 bits.
pub(super) fn size(number: &str) -> Option<u128> {
    // `scale` is the power of ten by which `size` must still be multiplied, and `zeros` a part of it
    // that a later digit takes back.
    let (mut size, mut scale, mut zeros, mut in_fraction) = (0_u128, 0_i64, 0, false);
    let mut bytes = number.bytes();
    for byte in bytes.by_ref().take_while(|byte| !matches!(byte, b'e' | b'E')) {
        scale -= i64::from(in_fraction);
        match byte {
            b'.' => in_fraction = true,
            b'0' if size > 0 => zeros += 1,
            b'1'..=b'9' => {
                size = scaled(size, core::mem::take(&mut zeros) + 1)?;
                size = size.checked_add((byte - b'0').into())?;
            }
            _ => {}
        }
    }
    if size == 0 {
        return Some(0);
    }
    let (mut exponent, mut sign) = (0_i64, 1);
    for byte in bytes {
        match byte {
            b'-' => sign = -1,
            b'0'..=b'9' => exponent = (exponent * 10 + i64::from(byte - b'0')).min(1 << 40),
            _ => {}
        }
    }
    scaled(size, scale + zeros + sign * exponent)
}

fn scaled(size: u128, power: i64) -> Option<u128> {
    let times_ten = |size: u128, _| (size <= u128::MAX / 10).then(|| size * 10);
    (0..u8::try_from(power).ok()?).try_fold(size, times_ten)
}
