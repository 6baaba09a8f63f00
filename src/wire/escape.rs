//! A user's text, kept as text inside a log line or a JSON string.

use alloc::string::String;

use crate::lean::{append, piece};

/// `text` with everything escaped that could end a log line or steer a terminal.
pub(crate) fn one_line(text: &str) -> String {
    let mut line = String::new();
    push(&mut line, text, ["\"", "\\"]);
    line
}

/// Appends `before`, then `text` as a JSON string. Errors are written with this, so that an app
/// with no JSON of its own does not carry `serde_json`.
#[inline(never)]
pub(crate) fn push_json(json: &mut String, before: &str, text: &str) {
    append(json, &[before, "\""]);
    push(json, text, [r#"\""#, r"\\"]);
    append(json, &["\""]);
}

/// The last argument is how these two are written.
#[inline(never)]
fn push(escaped: &mut String, text: &str, [quote, backslash]: [&str; 2]) {
    let hex = |digit: u8| piece("0123456789abcdef", digit.into(), usize::from(digit) + 1);
    let (mut plain, mut rest) = (0, text.as_bytes());
    while let [first, after @ ..] = rest {
        let at = text.len() - rest.len();
        rest = after;
        if matches!(first, b']'..=b'~') {
            continue;
        }
        let (start, code) = match (*first, after) {
            (b'"', _) => (quote, None),
            (b'\\', _) => (backslash, None),
            (b'\n', _) => ("\\n", None),
            (b'\r', _) => ("\\r", None),
            (b'\t', _) => ("\\t", None),
            (code @ (..=0x1f | 0x7f), _) => ("\\u00", Some(code)),
            // U+0080 to U+009F, which are controls too.
            (0xc2, [code @ ..=0x9f, after @ ..]) => {
                rest = after;
                ("\\u00", Some(*code))
            }
            // U+2028 and U+2029, which end a line.
            (0xe2, [0x80, last @ (0xa8 | 0xa9), after @ ..]) => {
                rest = after;
                ("\\u20", Some(last & 0x7f))
            }
            _ => continue,
        };
        let (high, low) = code.map_or(("", ""), |code| (hex(code >> 4), hex(code & 15)));
        append(escaped, &[piece(text, plain, at), start, high, low]);
        plain = text.len() - rest.len();
    }
    append(escaped, &[piece(text, plain, text.len())]);
}
