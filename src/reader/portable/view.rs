//! The engine's view of the snapshots that JavaScript has made so far.

use std::ops::Range;

use send_wrapper::SendWrapper;

use super::contents::Contents;
use super::plain::PlainObject;
use super::token::Token;
use crate::protocol::Sort;
use crate::reader::shape_cache::{Headers, Plain, Shapes};
use crate::reader::{Class, Decoded, Id, View, Word};
use crate::text::Text;

/// What does not change while a session lasts.
#[derive(Default)]
pub struct Snapshots {
    pub words: Vec<Token>,
    /// By id, a range of `words`; empty if there is no snapshot.
    ranges: Vec<Range<u32>>,
    pub doubles: Vec<f64>,
    pub ignored_keys: Vec<Token>,
}

impl Snapshots {
    /// Makes the words from `start` on the snapshot of `object`.
    pub fn file(&mut self, object: Id, start: usize) {
        if self.ranges.len() <= object as usize {
            self.ranges.resize(object as usize + 1, 0..0);
        }
        let end = u32::try_from(self.words.len()).expect("the snapshots fit in memory");
        self.ranges[object as usize] = start as u32..end;
    }

    pub fn forget(&mut self, object: Id) {
        self.ranges[object as usize] = 0..0;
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
    /// It takes Node-API, so another thread that asks for it panics.
    pub contents: &'h SendWrapper<Contents<'s>>,
}

impl<'h> TokenView<'h, '_> {
    #[inline(always)]
    fn plain_object(self, object: Token) -> Option<PlainObject<'h>> {
        let record =
            (object.sort() == Some(Sort::Object)).then(|| self.snapshots.get(object.payload))??;
        let (shape, values) =
            record.split_first().filter(|(shape, _)| shape.sort() == Some(Sort::Shape))?;
        Some(PlainObject {
            shape_id: shape.bits(),
            shape: self.snapshots.get(shape.payload)?,
            values,
        })
    }
}

impl<'h> View<'h> for TokenView<'h, '_> {
    type Value = Token;

    #[inline(always)]
    fn decode(self, value: Token) -> Decoded {
        value.decode(&self.snapshots.doubles)
    }

    fn is_interned(self, string: Token) -> bool {
        string.sort() == Some(Sort::InternedString)
    }

    fn flat_text(self, string: Token) -> Option<Text<'h>> {
        Some(Text::Utf16(self.contents.text(string.payload)))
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

// SAFETY: its objects check every read against their bounds.
unsafe impl<'h> Shapes<'h, Token> for TokenView<'h, '_> {
    type Object = PlainObject<'h>;
    type Recognizer = ();

    #[inline(always)]
    fn headers(self, a: Token, b: Token) -> Headers<'h> {
        let both = self.plain_object(a).zip(self.plain_object(b));
        both.map_or(Headers::Unknown, |(a, b)| Headers::Shapes([a.shape_id, b.shape_id]))
    }

    fn recognize(self, (): &mut (), value: Token) -> Option<(Class<Token>, PlainObject<'h>)> {
        self.plain_object(value).map(|object| (object.class(), object))
    }

    fn recognize_plain(self, (): &mut (), value: Token) -> Option<(Plain, PlainObject<'h>)> {
        self.plain_object(value).and_then(|object| Some((object.plain()?, object)))
    }

    #[inline(always)]
    unsafe fn assume_recognized(self, value: Token) -> PlainObject<'h> {
        self.plain_object(value).expect("it has a shape")
    }
}
