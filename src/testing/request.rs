use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::{Client, TestResponse};
use crate::message::{Body, Request};
use crate::wire::percent;

/// A request that is being built.
///
/// ```
/// # use mint_wasi::{routes, testing::Client};
/// # let client = Client::new(routes! { "/" => || "ok" });
/// client.post("/login").form(&[("name", "alice")]).cookie("theme", "dark").send();
/// client.post("/upload").part("title", "Me").file("photo", "me.png", "image/png", b"PNG").send();
/// ```
#[derive(Debug)]
#[must_use = "nothing happens until `send`"]
pub struct TestRequest {
    client: Client,
    request: Request,
    /// Each with its headers.
    parts: Vec<Vec<u8>>,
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
    /// Starts a request. `url` is a path with its query, or an absolute URL.
    pub fn request(&self, method: &str, url: impl AsRef<str>) -> TestRequest {
        let request = Request::new(method, "http://localhost").with_url(url);
        TestRequest { client: self.clone(), request, parts: Vec::new() }
    }

    methods!(get "GET" post "POST" put "PUT" patch "PATCH" delete "DELETE");
}

impl TestRequest {
    /// Adds a header. A `Content-Type` replaces the one that the body would bring, and a `Host`
    /// becomes the request's authority, as it does on a real host.
    pub fn header(mut self, name: &str, value: impl Display) -> Self {
        if name.eq_ignore_ascii_case("host") {
            let target = self.request.path_and_query().to_string();
            self.request = self.request.with_url(format!("http://{value}")).with_url(target);
            return self;
        }
        if name.eq_ignore_ascii_case("content-type") {
            self.request.headers_mut().remove(name);
        }
        self.request.headers_mut().append(name.to_ascii_lowercase(), value);
        self
    }

    /// Adds a cookie, encoded as [`SetCookie`](crate::SetCookie) would have set it.
    pub fn cookie(self, name: &str, value: &str) -> Self {
        self.header("cookie", format!("{name}={}", percent::encode(value, percent::COOKIE_VALUE)))
    }

    /// Sets the body, with no content type. A stream can be made with [`Body::from_fn`], and
    /// is held to any `Content-Length` header.
    pub fn body(mut self, body: impl Into<Body>) -> Self {
        self.request.set_body(body);
        self
    }

    /// Sets a JSON body.
    ///
    /// # Panics
    /// If JSON cannot hold the value.
    #[track_caller]
    pub fn json<T: serde::Serialize + ?Sized>(self, value: &T) -> Self {
        self.typed(
            "application/json",
            crate::respond::json::encode(value).expect("the request's body"),
        )
    }

    /// Sets a urlencoded body.
    pub fn form(self, pairs: &[(&str, &str)]) -> Self {
        let encode = |text: &str| utf8_percent_encode(text, NON_ALPHANUMERIC).to_string();
        let pairs: Vec<String> =
            pairs.iter().map(|(name, value)| encode(name) + "=" + &encode(value)).collect();
        self.typed("application/x-www-form-urlencoded", pairs.join("&"))
    }

    /// Adds a text field to a multipart body.
    pub fn part(self, name: &str, value: impl Display) -> Self {
        self.push_part(name, "", value.to_string().as_bytes())
    }

    /// Adds a file to a multipart body.
    pub fn file(
        self,
        name: &str,
        file_name: &str,
        content_type: &str,
        bytes: impl AsRef<[u8]>,
    ) -> Self {
        self.push_part(
            name,
            &format!("; filename={}\r\nContent-Type: {content_type}", quoted(file_name)),
            bytes.as_ref(),
        )
    }

    /// Sends the request, and waits for the status and headers.
    #[track_caller]
    pub fn send(mut self) -> TestResponse {
        if !self.parts.is_empty() {
            let is_unused = |line: &String| {
                self.parts.iter().all(|part| memchr::memmem::find(part, line.as_bytes()).is_none())
            };
            let boundary =
                (0..).map(|count| format!("boundary{count}")).find(is_unused).unwrap_or_default();
            let mut body = Vec::new();
            for part in &self.parts {
                body.extend([b"--", boundary.as_bytes(), b"\r\n", part, b"\r\n"].concat());
            }
            body.extend(format!("--{boundary}--\r\n").bytes());
            self = self.typed(&format!("multipart/form-data; boundary={boundary}"), body);
        }
        self.client.send(self.request)
    }

    fn push_part(mut self, name: &str, more: &str, content: &[u8]) -> Self {
        let head = format!("Content-Disposition: form-data; name={}{more}\r\n\r\n", quoted(name));
        self.parts.push([head.as_bytes(), content].concat());
        self
    }

    fn typed(self, content_type: &str, body: impl Into<Body>) -> Self {
        let is_typed = self.request.header("content-type").is_some();
        if is_typed { self } else { self.header("content-type", content_type) }.body(body)
    }
}

fn quoted(name: &str) -> String {
    format!(
        "\"{}\"",
        name.replace('\\', "\\\\").replace('"', "%22").replace('\r', "%0D").replace('\n', "%0A")
    )
}
