//! WASI 0.2: one request at a time, and by default one for each instance.

mod client;
pub mod export;
mod reactor;
mod server;
mod stream;

pub(crate) use client::send;
pub(crate) use reactor::{Watch, timer};
pub(crate) use server::{Incoming, preload, serve};

pub(crate) type Served = ();
