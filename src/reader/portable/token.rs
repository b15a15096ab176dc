//! The portable reader's word for a value.

use crate::reader::{Id, View, Word};

/// What a token stands for. `lib/reader/tape.js` has the same numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Undefined,
    Null,
    Boolean,
    Integer,
    /// The payload is a position in a list of numbers.
    Double,
    /// From here on, the payload is the id that JavaScript gave the value.
    String,
    /// No other interned string has its text.
    InternedString,
    BigInt,
    Symbol,
    Function,
    Object,
    /// The place of an unread property in a snapshot.
    Marker,
    Absent,
    /// It starts the record of a plain object.
    Shape,
}

impl Sort {
    pub fn from_code(code: u32) -> Option<Self> {
        use Sort::*;
        #[rustfmt::skip]
        const BY_CODE: [Sort; 14] = [
            Undefined, Null, Boolean, Integer, Double, String, InternedString, BigInt, Symbol,
            Function, Object, Marker, Absent, Shape,
        ];
        BY_CODE.get(code as usize).copied()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
        Sort::from_code(self.code)
    }

    /// A number's token. If it is no small integer, it is added to `doubles`.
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
    pub fn view(self, doubles: &[f64]) -> View {
        match self.sort() {
            Some(Sort::Undefined) => View::Undefined,
            Some(Sort::Null) => View::Null,
            Some(Sort::Boolean) => View::Boolean(self.payload != 0),
            Some(Sort::Integer) => View::Number((self.payload as i32).into()),
            Some(Sort::Double) => View::Number(doubles[self.payload as usize]),
            Some(Sort::String | Sort::InternedString) => View::String,
            Some(Sort::BigInt) => View::BigInt,
            Some(Sort::Symbol) => View::Symbol,
            Some(Sort::Function) => View::Function,
            Some(Sort::Object) => View::Object,
            Some(Sort::Absent) => View::Absent,
            Some(Sort::Marker | Sort::Shape) | None => View::Unread,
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
