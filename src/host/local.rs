//! State that is per thread natively, so that tests don't meet, and per instance in a component.

#[cfg(not(target_family = "wasm"))]
macro_rules! local {
    ($visibility:vis static $name:ident: $type:ty = $value:expr;) => {
        std::thread_local!($visibility static $name: $type = const { $value });
    };
}

#[cfg(target_feature = "atomics")]
compile_error!("mint-wasi does not support WebAssembly threads");

#[cfg(target_family = "wasm")]
pub(crate) struct Local<T>(pub(crate) T);

// SAFETY: without the `atomics` feature, which is refused above, an instance has one thread.
#[cfg(target_family = "wasm")]
unsafe impl<T> Sync for Local<T> {}

// SAFETY: as for `Sync`.
#[cfg(target_family = "wasm")]
unsafe impl<T> Send for Local<T> {}

#[cfg(target_family = "wasm")]
impl<T> Local<T> {
    pub(crate) fn with<R>(&self, read: impl FnOnce(&T) -> R) -> R {
        read(&self.0)
    }
}

#[cfg(target_family = "wasm")]
macro_rules! local {
    ($visibility:vis static $name:ident: $type:ty = $value:expr;) => {
        $visibility static $name: $crate::host::Local<$type> = $crate::host::Local($value);
    };
}

pub(crate) use local;
