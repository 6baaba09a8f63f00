//! A user's text stays text in HTML and in a redirect.

use mint_wasi::{Redirect, escape_html};

use crate::fixtures::answer;

fn location(target: &'static str) -> String {
    answer!(move || Redirect::see_other(target))
        .assert_status(303)
        .header("Location")
        .unwrap()
        .into()
}

#[test]
fn escaped_html_can_leave_neither_an_element_nor_an_attribute() {
    assert_eq!(
        escape_html(r#"<a b="c" d='é'>&amp;"#),
        "&lt;a b=&quot;c&quot; d=&#39;é&#39;&gt;&amp;amp;"
    );
}

#[test]
fn each_redirect_has_its_status_and_no_body() {
    answer!(|| Redirect::see_other("/a")).assert_status(303).assert_text("");
    answer!(|| Redirect::temporary("/a")).assert_status(307).assert_header("Location", "/a");
    answer!(|| Redirect::permanent("/a")).assert_status(308).assert_header("Location", "/a");
}

#[test]
fn a_valid_location_is_unchanged() {
    for target in ["https://example.com/a%20b?c=d&e=[1]#f", "../up", "?page=2"] {
        assert_eq!(location(target), target);
    }
}

#[test]
fn what_a_url_cannot_hold_is_encoded() {
    assert_eq!(location("/é b\r\nSet-Cookie:a"), "/%C3%A9%20b%0D%0ASet-Cookie:a");
}

#[test]
fn a_location_without_a_scheme_stays_on_this_host() {
    for target in [
        "//example.com",
        "///example.com",
        "/\\example.com",
        "\\\\example.com",
        "/\t/example.com",
        " //example.com",
    ] {
        let location = location(target);
        assert!(!location.starts_with("//") && !location.contains(['\\', '\t', ' ']), "{location}");
    }
}
