//! Spin itself.

use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;

use host_tests::{Cases, Guest, Request, Wasi, on_both};
use serde_json::json;
use tempfile::TempDir;

use crate::daemon::Daemon;
use crate::project::{self, checkout, shared_target};
use crate::tool::{self, run};

/// A Spin with templates and stores of its own, so that the user's are left alone.
struct Spin {
    program: PathBuf,
    home: TempDir,
}

impl Spin {
    fn find() -> Option<Self> {
        Some(Self { program: tool::find("spin")?, home: TempDir::new().unwrap() })
    }

    fn command(&self, folder: &Path, arguments: &[&str]) -> Command {
        let mut spin = Command::new(&self.program);
        spin.current_dir(folder).args(arguments);
        spin.env("SPIN_DATA_DIR", self.home.path().join("data"));
        // Where `spin up` unpacks an app, and leaves it if it is killed.
        spin.env("TMPDIR", self.home.path());
        spin
    }

    fn up(&self, folder: &Path, arguments: &[&str]) -> Daemon {
        Daemon::start(|port| {
            let mut up = self.command(folder, &["up", "--listen", &format!("127.0.0.1:{port}")]);
            up.args(arguments).arg("--state-dir").arg(self.home.path().join("state"));
            up
        })
    }

    /// Runs `spin new` or `spin add` in `folder`, and points the new crate at the checkout.
    fn scaffold(&self, folder: &Path, verb: &str, name: &str, values: &[&str]) -> PathBuf {
        run(self
            .command(folder, &[verb, "-t", "http-mint", "--accept-defaults", name])
            .args(values));
        let app = folder.join(name);
        project::pin_versions(&app);
        project::depend_on_checkout(&app);
        symlink(shared_target(), app.join("target")).unwrap();
        app
    }
}

on_both!(basics_cases_pass);

fn basics_cases_pass(wasi: Wasi) {
    let Some(spin) = Spin::find() else { return };
    let wasm = Guest::app("basics", wasi).wasm();
    let server = spin.up(spin.home.path(), &["--from", wasm.to_str().unwrap()]);
    Cases::of("basics").play(server.port, Some(&server.log));
}

#[test]
fn notes_and_draft_outlive_a_restart() {
    let Some(spin) = Spin::find() else { return };
    let example = checkout().join("examples/spin");
    run(&mut spin.command(&example, &["build"]));
    let send = |server: &Daemon, line: &str| Request::new(line).send(server.port);
    let write = |server: &Daemon, line: &str, text: &str| {
        Request::new(line).body(json!({"text": text}).to_string()).send(server.port)
    };
    let text = "Zoë's note'); DROP TABLE notes; --";

    let before = spin.up(&example, &[]);
    assert_eq!(send(&before, "GET /api/draft").status, 404);
    let created = write(&before, "POST /api/notes", text);
    assert_eq!((created.status, created.header("location")), (201, Some("/api/notes/1")));
    assert_eq!(write(&before, "POST /api/notes", "a mistake").json()["id"], 2);
    assert_eq!(send(&before, "DELETE /api/notes/2").status, 204);
    assert_eq!(write(&before, "PUT /api/draft", "half a thought").status, 204);
    drop(before);

    let after = spin.up(&example, &["--variable", "max_notes=5"]);
    assert_eq!(send(&after, "GET /api/notes").json(), json!([{"id": 1, "text": text}]));
    assert_eq!(send(&after, "GET /api/notes/1").json()["text"], text);
    assert_eq!(send(&after, "GET /api/notes/2").status, 404);
    assert_eq!(send(&after, "DELETE /api/notes/2").status, 404);
    assert_eq!(send(&after, "GET /api/draft").json(), json!({"text": "half a thought"}));

    // These await the SDK side by side, and the variable leaves room for four.
    let add = Request::post("/api/notes").body(r#"{"text": "one more"}"#);
    let under_way: Vec<_> = (0..12).map(|_| add.start(after.port)).collect();
    let mut statuses: Vec<_> = under_way.into_iter().map(|add| add.reply().status).collect();
    statuses.sort_unstable();
    assert_eq!(statuses, [[201; 4], [409; 4], [409; 4]].concat(), "{}", after.log.text());
}

#[test]
fn starter_serves_at_the_root_and_under_a_prefix() {
    let Some(spin) = Spin::find() else { return };
    let home = spin.home.path();
    run(spin.command(home, &["templates", "install", "--dir"]).arg(checkout()));
    let app = spin.scaffold(home, "new", "front-door", &[]);
    let added = spin.scaffold(&app, "add", "side-door", &["--value", "http-path=/v2/side/..."]);
    project::assert_own_tests_pass(&app);
    project::assert_own_tests_pass(&added);

    run(spin.command(&app, &["build"]).env_remove("CARGO_TARGET_DIR"));
    let server = spin.up(&app, &[]);
    project::assert_serves_starter(server.port, "");
    project::assert_serves_starter(server.port, "/v2/side");
    let bare = Request::get("/v2/side").send(server.port);
    assert_eq!((bare.status, bare.header("location")), (307, Some("/v2/side/")));
}
