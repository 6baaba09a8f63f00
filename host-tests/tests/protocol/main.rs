//! Where hosts and HTTP's fine print matter, with the app in `guests/protocol`.

mod client;
#[allow(dead_code)]
#[path = "../ecosystem/daemon.rs"]
mod daemon;
mod deaths;
mod fetch;
mod framing;
mod gzip;
mod scene;
mod serve;
#[allow(dead_code)]
#[path = "../ecosystem/tool.rs"]
mod tool;
#[allow(dead_code)]
#[path = "../host/upstream.rs"]
mod upstream;
