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

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lesson {
    /// It has no default, so it is offered even when it is absent: a `bool` or a list can take that.
    Offer(Field),
    /// It cannot hold a blank, so a blank counts as absent.
    SkipBlank(Field),
    /// Its error is noted. It gets a stand-in value, so that the errors after it are found too.
    StandIn(Field),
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

    /// The place of the one name under which this field is offered.
    pub(super) fn canonical(&self, field: Field) -> usize {
        let alias = self.0.iter().find_map(|lesson| match lesson {
            Lesson::Alias(from, to) if *from == field => Some(*to),
            _ => None,
        });
        alias.map_or(field.1, |to| self.canonical(Field(field.0, to)))
    }
}
