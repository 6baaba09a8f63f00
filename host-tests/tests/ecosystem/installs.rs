//! A crate outside the checkout that gets mint-wasi as a user does.

use std::fs;
use std::path::Path;
use std::process::Command;

use host_tests::{Guest, Host, Wasi};
use tempfile::TempDir;

use crate::project::{self, cargo, checkout, shared_target};
use crate::tool::run;

fn assert_serves(app: &Path) {
    let server = Host::new(Guest::package(app, Wasi::P2).component()).start();
    project::assert_serves_starter(server.port(), "");
}

#[test]
fn installs_from_a_git_url() {
    let url = repository_of_work_tree();
    let app = project::from_starter();
    run(cargo(app.path()).args(["add", "mint-wasi", "--git", &url]));
    assert_serves(app.path());
    let lock = fs::read_to_string(app.path().join("Cargo.lock")).unwrap();
    assert!(lock.contains("source = \"git+file://"), "{lock}");
}

/// The checkout's own repository lacks uncommitted changes, and may not exist. Here the same files
/// give the same commit, which cargo need not build again.
fn repository_of_work_tree() -> String {
    let repository = shared_target().join("mint-wasi.git");
    run(Command::new("git").args(["init", "--bare"]).arg(&repository));
    let git = |arguments: &[&str]| {
        let mut git = Command::new("git");
        git.current_dir(checkout()).env("GIT_DIR", &repository).env("GIT_WORK_TREE", checkout());
        // A commit hook that runs the tests has set this to the checkout's own index.
        git.env_remove("GIT_INDEX_FILE");
        for role in ["AUTHOR", "COMMITTER"] {
            git.env(format!("GIT_{role}_NAME"), "tests");
            git.env(format!("GIT_{role}_EMAIL"), "tests@localhost");
            git.env(format!("GIT_{role}_DATE"), "2000-01-01T00:00:00Z");
        }
        run(git.args(arguments)).trim().to_owned()
    };
    git(&["add", "--all"]);
    let commit = git(&["commit-tree", "-m", "The work tree", &git(&["write-tree"])]);
    git(&["update-ref", "HEAD", &commit]);
    format!("file://{}", repository.display())
}

#[test]
fn installs_from_the_packaged_archives() {
    // Building the app below is the verification.
    let package =
        ["package", "-p=mint-wasi-macros", "-p=mint-wasi", "--allow-dirty", "--no-verify"];
    run(cargo(checkout()).args(package));

    // The starter's dependency stays as it is, and the archives stand in for the registry.
    let (app, unpacked) = (project::from_starter(), TempDir::new().unwrap());
    let mut manifest = fs::read_to_string(app.path().join("Cargo.toml")).unwrap();
    manifest += "[patch.crates-io]\n";
    for name in ["mint-wasi-macros", "mint-wasi"] {
        let stem = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
        let archive = shared_target().join(format!("package/{stem}.crate"));
        run(Command::new("tar").arg("-xzf").arg(archive).current_dir(unpacked.path()));
        let folder = unpacked.path().join(stem);
        assert!(folder.join("LICENSE").is_file(), "{name} is packaged without its licence");
        manifest += &format!("{name} = {{ path = '{}' }}\n", folder.display());
    }
    fs::write(app.path().join("Cargo.toml"), manifest).unwrap();
    assert_serves(app.path());
}
