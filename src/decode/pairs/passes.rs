//! Runs passes until one fills the type, or every error that can be found is listed.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::OnceCell;

use serde::de::DeserializeOwned;

use super::buffer::Read;
use super::forms;
use super::indexes::Renamer;
use super::pair::{Pair, Source};
use super::pass::{Culprit, Pass};
use super::report::Report;
use super::tree::{Leaf, Name, Node, Progress};
use super::value::Value;
use crate::decode::buffered::heard;
use crate::decode::complaint::Kind;
use crate::decode::fault::Fault;
use crate::error::Error;
use crate::lean::concat;
use crate::message::Request;

/// The most node visits, and bytes of input, for which a failed pass is repeated in full. Above
/// either, the retries are rehearsals, which skip what has been read, and a full pass comes last.
const SHORT_PASS: (usize, usize) = (48, 2048);
/// In an input of more bytes, only the first bad item of each list is reported.
const SMALL_INPUT: usize = 32 << 10;

pub(crate) struct Decoded<T> {
    pub(crate) value: Result<T, Error>,
    /// Whether the input counts as absent, which makes an `Option` of the extractor `None`: the
    /// type got no value but blanks, and the only errors are missing fields.
    pub(crate) absent: bool,
    /// The wildcards that have now been taken by position.
    pub(crate) taken: usize,
    /// Maps list positions back to the indexes that the client sent. It is `Some` only if they
    /// differ, as when `items.5` became the first item.
    renamer: Option<Renamer>,
}

impl<T> Decoded<T> {
    pub(crate) fn new(value: Result<T, Error>, absent: bool) -> Self {
        Self { value, absent, taken: 0, renamer: None }
    }

    /// Stores the `Renamer` in the request, so that validation errors can name list items by the
    /// indexes that the client sent.
    #[inline]
    pub(crate) fn keep_indexes(mut self, request: &mut Request) -> Self {
        if let Some(renamer) = self.renamer.take() {
            renamer.keep(request);
        }
        self
    }
}

pub(crate) fn decode<T: DeserializeOwned>(pairs: &[Pair<'_>], source: Source) -> Decoded<T> {
    let storage = Storage::default();
    let mut passes = Passes::new(&storage, pairs, source);
    let value = loop {
        let fault = match read::<T>(passes.pass) {
            Ok(value) if passes.is_final() => break Some(value),
            outcome => outcome.err(),
        };
        if !passes.review(fault, &|pass| read::<T>(pass).err()) {
            break None;
        }
    };
    let Decoded { value: outcome, absent, taken, renamer } = passes.end();
    let value = outcome.and_then(|()| value.ok_or_else(|| Error::internal("no pass gave a value")));
    Decoded { value, absent, taken, renamer }
}

#[inline(never)]
fn read<'a, T: DeserializeOwned>(pass: &'a Pass<'a>) -> Result<T, Fault> {
    Value::root(pass).read(T::deserialize)
}

/// Owns what the passes borrow, so that the code which builds it is not compiled for each type.
#[derive(Default)]
struct Storage<'a> {
    leaves: OnceCell<Vec<Leaf<'a>>>,
    nodes: OnceCell<Box<[Node<'a>; 2]>>,
    pass: OnceCell<Box<Pass<'a>>>,
}

struct Passes<'a> {
    pass: &'a Pass<'a>,
    report: Report,
    /// About how large the input is.
    bytes: usize,
    /// The visits before the last pass.
    visits: usize,
    misuse: Option<&'static str>,
}

impl<'a> Passes<'a> {
    #[inline(never)]
    fn new(storage: &'a Storage<'a>, pairs: &'a [Pair<'a>], source: Source) -> Self {
        let leaves = storage.leaves.get_or_init(|| Leaf::all(pairs, source));
        let nodes = || Box::new([Node::root(leaves), Node { depth: 1, ..Node::default() }]);
        let [root, nothing] = &**storage.nodes.get_or_init(nodes);
        let pass = storage.pass.get_or_init(|| Box::new(Pass::new(root, nothing, source)));
        let bytes = pairs.iter().map(|pair| pair.name.len() + pair.value.len() + 16).sum();
        Self { pass, report: Report::new(), bytes, visits: 0, misuse: None }
    }

    /// Whether the last pass's value can be returned: that pass skipped nothing and learned no new
    /// fact, and no error is listed.
    fn is_final(&self) -> bool {
        self.pass.skipped.get() == 0 && !self.pass.facts.has_news.get() && self.report.is_empty()
    }

    /// Takes in what a pass has shown, and says whether to run another.
    #[inline(never)]
    fn review(&mut self, fault: Option<Fault>, read: Read<'_, 'a>) -> bool {
        let pass = self.pass;
        let is_long =
            pass.budget.visits() - self.visits > SHORT_PASS.0 || self.bytes > SHORT_PASS.1;
        // `is_rehearsal` is updated before `blame`, which may run passes of its own to find a
        // buffered value.
        let was_rehearsal = pass.is_rehearsal.replace(pass.is_rehearsal.get() || is_long);
        let goes_on = match (fault, pass.culprit.take()) {
            _ if pass.facts.has_news.get() => true,
            (Some(fault), Some(culprit)) => self.blame(fault, culprit, read),
            _ if self.report.is_empty()
                && was_rehearsal
                && heard::is_used()
                && (pass.scan.advance() || pass.wide.advance()) =>
            {
                true
            }
            _ if self.report.is_empty() && was_rehearsal => {
                pass.is_rehearsal.set(false);
                self.visits = pass.budget.visits();
                return true;
            }
            _ => false,
        };
        pass.is_rehearsal.update(|is| is || !self.report.is_empty());
        self.visits = pass.budget.visits();
        if self.report.is_empty() && self.misuse.is_none() && !(goes_on && pass.is_within_budget())
        {
            self.report.add(pass, pass.root, Kind::Unreadable(forms::TOO_MANY_TRIES).into(), "");
            return false;
        }
        goes_on && pass.is_within_budget() && !self.report.is_full()
    }

    /// Adds the fault to the report, unless a placeholder or skipping caused it, or offering a
    /// buffered value in another form may fix it. Returns whether another pass can get further.
    fn blame(&mut self, mut fault: Fault, mut culprit: Culprit<'a>, read: Read<'_, 'a>) -> bool {
        let (pass, has_errors) = (self.pass, !self.report.is_empty());
        if let Kind::Misuse(what) = *fault.kind() {
            self.misuse = Some(what);
            return false;
        }
        if heard::is_used()
            && (!forms::investigate(pass, &mut culprit, &mut fault.0.complaint, has_errors, read)
                || pass.wide.end())
        {
            return true;
        }
        let Culprit { node, is_abridged, .. } = culprit;
        let is_fatal = node.depth == 0
            && (node.progress.get() == Progress::Failed || !is_abridged || has_errors);
        if !pass.excuses(node, is_abridged, has_errors) {
            self.report.add(pass, node, fault.0.complaint, &fault.0.path);
            pass.fail(node);
            self.leave_lists(node);
        }
        !is_fatal
    }

    /// Each error costs a pass, so in a large input the lists end at their first bad item.
    fn leave_lists(&self, node: &'a Node<'a>) {
        if self.bytes > SMALL_INPUT {
            for item in node.ancestors().filter(|item| matches!(item.name, Name::Index(_))) {
                item.parent.and_then(|list| list.branch.get()).inspect(|branch| {
                    branch.window.update(|(start, end)| (start, end.min(start + 1)));
                });
            }
        }
    }

    #[inline(never)]
    fn end(self) -> Decoded<()> {
        heard::stop();
        let pass = self.pass;
        let absent =
            !pass.is_present.get() && self.report.has_only_missing() && self.misuse.is_none();
        let value = match self.misuse {
            Some(what) => Err(Error::internal(concat(&[
                "a `",
                pass.source().extractor(),
                "` argument ",
                what,
            ]))),
            None if self.report.is_empty() => Ok(()),
            None => Err(self.report.into_error()),
        };
        let renamer = pass.renamer.get().filter(|_| value.is_ok()).map(|make| make(pass.root));
        Decoded { value, absent, taken: pass.taken.get(), renamer }
    }
}
