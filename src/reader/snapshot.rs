//! Decodes the flat list in which `lib/reader/snapshot/index.js` describes one object.

use super::{Class, Decoded, Id, View, Word};
use crate::protocol::{Code, Flag, Header, Kind};

#[derive(Clone, Copy)]
pub struct Snapshot<'h, W> {
    pub(super) words: &'h [W],
    owner: Id,
    pub(super) length: u32,
    pub(super) elements_start: u32,
    pub(super) parts_start: u32,
    /// Elements are plain values by index, and not pairs of index and value.
    pub(super) is_dense: bool,
}

pub(super) fn integer<'h, V: View<'h>>(view: V, word: V::Value) -> usize {
    match view.decode(word) {
        Decoded::Number(number) => number as usize,
        other => panic!("a snapshot holds {other:?} in place of a number"),
    }
}

pub(super) fn is_unread(words: &[impl Word], position: u32) -> bool {
    words[position as usize] == words[Header::Unread as usize]
}

impl<'h, W: Word> Snapshot<'h, W> {
    pub(super) fn decode(
        view: impl View<'h, Value = W>,
        owner: Id,
        words: &'h [W],
    ) -> (Class<W>, Self) {
        let word = |position: Header| words[position as usize];
        let number = |position| integer(view, word(position));
        let flags = number(Header::Flags);
        let has = |flag: Flag| flags & (1 << flag as usize) != 0;
        let class = Class {
            kind: Kind::from_code(number(Header::Kind)).expect("a snapshot has a known kind"),
            tag: word(Header::Tag),
            prototype: word(Header::Prototype),
            constructor: word(Header::Constructor),
            has_own_constructor: has(Flag::OwnConstructor),
            has_comparator: has(Flag::HasComparator),
            is_computed: has(Flag::Computed),
            needs_snapshot: false,
        };
        let [length, elements_start, parts_start] =
            [Header::Length, Header::ElementsStart, Header::PartsStart].map(|at| number(at) as u32);
        let is_dense = has(Flag::Dense);
        (class, Self { words, owner, length, elements_start, parts_start, is_dense })
    }

    pub(super) fn value(&self, position: u32) -> W {
        if is_unread(self.words, position) {
            W::unread(self.owner, position)
        } else {
            self.words[position as usize]
        }
    }
}
