//! `SetCookie`.

use std::time::Duration;

use mint_wasi::{SameSite, SetCookie};

fn cookie() -> SetCookie {
    SetCookie::new("a", "1")
}

#[test]
fn the_defaults_are_safe() {
    assert_eq!(cookie().to_string(), "a=1; Path=/; HttpOnly; SameSite=Lax");
}

#[test]
fn every_attribute_can_be_set() {
    let cookie = cookie().path("/app").domain("example.com").max_age(Duration::from_millis(60_900));
    let cookie = cookie.expires(784_111_777).secure(true).http_only(false);
    assert_eq!(
        cookie.same_site(SameSite::Strict).partitioned(true).to_string(),
        "a=1; Path=/app; Domain=example.com; Max-Age=60; Expires=Sun, 06 Nov 1994 08:49:37 GMT; \
         Secure; SameSite=Strict; Partitioned",
    );
}

#[test]
fn a_removal_has_expired() {
    assert_eq!(
        SetCookie::removal("a").to_string(),
        "a=; Path=/; Max-Age=0; Expires=Thu, 01 Jan 1970 00:00:00 GMT; HttpOnly; SameSite=Lax",
    );
}

#[test]
fn dates_know_leap_years_and_end_with_the_year_9999() {
    for (seconds, date) in [
        (951_782_400, "Tue, 29 Feb 2000 00:00:00 GMT"),
        (1_735_689_599, "Tue, 31 Dec 2024 23:59:59 GMT"),
        (4_107_542_400, "Mon, 01 Mar 2100 00:00:00 GMT"),
        (u64::MAX, "Fri, 31 Dec 9999 23:59:59 GMT"),
    ] {
        let line = cookie().expires(seconds).to_string();
        assert!(line.contains(date), "{line}");
    }
}

#[test]
fn secure_is_added_where_browsers_demand_it() {
    for cookie in [
        cookie().same_site(SameSite::None),
        cookie().partitioned(true),
        SetCookie::new("__Host-id", "1"),
        SetCookie::new("__Secure-id", "1"),
    ] {
        assert!(cookie.to_string().contains("; Secure"), "{cookie}");
    }
}

#[test]
fn no_text_can_add_an_attribute_or_a_header() {
    let text = "x; Domain=evil\r\n";
    assert_eq!(
        SetCookie::new(text, text).path(text).domain(text).to_string(),
        "x%3B%20Domain%3Devil%0D%0A=x%3B%20Domain=evil%0D%0A; Path=x%3B%20Domain=evil%0D%0A; \
         Domain=x%3B%20Domain=evil%0D%0A; HttpOnly; SameSite=Lax",
    );
}
