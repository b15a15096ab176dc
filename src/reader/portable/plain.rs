//! An object that JavaScript has written as its shape and its values; see `lib/reader/plain.js`.

use super::token::{Sort, Token};
use crate::reader::{Class, Elements, Entries, Kind, Live, Packing, Plain, Slot};

/// The positions in the record of a shape.
const KIND: usize = 0;
const PROTOTYPE: usize = 1;
const CONSTRUCTOR: usize = 2;
const KEYS_START: usize = 3;

#[derive(Clone, Copy)]
pub struct PlainObject<'h> {
    pub shape: &'h [Token],
    pub values: &'h [Token],
}

impl PlainObject<'_> {
    fn kind(self) -> Kind {
        Kind::from_code(self.shape[KIND].payload as usize).expect("a shape has a known kind")
    }

    fn is_array(self) -> bool {
        self.kind() == Kind::Array
    }

    pub fn class(self) -> Class<Token> {
        Class {
            kind: self.kind(),
            tag: Token::new(Sort::Undefined, 0),
            prototype: self.shape[PROTOTYPE],
            constructor: self.shape[CONSTRUCTOR],
            has_own_constructor: false,
            has_comparator: false,
            is_computed: false,
        }
    }

    pub fn plain(self) -> Option<Plain> {
        if self.is_array() {
            return Some(Plain::List(Packing::Values));
        }
        Some(Plain::Record { first: 0, count: self.values.len().try_into().ok()? })
    }
}

impl<'h> Live<'h, Token> for PlainObject<'h> {
    fn for_each_field(self, _: bool, mut visit: impl FnMut(Token, Slot)) {
        self.shape[KEYS_START..].iter().zip(0..).for_each(|(&key, slot)| visit(key, slot));
    }

    fn field(self, slot: Slot) -> Token {
        self.values[slot as usize]
    }

    fn fields(self, first: Slot, count: u32) -> &'h [Token] {
        &self.values[first as usize..][..count as usize]
    }

    fn key(self, slot: Slot) -> Token {
        self.shape[KEYS_START + slot as usize]
    }

    fn run_key(self, position: u8) -> Token {
        self.key(position.into())
    }

    fn prototype(self) -> Token {
        self.shape[PROTOTYPE]
    }

    fn length(self) -> u32 {
        if self.is_array() { self.values.len() as u32 } else { 0 }
    }

    fn may_have_elements(self) -> bool {
        self.is_array()
    }

    fn elements(self) -> Elements<'h, Token> {
        Elements::Values(&self.values[..self.length() as usize])
    }

    fn packing(self) -> Option<Packing> {
        self.is_array().then_some(Packing::Values)
    }

    fn values_beside(self, other: Self) -> Option<[&'h [Token]; 2]> {
        (self.values.len() == other.values.len()).then_some([self.values, other.values])
    }

    fn doubles_beside(self, _: Self) -> Option<[&'h [u64]; 2]> {
        None
    }

    fn for_each_scattered(self, _: impl FnMut(u32, Token)) {}

    fn entries(self) -> Entries<'h, Token> {
        unreachable!("plain data has no Set or Map")
    }

    fn time(self) -> f64 {
        unreachable!("plain data has no Date")
    }

    fn bytes(self) -> &'h [u8] {
        unreachable!("plain data has no typed array")
    }
}
