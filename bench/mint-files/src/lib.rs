//! One embedded file of 100 KB.

mint_wasi::h! { mount "/static" => mint_wasi::embed!("$OUT_DIR/site") }
