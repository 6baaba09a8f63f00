//! templates/, as far as it needs no Spin.

use std::fs;

use host_tests::{Guest, Host, Wasi};

use crate::project::{self, checkout};

fn read(file: &str) -> String {
    fs::read_to_string(checkout().join(file)).unwrap()
}

#[test]
fn cargo_starter_passes_its_tests_and_serves_on_both_wasis() {
    let app = project::from_starter();
    project::depend_on_checkout(app.path());
    let manifest = fs::read_to_string(app.path().join("Cargo.toml")).unwrap();
    assert!(manifest.contains(r#"features = ["runtime"]"#), "{manifest}");

    project::assert_own_tests_pass(app.path());
    for wasi in [Wasi::P2, Wasi::P3] {
        let server = Host::new(Guest::package(app.path(), wasi).component()).start();
        project::assert_serves_starter(server.port(), "");
    }
}

#[test]
fn cargo_starter_has_the_release_profile_of_the_workspace() {
    let profile = |file: &str| -> Vec<String> {
        let manifest = read(file);
        let section = manifest.lines().skip_while(|line| *line != "[profile.release]").skip(1);
        let settings = section.take_while(|line| !line.starts_with('['));
        settings.filter(|line| line.starts_with(char::is_alphabetic)).map(Into::into).collect()
    };
    assert!(!profile("Cargo.toml").is_empty());
    assert_eq!(profile("templates/cargo/Cargo.toml"), profile("Cargo.toml"));
}

/// So the tests of the one hold for the other, even where there is no Spin.
#[test]
fn spin_starter_has_the_manifest_and_handlers_of_the_cargo_starter() {
    let manifest = read("templates/spin/content/Cargo.toml.tmpl");
    let manifest = manifest.replace("{{ project-name | kebab_case }}", "app");
    assert_eq!(manifest, read("templates/cargo/Cargo.toml"));

    let below_table = |source: String| source[source.find("#[derive").unwrap()..].to_owned();
    assert_eq!(
        below_table(read("templates/spin/content/src/lib.rs.tmpl").replace("{{ prefix }}", "")),
        below_table(read("templates/cargo/src/lib.rs")),
    );
}
