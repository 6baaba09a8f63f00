//! A folder of the host, and uploads.

use mint_wasi::{Error, Files, Handler, Multipart, Request, Response, h};

h! {
    wrap = log_ranges;

    "POST /upload" => weigh,
    mount "/" => Files::dir("/site/public"),
}

async fn log_ranges(request: Request, next: impl Handler) -> Response {
    let response = next.handle(request).await;
    if let Some(range) = response.header("Content-Range") {
        eprintln!("sent {range}");
    }
    response
}

/// Each part's name and size.
async fn weigh(mut form: Multipart) -> Result<Vec<(String, u64)>, Error> {
    let mut sizes = Vec::new();
    while let Some(mut part) = form.next_part().await? {
        let mut size = 0;
        while let Some(chunk) = part.chunk().await? {
            size += chunk.len() as u64;
        }
        sizes.push((part.name().to_owned(), size));
    }
    Ok(sizes)
}
