//! Server-sent events.
//!
//! ```
//! use core::time::Duration;
//! use mint_wasi::sse::{Event, Sse};
//! use mint_wasi::{Error, ResponseWriter, sleep};
//!
//! async fn ticks(writer: ResponseWriter) -> Result<(), Error> {
//!     let mut sse = Sse::new(writer);
//!     for tick in 0..5 {
//!         sse.send(Event::json(&tick)?.name("tick")).await?;
//!         sleep(Duration::from_secs(1)).await;
//!     }
//!     Ok(())
//! }
//! ```

use alloc::format;
use alloc::string::String;
use core::time::Duration;

use super::{ResponseWriter, json};
use crate::error::Error;

/// A stream of events.
#[derive(Debug)]
pub struct Sse(ResponseWriter);

impl Sse {
    /// Sets `Content-Type: text/event-stream` and `Cache-Control: no-cache`, unless the writer has its own.
    pub fn new(mut writer: ResponseWriter) -> Self {
        writer.set_default_header("content-type", "text/event-stream");
        writer.set_default_header("cache-control", "no-cache");
        Self(writer)
    }

    /// Sends an event at once.
    pub async fn send(&mut self, event: Event) -> Result<(), Error> {
        let mut text = String::new();
        let retry = event.retry.map(|retry| format!("{}", retry.as_millis()));
        for (field, value) in [("event", event.name), ("id", event.id), ("retry", retry)] {
            if let Some(value) = value {
                // These fields cannot span lines, and a browser ignores an id with a NUL.
                push_lines(&mut text, field, &value.replace(['\r', '\n', '\0'], " "));
            }
        }
        push_lines(&mut text, "data", &event.data);
        self.0.write(text + "\n").await
    }

    /// Sends a comment. Clients ignore it, so it keeps an idle stream alive through proxies.
    pub async fn comment(&mut self, comment: &str) -> Result<(), Error> {
        let mut text = String::new();
        push_lines(&mut text, "", comment);
        self.0.write(text + "\n").await
    }
}

fn push_lines(text: &mut String, field: &str, value: &str) {
    for line in value.replace("\r\n", "\n").split(['\r', '\n']) {
        text.extend([field, ": ", line, "\n"]);
    }
}

/// One event. It stays one event whatever its text holds.
#[derive(Clone, Debug)]
#[must_use]
pub struct Event {
    data: String,
    name: Option<String>,
    id: Option<String>,
    retry: Option<Duration>,
}

impl Event {
    /// An event with this text. The client sees each line break in it as `\n`.
    pub fn new(data: impl Into<String>) -> Self {
        Self { data: data.into(), name: None, id: None, retry: None }
    }

    /// An event with `value` as JSON.
    pub fn json<T: serde::Serialize + ?Sized>(value: &T) -> Result<Self, Error> {
        json::encode(value).map(Self::new)
    }

    /// The name that `addEventListener` listens for. A line break in it becomes a space.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// The id that the client sends back as `Last-Event-ID`. A line break in it becomes a space.
    pub fn id(mut self, id: impl core::fmt::Display) -> Self {
        self.id = Some(format!("{id}"));
        self
    }

    /// How long the client waits before it connects again.
    pub fn retry(mut self, delay: Duration) -> Self {
        self.retry = Some(delay);
        self
    }
}
