use core::pin::Pin;
use core::task::{Context, Poll};

/// As `core::future::Ready`, whose panic brings string formatting into every component.
pub struct Settled<T>(Option<T>);

impl<T> Settled<T> {
    pub(crate) fn new(value: T) -> Self {
        Self(Some(value))
    }
}

impl<T> Unpin for Settled<T> {}

impl<T> Future for Settled<T> {
    type Output = T;

    fn poll(mut self: Pin<&mut Self>, _context: &mut Context<'_>) -> Poll<T> {
        self.0.take().map_or(Poll::Pending, Poll::Ready)
    }
}
