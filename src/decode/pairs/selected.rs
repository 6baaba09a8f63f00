//! The decoder that the configuration selects for urlencoded input.

use serde::de::DeserializeOwned;

use super::pair::{Pair, Source};
use super::passes::{Decoded, decode};
use crate::config::{self, PairsDecoder};

pub(crate) fn decode_selected<T: DeserializeOwned>(
    pairs: &[Pair<'_>],
    source: Source,
) -> Decoded<T> {
    match config::read(|config| config.pairs_decoder) {
        PairsDecoder::Mint => decode(pairs, source),
        #[cfg(feature = "serde_urlencoded")]
        PairsDecoder::SerdeUrlencoded => {
            Decoded::new(with_serde_urlencoded(pairs, source), pairs.is_empty())
        }
    }
}

/// It gets our pairs written out again, so that limits, charsets and the query of a form still apply.
#[cfg(feature = "serde_urlencoded")]
fn with_serde_urlencoded<T: DeserializeOwned>(
    pairs: &[Pair<'_>],
    source: Source,
) -> Result<T, crate::error::Error> {
    use alloc::string::{String, ToString};

    use percent_encoding::{NON_ALPHANUMERIC, percent_encode};

    use crate::decode::complaint::Kind;
    use crate::decode::fault::Fault;
    use crate::decode::secrecy::Secrecy;
    use crate::error::{ExtractError, FieldError};

    let in_body: alloc::collections::BTreeSet<_> =
        pairs.iter().filter(|pair| !pair.fallback).map(|pair| &pair.name).collect();
    let mut text = String::new();
    for pair in pairs.iter().filter(|pair| !(pair.fallback && in_body.contains(&pair.name))) {
        text.extend(
            percent_encode(&pair.name, NON_ALPHANUMERIC)
                .chain(["="])
                .chain(percent_encode(&pair.value, NON_ALPHANUMERIC))
                .chain(["&"]),
        );
    }
    let reader = serde_urlencoded::Deserializer::new(form_urlencoded::parse(text.as_bytes()));
    serde_path_to_error::deserialize(reader).map_err(|error| {
        let message = error.inner().to_string();
        let field = match message.strip_prefix("missing field `") {
            Some(name) => FieldError::about(name.trim_end_matches('`'), "required", "is required"),
            None => {
                let name = crate::error::shorten(error.path().to_string().trim_matches('.'));
                let mut complaint = <Fault as serde::de::Error>::custom(message).0.complaint;
                if let Kind::Custom(message) = &mut complaint.kind {
                    let mut secrecy = Secrecy::new(message);
                    _ = pairs.iter().all(|pair| secrecy.hide(&pair.value));
                }
                FieldError::about(&name, "type", &complaint.explain().1)
            }
        };
        ExtractError::listing(source.mistyped(), alloc::vec![field], false).into()
    })
}
