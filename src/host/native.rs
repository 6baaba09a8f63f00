//! No host at all: what lets the same handlers run in `cargo test`.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::task::Wake;
use alloc::vec::Vec;
use core::any::Any;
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

/// All that a host would give to a component, as a test's client gives it.
#[derive(Clone, Default)]
pub(crate) struct World {
    pub(crate) network: Option<Network>,
    pub(crate) variables: Vec<(String, String)>,
    /// What the back ends keep, one value of each type. Clones share it.
    kept: Rc<RefCell<Vec<Rc<dyn Any>>>>,
}

super::local! {
    static WORLD: RefCell<Option<Rc<World>>> = RefCell::new(None);
}

impl World {
    /// The world of the client whose request is running, or else the thread's own.
    pub(crate) fn current() -> Rc<Self> {
        WORLD.with_borrow_mut(|world| world.get_or_insert_default().clone())
    }

    /// This world's one `T`, which is made when it is first asked for.
    #[allow(dead_code, reason = "only the back ends of optional features keep anything")]
    pub(crate) fn get<T: Default + 'static>(&self) -> Rc<T> {
        let found = self.kept.borrow().iter().find_map(|value| value.clone().downcast().ok());
        found.unwrap_or_else(|| {
            let value = Rc::<T>::default();
            self.kept.borrow_mut().push(value.clone());
            value
        })
    }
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
    let network = World::current().network.clone().ok_or_else(no_network)?;
    Ok(Call {
        upload: Box::pin(async { Ok(()) }),
        response: network(request.share().with_body(body)),
    })
}

/// Runs `future` on this thread, in `world`.
pub(crate) fn block_on<T>(world: &Rc<World>, future: impl Future<Output = T>) -> T {
    struct Unpark(thread::Thread);
    impl Wake for Unpark {
        fn wake(self: Arc<Self>) {
            self.0.unpark();
        }
    }

    /// Puts the outer world back, even after a panic.
    struct Leave(Option<Rc<World>>);
    impl Drop for Leave {
        fn drop(&mut self) {
            drop(WORLD.replace(self.0.take()));
        }
    }

    let _leave = Leave(WORLD.replace(Some(world.clone())));
    let waker = Waker::from(Arc::new(Unpark(thread::current())));
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(value) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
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
