//! The two encoders that come built in.

use alloc::format;
use alloc::string::String;

use crate::config::Config;

impl Config {
    /// Indents JSON replies by two spaces. This is a [JSON encoder](Self::json_encoder).
    pub fn pretty_json(self) -> Self {
        self.json_encoder(|json| Ok(pretty(json)))
    }

    /// Escapes `<`, `>` and `&` in JSON replies, so that they can stand inside a `<script>`. This is
    /// a [JSON encoder](Self::json_encoder).
    pub fn html_safe_json(self) -> Self {
        self.json_encoder(|json| Ok(html_safe(json)))
    }
}

fn pretty(json: &str) -> String {
    let (mut text, mut depth) = (String::new(), 0_usize);
    let new_line = |text: &mut String, depth| {
        text.extend(["\n"].into_iter().chain(core::iter::repeat_n("  ", depth)))
    };
    let (mut quoted, mut escaped) = (false, false);
    let mut characters = json.chars().peekable();
    while let Some(character) = characters.next() {
        if quoted {
            quoted = escaped || character != '"';
            escaped = !escaped && character == '\\';
            text.push(character);
            continue;
        }
        if matches!(character, ']' | '}') {
            depth = depth.saturating_sub(1);
            new_line(&mut text, depth);
        }
        text.extend(Some(character).filter(|character| !character.is_ascii_whitespace()));
        match character {
            '"' => quoted = true,
            ':' => text.push(' '),
            ',' => new_line(&mut text, depth),
            '[' | '{' => match characters.next_if(|next| matches!(next, ']' | '}')) {
                Some(close) => text.push(close),
                None => {
                    depth += 1;
                    new_line(&mut text, depth);
                }
            },
            _ => {}
        }
    }
    text
}

/// In JSON these characters stand only inside strings.
fn html_safe(json: &str) -> String {
    let mut text = String::with_capacity(json.len());
    for character in json.chars() {
        match character {
            '<' | '>' | '&' | '\u{2028}' | '\u{2029}' => {
                text += &format!("\\u{:04x}", u32::from(character))
            }
            _ => text.push(character),
        }
    }
    text
}
