//! The npm package, installed and built once.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;

use crate::tool::{find, run, skip};

const OLDEST_NODE: u32 = 20;

#[derive(Clone, Copy)]
pub struct Package(());

impl Package {
    /// If Node.js is missing or too old, this says that the running test is skipped.
    pub fn find() -> Option<Self> {
        let (node, _npm) = (find("node")?, find("npm")?);
        let major = run(Command::new(node).args(["--print", "parseInt(process.versions.node)"]));
        if major.trim().parse::<u32>().unwrap() < OLDEST_NODE {
            skip(&format!("Node.js is older than {OLDEST_NODE}"));
            return None;
        }
        static BUILT: Once = Once::new();
        BUILT.call_once(|| drop(run(&mut Command::new(Self(()).path("build")))));
        Some(Self(()))
    }

    pub fn path(self, file: &str) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("edge").join(file)
    }

    /// The command that writes `wasm` to `folder` as a Worker.
    pub fn command(self, wasm: &Path, folder: &Path) -> Command {
        let mut command = Command::new("node");
        command.arg(self.path("dist/cli.js")).arg(wasm).arg(folder);
        command
    }
}
