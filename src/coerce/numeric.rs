//! StringToNumber and StringToBigInt.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::ToPrimitive;

use crate::text::Text;

fn is_space(unit: u16) -> bool {
    matches!(unit, 0x09..=0x0d | 0x20 | 0xa0 | 0x1680 | 0x2000..=0x200a)
        || matches!(unit, 0x2028 | 0x2029 | 0x202f | 0x205f | 0x3000 | 0xfeff)
}

/// The text without the space around it, unless it plainly is no number.
fn numeral(text: Text) -> Option<String> {
    let Some(start) = text.units().position(|unit| !is_space(unit)) else {
        return Some(String::new());
    };
    if !matches!(u8::try_from(text.unit(start)), Ok(b'0'..=b'9' | b'+' | b'-' | b'.' | b'I')) {
        return None;
    }
    let last = text.units().rposition(|unit| !is_space(unit))?;
    let ascii = |unit| u8::try_from(unit).ok().filter(u8::is_ascii_graphic).map(char::from);
    text.slice(start..last + 1)?.units().map(ascii).collect()
}

fn split_radix(numeral: &str) -> Option<(u32, &str)> {
    let radix = match numeral.as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => return None,
    };
    Some((radix, &numeral[2..]))
}

/// False for most Latin-1 texts that are no number, by their first letter.
#[inline(always)]
pub fn may_be_numeric(text: &[u8]) -> bool {
    !text.first().is_some_and(|&first| first.is_ascii_alphabetic() && first != b'I')
}

pub fn string_to_number(text: Text) -> f64 {
    let Some(numeral) = numeral(text) else { return f64::NAN };
    if numeral.is_empty() || split_radix(&numeral).is_some() {
        let literal = IntegerLiteral::from_numeral(&numeral);
        return literal.map_or(f64::NAN, |literal| bigint_to_number(&literal.value()));
    }
    // Rust's grammar is JavaScript's, but for its own names for infinity and NaN.
    let is_decimal =
        numeral.bytes().all(|c| matches!(c, b'0'..=b'9' | b'+' | b'-' | b'.' | b'e' | b'E'));
    if is_decimal || matches!(&*numeral, "Infinity" | "+Infinity" | "-Infinity") {
        numeral.parse().unwrap_or(f64::NAN)
    } else {
        f64::NAN
    }
}

/// The nearest number.
pub fn bigint_to_number(bigint: &BigInt) -> f64 {
    bigint.to_f64().unwrap_or(f64::NAN)
}

/// From 64-bit words, least significant first.
pub fn bigint_from_words(negative: bool, words: &[u64]) -> BigInt {
    let halves = words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect();
    BigInt::from_biguint(if negative { Sign::Minus } else { Sign::Plus }, BigUint::new(halves))
}

pub struct IntegerLiteral {
    sign: Sign,
    radix: u32,
    /// Digit values, without leading zeros.
    digits: Vec<u8>,
}

impl IntegerLiteral {
    pub fn parse(text: Text) -> Option<Self> {
        Self::from_numeral(&numeral(text)?)
    }

    fn from_numeral(numeral: &str) -> Option<Self> {
        let sign = if numeral.starts_with('-') { Sign::Minus } else { Sign::Plus };
        let unsigned = numeral.strip_prefix(['+', '-']).unwrap_or(numeral);
        let (radix, digits) = split_radix(numeral).unwrap_or((10, unsigned));
        if digits.is_empty() && !numeral.is_empty() {
            return None;
        }
        let value = |digit: char| digit.to_digit(radix).map(|value| value as u8);
        let digits = digits.trim_start_matches('0').chars().map(value).collect::<Option<_>>()?;
        Some(Self { sign, radix, digits })
    }

    /// Whether it is far too long to equal `other`. Converting decimal digits takes quadratic
    /// time, which a huge string must not cost for nothing.
    pub fn dwarfs(&self, other: &BigInt) -> bool {
        self.digits.len() as u64 > other.bits() + 10_000
    }

    pub fn value(&self) -> BigInt {
        BigInt::from_radix_be(self.sign, &self.digits, self.radix).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_numbers() {
        let numbers = [("", 0.0), (" \t", 0.0), ("+.5", 0.5), ("1.", 1.0), ("1E3", 1e3)];
        let others = [("0x1f", 31.0), ("0b11", 3.0), ("-Infinity", f64::NEG_INFINITY)];
        for (text, number) in numbers.into_iter().chain(others) {
            assert_eq!(string_to_number(text.into()), number, "{text:?}");
        }
        for text in [".", "1e", "-0x1", "0x", "inf", "+infinity", "1_0", "1n", "1 1", "+-1"] {
            assert!(string_to_number(text.into()).is_nan(), "{text:?}");
        }
    }

    #[test]
    fn reads_integers() {
        let parse = |text: &str| IntegerLiteral::parse(text.into()).map(|literal| literal.value());
        for (text, value) in [("", 0), ("-0", 0), (" -012 ", -12), ("0o17", 15)] {
            assert_eq!(parse(text), Some(value.into()), "{text:?}");
        }
        for text in ["-", "1.0", "1e1", "-0x1", "0x+1", "0b2", "1_0", "Infinity"] {
            assert_eq!(parse(text), None, "{text:?}");
        }
    }
}
