//! Which values are checked.

use std::collections::{BTreeMap, VecDeque};

use mint_wasi::testing::Client;
use mint_wasi::{Error, Handler, Json, Valid, Validate, configure, routes};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::fixtures::{Refusal, serving};

#[derive(Deserialize, Validate)]
struct Count(#[validate(range(min = 1))] u8);

/// The rules that a JSON body breaks.
macro_rules! broken {
    ($type:ty, $body:literal) => {
        serving!(|_: Json<$type>| ()).post("/").body($body).send().broken()
    };
}
#[cfg(feature = "validator")]
pub(super) use broken;

#[test]
fn values_in_containers_are_checked_at_any_depth() {
    assert_eq!(broken!(Vec<Count>, "[0,1,0]"), ["[0]:range", "[2]:range"]);
    assert_eq!(broken!(Option<Box<Count>>, "0"), [":range"]);
    assert_eq!(broken!([Option<Count>; 2], "[null,0]"), ["[1]:range"]);
    assert_eq!(broken!(VecDeque<Box<[Count]>>, "[[0]]"), ["[0][0]:range"]);
    assert_eq!(broken!(BTreeMap<String, Vec<Option<Count>>>, r#"{"a":[1,0]}"#), ["a[1]:range"]);
    #[cfg(feature = "std")]
    assert_eq!(broken!(std::collections::HashMap<u8, Count>, r#"{"7":0}"#), ["7:range"]);
}

#[test]
fn a_field_whose_type_has_rules_is_checked_even_without_nested() {
    #[derive(Deserialize, Validate)]
    struct Tree {
        plain: Option<Count>,
        #[validate(nested)]
        marked: Option<Count>,
        #[serde(default)]
        #[validate(length(max = 0))]
        kids: Vec<Tree>,
    }
    assert_eq!(
        broken!(Tree, r#"{"plain":0,"kids":[{"marked":0}]}"#),
        ["plain:range", "kids:length", "kids[0].marked:range"]
    );
}

#[test]
fn a_generic_type_checks_what_its_bounds_show() {
    #[derive(Deserialize, Validate)]
    struct Page<T: Validate> {
        items: Vec<T>,
    }
    assert_eq!(broken!(Page<Count>, r#"{"items":[0]}"#), ["items[0]:range"]);
}

#[test]
fn a_generic_table_checks_only_what_its_bounds_show() {
    fn blind<T: DeserializeOwned + 'static>() -> impl Handler {
        routes! { "/" => |_: Json<T>| () }
    }
    fn bounded<T: DeserializeOwned + Validate + 'static>() -> impl Handler {
        routes! { "/" => |_: Valid<Json<T>>| () }
    }
    Client::new(blind::<Count>()).post("/").json(&0).send().assert_status(200);
    Client::new(bounded::<Count>()).post("/").json(&0).send().assert_status(400);
}

#[test]
fn valid_checks_even_with_validation_off() {
    configure(|config| config.validation(false));
    let client = Client::new(routes! {
        "/plain" => |Valid(Json(count)): Valid<Json<Count>>| count.0,
        "/outside" => |count: Option<Valid<Json<Count>>>| count.is_some(),
        "/inside" => |count: Valid<Option<Json<Count>>>| count.is_some(),
    });
    for path in ["/plain", "/outside", "/inside"] {
        client.post(path).json(&1).send().assert_status(200);
        client.post(path).json(&0).send().assert_invalid("the input must be at least 1");
    }
    client.post("/outside").send().assert_text("false");
    client.post("/inside").send().assert_text("false");
}

#[test]
fn a_handler_can_check_a_value_itself() {
    let client = serving!(|Json(number): Json<u8>| Ok::<_, Error>(Count(number).validate()?));
    assert_eq!(client.post("/").json(&0).send().assert_status(400).broken(), [":range"]);
}
