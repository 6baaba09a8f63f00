//! Names for the schemas of types that share a name. schemars numbers those: `Page`, `Page2`.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use schemars::SchemaGenerator;

use super::names::{distinct_suffix, unused};

/// For each name that a generator has given, the id of its type, such as `app::Page<app::User>`.
pub(super) type Ids = BTreeMap<String, String>;

/// For each name that changes, the new one.
pub(super) type Renames = BTreeMap<String, String>;

/// schemars shows the ids only in its generator's `Debug`, as `SchemaUid("id", …): "name"`. Were
/// that to change, none would be found, and the schemas would keep their numbers.
pub(super) fn ids(generator: &SchemaGenerator) -> Ids {
    let text = format!("{generator:?}");
    let pairs = text.split("SchemaUid(\"").skip(1).filter_map(|entry| {
        let (id, rest) = entry.split_once("\", ")?;
        let (name, _) = rest.split_once("): \"")?.1.split_once('"')?;
        Some((name.into(), id.into()))
    });
    pairs.collect()
}

/// The new names in each of the two directions. Where a generic type has several instances, each
/// takes the names of its arguments. Any other numbered type takes the name of its module.
pub(super) fn renames(directions: [&Ids; 2]) -> [Renames; 2] {
    let all = || directions.into_iter().flatten().map(|(name, id)| (name, Type::parse(id)));
    let mut taken: BTreeSet<String> = all().map(|(name, _)| name.clone()).collect();
    let mut given = BTreeMap::new();
    directions.map(|ids| {
        let mut renames = Renames::new();
        for (name, id) in ids {
            let own = Type::parse(id);
            let namesakes: Vec<Type<'_>> =
                all().map(|(_, other)| other).filter(|other| other.name == own.name).collect();
            let Some(wanted) = own.better_name(name, &namesakes) else { continue };
            let new =
                given.entry(id).or_insert_with(|| unused(&wanted, |name| taken.contains(name)));
            taken.insert(new.clone());
            renames.insert(name.clone(), new.clone());
        }
        renames
    })
}

#[derive(PartialEq)]
struct Type<'a> {
    modules: Vec<&'a str>,
    name: &'a str,
    /// What stands between the angle brackets.
    arguments: &'a str,
}

impl<'a> Type<'a> {
    fn parse(id: &'a str) -> Self {
        let (path, arguments) = id.split_once('<').unwrap_or((id, ""));
        let mut modules: Vec<&str> = path.split("::").collect();
        Self { name: modules.pop().unwrap_or_default(), modules, arguments }
    }

    /// `given` is schemars' name for it, and `namesakes` are the types of its name, itself included.
    fn better_name(&self, given: &str, namesakes: &[Self]) -> Option<String> {
        // A name that does not come from the id is one that the type has chosen.
        let number = given.strip_prefix(self.name)?;
        if !number.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let is_alone = namesakes.iter().all(|other| other == self);
        if is_alone || (self.arguments.is_empty() && number.is_empty()) {
            return None;
        }
        let words = argument_words(self.arguments, false);
        let rivals =
            namesakes.iter().filter(|other| argument_words(other.arguments, false) == words);
        let needs_modules = rivals.clone().any(|other| other.arguments != self.arguments);
        let rivals: Vec<_> = rivals.map(|other| other.modules.clone()).collect();
        let mut name = distinct_suffix(&self.modules, &rivals).to_vec();
        name.push(self.name);
        name.extend(argument_words(self.arguments, needs_modules));
        Some(name.join("_"))
    }
}

/// `["List", "User"]` for `[app::User]>`, or with the modules, `["List", "app", "User"]`.
fn argument_words(arguments: &str, with_modules: bool) -> Vec<&str> {
    let is_in_path = |character: char| character.is_alphanumeric() || "_:".contains(character);
    let mut words = Vec::new();
    for piece in arguments.split_inclusive(|character| !is_in_path(character)) {
        let path = piece.trim_end_matches(|character| !is_in_path(character));
        let from_the_end: Vec<&str> =
            path.rsplit("::").take(1 + usize::from(with_modules)).collect();
        words.extend(from_the_end.into_iter().rev().filter(|word| !word.is_empty()));
        if piece.ends_with('[') {
            words.push("List");
        }
    }
    words
}
