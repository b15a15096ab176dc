//! The engine's view of the snapshots that JavaScript has made so far.

use std::ops::Range;

use send_wrapper::SendWrapper;

use super::contents::Contents;
use super::never::Never;
use super::token::Token;
use crate::protocol::Sort;
use crate::reader::shape_cache::{Headers, Plain, Shapes};
use crate::reader::{Class, Decoded, Id, View};
use crate::text::Text;

/// The part of the reader's state that stays fixed during a session.
#[derive(Default)]
pub struct Snapshots {
    pub words: Vec<Token>,
    /// By id, a range of `words`; empty if there is no snapshot.
    ranges: Vec<Range<u32>>,
    pub doubles: Vec<f64>,
    pub ignored_keys: Vec<Token>,
    /// `None` if any object may be open.
    pub open_objects: Option<Vec<Token>>,
    /// The latest answer of the JavaScript walk.
    pub answer: Vec<Token>,
}

impl Snapshots {
    /// Records `words[start..]` as the snapshot of `object`.
    pub fn file(&mut self, object: Id, start: usize) {
        if self.ranges.len() <= object as usize {
            self.ranges.resize(object as usize + 1, 0..0);
        }
        let end = u32::try_from(self.words.len()).expect("the snapshots fit in memory");
        self.ranges[object as usize] = start as u32..end;
    }

    #[inline]
    pub fn get(&self, object: Id) -> Option<&[Token]> {
        Some(&self.words[self.range(object)?])
    }

    #[inline]
    pub fn range(&self, object: Id) -> Option<Range<usize>> {
        self.ranges
            .get(object as usize)
            .filter(|range| !range.is_empty())
            .map(|range| range.start as usize..range.end as usize)
    }
}

#[derive(Clone, Copy)]
pub struct TokenView<'h, 's> {
    pub snapshots: &'h Snapshots,
    /// Reading contents takes Node-API, so the wrapper panics on any other thread.
    pub contents: &'h SendWrapper<Contents<'s>>,
}

impl<'h> View<'h> for TokenView<'h, '_> {
    type Value = Token;
    const ALLOWS_THREADS: bool = false;

    #[inline(always)]
    fn decode(self, value: Token) -> Decoded {
        value.decode(&self.snapshots.doubles)
    }

    fn is_interned(self, string: Token) -> bool {
        string.sort() == Some(Sort::InternedString)
    }

    fn flat_text(self, string: Token) -> Option<Text<'h>> {
        (self.decode(string) == Decoded::String)
            .then(|| Text::Utf16(self.contents.text(string.payload)))
    }

    fn bigint(self, bigint: Token) -> (bool, &'h [u64]) {
        self.contents.bigint(bigint.payload)
    }

    fn bytes(self, array: Token) -> &'h [u8] {
        self.contents.bytes(array.payload)
    }

    fn is_ignored(self, key: Token) -> bool {
        self.snapshots.ignored_keys.contains(&key)
    }

    fn may_be_open(self, object: Token) -> bool {
        self.snapshots.open_objects.as_ref().is_none_or(|open| open.contains(&object))
    }

    fn absent(self) -> Token {
        Token::new(Sort::Absent, 0)
    }

    fn undefined(self) -> Token {
        Token::new(Sort::Undefined, 0)
    }

    fn index(self, index: u32) -> Token {
        Token::new(Sort::Index, index)
    }
}

// SAFETY: this view recognises no object and gives no shape.
unsafe impl<'h> Shapes<'h, Token> for TokenView<'h, '_> {
    type Object = Never;
    type Recognizer = ();

    fn headers(self, _: Token, _: Token) -> Headers {
        Headers::Unknown
    }

    fn recognize(self, (): &mut (), _: Token) -> Option<(Class<Token>, Never)> {
        None
    }

    fn recognize_plain(self, (): &mut (), _: Token) -> Option<(Plain, Never)> {
        None
    }

    unsafe fn assume_recognized(self, _: Token) -> Never {
        unreachable!("this reader reads nothing in place")
    }
}
