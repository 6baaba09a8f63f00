//! A walk through a table and those inside it, which collects the operations of each route.

use alloc::vec::Vec;
use core::mem::{replace, take};

use super::operation::Operation;
pub use super::reach::Entry;
use super::reach::Reach;
use crate::lean::Used;

/// Whether the component ever makes a document. One that has the feature only for its tests does
/// not, and so holds no schema.
pub(crate) static WALKS: Used = Used::new();

/// What a pattern with no method is listed under.
const ANY_METHOD: [&str; 5] = ["GET", "POST", "PUT", "PATCH", "DELETE"];

/// A table's own text.
pub struct Listing {
    pub title: Option<&'static str>,
    pub version: Option<&'static str>,
    pub description: Option<&'static str>,
    pub servers: &'static [&'static str],
    pub entries: &'static [Entry],
}

/// A line of a table, as the walk has found it.
pub(crate) struct Route {
    pub(crate) entry: &'static Entry,
    pub(crate) reach: Reach,
    /// The full path of the handler's function, if it has a name.
    pub(crate) function: &'static str,
    /// One for each method. A mount or a table has none: its routes are found by themselves.
    pub(crate) operations: Vec<Operation>,
}

impl Route {
    /// The path as an OpenAPI template, after the prefixes of the mounts around it.
    pub(crate) fn path(&self) -> &str {
        self.reach.steps.last().map_or("", |step| &step.path)
    }

    pub(crate) fn is_hidden(&self) -> bool {
        self.reach.entries().any(|entry| entry.hidden)
    }
}

pub struct Walk {
    /// The outermost table.
    pub(crate) listing: Option<&'static Listing>,
    pub(crate) servers: &'static [&'static str],
    pub(crate) routes: Vec<Route>,
    /// What the handler that is being visited has said so far.
    pub(crate) operation: Operation,
    pub(crate) function: &'static str,
    reach: Reach,
    /// Whether the handler that was visited last is a table.
    was_table: bool,
}

impl Walk {
    pub(crate) fn new() -> Self {
        WALKS.mark();
        Self {
            listing: None,
            servers: &[],
            routes: Vec::new(),
            operation: Operation::new(""),
            function: "",
            reach: Reach::default(),
            was_table: false,
        }
    }

    /// `visit` has an arm of the table describe itself.
    pub(crate) fn table(&mut self, listing: &'static Listing, visit: impl Fn(&mut Self, usize)) {
        self.listing.get_or_insert(listing);
        // The servers of a table under a prefix are not those of the paths outside it.
        if self.servers.is_empty() && self.reach.prefix.is_empty() {
            self.servers = listing.servers;
        }
        for entry in listing.entries {
            let Some(reach) = self.reach.through(entry) else { continue };
            let outer = replace(&mut self.reach, reach);
            let operations = self.operations(entry, &visit);
            let (reach, function) = (replace(&mut self.reach, outer), take(&mut self.function));
            self.routes.push(Route { entry, reach, function, operations });
        }
        self.was_table = true;
    }

    fn operations(&mut self, entry: &Entry, visit: impl Fn(&mut Self, usize)) -> Vec<Operation> {
        let named = [self.reach.method];
        let methods = if self.reach.method.is_empty() { &ANY_METHOD[..] } else { &named };
        let mut operations = Vec::new();
        for method in methods {
            (self.operation, self.was_table) = (Operation::new(method), false);
            visit(self, entry.arm);
            if entry.mount || self.was_table {
                break;
            }
            operations.push(replace(&mut self.operation, Operation::new("")));
        }
        operations
    }
}
