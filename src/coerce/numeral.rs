//! What StringToNumber and StringToBigInt share: white space, signs and integer literals.

use num_bigint::BigUint;

use crate::text::Text;

/// A two-byte numeral of up to this many characters is narrowed without allocating.
const MAX_ON_STACK: usize = 64;

#[inline(always)]
fn is_space(unit: u16) -> bool {
    match unit {
        0x21..0xa0 => false,
        0x09..=0x0d | 0x20 | 0xa0 | 0x1680 | 0x2000..=0x200a => true,
        _ => matches!(unit, 0x2028 | 0x2029 | 0x202f | 0x205f | 0x3000 | 0xfeff),
    }
}

#[inline(always)]
fn trim<Unit: Copy + Into<u16>>(mut units: &[Unit]) -> &[Unit] {
    while let [first, rest @ ..] = units
        && is_space((*first).into())
    {
        units = rest;
    }
    while let [rest @ .., last] = units
        && is_space((*last).into())
    {
        units = rest;
    }
    units
}

/// Calls `read` with the text as bytes, trimmed of white space. A text that cannot be a numeral may
/// be replaced by other bytes that are no numeral either.
#[inline(always)]
pub fn with_numeral<T>(text: Text, read: impl FnOnce(&[u8]) -> T) -> T {
    let (mut on_stack, on_heap);
    read(match text {
        Text::Latin1(units) => trim(units),
        Text::Utf16(units) => {
            let mut bytes = trim(units).iter().map(|&unit| unit.min(u8::MAX.into()) as u8);
            let len = bytes.len();
            if len <= MAX_ON_STACK {
                on_stack = [0; MAX_ON_STACK];
                on_stack.iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte);
                &on_stack[..len]
            } else if bytes.clone().all(|byte| byte.is_ascii_graphic()) {
                on_heap = bytes.by_ref().collect::<Vec<_>>();
                &on_heap
            } else {
                b"?"
            }
        }
    })
}

/// Whether a numeral starts with a minus, and what follows its sign.
#[inline(always)]
pub fn split_sign(numeral: &[u8]) -> (bool, &[u8]) {
    match numeral {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, numeral),
    }
}

#[inline(always)]
pub fn without_leading_zeros(digits: &[u8]) -> &[u8] {
    &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..]
}

/// A valid StringIntegerLiteral.
pub struct IntegerLiteral<'a> {
    pub is_negative: bool,
    radix: u32,
    /// Without leading zeros.
    digits: &'a [u8],
}

impl<'a> IntegerLiteral<'a> {
    #[inline(always)]
    pub fn parse(numeral: &'a [u8]) -> Option<Self> {
        let (radix, (is_negative, digits)) = match numeral {
            [b'0', b'x' | b'X', digits @ ..] => (16, (false, digits)),
            [b'0', b'o' | b'O', digits @ ..] => (8, (false, digits)),
            [b'0', b'b' | b'B', digits @ ..] => (2, (false, digits)),
            _ => (10, split_sign(numeral)),
        };
        let is_valid = digits.is_empty() == numeral.is_empty()
            && digits.iter().all(|&digit| char::from(digit).is_digit(radix));
        is_valid.then(|| Self { is_negative, radix, digits: without_leading_zeros(digits) })
    }

    pub fn digit_count(&self) -> usize {
        self.digits.len()
    }

    /// The magnitude, if it fits.
    #[inline(always)]
    pub fn to_u128(&self) -> Option<u128> {
        self.digits.iter().try_fold(0u128, |value, &digit| {
            let digit = char::from(digit).to_digit(self.radix)?;
            value.checked_mul(self.radix.into())?.checked_add(digit.into())
        })
    }

    pub fn magnitude(&self) -> BigUint {
        BigUint::parse_bytes(self.digits, self.radix).unwrap_or_default()
    }
}
