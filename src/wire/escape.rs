//! A user's text, kept as text inside a log line or a JSON string.

use alloc::string::String;

/// `text` with everything escaped that could end a log line or steer a terminal.
pub(crate) fn one_line(text: &str) -> String {
    let mut line = String::new();
    text.chars().for_each(|character| push(&mut line, character));
    line
}

/// Appends `text` as a JSON string. Errors are written with this, so that an app with no JSON of
/// its own does not carry `serde_json`.
pub(crate) fn push_json(json: &mut String, text: &str) {
    json.push('"');
    for character in text.chars() {
        if matches!(character, '"' | '\\') {
            json.push('\\');
        }
        push(json, character);
    }
    json.push('"');
}

fn push(text: &mut String, character: char) {
    match character {
        '\n' => text.push_str("\\n"),
        '\r' => text.push_str("\\r"),
        '\t' => text.push_str("\\t"),
        '\0'..='\x1f' | '\x7f'..='\u{9f}' | '\u{2028}' | '\u{2029}' => {
            text.push_str("\\u");
            text.extend(
                [12, 8, 4, 0]
                    .into_iter()
                    .filter_map(|shift| char::from_digit(u32::from(character) >> shift & 15, 16)),
            );
        }
        _ => text.push(character),
    }
}
