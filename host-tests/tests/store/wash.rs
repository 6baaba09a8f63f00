//! The feature `keyvalue`, on wasmCloud's `wash dev`.

use std::fs;
use std::process::Command;

use host_tests::{Request, Wasi, on_both};
use serde_json::json;
use tempfile::TempDir;

use crate::app::{self, get, guest, put};
use crate::daemon::Daemon;
use crate::tool;

on_both!(values_outlive_a_restart_and_update_is_refused);

fn values_outlive_a_restart_and_update_is_refused(wasi: Wasi) {
    let Some(program) = tool::find("wash") else { return };
    let wasm = guest(wasi).feature("mint-wasi/keyvalue").wasm();
    let folder = TempDir::new().unwrap();
    let home = folder.path();
    fs::create_dir(home.join(".wash")).unwrap();
    let start = || {
        let wash = Daemon::start(|port| {
            let config = json!({
                "build": { "command": "true", "component_path": wasm },
                "wit": { "skip_fetch": true },
                "dev": { "address": format!("127.0.0.1:{port}"), "wasi_keyvalue_path": home.join("kept") },
                "workload": { "environment": { "config": { "PAGE_SIZE": "25" } } },
            });
            fs::write(home.join(".wash/config.yaml"), config.to_string()).unwrap();
            // With no `OTEL_` variable it sends no telemetry, and with this flag it looks for no update.
            let mut dev = Command::new("env");
            dev.args(["-i", "PATH=/usr/bin:/bin", &format!("HOME={}", home.display())]);
            dev.arg(&program).args(["--non-interactive", "-C"]).arg(home).arg("dev");
            dev
        });
        wash.log.wait_for("listening for HTTP requests");
        wash
    };

    let wash = start();
    assert_eq!(Request::get("/settings").send(wash.port).json()["page_size"], 25);
    app::assert_any_text_is_a_key(wash.port);
    put(wash.port, "count", "7").ok();
    assert_eq!(Request::post("/count").send(wash.port).status, 500);
    wash.log.wait_for("`update` is refused");
    drop(wash);

    assert_eq!(get(start().port, "count").unwrap(), b"7");
}
