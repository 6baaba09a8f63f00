//! From connections to requests.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use http_body_util::BodyExt;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use tokio::net::{TcpListener, TcpStream};
use wasmtime_wasi_http::io::TokioIo;

use super::instance::Instances;

pub(super) async fn accept(listener: TcpListener, instances: Arc<Instances>) {
    loop {
        match listener.accept().await {
            Ok((stream, _)) => drop(tokio::spawn(converse(stream, instances.clone()))),
            Err(error) => {
                instances.host.report(&format!("host: cannot accept a connection: {error}"));
                // Running out of files lasts a while.
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
        }
    }
}

async fn converse(stream: TcpStream, instances: Arc<Instances>) {
    // Failing this only slows small writes down.
    let _ = stream.set_nodelay(true);
    let service = service_fn(|request: hyper::Request<Incoming>| {
        let instances = instances.clone();
        let request = request.map(|body| body.map_err(Into::into).boxed_unsync());
        async move { Ok::<_, Infallible>(instances.answer(request).await) }
    });
    // A client that leaves and a body that is aborted both end here, and the client sees either.
    let _ = http1::Builder::new().serve_connection(TokioIo::new(stream), service).await;
}
