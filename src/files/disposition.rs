//! The `Content-Disposition` of a download: RFC 6266.

use alloc::format;
use alloc::string::String;

use crate::extract::base_name;
use crate::wire::percent;

/// The visible ASCII that RFC 8187 does not allow in a value.
const RESERVED: &str = r#""%'()*,/:;<=>?@[\]{}"#;

pub(super) fn attachment(name: &str) -> String {
    let name = base_name(name);
    // Clients disagree on how to read an escaped quote and a percent sign, so those are unfit too.
    let is_unfit = |character: char| !character.is_ascii() || matches!(character, '"' | '%');
    let plain = name.replace(is_unfit, "_");
    if name.is_empty() {
        "attachment".into()
    } else if plain == name {
        format!("attachment; filename=\"{plain}\"")
    } else {
        let encoded = percent::encode(&name, RESERVED);
        format!("attachment; filename=\"{plain}\"; filename*=UTF-8''{encoded}")
    }
}
