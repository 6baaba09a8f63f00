//! What failed passes have shown about the user's types. Each fact belongs to one place in a type.

use alloc::vec::Vec;
use core::any::TypeId;
use core::cell::{Cell, RefCell};

#[derive(Clone, Copy)]
pub(super) enum Fact {
    /// The field has no default, and its type has a value for absent input, as a `bool` has.
    OfferAbsent,
    /// The field has no default, and its type has no such value.
    Required,
    /// The type cannot hold empty text; or text that is only whitespace.
    RefusesEmpty,
    RefusesSpaces,
    /// The type is a `bool`, so a name with no `=`, as in `?debug`, means true and is not a blank.
    Flag,
    /// The type holds one value, so a longer name, such as `age.max`, is not meant for it.
    Single,
    /// This name is an alias of the one before it.
    Alias,
    /// The items are `Option`s, so an index that is left out keeps its place.
    Optional,
    /// The items are integers or enums, so commas part them.
    Commas,
    /// The list is filled from a part that is a JSON array.
    JsonArray,
    /// The map's values are lists, so its keys end before an index.
    ListValues,
    /// The map's values have fields, so its keys end at the first dot.
    NestedValues,
    /// The map is a struct with a flattened field; or is known not to be one.
    Flattened,
    Plain,
}

/// A place in a type: a struct's field, an enum's variant, a list's items or a map's values.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Place(usize);

impl Place {
    /// The place of a later field of the same struct.
    pub(super) fn plus(self, fields: usize) -> Self {
        Self(self.0 + fields)
    }
}

#[derive(Default)]
pub(super) struct Facts {
    /// Each visitor that has been met, with how many places it has and the first of them. serde
    /// derives a visitor for each struct, and for each variant that has fields.
    types: RefCell<Vec<(TypeId, usize, Place)>>,
    /// The facts of each place, as bits. The first place is the root's.
    places: RefCell<Vec<u16>>,
    /// Whether the pass has learned something that makes another pass differ from it.
    pub(super) has_news: Cell<bool>,
}

impl Facts {
    /// The first of the `count` places of the type that `visitor` fills.
    #[inline(never)]
    pub(super) fn places(&self, visitor: TypeId, count: usize) -> Place {
        let mut types = self.types.borrow_mut();
        if let Some(known) = types.iter().find(|known| known.0 == visitor && known.1 == count) {
            return known.2;
        }
        let first = types.last().map_or(Place(1), |last| last.2.plus(last.1.max(1)));
        types.push((visitor, count, first));
        first
    }

    pub(super) fn has(&self, place: Place, fact: Fact) -> bool {
        self.places.borrow().get(place.0).is_some_and(|facts| facts & (1 << fact as u8) != 0)
    }

    /// Keeps a fact that changes nothing in this pass.
    #[inline(never)]
    pub(super) fn note(&self, place: Place, fact: Fact) {
        let mut places = self.places.borrow_mut();
        let length = places.len().max(place.0 + 1);
        places.resize(length, 0);
        places[place.0] |= 1 << fact as u8;
    }

    /// Keeps a fact that calls for another pass, and says whether it is new.
    pub(super) fn learn(&self, place: Place, fact: Fact) -> bool {
        let is_new = !self.has(place, fact);
        if is_new {
            self.note(place, fact);
            self.has_news.set(true);
        }
        is_new
    }
}
