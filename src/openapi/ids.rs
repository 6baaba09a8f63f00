//! The id of each operation, which a generated client takes as the name of its method.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use super::names::{distinct_suffix, unused};
use super::paths::Listed;
use crate::describe::walk::Route;

/// An id for each of `listed`. That of a closure is empty, unless the table sets one.
pub(super) fn of(listed: &[Listed<'_>]) -> Vec<String> {
    let routes: Vec<&Route> = listed.iter().map(|listed| listed.route).collect();
    let mut ids: Vec<String> = routes.iter().map(|route| wanted(route, &routes)).collect();
    // The ids that the table sets go first, so that no function's name takes one of them.
    let mut order: Vec<usize> = (0..ids.len()).filter(|&at| !ids[at].is_empty()).collect();
    order.sort_by_key(|&at| routes[at].entry.id.is_empty());
    let mut taken = BTreeSet::new();
    for at in order {
        ids[at] = unused(&ids[at], |id| taken.contains(id));
        taken.insert(ids[at].clone());
    }
    ids
}

/// The function's name, after as many of its modules as tell it from the others of that name.
fn wanted(route: &Route, all: &[&Route]) -> String {
    let entry = route.entry;
    if !entry.id.is_empty() || entry.name.is_empty() {
        return entry.id.into();
    }
    let namesakes =
        all.iter().filter(|other| other.entry.id.is_empty() && other.entry.name == entry.name);
    let others: Vec<_> = namesakes.map(|other| modules(other.function)).collect();
    let own = modules(route.function);
    let mut words = distinct_suffix(&own, &others).to_vec();
    words.push(entry.name);
    words.join("_")
}

/// The modules and types between the crate and the function in a path such as `app::Users<T>::list`.
fn modules(function: &str) -> Vec<&str> {
    // A method of a trait is written `<app::Users as app::Resource>::list`.
    let function = function.trim_start_matches('<');
    let (path, rest) = function.split_at(function.find(['<', ' ']).unwrap_or(function.len()));
    let mut modules: Vec<&str> = path.split("::").skip(1).collect();
    if rest.is_empty() || rest.ends_with('>') {
        modules.pop();
    }
    modules.retain(|module| !module.starts_with('{'));
    modules
}

#[cfg(test)]
mod tests {
    use super::modules;

    #[test]
    fn the_modules_of_a_function_leave_out_its_crate_and_its_generics() {
        assert_eq!(modules("app::list"), [""; 0]);
        assert_eq!(modules("app::v1::users::list"), ["v1", "users"]);
        assert_eq!(modules("app::users::list<app::model::User>"), ["users"]);
        assert_eq!(modules("app::Users<u8>::list"), ["Users"]);
        assert_eq!(modules("<app::Users as app::Resource>::list"), ["Users"]);
        assert_eq!(modules("app::table::{{closure}}::{{closure}}"), ["table"]);
    }
}
