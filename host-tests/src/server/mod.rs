//! An embedded wasmtime that serves a component over HTTP/1.1.

mod instance;
mod listen;
mod settings;
mod state;

use std::net::SocketAddr;
use std::sync::Arc;

use bytes::Bytes;
use http_body_util::{BodyExt, Full};
use tokio::runtime::Runtime;

use crate::{Log, PATIENCE, Reply, Request};
use instance::Instances;
pub use settings::Host;
pub use state::{State, Usage};

/// A running [`Host`]. It stops when it is dropped.
pub struct Server {
    address: SocketAddr,
    instances: Arc<Instances>,
    runtime: Option<Runtime>,
}

impl Server {
    /// Where it listens.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// The port of that address.
    pub fn port(&self) -> u16 {
        self.address.port()
    }

    /// What the guest has printed, and its traps.
    pub fn log(&self) -> &Log {
        &self.instances.host.log
    }

    /// What its instances have used so far.
    pub fn usage(&self) -> Usage {
        *self.instances.usage.lock().unwrap()
    }

    /// Sends `GET target`.
    #[track_caller]
    pub fn get(&self, target: &str) -> Reply {
        Request::get(target).send(self.port())
    }

    /// Sends `POST target` with a body.
    #[track_caller]
    pub fn post(&self, target: &str, body: impl Into<Vec<u8>>) -> Reply {
        Request::post(target).body(body).send(self.port())
    }

    /// Hands the guest `requests` side by side with no socket between, which is quicker, and gives
    /// each one's status and body.
    pub fn call(&self, requests: Vec<hyper::Request<Bytes>>) -> Vec<(u16, Bytes)> {
        let call = async |request: hyper::Request<Bytes>| {
            let request = request.map(|body| Full::new(body).map_err(Into::into).boxed_unsync());
            let response = self.instances.answer(request).await;
            let status = response.status().as_u16();
            (status, response.into_body().collect().await.expect("a whole body").to_bytes())
        };
        self.runtime.as_ref().unwrap().block_on(async {
            let all = futures::future::join_all(requests.into_iter().map(call));
            tokio::time::timeout(PATIENCE, all).await.expect("the guest answers")
        })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the host's log:\n{:.8000}", self.log().text());
        }
        // A guest in a busy loop must fail its test, not hang it.
        self.runtime.take().into_iter().for_each(Runtime::shutdown_background);
    }
}
