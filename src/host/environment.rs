//! One environment variable, with or without std.

use alloc::string::String;

/// This is WASI 0.2's interface on both back ends, as it is for std.
#[cfg(target_family = "wasm")]
pub(crate) fn environment_variable(name: &str) -> Option<String> {
    let mut variables = wasi::cli::environment::get_environment().into_iter();
    variables.find(|(other, _)| other == name).map(|(_, value)| value)
}

/// A test has the variables of its client, and not those of its process.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn environment_variable(name: &str) -> Option<String> {
    let world = super::native::World::current();
    world.variables.iter().find(|(other, _)| other == name).map(|(_, value)| value.clone())
}
