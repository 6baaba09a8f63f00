//! What a table's expansion calls.

use alloc::rc::{Rc, Weak};
use core::any::{Any, type_name};
use core::cell::OnceCell;

use super::document::render;
pub use super::probes::Layers;
use crate::bind::{Call, Probe};
use crate::describe::Operation;
pub use crate::describe::walk::{Entry, Listing};
use crate::describe::walk::{Route, WALKS, Walk};
use crate::error::Error;
use crate::message::{Handler, Next, Request, Response};
use crate::respond::{Answer, Running, json};
use crate::route::{Arms, Visit};

#[inline]
pub fn walk(walk: &mut dyn Any) -> Option<&mut Walk> {
    WALKS.is_marked().then(|| walk.downcast_mut())?
}

#[inline]
pub fn describe(arms: &Arms, any: &mut dyn Any, listing: &'static Listing) {
    if let Some(walk) = walk(any) {
        walk.table(listing, |walk, arm| drop(arms(arm, Visit::Describe(walk))));
    }
}

/// Notes the module of a handler that the table names by its path.
pub fn function<H>(_handler: &H, walk: &mut Walk) {
    walk.function = type_name::<H>();
}

pub fn output<H: Call<A>, A>(_handler: &H) -> Probe<H::Output> {
    Probe::NEW
}

pub fn probe_of<T>() -> Probe<T> {
    Probe::NEW
}

/// The arm of `openapi = "…";`.
pub fn document(
    visit: Visit<'_>,
    listing: &'static Listing,
    outside: Option<&Outside>,
) -> Option<Running> {
    let Visit::Serve(request, arms) = visit else { return None };
    Some(Answer::from(served(&request, arms, listing, outside)).into())
}

/// The arm of `docs = "…";`. `document_url` leads from there to the table's `openapi` line, if any.
#[cfg(feature = "docs")]
pub fn page(
    visit: Visit<'_>,
    listing: &'static Listing,
    outside: Option<&Outside>,
    document_url: &str,
) -> Option<Running> {
    let Visit::Serve(request, arms) = visit else { return None };
    let document = || served(&request, arms, listing, outside);
    Some(Answer::from(super::page::respond(&request, listing, document_url, document)).into())
}

fn served(
    request: &Request,
    arms: &Arms,
    listing: &'static Listing,
    outside: Option<&Outside>,
) -> Result<Response, Error> {
    let mut walk = Walk::new();
    match outside.and_then(|outside| outside.0.get()?.upgrade()) {
        Some(table) => table.describe(&mut walk),
        None => describe(arms, &mut walk, listing),
    }
    json::response(&render(&walk, request.full_path().get(..request.place.prefix).unwrap_or("")))
}

/// `table`, whose outermost middleware `describe` adds to each of its operations.
pub fn behind<H: Handler, F: Fn(Operations<'_>) + 'static>(describe: F, table: H) -> impl Handler {
    Behind { table, describe }
}

/// The operations behind one `wrap` line.
pub struct Operations<'a>(&'a mut [Route]);

impl Operations<'_> {
    pub(crate) fn for_each(self, describe: impl Fn(&mut Operation)) {
        self.0.iter_mut().flat_map(|route| &mut route.operations).for_each(describe);
    }
}

struct Behind<H, F> {
    table: H,
    describe: F,
}

impl<H: Handler, F: Fn(Operations<'_>) + 'static> Handler for Behind<H, F> {
    fn handle(&self, request: Request) -> impl Future<Output = Response> {
        self.table.handle(request)
    }

    fn describe(&self, any: &mut dyn Any) {
        let Some(walk) = walk(any) else { return };
        let before = walk.routes.len();
        self.table.describe(walk);
        (self.describe)(Operations(&mut walk.routes[before..]));
    }
}

/// A table that serves its own document. The arm that does so is inside the table's middleware,
/// and reaches the outside of it through this.
pub struct Outside(Rc<OnceCell<Weak<Next>>>);

impl Outside {
    /// One for the arms, and one to [hold](Self::hold) the table.
    pub fn pair() -> (Self, Self) {
        let table = Rc::default();
        (Self(Rc::clone(&table)), Self(table))
    }

    /// Takes the finished table, with its middleware.
    pub fn hold<H: Handler>(self, table: H) -> impl Handler {
        let table = Rc::new(Next::new(table));
        self.0.get_or_init(|| Rc::downgrade(&table));
        Held(table)
    }
}

struct Held(Rc<Next>);

impl Handler for Held {
    fn handle(&self, request: Request) -> impl Future<Output = Response> {
        Handler::handle(&*self.0, request)
    }

    fn describe(&self, walk: &mut dyn Any) {
        self.0.describe(walk);
    }
}
