//! An object that JavaScript has written as its shape and its values; see `lib/reader/plain.js`.

use super::token::Token;
use crate::protocol::{Code, Kind, Sort};
use crate::reader::shape_cache::{Field, Object, Packing, Plain, Slot};
use crate::reader::{Class, Elements, Entries};

/// The positions in the record of a shape.
const KIND: usize = 0;
const PROTOTYPE: usize = 1;
const CONSTRUCTOR: usize = 2;
const KEYS_START: usize = 3;

#[derive(Clone, Copy)]
pub struct PlainObject<'h> {
    pub shape_id: u64,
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

// SAFETY: every read is checked against its bounds.
unsafe impl<'h> Object<'h, Token> for PlainObject<'h> {
    fn shape(self) -> Option<u64> {
        Some(self.shape_id)
    }

    fn for_each_slot(self, visit: impl FnMut(Field<Token>)) {
        let keys = self.shape[KEYS_START..].iter().zip(0..);
        keys.map(|(&key, slot)| Field { key, slot, rank: slot }).for_each(visit);
    }

    unsafe fn fields(self, first: Slot, count: usize) -> &'h [Token] {
        &self.values[first as usize..][..count]
    }

    unsafe fn key(self, slot: Slot) -> Token {
        self.shape[KEYS_START + slot as usize]
    }

    fn record_key(self, position: u8) -> Token {
        self.shape[KEYS_START + usize::from(position)]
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

    unsafe fn values_beside(self, other: Self) -> Option<[&'h [Token]; 2]> {
        (self.values.len() == other.values.len()).then_some([self.values, other.values])
    }

    fn entries(self) -> Entries<'h, Token> {
        unreachable!("plain data has no Set or Map")
    }
}
