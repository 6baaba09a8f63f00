//! Rules on extracted values.

#[cfg(feature = "validator")]
mod foreign;
mod names;
mod reach;
mod rules;
