//! The export of `wasi:http/incoming-handler`. It calls the generated glue of the `wasi` crate,
//! through a wrapper that first runs `touch_heap` (feature `runtime`) to save a page fault.

pub use wasi::http::proxy::export;
pub use wasi::http::types::{IncomingRequest, ResponseOutparam};

/// Exports the table that the function `$app` makes.
#[doc(hidden)]
#[macro_export]
macro_rules! __export {
    ($app:ident) => {
        const _: () = {
            use $crate::__private::bindings as p2;

            struct Component;

            impl p2::exports::wasi::http::incoming_handler::Guest for Component {
                fn handle(request: p2::IncomingRequest, out: p2::ResponseOutparam) {
                    $crate::__private::serve((request, out), $app)
                }
            }

            p2::export! { Component with_types_in p2 }
        };
    };
}

/// The path at which `export!` looks for its glue.
#[allow(missing_docs)]
pub mod exports {
    pub mod wasi {
        pub mod http {
            pub mod incoming_handler {
                use ::wasi::exports::http::incoming_handler as glue;
                pub use glue::*;

                /// # Safety
                /// Both are handles that the host has given to this call.
                pub unsafe fn _export_handle_cabi<G: Guest>(request: i32, out: i32) {
                    #[cfg(feature = "runtime")]
                    crate::host::runtime::touch_heap();
                    // SAFETY: the caller's promise.
                    unsafe { glue::_export_handle_cabi::<G>(request, out) }
                }
            }
        }
    }
}
