//! A value written as pairs reads back equal, in any order, whatever else is sent beside it.

use std::collections::BTreeMap;
use std::fmt::Debug;

use chrono::NaiveDate;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use proptest::collection::{btree_map, vec};
use proptest::option;
use proptest::prelude::*;
use proptest::sample::Index;
use rust_decimal::Decimal;
use serde_json::Value;
use uuid::Uuid;

use crate::fixtures::{Echo, Refusal, query};
use crate::types;

#[allow(dead_code, reason = "tests/properties uses the rest")]
#[path = "../properties/seeded.rs"]
mod seeded;

fn yes() -> bool {
    true
}

types! {
    #[serde(rename_all = "lowercase")] enum Color { Red, Blue }
    struct Scalars {
        text: String, note: Option<String>, small: i8, large: Option<u64>, ratio: f64, on: bool, color: Color,
        day: NaiveDate, id: Option<Uuid>, price: Decimal, #[serde(default)] spare: u8,
    }
    struct Lists { ids: Vec<u16>, words: Vec<String>, slots: Vec<Option<u8>>, pair: (u8, String), by: BTreeMap<String, i32> }
    #[serde(rename_all = "lowercase")]
    enum Shape { Dot, Circle(f64), Line(u8, u8), Sms { to: u8, on: bool }, Mail { to: String, #[serde(default = "yes")] on: bool } }
    #[serde(tag = "kind")]
    enum Event { Ping, Sms { to: u8, on: bool }, Mail { to: String, #[serde(default = "yes")] on: bool, cc: Vec<u8> } }
    #[serde(tag = "t", content = "c")] enum Filter { All, Age(u8), Range { low: i8, open: bool } }
    struct Enums { shape: Shape, events: Vec<Event>, filter: Filter }
    struct Envelope<T> { data: T, version: u8 }
    struct Flat<A, B> { own: u8, #[serde(flatten)] first: A, #[serde(flatten)] second: B }
    struct Tree { id: u8, leaf: bool, left: Option<Box<Tree>>, kids: Vec<Tree> }
}

prop_compose! {
    fn scalars()(
        (text, note) in (seeded::text(), option::of("[0-9a-z]{1,3}")),
        (small, large, on, ratio, red, price) in any::<(i8, Option<u64>, bool, i16, bool, i32)>(),
        (day, id) in (1..29_u32, option::of(0..3_u128)),
    ) -> Scalars {
        let (ratio, color) = (f64::from(ratio) / 4.0, if red { Color::Red } else { Color::Blue });
        let (day, price) = (NaiveDate::from_ymd_opt(2024, 2, day).unwrap(), Decimal::new(price.into(), 2));
        Scalars { text, note, small, large, ratio, on, color, day, id: id.map(Uuid::from_u128), price, spare: 0 }
    }
}

prop_compose! {
    fn lists()(
        (ids, words) in (vec(0..3_u16, 0..12), vec("[01a,]{0,2}", 0..3)),
        mut slots in vec(option::of(0..3_u8), 0..4),
        (pair, by) in ((0..3_u8, "[01a]"), btree_map("[a-z]{1,2}", -2..3_i32, 0..3)),
    ) -> Lists {
        // Nothing in pairs says that a list ends with `None`.
        while slots.pop_if(|slot| slot.is_none()).is_some() {}
        Lists { ids, words, slots, pair, by }
    }
}

fn enums() -> impl Strategy<Value = Enums> {
    let (to, text, on) = (0..3_u8, "[01a]", any::<bool>());
    let shape = prop_oneof![
        Just(Shape::Dot),
        (0..9_u8).prop_map(|radius| Shape::Circle(f64::from(radius) / 2.0)),
        (to.clone(), to.clone()).prop_map(|(from, to)| Shape::Line(from, to)),
        (to.clone(), on).prop_map(|(to, on)| Shape::Sms { to, on }),
        text.prop_map(|to| Shape::Mail { to, on: true }),
    ];
    let event = prop_oneof![
        Just(Event::Ping),
        (to.clone(), on).prop_map(|(to, on)| Event::Sms { to, on }),
        (text, vec(to.clone(), 0..3)).prop_map(|(to, cc)| Event::Mail { to, on: true, cc }),
    ];
    let range = (-1..2_i8, on).prop_map(|(low, open)| Filter::Range { low, open });
    let filter = prop_oneof![Just(Filter::All), to.prop_map(Filter::Age), range];
    (shape, vec(event, 0..9), filter).prop_map(|(shape, events, filter)| Enums {
        shape,
        events,
        filter,
    })
}

fn tree() -> impl Strategy<Value = Tree> {
    let node = |(id, leaf, left, kids)| Tree { id, leaf, left, kids };
    let last = (0..3_u8, any::<bool>(), Just(None), Just(vec![])).prop_map(node);
    last.prop_recursive(3, 10, 3, move |inner| {
        (0..3_u8, any::<bool>(), option::of(inner.clone().prop_map(Box::new)), vec(inner, 0..3))
            .prop_map(node)
    })
}

fn flat<A: Debug, B: Debug>(
    first: impl Strategy<Value = A>,
    second: impl Strategy<Value = B>,
) -> impl Strategy<Value = Flat<A, B>> {
    (0..3_u8, first, second).prop_map(|(own, first, second)| Flat { own, first, second })
}

fn envelope<T: Debug>(data: impl Strategy<Value = T>) -> impl Strategy<Value = Envelope<T>> {
    (data, 0..3_u8).prop_map(|(data, version)| Envelope { data, version })
}

/// The pairs of a value. What a browser would leave out goes into `absent`.
#[derive(Default)]
struct Written {
    pairs: Vec<String>,
    absent: Vec<String>,
    objects: Vec<String>,
}

impl Written {
    fn add(&mut self, name: &str, value: &Value, brackets: bool) {
        let inner = |step: &str| match (name, brackets) {
            ("", _) => step.to_owned(),
            (_, true) => format!("{name}[{step}]"),
            (_, false) => format!("{name}.{step}"),
        };
        match value {
            Value::Object(members) => {
                if ["version", "own", "small", "leaf"].iter().any(|key| members.contains_key(*key))
                {
                    self.objects.push(inner("unknown"));
                }
                for (key, value) in members {
                    let is_default = key == "spare"
                        || (key == "on" && members.get("to").is_some_and(Value::is_string));
                    let is_default = is_default || *value == false;
                    self.add(&inner(key), if is_default { &Value::Null } else { value }, brackets);
                }
            }
            Value::Array(items) => {
                items
                    .iter()
                    .enumerate()
                    .for_each(|(at, item)| self.add(&inner(&at.to_string()), item, brackets));
            }
            // A blank `Option<String>` under `flatten` is `Some("")`, as the docs say.
            Value::Null if name.contains("note") => {}
            Value::Null => self.absent.push(format!("{name}=")),
            Value::String(text) => {
                self.pairs.push(format!("{name}={}", utf8_percent_encode(text, NON_ALPHANUMERIC)))
            }
            other => self.pairs.push(format!("{name}={other}")),
        }
    }
}

/// How a value is sent: with brackets or dots, and the choices that shuffle it and add to it.
type Manner = (bool, Vec<Index>);

fn manner() -> impl Strategy<Value = Manner> {
    (any::<bool>(), vec(any::<Index>(), 8))
}

fn shuffle(pairs: &mut [String], choices: &[Index]) {
    (0..pairs.len()).for_each(|at| pairs.swap(at, choices[at % choices.len()].index(at + 1)));
}

fn assert_read_back<T: Echo + Debug>(value: &T, (brackets, choices): &Manner) {
    let mut written = Written::default();
    written.add("", &serde_json::to_value(value).unwrap(), *brackets);
    let mut pairs = written.pairs;
    let check = |pairs: &mut Vec<String>| {
        shuffle(pairs, choices);
        let (text, expected) = (pairs.join("&"), serde_json::to_value(value).unwrap());
        assert_eq!(query::<T>(&text).json::<Value>(), expected, "{text}");
    };
    check(&mut pairs);
    pairs.extend(
        choices
            .iter()
            .take(3.min(written.absent.len()))
            .map(|choice| choice.get(&written.absent).clone()),
    );
    check(&mut pairs);
    pairs.push("unknown=1".into());
    let unknown = choices
        .iter()
        .take(2.min(written.objects.len()))
        .map(|choice| choice.get(&written.objects));
    pairs.extend(unknown.zip(["=1", "[deep]="]).map(|(name, rest)| format!("{name}{rest}")));
    check(&mut pairs);
    // A crowd of names of every length, so that the fields end up far apart.
    pairs.extend((0..choices[0].index(300)).map(|at| format!("{}{at}=1", "u".repeat(at % 7))));
    check(&mut pairs);
}

macro_rules! round_trips {
    ($($name:ident: $values:expr,)*) => {
        proptest! {
            #![proptest_config(seeded::cases(100))]
            $(#[test] fn $name(value in $values, manner in manner()) { assert_read_back(&value, &manner); })*
        }
    };
}

round_trips! {
    of_scalars: scalars(),
    of_lists: lists(),
    of_enums: enums(),
    of_a_tree: tree(),
    of_generics: envelope(envelope(vec(scalars(), 0..4))),
    of_flattened_scalars_and_lists: flat(scalars(), lists()),
    of_flattened_enums_and_a_tree: flat(enums(), tree()),
    of_a_list_of_flattened_structs: envelope(vec(flat(lists(), scalars()), 0..4)),
    of_a_flattened_option: flat(option::of(scalars()), envelope(lists())),
}

/// A flattened map takes unknown names, so only the order varies. A number that is spoiled is named.
fn assert_shared_out<T: Echo>(value: &T, (_, choices): &Manner) {
    let (mut written, expected) = (Written::default(), serde_json::to_value(value).unwrap());
    written.add("", &expected, false);
    let mut pairs = written.pairs;
    shuffle(&mut pairs, choices);
    let text = pairs.join("&");
    assert_eq!(query::<T>(&text).json::<Value>(), expected, "{text}");

    for name in ["small", "ratio", "version", "data.pair.0"] {
        let spoil = |pair: &String| match pair.split_once('=') {
            Some((own, _)) if own == name => format!("{name}=x"),
            _ => pair.clone(),
        };
        let spoiled = pairs.iter().map(spoil).collect::<Vec<_>>().join("&");
        if spoiled != text {
            assert_eq!(query::<T>(&spoiled).broken(), [format!("{name}:type")], "{spoiled}");
        }
    }
}

proptest! {
    #![proptest_config(seeded::cases(100))]

    #[test]
    fn of_an_option_beside_a_map_of_text(
        value in flat(option::of(envelope(lists())), btree_map("[kz][a-z]{0,3}(\\.x)?", "[01a]", 0..90)),
        manner in manner(),
    ) {
        assert_shared_out(&value, &manner);
    }

    #[test]
    fn of_an_option_beside_a_map_of_numbers(
        value in flat(option::of(scalars()), btree_map("[kz][a-z]{0,4}", 0..3_u8, 0..60)),
        manner in manner(),
    ) {
        assert_shared_out(&value, &manner);
    }

    #[test]
    fn of_an_option_beside_a_map_of_structs(
        value in flat(option::of(scalars()), btree_map("[kz][a-z]{0,4}", envelope(0..3_u8), 0..90)),
        manner in manner(),
    ) {
        assert_shared_out(&value, &manner);
    }
}
