//! Cuts each long list or map down to the items that a complaint needs, so that the readings of an
//! inquiry are short.

use alloc::vec;
use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::Range;

use super::buffer::{Buffer, FEW};
use crate::decode::complaint::{Complaint, Given};

/// No tuple or array that serde reads is longer, so a longer list can be cut anywhere. An object
/// with more members is seldom a struct.
const LONG: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::decode) enum Narrowed {
    Done,
    /// An object that had been cut before serde came to it is a struct. It is whole again now, and
    /// the complaint may have been about a member that was cut off.
    Undone,
    OutOfBudget,
}

pub(in crate::decode) fn narrow<B: Buffer>(
    buffer: &B,
    root: B::Value,
    complaint: &Complaint,
) -> Narrowed {
    Narrowing { buffer, complaint }.under(root).unwrap_or(Narrowed::OutOfBudget)
}

struct Narrowing<'n, B> {
    buffer: &'n B,
    complaint: &'n Complaint,
}

/// Each `None` here is a reading that was not made.
impl<B: Buffer> Narrowing<'_, B> {
    fn under(&self, root: B::Value) -> Option<Narrowed> {
        let buffer = self.buffer;
        let mut open =
            if buffer.given(root) == Given::List { vec![root] } else { buffer.children(root) };
        let mut long = Vec::new();
        loop {
            // Most lists have no part in the complaint, and one try each makes later readings cheap.
            while let Some(value) = open.pop() {
                let Some((window, length)) = buffer.window(value) else {
                    open.extend(buffer.children(value));
                    continue;
                };
                let (is_list, is_map) = (buffer.given(value) == Given::List, buffer.is_map(value));
                if !is_list && is_map.get().is_none() && length > LONG {
                    buffer.classify(value, self.complaint);
                    if is_map.get() == Some(false) && window.replace((0, length)) != (0, length) {
                        return Some(Narrowed::Undone);
                    }
                }
                let is_uniform = is_list || is_map.get() == Some(true);
                let may_be_cut = is_uniform || (is_map.get().is_none() && length > LONG);
                let (start, end) = window.get();
                if may_be_cut
                    && end - start > FEW
                    && !self.keeps(window, start..start + 1)?
                    && is_uniform
                {
                    long.push((value, window));
                } else {
                    open.extend(buffer.children(value));
                }
            }
            let Some((value, window)) = long.pop() else { return Some(Narrowed::Done) };
            self.halve(window)?;
            open = buffer.children(value);
        }
    }

    fn halve(&self, window: &Cell<(usize, usize)>) -> Option<()> {
        while let (start, end) = window.get()
            && end - start > 1
        {
            let middle = start.midpoint(end);
            if self.keeps(window, start..middle)? {
                continue;
            }
            if end - start > LONG {
                window.set((middle, end));
            } else if !self.keeps(window, middle..end)? {
                break;
            }
        }
        Some(())
    }

    /// Offers only these items from now on, if the complaint is made about them too.
    fn keeps(&self, window: &Cell<(usize, usize)>, items: Range<usize>) -> Option<bool> {
        let before = window.replace((items.start, items.end));
        let is_made = self.buffer.read().map(|new| new.heard.contains(self.complaint));
        if is_made != Some(true) {
            window.set(before);
        }
        is_made
    }
}
