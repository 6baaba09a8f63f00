//! Real components under embedded wasmtime, on WASI 0.2 and 0.3.

mod apps;
mod cases;
mod faults;
mod fetch;
mod headers;
mod limits;
mod memory;
mod no_std;
mod player;
mod reuse;
mod serve;
mod streams;
mod upstream;
mod waiting;
mod world;
