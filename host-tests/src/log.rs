//! What a host prints.

use std::io::{BufRead, BufReader, Read};
use std::thread;
use std::time::{Duration, Instant};

use wasmtime_wasi::p2::OutputStream;
use wasmtime_wasi::p2::pipe::MemoryOutputPipe;

use crate::PATIENCE;

/// A host's log: the guest's stdout and stderr, and its traps. Clones share the text.
#[derive(Clone)]
pub struct Log(pub(crate) MemoryOutputPipe);

impl Default for Log {
    fn default() -> Self {
        Self(MemoryOutputPipe::new(1 << 30))
    }
}

impl Log {
    /// Adds the lines of `output`, such as another host's stderr, as they come.
    pub fn follow(&self, output: impl Read + Send + 'static) {
        let log = self.clone();
        thread::spawn(move || {
            for line in BufReader::new(output).split(b'\n').map_while(Result::ok) {
                log.line(&String::from_utf8_lossy(&line));
            }
        });
    }

    /// All of it so far.
    pub fn text(&self) -> String {
        self.since(0)
    }

    /// Waits until the log holds `text`, and gives all of it. Panics if that never happens.
    #[track_caller]
    pub fn wait_for(&self, text: &str) -> String {
        assert!(self.gains(0, text, PATIENCE), "the log lacks {text:?}:\n{}", self.text());
        self.text()
    }

    pub(crate) fn line(&self, text: &str) {
        self.0.clone().write(format!("{text}\n").into()).expect("the log has room");
    }

    pub(crate) fn end(&self) -> usize {
        self.0.contents().len()
    }

    pub(crate) fn gains(&self, start: usize, text: &str, within: Duration) -> bool {
        let began = Instant::now();
        while !self.since(start).contains(text) {
            if began.elapsed() > within {
                return false;
            }
            thread::sleep(Duration::from_millis(5));
        }
        true
    }

    fn since(&self, start: usize) -> String {
        String::from_utf8_lossy(&self.0.contents()[start..]).into_owned()
    }
}
