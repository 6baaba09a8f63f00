#![no_std]
mint_wasi::h! { "GET /" => || "hi" }
