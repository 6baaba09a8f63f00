//! A list of origins that an app trusts.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::error::Error;
use crate::extract::Extractor;
use crate::message::{Pending, Request};

#[derive(Default)]
pub(super) struct Origins {
    listed: Vec<String>,
    sources: Vec<Box<dyn Source>>,
}

/// Origins that are known only once there is a request.
trait Source {
    fn read(&self, request: Request) -> Pending<'_, Result<Vec<String>, Error>>;
}

/// A function of one extractor. The second field only names the extractor's type.
struct Reader<F, E>(F, core::marker::PhantomData<fn(E)>);

impl<F, E, I> Source for Reader<F, E>
where
    F: Fn(E) -> I,
    E: Extractor,
    I: IntoIterator<Item: AsRef<str>>,
{
    fn read(&self, mut request: Request) -> Pending<'_, Result<Vec<String>, Error>> {
        Box::pin(async move {
            let origins = (self.0)(E::extract(&mut request).await?);
            Ok(origins.into_iter().map(|origin| origin.as_ref().to_ascii_lowercase()).collect())
        })
    }
}

impl Origins {
    pub(super) fn add(&mut self, origin: &str) {
        self.listed.push(origin.to_ascii_lowercase());
    }

    pub(super) fn add_from<E: Extractor, I: IntoIterator<Item: AsRef<str>>>(
        &mut self,
        read: impl Fn(E) -> I + 'static,
    ) {
        self.sources.push(Box::new(Reader(read, core::marker::PhantomData)));
    }

    /// Fails if one of those that were added is no origin. `owner` is the name for the message.
    pub(super) fn check(&self, owner: &str) -> Result<(), Error> {
        check_all(&self.listed, owner)
    }

    /// Whether the value of an `Origin` header is one of these.
    pub(super) async fn contains(
        &self,
        origin: &[u8],
        request: &Request,
        owner: &str,
    ) -> Result<bool, Error> {
        let is_in = |list: &[String]| list.iter().any(|listed| listed.as_bytes() == origin);
        if is_in(&self.listed) {
            return Ok(true);
        }
        for source in &self.sources {
            let origins = source.read(request.share()).await?;
            check_all(&origins, owner)?;
            if is_in(&origins) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl fmt::Debug for Origins {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = formatter.debug_list();
        list.entries(self.listed.iter().map(|origin| shown(origin)));
        if self.sources.is_empty() { list.finish() } else { list.finish_non_exhaustive() }
    }
}

fn check_all(origins: &[String], owner: &str) -> Result<(), Error> {
    origins.iter().try_for_each(|origin| {
        check(origin).map_err(|why| {
            Error::internal([owner, ": `", shown(origin), "` is not an origin: ", why].concat())
        })
    })
}

/// The text without a user name and password, and without a query, which may hold secrets too.
fn shown(origin: &str) -> &str {
    let from_host = origin.rfind('@').and_then(|at| origin.get(at..)).unwrap_or(origin);
    from_host.split_inclusive('?').next().unwrap_or_default()
}

/// Says why no browser would send this text as the origin of one site.
fn check(origin: &str) -> Result<(), &'static str> {
    const FORM: &str = "write `scheme://host` or `scheme://host:port`, as in `https://app.example`";
    if origin == "null" {
        return Err("any site can send `null`, from a sandboxed frame");
    }
    let bytes = origin.as_bytes();
    if bytes.contains(&b'*') {
        return Err("there are no wildcards, so name each origin");
    }
    let colon = bytes.iter().position(|&byte| byte == b':').ok_or(FORM)?;
    let (scheme, rest) = bytes.split_at(colon);
    let authority = rest.strip_prefix(b"://").ok_or(FORM)?;
    let end = match authority {
        [b'[', ..] => authority.iter().position(|&byte| byte == b']').ok_or(FORM)? + 1,
        _ => authority.iter().position(|&byte| byte == b':').unwrap_or(authority.len()),
    };
    let (host, port) = authority.split_at(end);
    let is_host = match host {
        [b'[', address @ .., b']'] => is_made_of(address, b":"),
        name => is_made_of(name, b"-._"),
    };
    if authority.iter().any(|byte| b"/?#".contains(byte)) {
        Err("it ends after the host or the port, with no path and no trailing slash")
    } else if authority.contains(&b'@') {
        Err("it has no user name or password")
    } else if !origin.is_ascii() {
        Err("browsers send a host in its ASCII form, `xn--…`")
    } else if matches!((scheme, port), (b"http", b":80") | (b"https", b":443")) {
        Err("browsers leave the default port out")
    } else if is_made_of(scheme, b"+-.") && is_host && (port.is_empty() || is_port(port)) {
        Ok(())
    } else {
        Err(FORM)
    }
}

fn is_made_of(text: &[u8], marks: &[u8]) -> bool {
    !text.is_empty() && text.iter().all(|byte| byte.is_ascii_alphanumeric() || marks.contains(byte))
}

/// Whether `text` is a colon and a port as browsers write it, with no sign or leading zero.
fn is_port(text: &[u8]) -> bool {
    matches!(text, [b':', b'1'..=b'9', ..])
        && str::from_utf8(&text[1..]).is_ok_and(|digits| digits.parse::<u16>().is_ok())
}
