//! The state that a `Reader` keeps for error recovery: the options for reading a document again,
//! and what it has recorded about the values that serde buffers.

use alloc::vec::Vec;

use crate::decode::buffered::heard;
use crate::decode::complaint::{Complaint, Kind, marker};

/// How many different dropped complaints in one document are looked into.
const MAX_DROPPED: usize = 8;

/// What a value that starts with `first` costs to buffer, besides its bytes.
fn weight(first: u8) -> usize {
    match first {
        b'[' | b'{' => 6,
        b'"' => 3,
        _ => 2,
    }
}

#[derive(Default)]
pub(super) struct Notes {
    /// The text is a member's name, in which `1.0` is not the same key as `1`.
    pub(super) is_key: bool,
    /// Where the last value that serde may have buffered starts.
    pub(super) last_buffered: Option<usize>,
    /// The [`weight`] of all such values.
    pub(super) weight: usize,
    /// Where the last buffered number such as `30.0` ends.
    pub(super) last_whole_float: Option<usize>,
    /// Whether such numbers are buffered as integers, which a float takes too.
    pub(super) prefers_integers: bool,
    /// Complaints about a value that serde made and then dropped, with the start of the value around it.
    pub(super) dropped: Vec<(usize, Complaint)>,
    /// The offset of the buffered value that an `Inquiry` is reading again. From there on, the
    /// reader leaves serde's errors in `heard`, for the inquiry to collect.
    pub(super) inquired: Option<usize>,
    /// The offsets of the values to offer markers for, in order, with their numbers.
    pub(super) markers: Vec<(usize, usize)>,
    /// The offset of the value whose name is to be `ODD_KEY`.
    pub(super) odd_key: Option<usize>,
    /// Whether what follows a fault is left unread.
    pub(super) stops_at_faults: bool,
    pub(super) bookmarks: Option<Bookmarks>,
}

impl Notes {
    /// Notes that the value at `start` is buffered, and gives the marker to offer for it, if any.
    pub(super) fn buffer(&mut self, start: usize, first: u8) -> Option<char> {
        self.weight += weight(first);
        if self.last_buffered.replace(start).is_none() {
            heard::listen();
        }
        let found = self.markers.binary_search_by_key(&start, |marked| marked.0).ok()?;
        self.markers.get(found).map(|marked| marker(marked.1))
    }

    /// Called once the value at `start` has been read with no fault.
    #[inline]
    pub(super) fn after_value(&mut self, start: Option<usize>) {
        if heard::is_used()
            && let Some(start) = start
            && self.last_buffered.is_some()
        {
            self.note_dropped(start);
        }
    }

    /// Discards the errors in `heard` when a list or an object fails. That failure is returned in
    /// the ordinary way, so it must not be mistaken later for an error that serde dropped.
    pub(super) fn after_fault(&self) {
        if heard::is_used() && self.inquired.is_none() {
            heard::take();
        }
    }

    fn note_dropped(&mut self, start: usize) {
        if self.inquired.is_some_and(|inquired| start >= inquired) {
            return;
        }
        for complaint in heard::take() {
            // A flattened `Option` is meant to be `None` where one of its fields is missing.
            let is_about_a_value = !matches!(complaint.kind, Kind::Missing(_));
            if is_about_a_value
                && self.last_buffered > Some(start)
                && self.dropped.len() < MAX_DROPPED
                && self.dropped.iter().all(|(_, other)| other.kind != complaint.kind)
            {
                self.dropped.push((start, complaint));
            }
        }
    }
}

/// The last item that was begun in each list, from which the next reading goes on.
#[derive(Default)]
pub(super) struct Bookmarks {
    /// The offset of the list, and the offset and the index of the item. The lists are in order.
    lists: Vec<(usize, usize, usize)>,
    /// The bytes that readings have jumped over.
    pub(super) skipped: usize,
}

impl Bookmarks {
    /// The number of this list's bookmark, and the offset and the index of the item to go on from.
    pub(super) fn open(&mut self, list: usize) -> (usize, usize, usize) {
        let which = self.lists.partition_point(|other| other.0 < list);
        match self.lists.get(which) {
            Some(&(other, item, index)) if other == list => {
                self.skipped += item - list;
                (which, item, index)
            }
            _ => {
                self.lists.insert(which, (list, list, 0));
                (which, list, 0)
            }
        }
    }

    pub(super) fn advance(&mut self, which: usize, item: usize, index: usize) {
        if let Some(bookmark) = self.lists.get_mut(which) {
            (bookmark.1, bookmark.2) = (item, index);
        }
    }

    /// Forgets the lists from `offset` on, as the text there is about to change.
    pub(super) fn forget_from(&mut self, offset: usize) {
        self.lists.truncate(self.lists.partition_point(|other| other.0 < offset));
    }
}
