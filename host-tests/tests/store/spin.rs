//! The feature `spin`, on Spin itself.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use host_tests::{Request, Wasi, on_both};
use serde_json::json;
use tempfile::TempDir;

use crate::app::{self, count, guest, request};
use crate::daemon::Daemon;
use crate::tool;

on_both!(its_own_store_and_variables_serve, two_processes_over_one_redis_lose_no_update);

/// An app's folder, which also holds all that Spin writes.
struct App {
    spin: PathBuf,
    folder: TempDir,
}

impl App {
    fn new(wasi: Wasi) -> Option<Self> {
        let app = Self { spin: tool::find("spin")?, folder: TempDir::new().unwrap() };
        let manifest = format!(
            r#"
            spin_manifest_version = 2
            application = {{ name = "stores" }}
            trigger.http = [{{ route = "/...", component = "stores" }}]

            [component.stores]
            source = {:?}
            key_value_stores = ["default"]
            variables = {{ page_size = "25" }}
            environment = {{ PAGE_SIZE = "1", MOTTO = "onward" }}
            "#,
            guest(wasi).feature("mint-wasi/spin").wasm()
        );
        fs::write(app.folder.path().join("spin.toml"), manifest).unwrap();
        Some(app)
    }

    fn up(&self, arguments: &[&str]) -> Daemon {
        Daemon::start(|port| {
            let (mut up, folder) = (Command::new(&self.spin), self.folder.path());
            up.current_dir(folder).env("SPIN_DATA_DIR", folder).env("TMPDIR", folder);
            up.args(["up", "--listen", &format!("127.0.0.1:{port}")]).args(arguments);
            up
        })
    }
}

fn its_own_store_and_variables_serve(wasi: Wasi) {
    let Some(app) = App::new(wasi) else { return };
    let spin = app.up(&[]);
    let get = |target| Request::get(target).send(spin.port);
    assert_eq!(get("/settings").json(), json!({ "page_size": 25, "motto": "onward" }));
    assert_eq!(get("/variables").json()["page_size"], "25");
    assert_eq!(get("/keys?store=other").status, 500);
    spin.log.wait_for("add it to the component's `key_value_stores`");

    app::assert_any_text_is_a_key(spin.port);
    app::assert_each_update_gets_its_own_count(&[spin.port]);

    // The trap leaves its lease behind, which is no key of the app's and is taken over.
    assert_eq!(Request::post("/count/trap").send(spin.port).status, 500);
    assert_eq!(request("GET /keys", "").send(spin.port).json(), json!(["count"]));
    assert_eq!(count(spin.port), 1001);
}

fn two_processes_over_one_redis_lose_no_update(wasi: Wasi) {
    let Some(program) = tool::find("redis-server") else { return };
    let Some(app) = App::new(wasi) else { return };
    let redis = Daemon::start(|port| {
        let mut redis = Command::new(program);
        redis.current_dir(app.folder.path());
        redis.args(["--bind", "127.0.0.1", "--port", &port.to_string(), "--save", ""]);
        redis
    });
    let config = format!(
        r#"key_value_store.default = {{ type = "redis", url = "redis://127.0.0.1:{}" }}"#,
        redis.port
    );
    fs::write(app.folder.path().join("redis.toml"), config).unwrap();
    let spins = [(); 2].map(|()| app.up(&["--runtime-config-file", "redis.toml"]));

    app::assert_any_text_is_a_key(spins[0].port);
    app::assert_each_update_gets_its_own_count(&spins.each_ref().map(|spin| spin.port));
}
