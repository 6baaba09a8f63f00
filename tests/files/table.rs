//! The rules that hold for a folder of the host and for an embedded one alike.

use std::fs::{self, File};
use std::path::Path;
use std::time::{Duration, UNIX_EPOCH};

use mint_wasi::testing::Client;
use mint_wasi::{Files, embed, routes};
use tempfile::TempDir;

use crate::send::{log, send};

const HOME: &str = "<h1>Home</h1>\n";
const SCRIPT: &[u8] = include_bytes!("site/app.mjs");
const GZIP: &[u8] = include_bytes!("site/app.mjs.gz");
const BROTLI: &[u8] = include_bytes!("site/app.mjs.br");

/// Copies a folder with one date for all its files, which a checkout does not give them.
fn copy(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() {
            copy(&from, &to);
        } else {
            fs::copy(&from, &to).unwrap();
            let file = File::options().write(true).open(&to).unwrap();
            file.set_modified(UNIX_EPOCH + Duration::from_secs(1_700_000_000)).unwrap();
        }
    }
}

/// Runs `test` on each kind of folder, mounted at `/static`, and with no table before it.
fn on_both(settings: fn(Files) -> Files, test: impl Fn(&Client, &Client)) {
    let outer = TempDir::new().unwrap();
    let site = outer.path().join("site");
    copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/site"), &site);
    fs::write(outer.path().join("private.txt"), "secret").unwrap();
    for files in [Files::dir(site), embed!("tests/files/site")].map(settings) {
        test(&Client::new(routes! { mount "/static" => files.clone() }), &Client::new(files));
    }
}

fn defaults(files: Files) -> Files {
    files
}

#[test]
fn a_file_has_its_type_and_answers_conditions_and_ranges() {
    on_both(defaults, |client, _| {
        let response = client.get("/static/Tea%20menu.TXT?v=1").send();
        response
            .assert_text("Sencha\n")
            .assert_header("Content-Type", "text/plain; charset=utf-8")
            .assert_header("Content-Length", "7")
            .assert_header("Cache-Control", "no-cache")
            .assert_header("X-Content-Type-Options", "nosniff");
        assert_eq!(response.header("Vary"), None);
        let cached = format!("If-None-Match: {}", response.header("ETag").unwrap());
        let again = send(client, "GET /static/Tea%20menu.TXT", &[&cached]);
        again.assert_status(304).assert_header("Cache-Control", "no-cache");
        send(client, "GET /static/index.html", &[&cached]).assert_text(HOME);
        send(client, "GET /static/Tea%20menu.TXT", &["Range: bytes=3-5"]).assert_text("cha");
        send(client, "HEAD /static/bare/note", &[])
            .assert_header("Content-Type", "application/octet-stream")
            .assert_header("Content-Length", "5")
            .assert_text("");
    });
}

#[test]
fn a_folder_is_its_index_and_is_never_listed() {
    on_both(defaults, |client, _| {
        client.get("/static/").send().assert_text(HOME);
        client.get("/static/docs/").send().assert_text("<h1>Docs</h1>\n");
        for (path, location) in [("/static", "/static/"), ("/static/docs?a=1", "/static/docs/?a=1")]
        {
            client.get(path).send().assert_status(307).assert_header("Location", location);
        }
        for path in ["bare", "bare/", "app.mjs/", "app.mjs/x", "missing"] {
            client.get(format!("/static/{path}")).send().assert_error(404, "not_found");
        }
    });
    on_both(
        |files| files.index("guide.md"),
        |client, _| {
            client.get("/static/docs/").send().assert_text("guide\n");
            client.get("/static/").send().assert_status(404);
        },
    );
}

#[test]
fn only_get_and_head_are_allowed() {
    on_both(defaults, |client, _| {
        for method in ["POST", "PUT", "DELETE", "OPTIONS"] {
            let response = client.request(method, "/static/app.mjs").send();
            response.assert_error(405, "method_not_allowed").assert_header("Allow", "GET, HEAD");
        }
    });
}

#[test]
fn no_path_leaves_the_folder_or_reaches_a_hidden_file() {
    let refused = |_: &Client, bare: &Client| {
        for path in [
            "/../private.txt",
            "/%2e%2E/private.txt",
            "/docs/../../private.txt",
            "/docs%2f..%2f..%2fprivate.txt",
            "/docs%2findex.html",
            "/docs\\..\\..\\private.txt",
            "/docs%5cindex.html",
            "/%c0%ae%c0%ae/private.txt",
            "/index.html%00.txt",
            "//docs",
            "/docs//index.html",
            "/./index.html",
            "/.hidden",
            "/%2ehidden",
            "/.private/key.txt",
            "/.well-known/.hidden",
            "/.well-known/../.hidden",
            "/docs/.well-known/security.txt",
        ] {
            bare.get(path).header("Accept", "text/html").send().assert_error(404, "not_found");
        }
        bare.get("/.well-known/security.txt").send().assert_text("Contact: /contact\n");
    };
    on_both(defaults, refused);
    on_both(|files| files.fallback("index.html"), refused);
}

#[test]
fn a_path_is_decoded_once_and_may_be_of_any_length() {
    on_both(defaults, |_, bare| {
        for path in ["/%252e%252e/private.txt", "/app%252emjs", "/%", &format!("/{:x<5000}", "")] {
            bare.get(path).send().assert_error(404, "not_found");
        }
    });
}

#[test]
fn the_fallback_answers_for_pages_and_not_for_missing_assets() {
    on_both(
        |files| files.fallback("/index.html").cache_control("max-age=60"),
        |client, _| {
            client.get("/static/app.mjs").send().assert_header("Cache-Control", "max-age=60");
            for path in ["users/7", "v1.2/users/", "bare/"] {
                let page = client.get(format!("/static/{path}")).send();
                page.assert_status(200)
                    .assert_text(HOME)
                    .assert_header("Cache-Control", "no-cache");
            }
            let page = send(client, "GET /static/users/ada.l", &["Accept: text/html,*/*;q=0.8"]);
            page.assert_text(HOME).assert_header("Vary", "Accept");
            let script = send(client, "GET /static/gone.js", &["Accept: */*"]);
            script.assert_status(404).assert_header("Vary", "Accept");
            assert_eq!(script.header("Cache-Control"), None);
        },
    );
}

#[test]
fn a_fallback_that_is_missing_is_named_in_the_log() {
    let log = log();
    on_both(
        |files| files.fallback("app.html"),
        |client, _| {
            client.get("/static/users").send().assert_error(500, "internal_error");
            assert!(log.take().contains("the fallback `app.html`"));
        },
    );
}

#[test]
fn the_client_gets_the_coding_that_it_likes_best() {
    on_both(defaults, |client, _| {
        let (brotli, gzip, plain) = ((Some("br"), BROTLI), (Some("gzip"), GZIP), (None, SCRIPT));
        for (accepted, (coding, bytes)) in [
            ("gzip, deflate, br, zstd", brotli),
            ("*", brotli),
            ("GZIP", gzip),
            ("br;q=0.5, gzip; q=0.501", gzip),
            ("*, br;q=0.000", gzip),
            ("gzip;q=0", plain),
            ("gzip;q=high", plain),
            ("gzip;q=0.5, identity", plain),
            ("deflate, brotli", plain),
            ("", plain),
        ] {
            let response = client.get("/static/app.mjs").header("Accept-Encoding", accepted).send();
            response
                .assert_header("Content-Type", "text/javascript; charset=utf-8")
                .assert_header("Vary", "Accept-Encoding");
            let sent = (response.header("Content-Encoding"), &*response.bytes());
            assert_eq!(sent, (coding, bytes), "{accepted}");
        }
        let direct = send(client, "GET /static/app.mjs.gz", &["Accept-Encoding: gzip"]);
        direct.assert_header("Content-Type", "application/gzip");
        assert_eq!(direct.header("Content-Encoding"), None);
    });
}

#[test]
fn each_coding_has_its_own_tag_and_its_own_ranges() {
    on_both(defaults, |client, _| {
        let get = |coding: &str, header: &str| {
            send(client, "GET /static/app.mjs", &[&format!("Accept-Encoding: {coding}"), header])
        };
        let codings = ["identity", "gzip", "br"];
        for cached in codings {
            let tag = get(cached, "Accept: */*").header("ETag").unwrap().to_owned();
            for asked in codings {
                get(asked, &format!("If-None-Match: {tag}"))
                    .assert_status(if asked == cached { 304 } else { 200 })
                    .assert_header("Vary", "Accept-Encoding");
            }
        }
        assert_eq!(get("gzip", "Range: bytes=2-").assert_status(206).bytes(), GZIP[2..]);
        assert_eq!(get("gzip", "Range: bytes=0-1,4-5").assert_status(200).bytes(), GZIP);
        let refused = get("gzip", "Range: bytes=999-");
        assert_eq!(refused.assert_status(416).header("Content-Encoding"), None);
    });
}
