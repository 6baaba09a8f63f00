//! The cookies that a client keeps, by the rules of RFC 6265.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::time::SystemTime;

use crate::message::Request;
use crate::wire::{Headers, date};

#[derive(Default)]
pub(super) struct Jar(Vec<Kept>);

struct Kept {
    name: String,
    value: String,
    domain: String,
    /// Whether it had a `Domain`, so that subdomains get it too.
    is_shared: bool,
    path: String,
    /// In seconds since 1970.
    expiry: Option<u64>,
}

/// Where a request goes. Cookies do not tell ports apart.
pub(super) struct Address {
    host: String,
    path: String,
}

impl Address {
    pub(super) fn of(request: &Request) -> Self {
        let authority = request.authority().unwrap_or_default();
        let port = authority.rsplit_once(':').filter(|(_, port)| !port.ends_with(']'));
        let host = port.map_or(authority, |(host, _)| host).to_ascii_lowercase();
        Self { host, path: request.full_path().into() }
    }

    fn is_under(&self, domain: &str) -> bool {
        self.host.strip_suffix(domain).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
    }
}

impl Jar {
    /// Adds the cookies for `address` to `headers`, but for those whose names are there already.
    pub(super) fn add_to(&self, headers: &mut Headers, address: &Address) {
        let own: Vec<_> = headers.get_all("cookie").collect();
        let own_names = || own.iter().flat_map(|line| line.split(';')).map(|pair| split(pair).0);
        let mut sent: Vec<_> = self.0.iter().filter(|cookie| cookie.goes_to(address)).collect();
        sent.retain(|cookie| own_names().all(|name| name != cookie.name));
        sent.sort_by_key(|cookie| core::cmp::Reverse(cookie.path.len()));
        if !sent.is_empty() {
            let kept = sent.iter().map(|cookie| format!("{}={}", cookie.name, cookie.value));
            let pairs: Vec<_> = own.iter().map(|&line| line.into()).chain(kept).collect();
            headers.set("cookie", pairs.join("; "));
        }
    }

    /// Takes the `Set-Cookie` headers of the response from `address`.
    pub(super) fn take_from(&mut self, headers: &Headers, address: &Address) {
        for new in headers.get_all("set-cookie").filter_map(|line| Kept::parse(line, address)) {
            self.0.retain(|old| {
                (&old.name, &old.domain, &old.path) != (&new.name, &new.domain, &new.path)
            });
            self.0.push(new);
        }
    }
}

impl Kept {
    fn parse(line: &str, from: &Address) -> Option<Self> {
        let mut parts = line.split(';');
        let (name, value) = parts.next().filter(|pair| pair.contains('=')).map(split)?;
        let attribute = |wanted: &str| {
            let mut attributes = parts.clone().map(split);
            attributes.rfind(|(name, _)| name.eq_ignore_ascii_case(wanted)).map(|(_, value)| value)
        };
        let domain =
            attribute("domain").map(|domain| domain.trim_start_matches('.').to_ascii_lowercase());
        let domain = domain.filter(|domain| !domain.is_empty());
        if name.is_empty() || domain.as_ref().is_some_and(|domain| !from.is_under(domain)) {
            return None;
        }
        let folder = from.path.rsplit_once('/').map(|(folder, _)| folder);
        let path =
            [attribute("path"), folder].into_iter().flatten().find(|path| path.starts_with('/'));
        let max_age = attribute("max-age").and_then(|seconds| seconds.parse().ok());
        let expiry = max_age.map(|seconds| now().saturating_add_signed(seconds));
        Some(Self {
            name: name.into(),
            value: value.into(),
            is_shared: domain.is_some(),
            domain: domain.unwrap_or_else(|| from.host.clone()),
            path: path.unwrap_or("/").into(),
            expiry: expiry.or_else(|| date::parse(attribute("expires")?)),
        })
    }

    fn goes_to(&self, to: &Address) -> bool {
        let is_below =
            |rest: &str| rest.is_empty() || rest.starts_with('/') || self.path.ends_with('/');
        (to.host == self.domain || self.is_shared && to.is_under(&self.domain))
            && to.path.strip_prefix(&self.path).is_some_and(is_below)
            && self.expiry.is_none_or(|expiry| now() < expiry)
    }
}

fn split(pair: &str) -> (&str, &str) {
    let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
    (name.trim(), value.trim())
}

fn now() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs()
}
