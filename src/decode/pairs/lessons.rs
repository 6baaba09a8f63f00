//! What failed passes have taught about the user's types.

use alloc::vec::Vec;

/// A struct or map type: the addresses of its visitor's name and of its field names.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Shape(usize, usize);

impl Shape {
    pub(super) fn of<Visitor>(fields: &'static [&'static str]) -> Self {
        Self(core::any::type_name::<Visitor>().as_ptr().addr(), fields.as_ptr().addr())
    }
}

/// A field of a struct, by its place among the struct's names.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Field(pub(super) Shape, pub(super) usize);

/// One value among all those of its type: a hash of the way to it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Spot(u64);

impl Spot {
    pub(super) fn then(self, step: usize) -> Self {
        Self((self.0.rotate_left(23) ^ (step as u64 + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15))
    }
}

/// Between them these read as text, a number, a UUID, a time, a date, an address and a URL.
const STAND_INS: [&str; 6] = [
    "1",
    "00000000000000000000000000000000",
    "2000-01-01T00:00:00Z",
    "2000-01-01",
    "0.0.0.0",
    "a:b",
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lesson {
    /// It has no default, so it is offered even when it is absent: a `bool` or a list can take that.
    Offer(Field),
    /// It cannot hold a blank, so a blank counts as absent.
    SkipBlank(Field),
    /// It holds files, so a blank is a file input that was left empty.
    Files(Field),
    /// It holds one value, so a longer name, such as `age.max`, is not meant for it.
    Scalar(Field),
    /// Its error is noted. It gets a stand-in value, so that the errors after it are found too.
    StandIn(Spot),
    /// It does not take this stand-in.
    Refuses(Field, &'static str),
    /// It is another name for the field at this place.
    Alias(Field, usize),
    /// The map's values have fields, so its keys end at the first dot.
    SplitKeys(Shape),
}

#[derive(Default)]
pub(super) struct Lessons(Vec<Lesson>);

impl Lessons {
    pub(super) fn has(&self, lesson: Lesson) -> bool {
        self.0.contains(&lesson)
    }

    /// Whether the lesson is new.
    pub(super) fn learn(&mut self, lesson: Lesson) -> bool {
        let new = !self.has(lesson);
        if new {
            self.0.push(lesson);
        }
        new
    }

    /// The next stand-in to try. A field that takes none is left out.
    pub(super) fn stand_in(&self, field: Field) -> Option<&'static str> {
        STAND_INS.into_iter().find(|text| !self.has(Lesson::Refuses(field, text)))
    }

    /// The place of the one name under which this field is offered.
    pub(super) fn canonical(&self, field: Field) -> usize {
        let alias = self.0.iter().find_map(|lesson| match lesson {
            Lesson::Alias(from, to) if *from == field => Some(*to),
            _ => None,
        });
        alias.map_or(field.1, |to| self.canonical(Field(field.0, to)))
    }
}
