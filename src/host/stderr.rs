/// Writes one line to the host's log. This is WASI 0.2's stream on both back ends: it is the one
/// that std uses, and a panic handler cannot await.
#[inline(never)]
pub(crate) fn stderr(line: &str) {
    let stream = wasi::cli::stderr::get_stderr();
    let line = crate::lean::concat(&[line, "\n"]);
    // A larger write traps.
    for piece in line.as_bytes().chunks(4096) {
        if stream.blocking_write_and_flush(piece).is_err() {
            return;
        }
    }
}
