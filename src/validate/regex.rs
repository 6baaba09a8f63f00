//! A regular expression that the derive has compiled into tables.

/// A deterministic automaton, which reads each character once.
#[derive(Debug)]
pub struct Automaton {
    /// The column of each ASCII character. Characters that the pattern treats alike share one.
    pub ascii: &'static [u8; 128],
    /// The other characters: where each run of them starts, in order, and its column.
    pub runs: &'static [(char, u8)],
    /// How many columns a row has. The last is for the end of the text.
    pub width: usize,
    /// A row for each state, which gives the next state by column.
    pub rows: &'static [u16],
}

/// The first two states are the verdicts, and the third is the start.
const MATCHED: u16 = 1;
const START: u16 = 2;

impl Automaton {
    /// Whether the pattern is found anywhere in `text`.
    pub fn is_match(&self, text: &str) -> bool {
        let next = |state: u16, column: usize| self.rows[usize::from(state) * self.width + column];
        let mut state = START;
        for character in text.chars() {
            state = next(state, self.column(character).into());
            if state < START {
                break;
            }
        }
        next(state, self.width - 1) == MATCHED
    }

    fn column(&self, character: char) -> u8 {
        self.ascii.get(character as usize).copied().unwrap_or_else(|| {
            // The first run starts right after ASCII, so there is always one before the point.
            self.runs[self.runs.partition_point(|(start, _)| *start <= character) - 1].1
        })
    }
}
