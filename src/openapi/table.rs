//! What a table's expansion calls.

use core::any::Any;

use super::builder::Builder;
use crate::bind::{Call, Probe};
use crate::respond::{Answer, Running, json};
use crate::route::{Arms, Visit};

/// A table's own text.
pub struct Listing {
    pub title: Option<&'static str>,
    pub version: Option<&'static str>,
    pub description: Option<&'static str>,
    pub entries: &'static [Entry],
}

pub struct Entry {
    pub method: &'static str,
    pub host: &'static str,
    /// As an OpenAPI template.
    pub path: &'static str,
    /// Whether it ends in `{name...}` or a slash, and so takes whatever follows.
    pub subtree: bool,
    pub wildcards: &'static [&'static str],
    pub docs: &'static str,
    /// The handler's, unless it is a closure.
    pub name: &'static str,
    pub mount: bool,
    pub arm: usize,
}

pub fn builder(builder: &mut dyn Any) -> Option<&mut Builder> {
    builder.downcast_mut()
}

pub fn describe(arms: &Arms, any: &mut dyn Any, listing: &'static Listing) {
    if let Some(builder) = builder(any) {
        builder.table(listing, |builder, arm| drop(arms(arm, Visit::Describe(builder))));
    }
}

/// The arm of `openapi = "…";`.
pub fn serve(visit: Visit<'_>, listing: &'static Listing) -> Option<Running> {
    let Visit::Serve(request, arms) = visit else { return None };
    let mut builder = Builder::new(request.full_path().get(..request.place.prefix)?);
    describe(arms, &mut builder, listing);
    Some(Answer::from(json::response(&builder.finish())).into())
}

pub fn output<H: Call<A>, A>(_handler: &H) -> Probe<H::Output> {
    Probe::NEW
}

pub fn probe_of<T>() -> Probe<T> {
    Probe::NEW
}
