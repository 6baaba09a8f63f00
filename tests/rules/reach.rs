//! Which values are checked.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::marker::PhantomData;
use std::ops::Deref;

use arrayvec::ArrayVec;
use indexmap::{IndexMap, IndexSet};
use mint_wasi::testing::Client;
use mint_wasi::{Error, Extractor, Json, Query, Request, Valid, Validate, routes};
use serde::Deserialize;

use crate::{NONE, broken_by, message};

#[derive(Clone, Deserialize, PartialEq, Eq, Hash, PartialOrd, Ord, Validate)]
struct Count(#[validate(range(min = 1))] u8);

#[derive(Deserialize, Validate)]
struct Envelope<T> {
    data: T,
}

#[derive(Deserialize, Validate)]
struct Page<T, M = ()> {
    #[validate(length(max = 2))]
    items: Vec<Option<T>>,
    meta: M,
}

#[test]
fn a_generic_type_is_checked_with_its_concrete_parameters() {
    assert_eq!(broken!(Envelope<Count>, r#"{"data":0}"#), ["data:range"]);
    assert_eq!(broken!(Envelope<Count>, r#"{"data":1}"#), NONE);
    assert_eq!(broken!(Envelope<u8>, r#"{"data":0}"#), NONE);
    assert_eq!(broken!(Vec<Envelope<Count>>, r#"[{"data":0}]"#), ["[0].data:range"]);
    assert_eq!(broken!(HashMap<u8, Envelope<Count>>, r#"{"7":{"data":0}}"#), ["7.data:range"]);
}

#[test]
fn each_parameter_has_its_own_rules() {
    let body = r#"{"items":[0,null,1],"meta":0}"#;
    assert_eq!(broken!(Page<u8, u8>, body), ["items:length"]);
    assert_eq!(broken!(Page<u8, Count>, body), ["items:length", "meta:range"]);
    assert_eq!(broken!(Page<Count, u8>, body), ["items:length", "items[0]:range"]);
    assert_eq!(broken!(Page<Count, Count>, body), ["items:length", "items[0]:range", "meta:range"]);
}

#[test]
fn generic_types_nest() {
    type Twice<T> = Envelope<Envelope<T>>;
    assert_eq!(
        broken!(
            Twice<Page<Twice<Box<Count>>, Twice<Vec<Twice<Count>>>>>,
            r#"{"data":{"data":{"items":[{"data":{"data":0}}],
                "meta":{"data":{"data":[{"data":{"data":0}}]}}}}}"#
        ),
        ["data.data.items[0].data.data:range", "data.data.meta.data.data[0].data.data:range"]
    );
}

#[test]
fn a_generic_type_passes_its_parameters_on() {
    #[derive(Deserialize, Validate)]
    struct Swapped<A, B> {
        page: Page<B, IndexMap<String, A>>,
        fixed: Envelope<Count>,
    }
    let body = r#"{"page":{"items":[0],"meta":{"k":0}},"fixed":{"data":0}}"#;
    assert_eq!(broken!(Swapped<Count, u8>, body), ["page.meta.k:range", "fixed.data:range"]);
    assert_eq!(broken!(Swapped<u8, Count>, body), ["page.items[0]:range", "fixed.data:range"]);
}

#[test]
fn a_generic_type_may_be_an_enum_and_hold_itself() {
    #[derive(Deserialize, Validate)]
    #[serde(rename_all = "lowercase")]
    enum Tree<L, const N: usize = 1> {
        Leaf(L),
        Fork { kids: Vec<Self>, last: Option<Box<Tree<L, N>>> },
    }
    assert_eq!(
        broken!(Tree<Count>, r#"{"fork":{"kids":[{"leaf":0}],"last":{"leaf":0}}}"#),
        ["fork.kids[0].leaf:range", "fork.last.leaf:range"]
    );
}

#[test]
fn a_generic_type_needs_no_bound_and_may_borrow() {
    #[derive(Validate)]
    struct Borrowed<'a, K, T: ?Sized, Tag>
    where
        K: Ord,
    {
        by_name: BTreeMap<&'a str, Count>,
        by_key: BTreeMap<K, Count>,
        one: &'a T,
        any: Box<dyn Fn() + 'a>,
        tag: PhantomData<Tag>,
    }
    let name = String::from("a");
    let value = Borrowed {
        by_name: [(name.as_str(), Count(0))].into(),
        by_key: [((), Count(0))].into(),
        one: "text",
        any: Box::new(|| ()),
        tag: PhantomData::<u8>,
    };
    assert_eq!(message(value), "by_name.a must be at least 1; by_key.* must be at least 1");
}

#[test]
fn a_value_checked_by_hand_has_the_rules_that_its_bounds_show() {
    #[derive(Validate)]
    struct Bounded<T: Validate>(#[validate(nested)] IndexMap<u8, T>);
    assert_eq!(message(Bounded([(7, Count(0))].into())), "7 must be at least 1");
}

#[test]
fn other_crates_containers_are_checked() {
    assert_eq!(broken!(IndexMap<String, Count>, r#"{"a":1,"b":0}"#), ["b:range"]);
    assert_eq!(broken!(IndexSet<Count>, "[1,0]"), ["[1]:range"]);
    assert_eq!(broken!(ArrayVec<Count, 2>, "[1,0]"), ["[1]:range"]);
    assert_eq!(broken!(Cow<'static, [Count]>, "[0]"), ["[0]:range"]);
    assert_eq!(
        broken!(
            Envelope<IndexMap<u8, ArrayVec<Envelope<Count>, 1>>>,
            r#"{"data":{"7":[{"data":0}]}}"#
        ),
        ["data.7[0].data:range"]
    );
}

#[test]
fn tuples_and_the_keys_of_maps_are_checked() {
    assert_eq!(
        broken!((u8, Count, Vec<(Count,)>), "[0,0,[[0]]]"),
        ["[1]:range", "[2][0][0]:range"]
    );
    assert_eq!(broken!(BTreeMap<Count, u8>, r#"{"0":1}"#), ["*:range"]);
    let id = "67e55044-10b1-426f-9247-bb680e5fe0c8";
    assert_eq!(
        broken!(BTreeMap<uuid::Uuid, Count>, &format!(r#"{{"{id}":0}}"#)),
        [format!("{id}:range")]
    );
}

#[test]
fn valid_and_nested_take_them_too() {
    #[derive(Deserialize, Validate)]
    struct Labels {
        #[validate(nested)]
        by_name: IndexMap<String, Count>,
    }
    assert_eq!(broken!(Labels, r#"{"by_name":{"a":0}}"#), ["by_name.a:range"]);
    type Map = IndexMap<String, Envelope<Count>>;
    let table = routes! { "/" => |_: Option<Valid<Json<Map>>>| () };
    assert_eq!(broken_by(table, r#"{"a":{"data":0}}"#), ["a.data:range"]);
}

#[test]
fn every_argument_of_a_handler_is_searched() {
    type Wrapped = Option<Query<Envelope<Option<u8>>>>;
    #[expect(clippy::too_many_arguments, reason = "eight is the most that a handler takes")]
    #[rustfmt::skip]
    fn last(_: Wrapped, _: Wrapped, _: Wrapped, _: Wrapped, _: Wrapped, _: Wrapped, _: Wrapped, _: Json<Envelope<Count>>) {}
    assert_eq!(broken_by(routes! { "/" => last }, r#"{"data":0}"#), ["data:range"]);
}

#[cfg(feature = "validator")]
#[test]
fn a_validator_type_is_found_there_too() {
    #[derive(Deserialize, validator::Validate)]
    struct Foreign {
        #[validate(range(min = 1))]
        n: u8,
    }
    assert_eq!(
        broken!(Envelope<IndexMap<String, Foreign>>, r#"{"data":{"a":{"n":0}}}"#),
        ["data.a.n:range"]
    );
}

#[test]
fn what_an_extractor_of_the_app_holds_is_not_input() {
    struct Stored(Count);
    impl Deref for Stored {
        type Target = Count;
        fn deref(&self) -> &Count {
            &self.0
        }
    }
    impl Extractor for Stored {
        async fn extract(_: &mut Request) -> Result<Self, Error> {
            Ok(Self(Count(0)))
        }
    }
    Client::new(routes! { "/" => |_: Option<Stored>| () }).get("/").send().assert_status(200);
}

#[test]
fn skip_leaves_a_field_s_type_unchecked() {
    #[derive(Deserialize, Validate)]
    struct Draft {
        #[validate(skip, length(max = 1))]
        counts: Vec<Count>,
    }
    assert_eq!(broken!(Draft, r#"{"counts":[0,0]}"#), ["counts:length"]);
}

#[test]
#[expect(deprecated, reason = "the compiler must warn that the rules of `T` cannot be seen")]
fn a_table_over_a_type_parameter_gets_a_warning() {
    fn blind<T: serde::de::DeserializeOwned + 'static>() -> Vec<String> {
        broken!(Envelope<T>, r#"{"data":0}"#)
    }
    assert_eq!(blind::<Count>(), NONE);
}

#[test]
#[expect(deprecated, reason = "the compiler must warn that the search ran out of steps")]
fn a_type_too_deep_to_search_gets_a_warning_and_keeps_its_plain_rules() {
    type Four<T> = Box<Box<Box<Box<T>>>>;
    type Sixteen<T> = Four<Four<Four<Four<T>>>>;
    assert_eq!(broken!(Sixteen<Sixteen<Sixteen<Four<Count>>>>, "0"), [":range"]);
}

#[test]
#[expect(deprecated, reason = "the compiler must warn that `Opaque` hides the rules of `T`")]
fn a_field_that_hides_a_parameter_gets_a_warning() {
    #[derive(Deserialize)]
    struct Opaque<T>(T);
    #[derive(Deserialize, Validate)]
    struct Outer<T>(Opaque<T>);
    assert_eq!(broken!(Outer<Count>, "0"), NONE);
}
