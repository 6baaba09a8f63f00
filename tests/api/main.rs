//! The library as an app sees it, through the test client.

mod fixtures;

mod errors;
mod input;
mod output;
