//! Writes the benchmark's app with 1000 numbered routes in place of its 40.

use std::path::Path;
use std::{env, fs};

const APP: &str = "../mint/src/app.rs";

fn main() {
    println!("cargo::rerun-if-changed={APP}");
    let route = |number: usize| format!("\"GET /r{number}/{{id}}\" => user,\n");
    let app = fs::read_to_string(APP).unwrap();
    assert!(app.contains(&route(39)), "{APP} has lost its last numbered route");
    let app = app.replace(&route(39), &(39..1000).map(route).collect::<String>());
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("app.rs"), app).unwrap();
}
