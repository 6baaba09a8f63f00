use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Whether an app has used a part of the library, such as streams.
///
/// Where no code of a component marks it, link-time optimisation sees a constant, and drops the code
/// behind it and the imports that only this code needs. It must guard only code that could do
/// nothing without the mark, so that it never changes what an app does.
pub(crate) struct Used(AtomicBool);

impl Used {
    pub(crate) const fn new() -> Self {
        Self(AtomicBool::new(false))
    }

    #[inline(always)]
    pub(crate) fn mark(&self) {
        self.0.store(true, Relaxed);
    }

    #[inline(always)]
    pub(crate) fn is_marked(&self) -> bool {
        self.0.load(Relaxed)
    }
}
