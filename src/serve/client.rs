//! Who sent a request.
//!
//! wasi:http does not say, so hosts and proxies put it in headers, which a client can send too. Only
//! the deployment knows which of them is true, and it says so in an environment variable.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::net::{IpAddr, SocketAddr};
use core::num::NonZeroUsize;

use crate::config::log;
use crate::host;
use crate::message::Request;

const VARIABLE: &str = "MINT_CLIENT_FROM";

impl Request {
    /// The client's IP address, if the host or a trusted proxy has given it.
    ///
    /// It is `None` unless the environment variable `MINT_CLIENT_FROM` says whom to believe, so a
    /// client cannot forge it on another host than the app was meant for.
    ///
    /// | `MINT_CLIENT_FROM` | The request has come through |
    /// |---|---|
    /// | `spin` | Spin, with no proxy before it |
    /// | `edge` | this project's JavaScript host, which sets the variable itself |
    /// | `proxy`, `proxy:2`, … | so many proxies, which each add to `X-Forwarded-For` |
    /// | `header:NAME` | a proxy that sets this header, such as `header:X-Real-IP` |
    ///
    /// ```
    /// fn whoami(request: mint_wasi::Request) -> Option<String> {
    ///     Some(request.client_address()?.to_string())
    /// }
    /// ```
    pub fn client_address(&self) -> Option<IpAddr> {
        let text = match Witness::configured()? {
            Witness::Spin => self.lines("spin-client-addr").last(),
            Witness::Edge => self.lines("mint-client-address").last(),
            Witness::Proxies(count) => self.items_from_last("x-forwarded-for").nth(count.get() - 1),
            Witness::Header(name) => self.items_from_last(&name).next(),
        };
        address(str::from_utf8(text?).ok()?)
    }

    /// `"https"` or `"http"`, as the client has connected, by the same word as
    /// [`client_address`](Self::client_address). A proxy gives it in `X-Forwarded-Proto`.
    pub fn client_scheme(&self) -> Option<&'static str> {
        let forwarded = || self.items_from_last("x-forwarded-proto");
        let text = match Witness::configured()? {
            Witness::Spin => self.lines("spin-full-url").last()?.split(|&byte| byte == b':').next(),
            Witness::Edge => self.lines("mint-client-scheme").last(),
            // Some proxies add to this header, and others replace it or pass it on.
            Witness::Proxies(count) => forwarded().take(count.get()).last(),
            Witness::Header(_) => forwarded().next(),
        }?;
        ["http", "https"].into_iter().find(|scheme| text.eq_ignore_ascii_case(scheme.as_bytes()))
    }

    /// The values of a header as bytes. If one that is not UTF-8 were left out, a client could
    /// spoil the line that a proxy adds to, and so have an earlier line of its own believed.
    fn lines<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a [u8]> {
        let named = self.headers().iter().filter(|(other, _)| other.eq_ignore_ascii_case(name));
        named.map(|(_, value)| value)
    }

    /// The items of a list, the last first: a client can write only the first ones.
    fn items_from_last<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let lines: Vec<_> = self.lines(name).collect();
        let items = lines.into_iter().rev().flat_map(|line| line.rsplit(|&byte| byte == b','));
        items.map(<[u8]>::trim_ascii)
    }
}

/// Whose word is taken.
enum Witness {
    /// It adds its headers after any of the same names that the client has sent.
    Spin,
    Edge,
    Proxies(NonZeroUsize),
    Header(String),
}

impl Witness {
    fn configured() -> Option<Self> {
        let value = host::environment_variable(VARIABLE).filter(|value| !value.is_empty())?;
        let witness = Self::parse(value.trim());
        if witness.is_none() {
            log::warn(&format!(
                "{VARIABLE} is `{value}`, and is ignored; it can be spin, edge, proxy, proxy:COUNT or header:NAME"
            ));
        }
        witness
    }

    fn parse(value: &str) -> Option<Self> {
        match value.split_once(':') {
            None if value == "spin" => Some(Self::Spin),
            None if value == "edge" => Some(Self::Edge),
            None if value == "proxy" => Some(Self::Proxies(NonZeroUsize::MIN)),
            Some(("proxy", count)) => count.parse().ok().map(Self::Proxies),
            Some(("header", name)) if crate::wire::is_token(name.as_bytes()) => {
                Some(Self::Header(name.into()))
            }
            _ => None,
        }
    }
}

/// An address with or without a port. An IPv4 client of an IPv6 socket counts as IPv4.
fn address(text: &str) -> Option<IpAddr> {
    let bare = text.strip_prefix('[').and_then(|text| text.strip_suffix(']')).unwrap_or(text);
    let address =
        bare.parse().or_else(|_| text.parse().map(|socket: SocketAddr| socket.ip())).ok()?;
    // Spin gives 0.0.0.0 for a call from one component to another.
    Some(address.to_canonical()).filter(|address| !address.is_unspecified())
}
