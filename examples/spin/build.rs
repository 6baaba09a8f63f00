fn main() {
    // Without this, cargo would not notice a new migration.
    println!("cargo::rerun-if-changed=migrations");
}
