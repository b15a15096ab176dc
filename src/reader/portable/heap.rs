//! The engine's view of the snapshots that JavaScript has made so far.

use std::marker::PhantomData;
use std::ops::Range;

use super::plain::PlainObject;
use super::token::{Sort, Token};
use crate::reader::{Class, Heap, Id, Plain, Requests, Shape, Sight, Ticket, View, Word};
use crate::text::Text;

/// Gives the content of the values that have an id. It runs no JavaScript.
pub trait Contents {
    fn text(&self, string: Id) -> &[u16];
    fn bigint(&self, bigint: Id) -> (bool, &[u64]);
    fn bytes(&self, array: Id) -> &[u8];
}

/// What does not change while a heap lasts.
#[derive(Default)]
pub struct Snapshots {
    pub words: Vec<Token>,
    /// By id, a range of `words`; empty if there is no snapshot.
    ranges: Vec<Range<u32>>,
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
    pub fn range(&self, object: Id) -> Option<Range<usize>> {
        self.ranges
            .get(object as usize)
            .filter(|range| !range.is_empty())
            .map(|range| range.start as usize..range.end as usize)
    }
}

/// What the engine changes.
#[derive(Default)]
pub struct Workspace {
    pub kept: Vec<Token>,
    pub retained: Vec<Token>,
    pub doubles: Vec<f64>,
    pub requests: Requests,
}

pub struct TokenHeap<'h, C> {
    pub snapshots: &'h Snapshots,
    pub contents: &'h C,
    pub workspace: &'h mut Workspace,
}

impl<'h, C: Contents> Heap<'h> for TokenHeap<'h, C> {
    type Value = Token;
    type Live = PlainObject<'h>;

    #[inline(always)]
    fn view(&self, value: Token) -> View {
        value.view(&self.workspace.doubles)
    }

    fn is_interned(&self, string: Token) -> bool {
        string.sort() == Some(Sort::InternedString)
    }

    fn flat_text(&self, string: Token) -> Option<Text<'h>> {
        Some(Text::Utf16(self.contents.text(string.payload)))
    }

    fn bigint(&self, bigint: Token) -> (bool, &'h [u64]) {
        self.contents.bigint(bigint.payload)
    }

    fn bytes(&self, array: Token) -> &'h [u8] {
        self.contents.bytes(array.payload)
    }

    fn key_hash(&self, key: Token) -> u64 {
        key.bits()
    }

    fn is_ignored(&self, key: Token) -> bool {
        self.snapshots.ignored_keys.contains(&key)
    }

    fn absent(&self) -> Token {
        Token::new(Sort::Absent, 0)
    }

    fn number(&mut self, number: f64) -> Token {
        Token::number(number, &mut self.workspace.doubles)
    }

    #[inline(always)]
    fn shaped(&self, object: Token) -> Option<(Shape<'h>, PlainObject<'h>)> {
        let record =
            (object.sort() == Some(Sort::Object)).then(|| self.snapshot(object.payload))??;
        let (shape, values) =
            record.split_first().filter(|(shape, _)| shape.sort() == Some(Sort::Shape))?;
        Some((
            Shape(shape.bits(), PhantomData),
            PlainObject { shape: self.snapshot(shape.payload)?, values },
        ))
    }

    #[inline(always)]
    fn sight(&self, a: Token, b: Token) -> Sight<'h, PlainObject<'h>> {
        let both = self.shaped(a).zip(self.shaped(b));
        both.map_or(Sight::Unknown, |(a, b)| Sight::Shapes([a.0, b.0], [a.1, b.1]))
    }

    fn plain(&mut self, object: Token, _: bool) -> Option<Plain> {
        self.shaped(object)?.1.plain()
    }

    fn live(&mut self, object: Token) -> Option<(Class<Token>, PlainObject<'h>)> {
        self.shaped(object).map(|(_, object)| (object.class(), object))
    }

    #[inline]
    fn snapshot(&self, object: Id) -> Option<&'h [Token]> {
        Some(&self.snapshots.words[self.snapshots.range(object)?])
    }

    fn requests(&mut self) -> &mut Requests {
        &mut self.workspace.requests
    }

    fn identify(&mut self, object: Token) -> Id {
        object.payload
    }

    fn known_id(&self, object: Token) -> Option<Id> {
        Some(object.payload)
    }

    fn retain(&mut self, value: Token) -> Ticket {
        self.workspace.retained.push(value);
        self.workspace.retained.len() as Ticket - 1
    }

    fn keep(&mut self, value: Token) {
        self.workspace.kept.push(value);
    }

    fn kept(&self, position: u32) -> Token {
        self.workspace.kept[position as usize]
    }

    fn kept_len(&self) -> u32 {
        self.workspace.kept.len() as u32
    }

    fn truncate_kept(&mut self, len: u32) {
        self.workspace.kept.truncate(len as usize);
    }
}
