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

/// Makes a pollable that is ready after so many nanoseconds.
type Alarm = fn(u64) -> Pollable;

// Only `timer` sets this, so that an app without a timer does not import the clock.
crate::host::local! {
    static ALARM: Cell<Option<Alarm>> = Cell::new(None);
}

static WAKES_REGULARLY: AtomicBool = AtomicBool::new(false);
const REGULAR_WAKE_NANOSECONDS: u64 = 1_000_000_000;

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

/// While this is on, and if the app has used a timer, `block_on` polls its future at least once a
/// second. That is for what the host has no pollable for, such as a client that leaves.
pub(super) fn wake_regularly(on: bool) {
    WAKES_REGULARLY.store(on, Relaxed);
}

/// How to wait for the host, if anything is asked of it.
fn waiting() -> Option<fn()> {
    WAITERS.with(|list| Some(list.try_borrow().ok()?.first()?.wait))
}

fn wait_for_host() {
    let mut waiters = WAITERS.with(RefCell::take);
    let mark = |waiter: &Rc<Waiter>| waiter.ready.set(true);
    let alarm = ALARM.with(Cell::get);
    if WOKEN.load(Relaxed) {
        // The host needs a turn: wasmtime's timers and sockets can stall while they are only looked at.
        alarm.into_iter().for_each(|alarm| alarm(0).block());
        // There is work to do, so only look: a future that keeps yielding must not starve the others.
        waiters.iter().filter(|waiter| waiter.pollable.ready()).for_each(mark);
    } else {
        let alarm = alarm.filter(|_| WAKES_REGULARLY.load(Relaxed));
        let regular_wake = alarm.map(|alarm| alarm(REGULAR_WAKE_NANOSECONDS));
        let pollables: Vec<&Pollable> =
            waiters.iter().map(|waiter| &waiter.pollable).chain(&regular_wake).collect();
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
    ALARM.with(|alarm| alarm.set(Some(subscribe_duration)));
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
