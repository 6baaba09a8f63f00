#![no_main]

#[path = "../../tests/properties/invariants/json.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| invariants::check(bytes));
