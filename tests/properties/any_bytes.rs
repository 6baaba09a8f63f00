//! No bytes make a parser panic, or break one of its invariants.

use proptest::prelude::*;

use crate::invariants;
use crate::seeded::{cases, mutated, spelled};

const PAIRS: &[&str] = &[
    "name",
    "nick",
    "age",
    "on",
    "tags",
    "pair",
    "next",
    "kids",
    "by",
    "shape",
    "line",
    "data",
    "kind",
    "_charset_",
    "&",
    "&",
    "=",
    "=",
    ".",
    ".0",
    ".9999",
    "[",
    "]",
    "[]",
    "1",
    "+",
    "%",
    "%FF",
];
const PART: &[&str] = &[
    "--X",
    "--",
    "\r\n",
    "\r\n",
    "\n",
    "Content-Disposition: form-data; name=",
    "Content-Type: ",
    "text/plain",
    "name",
    "file",
    "; filename=",
    "; filename*=UTF-8''",
    "; charset=",
    "utf-16",
    "\"",
    "\\",
    "/",
    "..",
    "%22",
    " ",
];
const COOKIES: &[&str] = &[
    "name", "age", "tags", "next", "sid", "=", "=", "; ", ";", "\"", ".", "[", "1", "%", "%FF", " ",
];
const MEDIA_TYPE: &[&str] = &[
    "application/",
    "text/",
    "json",
    "+json",
    "multipart/form-data",
    "x-www-form-urlencoded",
    ";",
    "; ",
    "charset=",
    "boundary=",
    "X",
    "utf-16",
    "latin1",
    "\"",
    "\\",
    ",",
    "=",
];
const PATH: &[&str] = &[
    "users", "files", "tree", "admin", "inner", "1", "é", "/", "/", "/", ".", "..", "\\", "%2F",
    "%2e", "%", "?", "#",
];

fn bytes(words: &'static [&'static str]) -> impl Strategy<Value = Vec<u8>> {
    let text = || spelled(words, 24).prop_map(String::into_bytes);
    prop_oneof![3 => text(), 2 => mutated(text(), b"\0\xFF\xC3"), 1 => any::<Vec<u8>>()]
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn as_pairs(bytes in bytes(PAIRS)) {
        invariants::pairs::check(&bytes);
    }

    #[test]
    fn as_multipart(bytes in bytes(PART)) {
        invariants::multipart::check(&bytes);
    }

    #[test]
    fn as_cookies(bytes in bytes(COOKIES)) {
        invariants::cookies::check(&bytes);
    }

    #[test]
    fn as_a_media_type(bytes in bytes(MEDIA_TYPE)) {
        invariants::media_types::check(&bytes);
    }

    #[test]
    fn as_a_path(bytes in bytes(PATH)) {
        invariants::paths::check(&bytes);
    }

    #[test]
    fn as_json(bytes in any::<Vec<u8>>()) {
        invariants::json::check(&bytes);
    }
}
