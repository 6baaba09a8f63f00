//! Bodies that are large, endless or broken.

use std::time::Duration;

use mint_wasi::{Body, Error, Handler, Path, ResponseWriter, routes, sleep};

pub fn table() -> impl Handler {
    routes! {
        "POST /echo" => |body: Body| body,
        "POST /collect" => collect,
        "GET /declared" => declared,
        "GET /endless" => endless,
        "GET /silent" => silent,
        "GET /forever/{name}" => forever,
        "POST /panic" => panic_in_mid_stream,
    }
}

/// Says in the log when it is dropped.
struct Farewell;

impl Drop for Farewell {
    fn drop(&mut self) {
        eprintln!("the handler was dropped");
    }
}

async fn collect(body: Body) -> Result<usize, Error> {
    let size = body.bytes().await?.len();
    eprintln!("collected {size} bytes");
    Ok(size)
}

async fn declared(mut writer: ResponseWriter) -> Result<(), Error> {
    writer.set_header("Content-Length", 10);
    writer.write("hello").await?;
    sleep(Duration::from_millis(1)).await;
    writer.write("world").await
}

async fn endless(mut writer: ResponseWriter) -> Result<(), Error> {
    let _farewell = Farewell;
    let piece = vec![b'w'; 1 << 20];
    for mebibytes in 1_u64.. {
        writer.write(&piece).await?;
        eprintln!("wrote {mebibytes} MiB");
    }
    Ok(())
}

async fn silent(mut writer: ResponseWriter) -> Result<(), Error> {
    let _farewell = Farewell;
    writer.write("start").await?;
    eprintln!("the stream has begun");
    sleep(Duration::MAX).await;
    Ok(())
}

async fn forever(Path(name): Path<String>) {
    eprintln!("{name} sleeps");
    sleep(Duration::MAX).await;
}

async fn panic_in_mid_stream(mut gate: Body, mut writer: ResponseWriter) -> Result<(), Error> {
    writer.write("half").await?;
    gate.chunk().await?;
    panic!("s3cr3t went wrong")
}
