//! A page with a form (a file and checkboxes), a cookie and live events.

use std::time::Duration;

use mint_wasi::sse::{Event, Sse};
use mint_wasi::{
    Cookie, Error, FilePart, Form, Header, Html, Reply, ResponseWriter, SetCookie, Validate,
    escape_html, h, sleep,
};
use serde::Deserialize;

h! {
    "GET /{$}" => home,
    "POST /orders" => summarize,
    "GET /seconds" => seconds,
}

#[derive(Deserialize)]
struct Remembered {
    visitor: Option<String>,
}

fn home(Cookie(remembered): Cookie<Remembered>) -> Html {
    let visitor = escape_html(remembered.visitor.as_deref().unwrap_or("stranger"));
    Html(include_str!("page.html").replace("{visitor}", &visitor))
}

#[derive(Deserialize, Validate)]
struct Order {
    #[validate(length(min = 1, max = 50))]
    name: String,
    document: FilePart,
    /// A field that is left blank is `None`.
    #[validate(range(min = 1, max = 100))]
    copies: Option<u32>,
    /// Checkboxes that share a name are a list.
    finish: Vec<Finish>,
    /// A browser sends nothing for an unchecked box, which is `false`.
    remember: bool,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Finish {
    Stapled,
    Punched,
    Folded,
}

fn summarize(Form(order): Form<Order>) -> Reply<Html> {
    let finish: String = order.finish.iter().map(|finish| format!(", {finish:?}")).collect();
    let summary = format!(
        "{}: {} × {} ({} bytes){}",
        order.name,
        order.copies.unwrap_or(1),
        order.document.file_name(),
        order.document.bytes().len(),
        finish.to_lowercase(),
    );
    let page = format!(
        r#"<!doctype html><title>Your order</title><p id="summary">{}</p><a href="/">Back</a>"#,
        escape_html(&summary),
    );
    Reply::ok(Html(page)).cookie(if order.remember {
        SetCookie::new("visitor", order.name).max_age(Duration::from_secs(30 * 24 * 60 * 60))
    } else {
        SetCookie::removal("visitor")
    })
}

/// What a browser sends when it connects again after a break.
#[derive(Deserialize)]
struct Resume {
    last_event_id: Option<u32>,
}

/// Counts until the browser leaves, which fails `send`.
async fn seconds(Header(resume): Header<Resume>, writer: ResponseWriter) -> Result<(), Error> {
    let mut sse = Sse::new(writer);
    for second in resume.last_event_id.unwrap_or(0)..=u32::MAX {
        sse.send(Event::json(&second)?.name("tick").id(second)).await?;
        sleep(Duration::from_secs(1)).await;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use mint_wasi::testing::{Client, TestRequest};

    use super::mint_app;

    fn order() -> TestRequest {
        let request = Client::new(mint_app()).check_document().post("/orders").part("name", "Ada");
        request.file("document", "cv.txt", "text/plain", "hello")
    }

    #[test]
    fn summary_has_the_file_and_each_checked_box() {
        let request = order().part("copies", 2).part("finish", "stapled").part("finish", "folded");
        let page = request.send().text();
        assert!(page.contains("Ada: 2 × cv.txt (5 bytes), stapled, folded<"), "{page}");
    }

    #[test]
    fn name_is_remembered_only_if_the_box_is_checked() {
        let cookie = |request: TestRequest| request.send().header("set-cookie").unwrap().to_owned();
        assert!(cookie(order().part("remember", "on")).starts_with("visitor=Ada;"));
        assert!(cookie(order()).starts_with("visitor=;"));
    }

    #[test]
    fn remembered_name_is_shown_as_text() {
        let page = Client::new(mint_app())
            .check_document()
            .get("/")
            .cookie("visitor", "<b>Ada")
            .send()
            .text();
        assert!(page.contains("Hello, &lt;b&gt;Ada<"), "{page}");
    }

    #[test]
    fn count_resumes_at_the_last_event() {
        let stream = Client::new(mint_app())
            .check_document()
            .get("/seconds")
            .header("Last-Event-ID", 7)
            .send();
        assert_eq!(stream.chunk().unwrap().unwrap(), b"event: tick\nid: 7\ndata: 7\n\n");
    }
}
