use alloc::string::String;
use alloc::vec::Vec;

use crate::error::{ExtractError, FieldError, MAX_LISTED, shorten};
use crate::lean::{append, decimal};

/// How many bytes of field names one reply lists. Each name repeats the whole way to its field, so
/// without this a few long keys above a list of broken items would make a huge reply.
const MAX_NAMED: usize = 4 << 10;

/// How the input spells the way to a field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Naming {
    /// `items[0].sku`
    Json,
    /// `items.0.sku`
    Pairs,
    /// `x-count`
    Header,
}

#[derive(Debug)]
pub(super) enum Step {
    Name(&'static str),
    Index(usize),
    Key(String),
}

/// The broken rules so far, and the way to the value that is being checked.
#[derive(Debug)]
pub struct Report {
    naming: Naming,
    path: Vec<Step>,
    listed: Vec<FieldError>,
    /// The bytes of the listed names.
    named: usize,
    /// How many rules were broken, including those that did not fit in `listed`.
    count: usize,
}

impl Report {
    pub(crate) fn new(naming: Naming) -> Self {
        Self { naming, path: Vec::new(), listed: Vec::new(), named: 0, count: 0 }
    }

    /// Steps into a field, until [`leave`](Self::leave). A flattened one has no name.
    pub fn enter(&mut self, name: &'static str) {
        self.step(Step::Name(name));
    }

    /// Steps into a field of a tuple, which on the wire is an item of a list.
    pub fn enter_item(&mut self, index: usize) {
        self.step(Step::Index(index));
    }

    pub(super) fn step(&mut self, step: Step) {
        self.path.push(step);
    }

    /// Steps back out.
    pub fn leave(&mut self) {
        self.path.pop();
    }

    /// How many rules have been broken.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether an error has been left out for lack of room. From then on, checking more values
    /// cannot change the reply.
    pub(super) fn is_full(&self) -> bool {
        self.count > self.listed.len()
    }

    fn has_room(&self) -> bool {
        self.listed.len() < MAX_LISTED && self.named < MAX_NAMED
    }

    /// Notes a broken rule. `message` is the user's own; without one, `complaint` follows the name.
    pub fn broken(&mut self, rule: &str, message: Option<&str>, complaint: &str) {
        if !self.has_room() {
            self.count += 1;
            return;
        }
        let mut error = FieldError::about(&self.field(), rule, complaint);
        if let Some(message) = message {
            error.message = message.into();
        }
        self.add(error);
    }

    pub(crate) fn add(&mut self, error: FieldError) {
        if self.has_room() {
            self.named += error.field.len();
            self.listed.push(error);
        }
        self.count += 1;
    }

    pub(crate) fn listed_mut(&mut self) -> &mut [FieldError] {
        &mut self.listed
    }

    pub(crate) fn finish(self) -> Result<(), ExtractError> {
        let more = self.is_full();
        if self.count == 0 {
            Ok(())
        } else {
            Err(ExtractError::listing("validation_failed", self.listed, more))
        }
    }

    /// Returns the errors, for another report to add. If some were left out, the last one is
    /// repeated, so that the other report overflows too and its message says that there are more.
    pub(crate) fn into_errors(mut self) -> Vec<FieldError> {
        let again = self.listed.last().filter(|_| self.is_full()).cloned();
        self.listed.extend(again);
        self.listed
    }

    fn field(&self) -> String {
        let mut field = String::new();
        for step in &self.path {
            let name = match step {
                Step::Index(index) if self.naming == Naming::Json => {
                    append(&mut field, &["[", &decimal(*index as u64), "]"]);
                    continue;
                }
                Step::Index(index) => decimal(*index as u64),
                Step::Name(name) => String::from(*name),
                Step::Key(key) => shorten(key),
            };
            if !field.is_empty() && !name.is_empty() {
                field.push('.');
            }
            append(&mut field, &[&name]);
        }
        if self.naming == Naming::Header { field.replace('_', "-") } else { field }
    }
}
