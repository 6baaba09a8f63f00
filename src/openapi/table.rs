//! What a table's expansion calls.

use alloc::rc::{Rc, Weak};
use core::any::{Any, type_name};
use core::cell::OnceCell;

use super::document::render;
pub use super::probes::Layers;
use crate::bind::{Call, Probe};
use crate::describe::walk::Walk;
pub use crate::describe::walk::{Entry, Listing};
use crate::message::{Handler, Next, Request, Response};
use crate::respond::{Answer, Running, json};
use crate::route::{Arms, Visit};

pub fn walk(walk: &mut dyn Any) -> Option<&mut Walk> {
    walk.downcast_mut()
}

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

/// The arm of `openapi = "…";` in a table without middleware.
pub fn serve(visit: Visit<'_>, listing: &'static Listing) -> Option<Running> {
    let Visit::Serve(request, arms) = visit else { return None };
    served(&request, &|walk| describe(arms, walk, listing))
}

fn served(request: &Request, describe: &dyn Fn(&mut dyn Any)) -> Option<Running> {
    let mut walk = Walk::new();
    describe(&mut walk);
    let document = render(&walk, request.full_path().get(..request.place.prefix)?);
    Some(Answer::from(json::response(&document)).into())
}

/// A table that serves its own document. The arm that does so is inside the table's middleware,
/// and reaches the outside of it through this.
pub struct Outside(Rc<OnceCell<Weak<Next>>>);

impl Outside {
    /// One for the arm, and one to [hold](Self::hold) the table.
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

    /// The arm of `openapi = "…";`.
    pub fn serve(&self, visit: Visit<'_>) -> Option<Running> {
        let Visit::Serve(request, _) = visit else { return None };
        let table = self.0.get()?.upgrade()?;
        served(&request, &|walk| table.describe(walk))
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
