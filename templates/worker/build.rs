fn main() {
    // Cargo would otherwise not notice a new migration.
    println!("cargo::rerun-if-changed=migrations");
}
