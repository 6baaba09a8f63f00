//! Rules on fields whose types the derive cannot tell by name.

use std::collections::BTreeMap;
use std::num::{NonZeroI8, NonZeroU32};
use std::sync::Arc;

use arrayvec::ArrayVec;
use indexmap::{IndexMap, IndexSet};
use mint_wasi::Validate;
use rust_decimal::Decimal;

use crate::{message, rule};

type Metres = f64;
type Ratio = f32;
type Age = u8;

#[test]
fn range_goes_through_an_alias() {
    let check = rule!(Option<Metres>: range(min = 0, max = 5_000_000_000));
    assert_eq!(
        [-0.5, 0.0, 6e9].map(Some).map(check),
        ["a must be at least 0", "", "a must be at most 5000000000"]
    );
    assert_eq!([0.1, 0.11].map(rule!(Ratio: range(max = 0.1))), ["", "a must be at most 0.1"]);
    assert_eq!([17, 18].map(rule!(Age: range(min = 18))), ["a must be at least 18", ""]);
    assert_eq!([1.0, 1.5].map(rule!(Metres: one_of(1, 2.5))), ["", "a must be one of 1, 2.5"]);
}

#[test]
fn range_takes_a_non_zero_as_its_integer() {
    const MOST: u32 = 100;
    let check = rule!(NonZeroU32: range(min = 0, max = MOST));
    let counts = [100, 101].map(|count| NonZeroU32::new(count).unwrap());
    assert_eq!(counts.map(check), ["", "a must be at most 100"]);
    assert_eq!(
        rule!(NonZeroI8: range(exclusive_min = 0))(NonZeroI8::MIN),
        "a must be greater than 0"
    );
    assert_eq!(rule!(NonZeroU32: one_of(1, 2))(NonZeroU32::MIN), "");
}

#[test]
fn a_non_zero_still_takes_a_bound_of_its_own_type() {
    const MOST: NonZeroU32 = NonZeroU32::new(9).unwrap();
    let check = rule!(NonZeroU32: range(max = MOST));
    assert_eq!([MOST, NonZeroU32::MAX].map(check), ["", "a must be at most 9"]);
}

#[test]
fn range_is_exact_on_a_decimal() {
    const MOST: u16 = 500;
    let decimal = |text: &str| text.parse::<Decimal>().unwrap();
    let check = rule!(Decimal: range(min = 0.1, max = MOST));
    assert_eq!(
        ["0.0999999999999999999999", "0.10", "500.000000000000000001"].map(decimal).map(check),
        ["a must be at least 0.1", "", "a must be at most 500"]
    );
    assert_eq!(rule!(Decimal: range(min = -1))(decimal("-1.01")), "a must be at least -1");
    assert_eq!(rule!(Decimal: range(min = Decimal::ONE))(Decimal::ZERO), "a must be at least 1");
}

#[test]
fn one_of_takes_any_type_that_compares_with_its_choices() {
    let check = rule!(serde_json::Value: one_of(1, 2));
    assert_eq!([2.into(), "2".into()].map(check), ["", "a must be one of 1, 2"]);
}

#[test]
fn a_custom_function_takes_an_aliased_number_by_value() {
    fn adult(age: u8) -> Result<(), &'static str> {
        if age >= 18 { Ok(()) } else { Err("too young") }
    }
    assert_eq!([17, 18].map(rule!(Age: custom(function = adult))), ["too young", ""]);
}

#[test]
fn length_and_required_count_any_collection_or_text() {
    struct Name(&'static str);
    impl AsRef<str> for Name {
        fn as_ref(&self) -> &str {
            self.0
        }
    }
    let check = rule!(Option<IndexMap<u8, u8>>: length(max = 1));
    assert_eq!(check(Some([(1, 1)].into())), "");
    assert_eq!(check(Some([(1, 1), (2, 2)].into())), "a must have at most 1 item");
    assert_eq!(
        rule!(ArrayVec<u8, 2>: length(min = 2))(ArrayVec::from_iter([1])),
        "a must have at least 2 items"
    );
    assert_eq!(rule!(IndexSet<u8>: required)(IndexSet::new()), "a is required");
    assert_eq!(rule!(Name: length(min = 3))(Name("éé")), "a must be at least 3 characters");
}

#[test]
fn each_checks_every_item_and_names_it() {
    let check = rule!(Option<Vec<&'static str>>: length(max = 2), each(email, length(max = 3)));
    assert_eq!([None, Some(vec![]), Some(vec!["a@b"])].map(check), [""; 3]);
    assert_eq!(
        check(Some(vec!["a@b", "no", "ab@c"])),
        "a must have at most 2 items; a[1] must be a valid email address; a[2] must be at most 3 characters"
    );
}

#[test]
fn each_takes_any_list_or_map_at_any_depth() {
    assert_eq!(
        rule!(Arc<[f32]>: each(range(min = 0)))([1.0, -1.0].into()),
        "a[1] must be at least 0"
    );
    assert_eq!(rule!(IndexSet<u8>: each(one_of(1)))([2].into()), "a[0] must be one of 1");
    assert_eq!(
        rule!(IndexMap<char, [Option<u8>; 2]>: each(each(required, range(min = 1))))(
            [('k', [None, Some(0)])].into()
        ),
        "a.k[0] is required; a.k[1] must be at least 1"
    );
    assert_eq!(
        rule!(BTreeMap<(), String>: each(required(message = "say something")))(
            [((), String::new())].into()
        ),
        "say something"
    );
}

#[test]
fn must_match_passes_none_but_some_must_match_something() {
    #[derive(Validate)]
    struct Change {
        password: Option<&'static str>,
        #[validate(must_match(other = "password"))]
        again: Option<&'static str>,
    }
    let check = |(password, again)| message(Change { password, again });
    assert_eq!([(None, None), (Some("a"), None), (Some("a"), Some("a"))].map(check), [""; 3]);
    assert_eq!(
        [(None, Some("a")), (Some("b"), Some("a"))].map(check),
        ["again must match password"; 2]
    );

    #[derive(Validate)]
    struct Mixed(u8, #[validate(must_match(other = "0"))] Option<u8>);
    assert_eq!(
        [None, Some(1), Some(2)].map(|again| message(Mixed(1, again))),
        ["", "", "[1] must match 0"]
    );
}
