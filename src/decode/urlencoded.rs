//! `application/x-www-form-urlencoded`, as WHATWG parses it. The `form_urlencoded` crate replaces
//! invalid UTF-8, which we must refuse by name.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::Charset;
use super::limits::MAX_PAIRS;
use super::pairs::{Pair, Source};
use crate::error::ExtractError;
use crate::wire::parameters::split;
use crate::wire::percent;

/// Adds the pairs of `bytes` to `pairs`.
pub(crate) fn parse<'a>(
    bytes: &'a [u8],
    source: Source,
    pairs: &mut Vec<Pair<'a>>,
) -> Result<(), ExtractError> {
    for piece in bytes.split(|&byte| byte == b'&').filter(|piece| !piece.is_empty()) {
        if pairs.len() >= MAX_PAIRS {
            return Err(source.too_many_pairs());
        }
        let (name, value) = split(piece, b'=');
        let (is_bare, had_plus) = (name.len() == piece.len(), value.contains(&b'+'));
        let pair = Pair::new(unescape(name, name.contains(&b'+')), unescape(value, had_plus));
        pairs.push(Pair { is_bare, had_plus, ..pair });
    }
    Ok(())
}

/// The pairs of a form's body, in its declared charset or the one that its `_charset_` field names.
pub(crate) fn parse_form(
    bytes: &[u8],
    declared: Option<Charset>,
) -> Result<Vec<Pair<'_>>, ExtractError> {
    // As in JSON, a byte-order mark outranks the declared charset.
    let marked = Charset::marked(bytes)?.map(|(charset, _)| charset);
    let declared = marked.or(declared);
    if let Some(Charset::Utf16 { .. }) = declared {
        let message = "the charset UTF-16 is not supported in a urlencoded form; send UTF-8";
        return Err(ExtractError::new("unsupported_media_type", message));
    }
    let mut pairs = Vec::new();
    parse(bytes, Source::Form, &mut pairs)?;
    if let Some(first) = pairs.first_mut() {
        first.is_marked = marked.is_some();
    }
    let charset = declared.map_or_else(|| Pair::charset_field(&pairs), Ok)?;
    pairs.iter_mut().for_each(|pair| pair.transcode(charset, charset));
    Ok(pairs)
}

fn unescape(bytes: &[u8], has_plus: bool) -> Cow<'_, [u8]> {
    if !has_plus {
        return percent::decode(bytes);
    }
    let spaced: Vec<u8> =
        bytes.iter().map(|&byte| if byte == b'+' { b' ' } else { byte }).collect();
    percent::decode(&spaced).into_owned().into()
}
