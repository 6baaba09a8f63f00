use core::mem::{ManuallyDrop, take};
use core::ops::{Deref, DerefMut};

/// A value with one copy of the code that drops it, in place of one in all that holds it.
/// Its default must own nothing.
#[derive(Clone, Default)]
pub(crate) struct Outlined<T: Default>(ManuallyDrop<T>);

impl<T: Default> Drop for Outlined<T> {
    #[inline(never)]
    fn drop(&mut self) {
        drop(take(&mut *self.0));
    }
}

impl<T: Default> From<T> for Outlined<T> {
    fn from(value: T) -> Self {
        Self(ManuallyDrop::new(value))
    }
}

impl<T: Default> Deref for Outlined<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Default> DerefMut for Outlined<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
