//! The content of strings, BigInts and buffers, fetched on demand. That runs no JavaScript.

use std::cell::{Cell, OnceCell};

use crate::node_api::{Js, Outcome};
use crate::reader::Id;

/// The session's values by id, and copies of those whose content was needed.
pub struct Contents<'s> {
    pub array: Js<'s>,
    pub copies: Vec<OnceCell<Box<Copied>>>,
    pub has_failed: Cell<bool>,
}

#[derive(Default)]
pub struct Copied {
    text: Vec<u16>,
    /// A BigInt's sign and words.
    digits: (bool, Vec<u64>),
}

impl Contents<'_> {
    fn or_fail<T: Default>(&self, outcome: Outcome<T>) -> T {
        self.has_failed.set(self.has_failed.get() || outcome.is_err());
        outcome.unwrap_or_default()
    }

    fn copy(&self, id: Id, read: impl FnOnce(Js) -> Outcome<Copied>) -> &Copied {
        self.copies[id as usize]
            .get_or_init(|| Box::new(self.or_fail(self.array.at(id).and_then(read))))
    }

    pub fn text(&self, string: Id) -> &[u16] {
        &self.copy(string, |string| Ok(Copied { text: string.utf16()?, ..Copied::default() })).text
    }

    pub fn bigint(&self, bigint: Id) -> (bool, &[u64]) {
        let read = |bigint: Js| Ok(Copied { digits: bigint.bigint()?, ..Copied::default() });
        let (negative, words) = &self.copy(bigint, read).digits;
        (*negative, words)
    }

    pub fn bytes(&self, array: Id) -> &[u8] {
        // SAFETY: the list of values keeps the array alive. The borrow of `self` ends before
        // `fetch`, the only place where JavaScript runs.
        self.or_fail(self.array.at(array).and_then(|array| unsafe { array.bytes() }))
    }
}
