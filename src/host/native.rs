//! No host at all: what lets the same handlers run in `cargo test`.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;
use alloc::task::Wake;
use core::cell::RefCell;
use core::future::poll_fn;
use core::pin::pin;
use core::sync::atomic::{AtomicBool, Ordering::SeqCst};
use core::task::{Context, Poll, Waker};
use core::time::Duration;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::Call;
use crate::error::Error;
use crate::message::{Body, Pending, Request, Response};

/// What answers `fetch` in place of a network.
pub(crate) type Network = Rc<dyn Fn(Request) -> Pending<'static, Result<Response, Error>>>;

super::local! {
    static NETWORK: RefCell<Option<Network>> = RefCell::new(None);
}

/// There is nothing to export natively.
#[doc(hidden)]
#[macro_export]
macro_rules! __export {
    ($app:ident) => {};
}

pub(crate) fn stderr(line: &str) {
    std::eprintln!("{line}");
}

pub(crate) fn send(request: &Request, body: Body) -> Result<Call, Error> {
    let no_network = || {
        Error::own(
            502,
            "fetch: there is no network outside a component; see `testing::Client::upstream`"
                .into(),
        )
    };
    let network = NETWORK.with_borrow(Clone::clone).ok_or_else(no_network)?;
    Ok(Call {
        upload: Box::pin(async { Ok(()) }),
        response: network(request.share().with_body(body)),
    })
}

/// Runs `future` on this thread, with `network` answering its fetches.
pub(crate) fn block_on<T>(network: &Network, future: impl Future<Output = T>) -> T {
    struct Unpark(thread::Thread);
    impl Wake for Unpark {
        fn wake(self: Arc<Self>) {
            self.0.unpark();
        }
    }

    let outer = NETWORK.replace(Some(network.clone()));
    let waker = Waker::from(Arc::new(Unpark(thread::current())));
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(value) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
            NETWORK.set(outer);
            return value;
        }
        thread::park();
    }
}

/// A flag that wakes whoever last listened to it.
#[derive(Default)]
struct Signal {
    raised: AtomicBool,
    listener: Mutex<Option<Waker>>,
}

impl Signal {
    fn listen(&self, waker: Option<Waker>) -> Option<Waker> {
        core::mem::replace(&mut self.listener.lock().unwrap_or_else(PoisonError::into_inner), waker)
    }
}

impl Wake for Signal {
    fn wake(self: Arc<Self>) {
        self.raised.store(true, SeqCst);
        if let Some(waker) = self.listen(None) {
            waker.wake();
        }
    }
}

/// Each timer has a thread, so that it works under any executor. Dropping it ends the thread.
pub(crate) fn timer(duration: Duration) -> impl Future<Output = ()> {
    let (keep_waiting, dropped) = channel::<()>();
    let signal = Arc::new(Signal::default());
    let alarm = Arc::downgrade(&signal);
    thread::spawn(move || {
        if let (Err(RecvTimeoutError::Timeout), Some(signal)) =
            (dropped.recv_timeout(duration), alarm.upgrade())
        {
            signal.wake();
        }
    });
    poll_fn(move |context| {
        let _keep_waiting = &keep_waiting;
        signal.listen(Some(context.waker().clone()));
        if signal.raised.load(SeqCst) { Poll::Ready(()) } else { Poll::Pending }
    })
}

#[derive(Default)]
pub(crate) struct Watch(Arc<Signal>);

impl Watch {
    /// Awaits `future`, or gives `None` once it waits without having kept its waker.
    pub(crate) async fn run<T>(&mut self, future: impl Future<Output = T>) -> Option<T> {
        let mut future = pin!(future);
        poll_fn(|context| {
            self.0.raised.store(false, SeqCst);
            self.0.listen(Some(context.waker().clone()));
            let poll = future.as_mut().poll(&mut Context::from_waker(&self.0.clone().into()));
            let stuck =
                poll.is_pending() && Arc::strong_count(&self.0) == 1 && !self.0.raised.load(SeqCst);
            if stuck { Poll::Ready(None) } else { poll.map(Some) }
        })
        .await
    }
}
