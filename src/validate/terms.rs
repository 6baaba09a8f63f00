//! The arguments that many rules share.

use alloc::string::String;

use crate::lean::{concat, decimal};

/// A rule's `code` and `message`, where the user gave them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wording {
    pub code: Option<&'static str>,
    pub message: Option<&'static str>,
}

/// How a value is compared with a rule's bound.
#[derive(Clone, Copy, Debug)]
pub enum Limit {
    Min,
    Max,
    Equal,
    ExclusiveMin,
    ExclusiveMax,
}

impl Limit {
    /// NaN is within no limit.
    pub(super) fn holds<T: PartialOrd>(self, value: &T, bound: &T) -> bool {
        match self {
            Self::Min => value >= bound,
            Self::Max => value <= bound,
            Self::Equal => value == bound,
            Self::ExclusiveMin => value > bound,
            Self::ExclusiveMax => value < bound,
        }
    }

    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Min => "at least",
            Self::Max => "at most",
            Self::Equal => "exactly",
            Self::ExclusiveMin => "greater than",
            Self::ExclusiveMax => "less than",
        }
    }

    pub(super) fn of_length(self, bound: u64, unit: &str) -> String {
        let verb = if unit == "item" { "have" } else { "be" };
        let plural = if bound == 1 { "" } else { "s" };
        concat(&["must ", verb, " ", self.words(), " ", &decimal(bound), " ", unit, plural])
    }
}
