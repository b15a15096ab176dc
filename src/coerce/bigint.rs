//! Compares a BigInt with a number or a string. Below 2¹²⁸, that allocates nothing.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{FromPrimitive, ToPrimitive};

use super::numeral::{IntegerLiteral, with_numeral};
use crate::text::Text;

/// A BigInt with borrowed digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BigIntRef<'a> {
    pub is_negative: bool,
    /// Least significant first. The last is not zero.
    pub words: &'a [u64],
}

/// The text has so many digits that it was not converted, and cannot equal the BigInt.
pub struct TooLong;

fn signed(is_negative: bool, magnitude: BigUint) -> BigInt {
    BigInt::from_biguint(if is_negative { Sign::Minus } else { Sign::Plus }, magnitude)
}

impl<'a> From<(bool, &'a [u64])> for BigIntRef<'a> {
    fn from((is_negative, words): (bool, &'a [u64])) -> Self {
        Self { is_negative, words }
    }
}

impl BigIntRef<'_> {
    #[inline(always)]
    fn to_u128(self) -> Option<u128> {
        let join = |high: u128, &word| (high << u64::BITS) | u128::from(word);
        (self.words.len() <= 2).then(|| self.words.iter().rev().fold(0, join))
    }

    fn magnitude(self) -> BigUint {
        let halves = self.words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]);
        BigUint::new(halves.collect())
    }

    /// The nearest number.
    pub fn to_number(self) -> f64 {
        let magnitude = match self.to_u128() {
            Some(small) => small as f64,
            None => self.magnitude().to_f64().unwrap_or(f64::NAN),
        };
        if self.is_negative { -magnitude } else { magnitude }
    }

    pub fn equals_number(self, number: f64) -> bool {
        // The BigInt may have been rounded on its way to a number.
        self.to_number() == number
            && match self.to_u128() {
                Some(small) => number.abs() < u128::MAX as f64 && number.abs() as u128 == small,
                None => BigUint::from_f64(number.abs()) == Some(self.magnitude()),
            }
    }

    pub fn equals_string(self, text: Text) -> bool {
        with_numeral(text, |numeral| {
            let Some(literal) = IntegerLiteral::parse(numeral) else { return false };
            (literal.is_negative == self.is_negative || self.words.is_empty())
                && match self.to_u128() {
                    Some(small) => literal.to_u128() == Some(small),
                    None => {
                        !self.is_dwarfed_by(&literal) && literal.magnitude() == self.magnitude()
                    }
                }
        })
    }

    /// StringToBigInt, for a text that is to be compared with this BigInt.
    pub fn convert_other(self, text: Text) -> Result<Option<BigInt>, TooLong> {
        with_numeral(text, |numeral| match IntegerLiteral::parse(numeral) {
            Some(literal) if self.is_dwarfed_by(&literal) => Err(TooLong),
            literal => Ok(literal.map(|literal| signed(literal.is_negative, literal.magnitude()))),
        })
    }

    /// Whether the literal is far too long to equal this BigInt. Converting it takes quadratic time.
    fn is_dwarfed_by(self, literal: &IntegerLiteral) -> bool {
        literal.digit_count() > self.words.len() * u64::BITS as usize + 10_000
    }
}
