//! The flat list in which `lib/reader/snapshot.js` describes one object. That file gives the format.

use super::{Class, Heap, Id, Kind, View, Word};

const UNREAD_MARKER: usize = 0;
const KIND: usize = 1;
const FLAGS: usize = 2;
const TAG: usize = 3;
const PROTOTYPE: usize = 4;
const CONSTRUCTOR: usize = 5;
const LENGTH: usize = 6;
const ELEMENTS_START: usize = 7;
const PARTS_START: usize = 8;
pub(super) const FIELDS_START: usize = 9;

const OWN_CONSTRUCTOR: usize = 1;
const HAS_COMPARATOR: usize = 2;
const COMPUTED: usize = 4;
const DENSE: usize = 8;

#[derive(Clone, Copy)]
pub struct Snapshot<'h, V> {
    pub(super) words: &'h [V],
    owner: Id,
    pub(super) length: u32,
    pub(super) elements_start: u32,
    pub(super) parts_start: u32,
    /// Elements are plain values by index, and not pairs of index and value.
    pub(super) is_dense: bool,
}

pub(super) fn integer<'h, H: Heap<'h>>(heap: &H, word: H::Value) -> usize {
    match heap.view(word) {
        View::Number(number) => number as usize,
        other => panic!("a snapshot holds {other:?} in place of a number"),
    }
}

pub(super) fn is_unread<V: Word>(words: &[V], position: usize) -> bool {
    words[position] == words[UNREAD_MARKER]
}

impl<'h, V: Word> Snapshot<'h, V> {
    pub(super) fn decode(
        heap: &impl Heap<'h, Value = V>,
        owner: Id,
        words: &'h [V],
    ) -> (Class<V>, Self) {
        let header = |position: usize| integer(heap, words[position]);
        let flags = header(FLAGS);
        let class = Class {
            kind: Kind::from_code(header(KIND)).expect("a snapshot has a known kind"),
            tag: words[TAG],
            prototype: words[PROTOTYPE],
            constructor: words[CONSTRUCTOR],
            has_own_constructor: flags & OWN_CONSTRUCTOR != 0,
            has_comparator: flags & HAS_COMPARATOR != 0,
            is_computed: flags & COMPUTED != 0,
        };
        let snapshot = Self {
            words,
            owner,
            length: header(LENGTH) as u32,
            elements_start: header(ELEMENTS_START) as u32,
            parts_start: header(PARTS_START) as u32,
            is_dense: flags & DENSE != 0,
        };
        (class, snapshot)
    }

    pub(super) fn value(&self, position: u32) -> V {
        if is_unread(self.words, position as usize) {
            V::unread(self.owner, position)
        } else {
            self.words[position as usize]
        }
    }
}
