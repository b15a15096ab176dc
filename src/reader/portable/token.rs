//! The portable reader's word for a value.

use crate::protocol::{Code, Sort};
use crate::reader::{Decoded, Id, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Token {
    /// A [`Sort`], or `UNREAD` and a position.
    code: u32,
    pub payload: u32,
}

const UNREAD: u32 = 1 << 31;

impl Token {
    pub const fn new(sort: Sort, payload: u32) -> Self {
        Self { code: sort as u32, payload }
    }

    /// `None` for an unread property.
    #[inline(always)]
    pub fn sort(self) -> Option<Sort> {
        Sort::from_code(self.code as usize)
    }

    /// A number's token. Any number but a 32-bit integer is appended to `doubles`.
    #[inline]
    pub fn number(number: f64, doubles: &mut Vec<f64>) -> Self {
        let integer = number as i32;
        if f64::from(integer).to_bits() == number.to_bits() {
            return Self::new(Sort::Integer, integer as u32);
        }
        doubles.push(number);
        Self::new(Sort::Double, doubles.len() as u32 - 1)
    }

    #[inline(always)]
    pub fn decode(self, doubles: &[f64]) -> Decoded {
        match self.sort() {
            Some(Sort::Undefined) => Decoded::Undefined,
            Some(Sort::Null) => Decoded::Null,
            Some(Sort::Boolean) => Decoded::Boolean(self.payload != 0),
            Some(Sort::Integer) => Decoded::Number((self.payload as i32).into()),
            Some(Sort::Index) => Decoded::Number(self.payload.into()),
            Some(Sort::Double) => Decoded::Number(doubles[self.payload as usize]),
            Some(Sort::String | Sort::InternedString) => Decoded::String,
            Some(Sort::BigInt) => Decoded::BigInt,
            Some(Sort::Symbol) => Decoded::Symbol,
            Some(Sort::Function) => Decoded::Function,
            Some(Sort::Object) => Decoded::Object,
            Some(Sort::Absent) => Decoded::Absent,
            Some(Sort::Marker) | None => Decoded::Unread,
        }
    }
}

impl Word for Token {
    #[inline(always)]
    fn bits(self) -> u64 {
        u64::from(self.payload) << 32 | u64::from(self.code)
    }

    fn unread(owner: Id, position: u32) -> Self {
        Self { code: UNREAD | position, payload: owner }
    }

    #[inline(always)]
    fn as_unread(self) -> Option<(Id, u32)> {
        (self.code & UNREAD != 0).then_some((self.payload, self.code & !UNREAD))
    }
}
