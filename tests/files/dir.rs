//! What only a folder of the host has: dates, links, and ways to be missing.

use std::fs::{self, File};
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use mint_wasi::Files;
use mint_wasi::testing::Client;
use tempfile::TempDir;

use crate::send::{log, send};

fn write(path: &Path, text: &str, millis: u64) {
    fs::write(path, text).unwrap();
    let file = File::options().write(true).open(path).unwrap();
    file.set_modified(UNIX_EPOCH + Duration::from_millis(millis)).unwrap();
}

fn site() -> (TempDir, Client) {
    let folder = TempDir::new().unwrap();
    let client = Client::new(Files::dir(folder.path()));
    (folder, client)
}

#[test]
fn a_change_within_one_second_changes_the_tag() {
    let (folder, client) = site();
    let tag_of = |text, millis| {
        write(&folder.path().join("a"), text, millis);
        let response = client.get("/a").send();
        response.assert_header("Last-Modified", "Thu, 01 Jan 1970 00:01:00 GMT");
        response.header("ETag").unwrap().to_owned()
    };
    assert_eq!(tag_of("one", 60_000), tag_of("one", 60_000));
    assert_ne!(tag_of("one", 60_000), tag_of("two", 60_500));
    assert_ne!(tag_of("one", 60_000), tag_of("three", 60_000));
}

#[test]
fn a_date_that_cannot_be_true_is_not_sent() {
    let (folder, client) = site();
    write(&folder.path().join("reproducible"), "a", 1000);
    let response = client.get("/reproducible").send();
    assert_eq!((response.header("ETag"), response.header("Last-Modified")), (None, None));

    write(&folder.path().join("ahead"), "a", 10_000_000_000_000);
    let response = client.get("/ahead").send();
    let date = httpdate::parse_http_date(response.header("Last-Modified").unwrap()).unwrap();
    assert!(date <= SystemTime::now());
}

#[test]
fn a_compressed_file_that_is_older_or_alone_is_not_used() {
    let (folder, client) = site();
    write(&folder.path().join("a.css.gz"), "old", 60_000);
    send(&client, "GET /a.css", &["Accept-Encoding: gzip"]).assert_status(404);
    write(&folder.path().join("a.css"), "new", 61_000);
    send(&client, "GET /a.css", &["Accept-Encoding: gzip"]).assert_text("new");
}

#[test]
fn a_missing_folder_is_named_in_the_log_and_not_to_the_client() {
    let log = log();
    let (folder, _) = site();
    write(&folder.path().join("file"), "", 0);
    for name in ["missing", "file"] {
        let path = folder.path().join(name);
        let response = Client::new(Files::dir(&path)).get("/a").send();
        response.assert_text(r#"{"code":500,"error":"internal_error"}"#);
        let line = log.take();
        assert!(line.contains(path.to_str().unwrap()) && line.contains("--dir"), "{line}");
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_only_to_what_could_be_served_anyway() {
    use std::os::unix::fs::symlink;

    let outer = TempDir::new().unwrap();
    let site = outer.path().join("site");
    fs::create_dir_all(site.join("v2/deep")).unwrap();
    for (path, text) in [("../private", "secret"), (".env", "secret"), ("v2/a.txt", "tea")] {
        fs::write(site.join(path), text).unwrap();
    }
    for (name, target) in [
        ("latest", "v2/"),
        ("v2/deep/back.txt", "./../../latest/a.txt"),
        ("out", "../private"),
        ("up", ".."),
        ("v2/around", "../../private"),
        ("here", "."),
        ("through", "here/../private"),
        ("hidden", ".env"),
        ("loop", "loop"),
        ("dangling", "nothing"),
        ("v2/a.txt.gz", "../../private"),
        ("v2/index.html", "../../private"),
        ("absolute", outer.path().join("private").to_str().unwrap()),
    ] {
        symlink(target, site.join(name)).unwrap();
    }
    // The folder itself may be a link, as a deployment's `current` is.
    symlink("site", outer.path().join("current")).unwrap();
    let client = Client::new(Files::dir(outer.path().join("current")));
    for path in ["/latest/a.txt", "/latest/deep/back.txt", "/here/v2/a.txt"] {
        client.get(path).header("Accept-Encoding", "gzip").send().assert_text("tea");
    }
    for path in "out up/private v2/around through hidden loop dangling v2/ absolute".split(' ') {
        client.get(format!("/{path}")).send().assert_error(404, "not_found");
    }
}

#[cfg(unix)]
#[test]
fn what_is_no_regular_file_is_never_opened() {
    let (folder, client) = site();
    let _socket = std::os::unix::net::UnixListener::bind(folder.path().join("socket")).unwrap();
    client.get("/socket").send().assert_error(404, "not_found");
}
