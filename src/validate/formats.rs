//! What an email address, a URL and the like look like. `validator` uses `regex`, `url` and `idna`
//! for these, which come to several times the size of a whole component of ours.

use core::net::{Ipv4Addr, Ipv6Addr};

use crate::wire::percent;

/// HTML's rule for `<input type="email">`, with international domains and address literals.
pub(super) fn email(text: &str) -> bool {
    let Some((user, domain)) = text.rsplit_once('@') else { return false };
    let in_user = |byte: u8| {
        byte.is_ascii_graphic()
            && !matches!(byte, b'"' | b'(' | b')' | b',' | b':'..=b'<' | b'>' | b'@' | b'['..=b']')
    };
    (1..=64).contains(&user.len())
        && user.bytes().all(in_user)
        && match bracketed(domain) {
            Some(address) => {
                address.parse::<Ipv4Addr>().is_ok() || address.parse::<Ipv6Addr>().is_ok()
            }
            None => is_domain_name(domain),
        }
}

/// Up to 255 characters, in labels of up to 63 that neither start nor end with a hyphen.
fn is_domain_name(name: &str) -> bool {
    let (mut label, mut last) = (0, '.');
    let fits = |(at, character): (usize, char)| {
        let may_follow = match character {
            '.' => !matches!(last, '.' | '-'),
            '-' => last != '.',
            _ => in_name(character),
        };
        (label, last) = (if character == '.' { 0 } else { label + 1 }, character);
        may_follow && label <= 63 && at < 255
    };
    name.chars().enumerate().all(fits) && !matches!(last, '.' | '-')
}

/// Letters and digits. Outside ASCII, that is all but the blocks of spaces, controls and punctuation.
fn in_name(character: char) -> bool {
    match character {
        '\0'..='\u{bf}' => character.is_ascii_alphanumeric(),
        '\u{1680}'
        | '\u{2000}'..='\u{206f}'
        | '\u{3000}'..='\u{3003}'
        | '\u{e000}'..='\u{f8ff}'
        | '\u{feff}'..='\u{ff20}'
        | '\u{fff0}'..='\u{ffff}' => false,
        _ => true,
    }
}

fn bracketed(text: &str) -> Option<&str> {
    text.strip_prefix('[')?.strip_suffix(']')
}

/// An absolute URL that WHATWG's parser takes, but with no control character for it to drop.
pub(super) fn url(text: &str) -> bool {
    let Some((scheme, rest)) = text.trim_matches(' ').split_once(':') else { return false };
    let in_scheme = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
    if !scheme.starts_with(|first: char| first.is_ascii_alphabetic())
        || !scheme.bytes().all(in_scheme)
        || has_control(text)
    {
        return false;
    }
    if scheme.eq_ignore_ascii_case("file") {
        let after_slashes =
            rest.strip_prefix(['/', '\\']).and_then(|rest| rest.strip_prefix(['/', '\\']));
        let host = after_slashes.map(|rest| before_path(rest, true));
        return host.is_none_or(|host| {
            matches!(host.as_bytes(), [] | [b'a'..=b'z' | b'A'..=b'Z', b':' | b'|'])
                || is_host(host, true)
        });
    }
    let needs_host = ["http", "https", "ws", "wss", "ftp"]
        .iter()
        .any(|other| other.eq_ignore_ascii_case(scheme));
    let authority = if needs_host {
        Some(before_path(rest.trim_start_matches(['/', '\\']), true))
    } else {
        rest.strip_prefix("//").map(|rest| before_path(rest, false))
    };
    authority.is_none_or(|authority| {
        (authority.is_empty() && !needs_host) || is_authority(authority, needs_host)
    })
}

/// What stands before the path, the query or the fragment. In the schemes of the web, a backslash
/// starts the path too.
fn before_path(text: &str, backslash: bool) -> &str {
    let until = |end: Option<usize>| end.and_then(|end| text.get(..end));
    let start = until(memchr::memchr3(b'/', b'?', b'#', text.as_bytes())).unwrap_or(text);
    until(start.find('\\').filter(|_| backslash)).unwrap_or(start)
}

fn is_authority(authority: &str, is_domain: bool) -> bool {
    let address = authority.rsplit('@').next().unwrap_or_default();
    let (host, port) =
        address.rsplit_once(':').filter(|_| !address.ends_with(']')).unwrap_or((address, ""));
    (port.is_empty() || (!port.starts_with('+') && port.parse::<u16>().is_ok()))
        && is_host(host, is_domain)
}

fn is_host(host: &str, is_domain: bool) -> bool {
    if let Some(address) = bracketed(host) {
        return address.parse::<Ipv6Addr>().is_ok();
    }
    let forbidden = |byte: u8| matches!(byte, 0..=b' ' | b'#' | b'/' | b':' | b'<' | b'>'..=b'@' | b'['..=b'^' | b'|' | 0x7f);
    if !is_domain {
        return !host.is_empty() && !host.bytes().any(forbidden);
    }
    let host = percent::decode(host.as_bytes());
    let Ok(host) = str::from_utf8(&host) else { return false };
    let name = host.strip_suffix('.').unwrap_or(host);
    let is_number = |label: &str| match hexadecimal(label) {
        Some(digits) => digits.bytes().all(|byte| byte.is_ascii_hexdigit()),
        None => made_of(label, u8::is_ascii_digit),
    };
    !host.is_empty()
        && !host.bytes().any(|byte| forbidden(byte) || byte == b'%')
        && (host.is_ascii()
            || host.chars().all(|character| character.is_ascii() || in_name(character)))
        && (!name.rsplit('.').next().is_some_and(is_number) || is_ipv4(name))
}

/// With WHATWG's short forms: the last number fills the bytes that are left.
fn is_ipv4(host: &str) -> bool {
    let count = host.split('.').take(5).count();
    count <= 4
        && host.split('.').enumerate().all(|(at, part)| {
            let bits = if at + 1 == count { 8 * (4 - at) } else { 8 };
            let (digits, radix) = match hexadecimal(part) {
                Some("") => ("0", 16),
                Some(digits) => (digits, 16),
                None => (part, if part.starts_with('0') { 8 } else { 10 }),
            };
            !digits.starts_with('+')
                && u64::from_str_radix(digits, radix).is_ok_and(|number| number >> bits == 0)
        })
}

fn hexadecimal(label: &str) -> Option<&str> {
    label.strip_prefix('0')?.strip_prefix(['x', 'X'])
}

fn has_control(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_control())
}

/// As in Go: an absolute URL, or a path from the root.
pub(super) fn uri(text: &str) -> bool {
    url(text) || (text.starts_with('/') && !has_control(text))
}

pub(super) fn uuid(text: &str) -> bool {
    let fits = |(at, byte): (usize, u8)| {
        if matches!(at, 8 | 13 | 18 | 23) { byte == b'-' } else { byte.is_ascii_hexdigit() }
    };
    text.len() == 36 && text.bytes().enumerate().all(fits)
}

pub(super) fn alpha(text: &str) -> bool {
    made_of(text, u8::is_ascii_alphabetic)
}

pub(super) fn alphanumeric(text: &str) -> bool {
    made_of(text, u8::is_ascii_alphanumeric)
}

/// As in Go: an optional sign, digits, and an optional fraction.
pub(super) fn numeric(text: &str) -> bool {
    text.strip_prefix(['+', '-'])
        .unwrap_or(text)
        .splitn(2, '.')
        .all(|digits| made_of(digits, u8::is_ascii_digit))
}

fn made_of(text: &str, allowed: fn(&u8) -> bool) -> bool {
    !text.is_empty() && text.as_bytes().iter().all(allowed)
}
