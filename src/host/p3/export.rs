//! The export of `wasi:http/handler`.
//!
//! A handler returns its response and then goes on to write the body. The generated glue of
//! `wasip3` can do that only through `spawn`, which needs std and an executor of its own. So this
//! module stands in for that glue as the `with_types_in` path of `export!`, and returns the
//! response in mid-task. The task itself is still wit-bindgen's, which other crates' calls rely on.

use core::mem::MaybeUninit;
use core::ptr::null_mut;

pub use wasip3::http::service::export;
use wasip3::http::types::{Request, Response};

/// Exports the table that the function `$app` makes.
#[doc(hidden)]
#[macro_export]
macro_rules! __export {
    ($app:ident) => {
        const _: () = {
            use $crate::__private::bindings as p3;

            struct Component;

            impl p3::Guest for Component {
                fn handle(request: p3::Incoming) -> i32 {
                    $crate::__private::serve(request, $app)
                }
            }

    p3::export!(Component with_types_in p3);
        };
    };
}

/// What the host hands over for one request.
pub type Incoming = Request;

/// The component.
pub trait Guest {
    /// Starts the task of one request, and gives the code that says what it waits for.
    fn handle(request: Incoming) -> i32;
}

/// The path at which `export!` looks for its glue.
#[allow(missing_docs)]
pub mod exports {
    pub mod wasi {
        pub mod http {
            pub mod handler {
                pub use wasip3::exports::http::handler::{
                    __callback_handle, __export_wasi_http_handler_0_3_0_cabi,
                };

                use crate::host::p3::export::{Guest, Incoming};

                /// # Safety
                /// `request` is a handle that the host has given to this call.
                pub unsafe fn _export_handle_cabi<G: Guest>(request: i32) -> i32 {
                    wasip3::wit_bindgen::rt::run_ctors_once();
                    // SAFETY: the caller's promise.
                    G::handle(unsafe { Incoming::from_handle(request as u32) })
                }
            }
        }
    }
}

/// Returns `Ok(response)` to the host, while the task goes on.
pub(super) fn task_return(response: Response) {
    #[link(wasm_import_module = "[export]wasi:http/handler@0.3.0")]
    unsafe extern "C" {
        /// `result<response, error-code>`, flattened; the last six belong to the error.
        #[link_name = "[task-return]handle"]
        fn task_return(
            case: i32,
            handle: u32,
            _: i32,
            _: MaybeUninit<u64>,
            _: *mut u8,
            _: *mut u8,
            _: usize,
            _: i32,
        );
    }
    // SAFETY: the handle is ours to give away, and case 0 reads no other argument.
    unsafe {
        task_return(
            0,
            response.take_handle(),
            0,
            MaybeUninit::zeroed(),
            null_mut(),
            null_mut(),
            0,
            0,
        )
    }
}
