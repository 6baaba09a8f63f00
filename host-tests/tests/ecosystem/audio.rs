//! Ranges, as a browser's player uses them.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use host_tests::{Guest, Host, Wasi, on_both};
use serde_json::json;
use tempfile::TempDir;

use crate::webdriver::Browser;

const SECONDS: u32 = 3600;
/// One channel of 16 bits.
const SAMPLE_RATE: u32 = 48_000;
const BYTES_PER_SECOND: u32 = 2 * SAMPLE_RATE;

/// Loads the file, seeks to its last minute, and shows how that went.
const PAGE: &str = r#"<!doctype html>
<p id="result"></p>
<script>
  const audio = new Audio("silence.wav");
  const show = (text) => (document.getElementById("result").textContent = text);
  audio.onloadedmetadata = () => (audio.currentTime = audio.duration - 60);
  audio.onseeked = () => show("seeked");
  audio.onerror = () => show(`error: ${audio.error.message}`);
</script>"#;

on_both!(an_audio_file_seeks);

/// An hour of silence as a WAV file. All but its header is a hole, which takes no room on the disk.
fn write_silence(path: &Path) {
    let size = SECONDS * BYTES_PER_SECOND;
    let header: [&[u8]; 10] = [
        b"RIFF",
        &(36 + size).to_le_bytes(),
        b"WAVEfmt ",
        &16_u32.to_le_bytes(),
        // PCM, and one channel.
        &[1, 0, 1, 0],
        &SAMPLE_RATE.to_le_bytes(),
        &BYTES_PER_SECOND.to_le_bytes(),
        // The bytes and the bits of a sample.
        &[2, 0, 16, 0],
        b"data",
        &size.to_le_bytes(),
    ];
    let mut file = File::create(path).unwrap();
    file.write_all(&header.concat()).unwrap();
    file.set_len(44 + u64::from(size)).unwrap();
}

fn an_audio_file_seeks(wasi: Wasi) {
    let Some(browser) = Browser::open() else { return };
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("index.html"), PAGE).unwrap();
    write_silence(&folder.path().join("silence.wav"));
    let host = Host::new(Guest::app("files", wasi).component());
    let server = host.preopen(folder.path(), "/site/public").start();

    browser.visit(&format!("http://{}/", server.address()));
    assert_eq!(browser.text("//*[@id='result'][text()]"), "seeked");
    let times = browser.evaluate("[audio.currentTime, audio.seekable.end(0)]");
    assert_eq!(times, json!([SECONDS - 60, SECONDS]));

    let log = server.log().text();
    let first_byte = |line: &str| line.strip_prefix("sent bytes ")?.split('-').next()?.parse().ok();
    let farthest: Option<u32> = log.lines().filter_map(first_byte).max();
    assert!(farthest > Some((SECONDS - 120) * BYTES_PER_SECOND), "no range near the end:\n{log}");
    assert!(!log.contains("mint:"), "a player that leaves a stream is no error:\n{log}");
}
