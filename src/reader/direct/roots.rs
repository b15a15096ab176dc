//! Lists of words that survive a collection.

use super::memory::Tagged;
use crate::node_api::{Api, Js, Outcome};

/// A word is stored raw, and moves into a handle only if JavaScript has to run. The collector then
/// keeps the handle up to date.
#[derive(Default)]
pub struct Roots<'s> {
    /// The words before index `rooted` are stale: their handles have the current values.
    words: Vec<usize>,
    handles: Vec<Js<'s>>,
    rooted: usize,
}

impl<'s> Roots<'s> {
    /// Reuses the memory of an earlier list.
    #[inline(always)]
    pub fn recycling<'h>(mut words: Vec<usize>, first: impl Iterator<Item = Tagged<'h>>) -> Self {
        words.clear();
        words.extend(first.map(Tagged::raw));
        Self { words, handles: Vec::new(), rooted: 0 }
    }

    #[inline(always)]
    pub fn take_memory(&mut self) -> Vec<usize> {
        self.rooted = 0;
        std::mem::take(&mut self.words)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.words.len()
    }

    #[inline(always)]
    pub fn push(&mut self, word: Tagged) {
        self.words.push(word.raw());
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.words.truncate(len);
        self.rooted = self.rooted.min(len);
    }

    /// # Safety
    ///
    /// [`Roots::root`] was called before each collection so far, and none runs in `'h`.
    #[inline(always)]
    pub unsafe fn get<'h>(&self, position: usize) -> Tagged<'h> {
        // SAFETY: a word is in its handle, or was pushed since the last collection.
        unsafe {
            if position < self.rooted {
                Tagged::in_handle(self.handles[position])
            } else {
                Tagged::from_raw(self.words[position])
            }
        }
    }

    /// Moves all words into handles.
    ///
    /// # Safety
    ///
    /// Handles point to uncompressed V8 words, and no collection has run since the last call.
    pub unsafe fn root(&mut self, api: Api<'s>) -> Outcome<()> {
        // The handle of an integer is a fresh slot, and making it allocates nothing in the heap.
        while self.handles.len() < self.words.len() {
            self.handles.push(api.int32(0)?);
        }
        for (handle, &word) in self.handles.iter().zip(&self.words).skip(self.rooted) {
            // SAFETY: the slot is this list's own and lies outside the V8 heap; the word is current.
            unsafe { handle.raw().cast::<usize>().write(word) };
        }
        self.rooted = self.words.len();
        Ok(())
    }

    /// The handles of the words that have been rooted.
    pub fn handles(&self) -> &[Js<'s>] {
        &self.handles[..self.rooted]
    }
}
