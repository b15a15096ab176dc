//! `==`, as IsLooselyEqual in the ECMAScript specification defines it.
#![forbid(unsafe_code)]

mod bigint;
mod number;
mod numeral;
pub mod objects;
#[cfg(test)]
mod plain;

use crate::text::Text;
pub use bigint::BigIntRef;
pub use number::{may_be_numeric, string_to_number};

#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Undefined,
    Null,
    Boolean(bool),
    Number(f64),
    String(Text<'a>),
    BigInt(BigIntRef<'a>),
    /// A number that stands for the symbol's identity.
    Symbol(u64),
    /// A number that stands for the object's identity.
    Object(u64),
}

/// A coercion that `==` applies to one operand.
#[derive(Clone, Copy)]
pub enum Conversion<'a> {
    ToNumber(f64),
    /// StringToBigInt of the text, so that it can be compared with the BigInt.
    ToBigInt(Text<'a>, BigIntRef<'a>),
}

/// Evaluates `==`. `Err(side)` asks the caller, who can run JavaScript, to convert that side's
/// object to a primitive first. `on_conversion` is told each coercion and its side, 0 or 1.
#[inline(always)]
pub fn settle<'a>(
    mut x: Operand<'a>,
    mut y: Operand<'a>,
    mut on_conversion: impl FnMut(usize, Conversion<'a>),
) -> Result<bool, usize> {
    use Operand as O;
    let mut to_number = |side, number| {
        on_conversion(side, Conversion::ToNumber(number));
        number
    };
    match (x, y) {
        (O::Boolean(x), O::Boolean(y)) => return Ok(x == y),
        (O::Boolean(flag), _) => x = O::Number(to_number(0, u8::from(flag).into())),
        (_, O::Boolean(flag)) => y = O::Number(to_number(1, u8::from(flag).into())),
        _ => {}
    }
    Ok(match (x, y) {
        (O::Number(x), O::Number(y)) => x == y,
        (O::String(text), O::Number(y)) => to_number(0, string_to_number(text)) == y,
        (O::Number(x), O::String(text)) => x == to_number(1, string_to_number(text)),
        (O::Undefined | O::Null, O::Undefined | O::Null) => true,
        (O::Undefined | O::Null, _) | (_, O::Undefined | O::Null) => false,
        (O::String(x), O::String(y)) => x == y,
        (O::BigInt(x), O::BigInt(y)) => x == y,
        (O::Symbol(x), O::Symbol(y)) | (O::Object(x), O::Object(y)) => x == y,
        (O::Object(_), _) => return Err(0),
        (_, O::Object(_)) => return Err(1),
        (O::String(text), O::BigInt(bigint)) | (O::BigInt(bigint), O::String(text)) => {
            on_conversion(
                usize::from(matches!(y, O::String(_))),
                Conversion::ToBigInt(text, bigint),
            );
            bigint.equals_string(text)
        }
        (O::Number(number), O::BigInt(bigint)) | (O::BigInt(bigint), O::Number(number)) => {
            bigint.equals_number(number)
        }
        (O::Symbol(_), _) | (_, O::Symbol(_)) => false,
        (O::Boolean(_), _) | (_, O::Boolean(_)) => unreachable!("it has become a number"),
    })
}

#[cfg(test)]
mod tests {
    use super::{Operand::*, *};

    fn settle([x, y]: [Operand; 2]) -> Result<bool, usize> {
        super::settle(x, y, |_, _| {})
    }

    fn text(ascii: &str) -> Operand<'_> {
        String(ascii.into())
    }

    #[test]
    fn is_not_transitive() {
        assert_eq!(settle([text("0"), Number(0.0)]), Ok(true));
        assert_eq!(settle([Number(0.0), text("")]), Ok(true));
        assert_eq!(settle([text("0"), text("")]), Ok(false));
    }

    #[test]
    fn compares_bigints_and_numbers_exactly() {
        let odd = BigInt(BigIntRef { is_negative: false, words: &[(1 << 53) + 1] });
        assert_eq!(settle([odd, Number(9007199254740992.0)]), Ok(false));
        assert_eq!(settle([odd, text("9007199254740993")]), Ok(true));
        assert_eq!(settle([odd, Number(f64::INFINITY)]), Ok(false));
    }

    #[test]
    fn asks_for_a_primitive_only_beside_a_value() {
        assert_eq!(settle([Boolean(true), Object(1)]), Err(1));
        assert_eq!(settle([Null, Object(1)]), Ok(false));
        assert_eq!(settle([Object(1), Object(1)]), Ok(true));
    }
}
