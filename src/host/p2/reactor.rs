//! Futures over `wasi:io/poll`.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::future::poll_fn;
use core::mem::ManuallyDrop;
use core::pin::pin;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use core::task::{Context, Poll, RawWaker, RawWakerVTable, Waker};
use core::time::Duration;

use wasi::clocks::monotonic_clock::subscribe_duration;
use wasi::io::poll::{self, Pollable};

use crate::host::translate::nanoseconds;

struct Waiter {
    pollable: Pollable,
    ready: Cell<bool>,
    waker: Cell<Option<Waker>>,
    /// Always `wait_for_host`: reached only from here, it is left out of an app that never waits.
    wait: fn(),
}

crate::host::local! {
    static WAITERS: RefCell<Vec<Rc<Waiter>>> = RefCell::new(Vec::new());
}

// Gives the host a turn: wasmtime's timers and sockets can stall while a component only looks at
// them. It takes the clock, so only `timer` sets it, and an app without one does not import that.
crate::host::local! {
    static PAUSE: Cell<fn()> = Cell::new(|| {});
}

static WOKEN: AtomicBool = AtomicBool::new(false);

fn root_waker(_: *const ()) -> RawWaker {
    fn wake(_: *const ()) {
        WOKEN.store(true, Relaxed);
    }
    RawWaker::new(core::ptr::null(), &RawWakerVTable::new(root_waker, wake, wake, drop))
}

pub(super) fn block_on<T>(future: impl Future<Output = T>) -> T {
    // SAFETY: no function of the vtable reads its pointer, and there is one thread.
    let waker = unsafe { Waker::from_raw(root_waker(core::ptr::null())) };
    // It owns nothing, and dropping it would be a small request's only indirect call.
    let waker = ManuallyDrop::new(waker);
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(value) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
            return value;
        }
        waiting().into_iter().for_each(|wait| wait());
        WOKEN.store(false, Relaxed);
    }
}

/// How to wait for the host, if anything is asked of it.
fn waiting() -> Option<fn()> {
    WAITERS.with(|list| Some(list.try_borrow().ok()?.first()?.wait))
}

fn wait_for_host() {
    let mut waiters = WAITERS.with(RefCell::take);
    let mark = |waiter: &Rc<Waiter>| waiter.ready.set(true);
    if WOKEN.load(Relaxed) {
        PAUSE.with(Cell::get)();
        // There is work to do, so only look: a future that keeps yielding must not starve the others.
        waiters.iter().filter(|waiter| waiter.pollable.ready()).for_each(mark);
    } else {
        let pollables: Vec<&Pollable> = waiters.iter().map(|waiter| &waiter.pollable).collect();
        poll::poll(&pollables).into_iter().filter_map(|at| waiters.get(at as usize)).for_each(mark);
    }
    waiters.retain(|waiter| {
        if waiter.ready.get() {
            waiter.waker.take().into_iter().for_each(Waker::wake);
        }
        !waiter.ready.get()
    });
    WAITERS.with(|list| list.replace(waiters));
}

/// Waits until `pollable` is ready. It is dropped with this future, and so before its parent.
pub(super) async fn ready(pollable: Pollable) {
    struct Listed(Rc<Waiter>);
    impl Drop for Listed {
        fn drop(&mut self) {
            WAITERS.with(|list| list.borrow_mut().retain(|waiter| !Rc::ptr_eq(waiter, &self.0)));
        }
    }

    let listed = Listed(Rc::new(Waiter {
        pollable,
        ready: Cell::new(false),
        waker: Cell::new(None),
        wait: wait_for_host,
    }));
    WAITERS.with(|list| list.borrow_mut().push(listed.0.clone()));
    poll_fn(|context| {
        listed.0.waker.set(Some(context.waker().clone()));
        if listed.0.ready.get() { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
}

pub(crate) fn timer(duration: Duration) -> impl Future<Output = ()> {
    PAUSE.with(|pause| pause.set(|| subscribe_duration(0).block()));
    ready(subscribe_duration(nanoseconds(duration)))
}

#[derive(Default)]
pub(crate) struct Watch(());

impl Watch {
    /// Awaits `future`, or gives `None` once it waits while nothing is asked of the host.
    pub(crate) async fn run<T>(&mut self, future: impl Future<Output = T>) -> Option<T> {
        let mut future = pin!(future);
        poll_fn(|context| {
            let poll = future.as_mut().poll(context);
            let stuck = poll.is_pending() && !WOKEN.load(Relaxed) && waiting().is_none();
            if stuck { Poll::Ready(None) } else { poll.map(Some) }
        })
        .await
    }
}
