//! Which instance gets a request, and its life.
//!
//! wasmtime's own `ProxyHandler` opens another instance whenever one looks busy. Here the count of
//! requests alone decides, so that a test can be sure that two requests share an instance.

use std::future::{pending, poll_fn};
use std::sync::{Arc, Mutex};
use std::task::Poll;

use futures::StreamExt;
use futures::channel::oneshot;
use futures::stream::FuturesUnordered;
use http_body_util::{BodyExt, Full};
use hyper::StatusCode;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use wasmtime::component::Accessor;
use wasmtime::{Engine, Result};
use wasmtime_wasi_http::WasiHttpView;
use wasmtime_wasi_http::handler::{Prepared, Proxy, ProxyPre, Request, Response};

use super::{Host, State, Usage, state};

type Job = (Request, oneshot::Sender<Result<Response>>);

pub(super) struct Instances {
    engine: Engine,
    pre: ProxyPre<State>,
    reuse: usize,
    /// The queue of the newest instance, and how many more requests it takes.
    newest: Mutex<Option<(UnboundedSender<Job>, usize)>>,
    pub(super) host: Host,
    pub(super) usage: Arc<Mutex<Usage>>,
}

impl Instances {
    pub(super) fn new(engine: Engine, pre: ProxyPre<State>, reuse: usize, host: Host) -> Self {
        Self { engine, pre, reuse, newest: Mutex::default(), host, usage: Arc::default() }
    }

    pub(super) async fn answer(self: &Arc<Self>, request: Request) -> Response {
        let (sender, answer) = oneshot::channel();
        self.assign((request, sender));
        match answer.await {
            Ok(Ok(response)) => return response,
            Ok(Err(error)) => self.host.report(&format!("host: no response: {error:#}")),
            // The instance has trapped, and says so itself.
            Err(oneshot::Canceled) => {}
        }
        let body = Full::from("the component gave no response\n");
        let mut response = Response::new(body.map_err(Into::into).boxed_unsync());
        *response.status_mut() = StatusCode::INTERNAL_SERVER_ERROR;
        response
    }

    fn assign(self: &Arc<Self>, job: Job) {
        let mut newest = self.newest.lock().unwrap();
        let (queue, left) = newest.take().unwrap_or_else(|| {
            let (queue, jobs) = unbounded_channel();
            tokio::spawn(self.clone().work(jobs));
            (queue, self.reuse)
        });
        if queue.send(job).is_ok() && left > 1 {
            *newest = Some((queue, left - 1));
        }
    }

    /// After a trap, a new instance takes over the queue.
    async fn work(self: Arc<Self>, mut jobs: UnboundedReceiver<Job>) {
        while let Some(first) = jobs.recv().await {
            if let Err(error) = self.live(first, &mut jobs).await {
                self.host.report(&format!("host: the instance failed: {error:#}"));
            }
        }
    }

    async fn live(&self, first: Job, jobs: &mut UnboundedReceiver<Job>) -> Result<()> {
        let mut store = state::store(&self.engine, &self.host, self.usage.clone())?;
        let proxy = self.pre.instantiate_async(&mut store).await?;
        store.run_concurrent(async |accessor| drive(accessor, &proxy, first, jobs).await).await?
    }
}

async fn drive(
    accessor: &Accessor<State>,
    proxy: &Proxy,
    first: Job,
    jobs: &mut UnboundedReceiver<Job>,
) -> Result<()> {
    let mut calls = FuturesUnordered::from_iter([call(accessor, proxy, first)]);
    poll_fn(|context| {
        let is_last = loop {
            match jobs.poll_recv(context) {
                Poll::Ready(Some(job)) => calls.push(call(accessor, proxy, job)),
                other => break other.is_ready(),
            }
        };
        while let Poll::Ready(Some(ended)) = calls.poll_next_unpin(context) {
            ended?;
        }
        if is_last && calls.is_empty() {
            // A WASI 0.3 task goes on after its call, to write the body.
            accessor.poll_no_interesting_tasks(context).map(Ok)
        } else {
            Poll::Pending
        }
    })
    .await
}

async fn call(accessor: &Accessor<State>, proxy: &Proxy, (request, answer): Job) -> Result<bool> {
    let prepared = accessor.with(|mut store| {
        let store = wasmtime::AsContextMut::as_context_mut(&mut store);
        Prepared::new(store, proxy, request, State::http, answer)
    })?;
    prepared.run(accessor, pending()).await
}
