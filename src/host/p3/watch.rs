//! The waker that an app's futures get.
//!
//! wit-bindgen's waker causes a trap, which ends every request of the instance, in two cases: when
//! a task waits while no host call is pending, and when another request wakes it (through a shared
//! lock or channel). `Watch::run` detects the first case and gives `None`. For the second, the task
//! keeps a read pending on a stream of its own, the `bell`, and a wake closes that stream.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::task::Wake;
use core::cell::{Cell, RefCell};
use core::ffi::c_void;
use core::future::poll_fn;
use core::pin::pin;
use core::ptr::null_mut;
use core::task::{Context, Poll, Waker};

use wasip3::wit_bindgen::StreamWriter;
use wasip3::wit_stream;

use crate::host::Local;
use crate::message::Pending;

#[derive(Default)]
struct Signal {
    raised: Cell<bool>,
    /// The task that is watched, and its own waker.
    task: RefCell<Option<(*mut c_void, Waker)>>,
    /// Dropping this ends the task's read, which wakes it.
    bell: Cell<Option<StreamWriter<u8>>>,
}

impl Wake for Local<Signal> {
    fn wake(self: Arc<Self>) {
        self.0.raised.set(true);
        match &*self.0.task.borrow() {
            Some((task, waker)) if *task == current_task() => waker.wake_by_ref(),
            _ => drop(self.0.bell.take()),
        }
    }
}

fn current_task() -> *mut c_void {
    unsafe extern "C" {
        /// The C interface that all versions of wit-bindgen share: swaps the running task.
        fn wasip3_task_set(task: *mut c_void) -> *mut c_void;
    }
    // SAFETY: the pointer is put back before anything else runs, and is only compared.
    unsafe {
        let task = wasip3_task_set(null_mut());
        wasip3_task_set(task);
        task
    }
}

pub(crate) struct Watch {
    signal: Arc<Local<Signal>>,
    listening: Option<Pending<'static, ()>>,
}

impl Default for Watch {
    fn default() -> Self {
        Self { signal: Arc::new(Local(Signal::default())), listening: None }
    }
}

impl Watch {
    /// Awaits `future`, or gives `None` once it waits without having kept its waker.
    pub(crate) async fn run<T>(&mut self, future: impl Future<Output = T>) -> Option<T> {
        let mut future = pin!(future);
        poll_fn(|context| {
            let waker = self.waker(context);
            let poll = future.as_mut().poll(&mut Context::from_waker(&waker));
            drop(waker);
            if poll.is_ready() {
                return poll.map(Some);
            }
            if self.signal.0.raised.get() {
                // The wake may have come from a task within this one, such as a `block_on`.
                context.waker().wake_by_ref();
                return Poll::Pending;
            }
            if Arc::strong_count(&self.signal) == 1 {
                return Poll::Ready(None);
            }
            self.listen(context);
            Poll::Pending
        })
        .await
    }

    fn waker(&self, context: &Context<'_>) -> Waker {
        self.signal.0.raised.set(false);
        self.signal.0.task.replace(Some((current_task(), context.waker().clone())));
        self.signal.clone().into()
    }

    /// Makes sure that a read of the bell is under way.
    fn listen(&mut self, context: &mut Context<'_>) {
        while self.listening.as_mut().is_none_or(|read| read.as_mut().poll(context).is_ready()) {
            let (bell, mut reader) = wit_stream::new::<u8>();
            self.signal.0.bell.set(Some(bell));
            self.listening = Some(Box::pin(async move {
                reader.next().await;
            }));
        }
    }
}

impl Drop for Watch {
    /// A waker may outlive its request, in a static.
    fn drop(&mut self) {
        self.listening = None;
        self.signal.0.task.take();
        self.signal.0.bell.take();
    }
}
