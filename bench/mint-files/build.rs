//! Writes the file that the component embeds.

use std::path::Path;
use std::{env, fs};

fn main() {
    let site = Path::new(&env::var("OUT_DIR").unwrap()).join("site");
    fs::create_dir_all(&site).unwrap();
    fs::write(site.join("app.js"), [b';'; 100_000]).unwrap();
}
