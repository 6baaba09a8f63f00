//! Properties of the parsers and the rules, held against other crates where one does the same job.

mod any_bytes;
mod invariants;
mod json;
mod multipart;
mod rules;
mod seeded;
mod urlencoded;
