//! `multipart/form-data`: RFC 7578, and what clients really send. The `multer` crate needs std.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use memchr::memmem::Finder;

use super::Charset;
use super::pairs::{File, Pair};
use crate::error::{ExtractError, shorten_bytes};
use crate::wire::parameters::{Parameterized, split};
use crate::wire::percent;

pub(crate) const MAX_PARTS: usize = 1000;

pub(crate) fn invalid(message: impl Into<String>) -> ExtractError {
    ExtractError::new("invalid_form", message)
}

pub(crate) fn parse<'a>(
    body: &'a [u8],
    media_type: Parameterized<'_>,
) -> Result<Vec<Pair<'a>>, ExtractError> {
    let boundary = media_type.get("boundary").filter(|boundary| !boundary.is_empty());
    let boundary = boundary.ok_or_else(|| {
        invalid("Content-Type has no boundary; let the client set that header itself")
    })?;
    let (mut pairs, mut charsets) = (Vec::new(), Vec::new());
    for part in parts(body, &boundary)? {
        if let Some((pair, charset)) = read(part)? {
            pairs.push(pair);
            charsets.push(charset);
        }
    }
    let default = Charset::declared(media_type)?.map_or_else(|| Pair::charset_field(&pairs), Ok)?;
    let of_names = if default == Charset::Windows1252 { default } else { Charset::Utf8 };
    for (pair, charset) in pairs.iter_mut().zip(charsets) {
        pair.transcode(of_names, charset.unwrap_or(default));
    }
    Ok(pairs)
}

/// What stands between the boundaries. The first one shows whether lines end in CRLF or in LF.
fn parts<'a>(body: &'a [u8], boundary: &[u8]) -> Result<Vec<&'a [u8]>, ExtractError> {
    let body = body.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(body);
    let delimiter = [b"\n--", boundary].concat();
    let finder = Finder::new(&delimiter);
    // Each place where a delimiter starts, and where it ends. The first may lack its line break.
    let opening = body.starts_with(&delimiter[1..]).then_some((0, delimiter.len() - 1));
    let later = finder.find_iter(body).map(|at| (at, at + delimiter.len()));

    let mut parts = Vec::new();
    let mut open: Option<(usize, bool)> = None;
    for (at, end) in opening.into_iter().chain(later) {
        let Some((next, last)) = end_of_delimiter(body, end) else { continue };
        if let Some((start, crlf)) = open {
            if crlf && !body[..at].ends_with(b"\r") {
                continue;
            }
            let part = body.get(start..at - usize::from(crlf)).unwrap_or_default();
            if parts.len() == MAX_PARTS {
                return Err(invalid(format!(
                    "the form has more parts than the limit of {MAX_PARTS}"
                )));
            }
            parts.push(part);
        }
        if last {
            return Ok(parts);
        }
        open = Some((next, open.map_or(body[..next].ends_with(b"\r\n"), |(_, crlf)| crlf)));
    }
    Err(invalid(match open {
        Some(_) => "the form ends before its closing boundary: it was cut short",
        None => "the body does not hold the boundary that Content-Type names",
    }))
}

/// Where the line ends and whether it closes the form, or `None` if the boundary was only a prefix.
fn end_of_delimiter(body: &[u8], end: usize) -> Option<(usize, bool)> {
    let last = body[end..].starts_with(b"--");
    let after = end + if last { 2 } else { 0 };
    let padding =
        body[after..].iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r')).count();
    match body.get(after + padding) {
        Some(b'\n') => Some((after + padding + 1, last)),
        None if last => Some((body.len(), last)),
        _ => None,
    }
}

/// A part's pair and its own charset. A file input that was left empty gives nothing.
pub(crate) fn read(part: &[u8]) -> Result<Option<(Pair<'_>, Option<Charset>)>, ExtractError> {
    // This is how .NET sends a form with no fields.
    if part.is_empty() {
        return Ok(None);
    }
    let (head, content) = split_head(part);
    let disposition = header(head, "content-disposition").unwrap_or_default();
    let disposition = Parameterized::parse(&disposition);
    let name = parameter(disposition, "name")
        .ok_or_else(|| invalid("a part has no name in its Content-Disposition"))?;
    let encoding =
        header(head, "content-transfer-encoding").unwrap_or_default().to_ascii_lowercase();
    if !matches!(&*encoding, b"" | b"7bit" | b"8bit" | b"binary") {
        let (name, encoding) = (shorten_bytes(&name), shorten_bytes(&encoding));
        return Err(invalid(format!(
            "{name} has the Content-Transfer-Encoding {encoding}; send its bytes as they are"
        )));
    }

    let content_type = header(head, "content-type").filter(|value| !value.is_empty());
    let media_type = Parameterized::parse(content_type.as_deref().unwrap_or_default());
    let needs_decoding = Charset::declared(media_type)
        .is_ok_and(|charset| charset.is_some_and(|charset| charset != Charset::Utf8));
    let is_text = content_type.is_none() || media_type.is("text/plain") || needs_decoding;
    let mut pair = Pair::new(name.into(), content.into());
    if media_type.is_json() {
        pair.declare_json();
    }
    let file_name = parameter(disposition, "filename");
    if is_text && file_name.is_none() {
        return Ok(Some((pair, Charset::declared(media_type)?)));
    }
    if content.is_empty()
        && file_name.as_ref().map_or(media_type.is("application/octet-stream"), Vec::is_empty)
    {
        return Ok(None);
    }
    pair.file = Some(Box::new(File { name: file_name.unwrap_or_default(), content_type }));
    Ok(Some((pair, None)))
}

/// A part's header lines, and its content.
fn split_head(part: &[u8]) -> (&[u8], &[u8]) {
    let mut content = part;
    loop {
        let head = &part[..part.len() - content.len()];
        let line;
        (line, content) = split(content, b'\n');
        if matches!(line, b"" | b"\r") {
            return (head, content);
        }
    }
}

/// The value of a header, with the lines that it is folded over.
fn header(head: &[u8], name: &str) -> Option<Vec<u8>> {
    let mut lines = head.split(|&byte| byte == b'\n');
    let mut fields = lines.by_ref().map(|line| split(line, b':'));
    let (_, first) =
        fields.find(|(other, _)| other.trim_ascii_end().eq_ignore_ascii_case(name.as_bytes()))?;
    let mut value = first.trim_ascii().to_vec();
    for line in lines.take_while(|line| matches!(line.first(), Some(b' ' | b'\t'))) {
        value.extend_from_slice(line.trim_ascii_end());
    }
    Some(value)
}

/// `name*=charset'language'text` (RFC 8187) if it is there and can be read, else `name`.
fn parameter(disposition: Parameterized<'_>, name: &str) -> Option<Vec<u8>> {
    let extended = disposition.get(&format!("{name}*")).and_then(|value| {
        let (label, rest) = split(&value, b'\'');
        let bytes = percent::decode(split(rest, b'\'').1);
        Some(Charset::named(label).ok()?.decode(&bytes).ok()?.into_owned().into_bytes())
    });
    extended.or_else(|| disposition.get(name).map(|value| unescape(&value)))
}

/// Browsers escape these three characters and no others, not even `%`.
fn unescape(mut value: &[u8]) -> Vec<u8> {
    let mut plain = Vec::with_capacity(value.len());
    loop {
        let byte;
        (byte, value) = match value {
            [b'%', b'2', b'2', rest @ ..] => (b'"', rest),
            [b'%', b'0', b'A', rest @ ..] => (b'\n', rest),
            [b'%', b'0', b'D', rest @ ..] => (b'\r', rest),
            [byte, rest @ ..] => (*byte, rest),
            [] => return plain,
        };
        plain.push(byte);
    }
}
