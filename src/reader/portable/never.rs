//! The portable reader reads no object in place, so its type for such objects is uninhabited.

use super::token::Token;
use crate::reader::shape_cache::{Field, Object, Packing, Slot};
use crate::reader::{Elements, Entries};

#[derive(Clone, Copy)]
pub enum Never {}

// SAFETY: `Never` has no values, so no method can be called.
unsafe impl<'h> Object<'h, Token> for Never {
    fn shape(self) -> Option<u64> {
        match self {}
    }

    fn prototype(self) -> Token {
        match self {}
    }

    fn for_each_slot(self, _: impl FnMut(Field<Token>)) {
        match self {}
    }

    unsafe fn fields(self, _: Slot, _: usize) -> &'h [Token] {
        match self {}
    }

    unsafe fn key(self, _: Slot) -> Token {
        match self {}
    }

    fn record_key(self, _: u8) -> Token {
        match self {}
    }

    fn length(self) -> u32 {
        match self {}
    }

    fn may_have_elements(self) -> bool {
        match self {}
    }

    fn elements(self) -> Elements<'h, Token> {
        match self {}
    }

    fn packing(self) -> Option<Packing> {
        match self {}
    }

    unsafe fn values_beside(self, _: Self) -> Option<[&'h [Token]; 2]> {
        match self {}
    }

    fn entries(self) -> Entries<'h, Token> {
        match self {}
    }
}
