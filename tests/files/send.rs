//! What the tests share.

use std::cell::RefCell;
use std::rc::Rc;

use mint_wasi::testing::{Client, TestResponse};
use mint_wasi::{Body, Content, routes};

pub const TEXT: &str = "0123456789abcdefghijklmnopqrstuvwxyz";

/// A table that answers every request with what `content` makes.
pub fn serving(content: impl Fn() -> Content + Clone + 'static) -> Client {
    Client::new(routes! { "/" => move || content() })
}

/// `line` is a method and a target, and each header is a line such as `Range: bytes=0-`.
pub fn send(client: &Client, line: &str, headers: &[&str]) -> TestResponse {
    let (method, target) = line.split_once(' ').unwrap();
    let headers = headers.iter().map(|header| header.split_once(": ").unwrap());
    let request = client.request(method, target);
    headers.fold(request, |request, (name, value)| request.header(name, value)).send()
}

/// A stream of `bytes`, in chunks of these sizes in turn.
pub fn chunked(bytes: Vec<u8>, sizes: Vec<usize>) -> Body {
    let (mut bytes, mut sizes) = (bytes.into_iter(), sizes.into_iter().cycle());
    Body::from_fn(async move || {
        let chunk: Vec<u8> = bytes.by_ref().take(sizes.next().unwrap()).collect();
        Ok((!chunk.is_empty()).then_some(chunk))
    })
}

/// All that is logged on this thread from now on.
pub fn log() -> Rc<RefCell<String>> {
    let text = Rc::<RefCell<String>>::default();
    let kept = text.clone();
    mint_wasi::configure(|config| config.logger(move |line| kept.borrow_mut().push_str(line)));
    text
}

#[track_caller]
pub fn assert_mentions(response: &TestResponse, words: &str) {
    assert!(response.text().contains(words), "no {words:?} in {response:?}");
}
