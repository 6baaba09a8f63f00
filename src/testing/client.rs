use alloc::boxed::Box;
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use super::{TestRequest, TestResponse};
use crate::error::Error;
use crate::host::native::{Network, block_on};
use crate::message::{Body, Handler, Next, Origin, Request, Response};
use crate::serve::reply;

/// Sends requests straight to a table.
#[derive(Clone, Debug)]
pub struct Client {
    app: Next,
    upstreams: Vec<(String, Next)>,
}

macro_rules! methods {
    ($($name:ident $method:literal)*) => {$(
        #[doc = concat!("Starts a `", $method, "` request.")]
        pub fn $name(&self, url: impl AsRef<str>) -> TestRequest {
            self.request($method, url)
        }
    )*};
}

impl Client {
    /// A client of `table`, which for [`h!`](crate::h) is `mint_app()`. To change a setting for one
    /// test, call [`configure`](crate::configure) after this.
    pub fn new(table: impl Handler) -> Self {
        Self { app: Next::new(table), upstreams: Vec::new() }
    }

    /// Has `table` answer every [`fetch`](crate::fetch) to `origin`, such as `https://api.example`.
    /// A fetch to any other origin fails with 502: nothing reaches the network.
    ///
    /// ```
    /// use mint_wasi::testing::Client;
    /// use mint_wasi::{fetch, routes};
    ///
    /// let app = routes! { "GET /" => || fetch("https://api.example/name") };
    /// let api = routes! { "GET /name" => || "Alice" };
    /// Client::new(app).upstream("https://api.example", api).get("/").send().assert_text("Alice");
    /// ```
    #[must_use]
    pub fn upstream(mut self, origin: &str, table: impl Handler) -> Self {
        self.upstreams.push((origin.trim_end_matches('/').into(), Next::new(table)));
        self
    }

    /// Starts a request. `url` is a path with its query, or an absolute URL.
    pub fn request(&self, method: &str, url: impl AsRef<str>) -> TestRequest {
        TestRequest::new(self.clone(), Request::new(method, "http://localhost").with_url(url))
    }

    methods!(get "GET" post "POST" put "PUT" patch "PATCH" delete "DELETE");

    pub(super) fn send(&self, request: Request) -> TestResponse {
        let upstreams = self.upstreams.clone();
        let network: Network = Rc::new(move |request| {
            let origin = format!(
                "{}://{}",
                request.scheme().unwrap_or_default(),
                request.authority().unwrap_or_default()
            );
            let table = upstreams
                .iter()
                .rev()
                .find(|(other, _)| other.eq_ignore_ascii_case(&origin))
                .map(|(_, table)| table.clone());
            Box::pin(async move {
                let table = table.ok_or_else(|| {
                    Error::own(
                        502,
                        format!("fetch: the test client has no `upstream` for {origin}"),
                    )
                })?;
                Ok(as_fetched(reply(&table, as_received(request)).await))
            })
        });
        let line = format!("{} {}", request.method(), request.target());
        let response = block_on(&network, reply(&self.app, as_received(request)));
        TestResponse::new(line, response, network)
    }
}

/// The request as a host would hand it over.
fn as_received(mut sent: Request) -> Request {
    let body = sent.take_body();
    let size = body.size().or_else(|| sent.headers().content_length());
    let mut request = Request::received(&sent).with_body(body.declared(Origin::Client, size));
    if let Some(size @ 1..) = size {
        request.headers_mut().set("content-length", size);
    }
    request
}

/// A stream that fails is, to its reader, only cut short.
fn as_fetched(mut response: Response) -> Response {
    if response.body.whole().is_none() {
        let mut body = response.take_body();
        let cut = Body::from_fn(async move || {
            body.chunk().await.map_err(|_| Origin::Upstream.cut_short())
        });
        response.body = cut.declared(Origin::Upstream, response.headers.content_length());
    }
    response
}
