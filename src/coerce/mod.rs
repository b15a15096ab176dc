//! `==`, as IsLooselyEqual in the ECMAScript specification defines it.
#![forbid(unsafe_code)]

mod numeric;
pub mod objects;

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use crate::text::Text;
pub use numeric::{bigint_from_words, bigint_to_number, may_be_numeric, string_to_number};

#[derive(Clone, Debug, PartialEq)]
pub enum Operand<'a> {
    Undefined,
    Null,
    Boolean(bool),
    Number(f64),
    String(Text<'a>),
    BigInt(BigInt),
    /// A number that stands for the symbol's identity.
    Symbol(u64),
    /// A number that stands for the object's identity.
    Object(u64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coercion {
    ToNumber,
    StringToBigInt,
    ToPrimitive,
}

/// What `==` does next. A `usize` is the operand concerned: 0 or 1.
pub enum Next {
    Verdict(bool),
    Replace(usize, Coercion, Operand<'static>),
    /// Only the caller can run the object's methods.
    NeedsPrimitive(usize),
}

pub fn next(operands: &[Operand; 2]) -> Next {
    let [x, y] = operands;
    if std::mem::discriminant(x) == std::mem::discriminant(y) {
        return Next::Verdict(x == y);
    }
    // A boolean goes first, whichever side it is on.
    let first = usize::from(matches!(y, Operand::Boolean(_)));
    [first, 1 - first]
        .into_iter()
        .find_map(|side| step_for(side, &operands[side], &operands[1 - side]))
        .unwrap_or(Next::Verdict(false))
}

fn step_for(side: usize, this: &Operand, other: &Operand) -> Option<Next> {
    use Operand as O;
    let to_number = |number| Next::Replace(side, Coercion::ToNumber, O::Number(number));
    Some(match (this, other) {
        (O::Undefined, O::Null) => Next::Verdict(true),
        (O::Boolean(flag), _) => to_number(f64::from(u8::from(*flag))),
        (O::String(text), O::Number(_)) => to_number(string_to_number(*text)),
        (O::String(text), O::BigInt(bigint)) => match numeric::IntegerLiteral::parse(*text) {
            Some(literal) if literal.dwarfs(bigint) => Next::Verdict(false),
            literal => {
                let value = literal.map_or(O::Undefined, |literal| O::BigInt(literal.value()));
                Next::Replace(side, Coercion::StringToBigInt, value)
            }
        },
        (O::Object(_), O::String(_) | O::Number(_) | O::BigInt(_) | O::Symbol(_)) => {
            Next::NeedsPrimitive(side)
        }
        (O::Number(number), O::BigInt(bigint)) => Next::Verdict(
            number.fract() == 0.0 && BigInt::from_f64(*number).as_ref() == Some(bigint),
        ),
        _ => return None,
    })
}

/// Runs `==` to its verdict, or to the side whose object has to become a primitive first.
pub fn settle(mut operands: [Operand; 2]) -> Result<bool, usize> {
    loop {
        match next(&operands) {
            Next::Verdict(verdict) => return Ok(verdict),
            Next::Replace(side, _, operand) => operands[side] = operand,
            Next::NeedsPrimitive(side) => return Err(side),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Operand::*, *};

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
        let odd = BigInt(num_bigint::BigInt::from((1u64 << 53) + 1));
        assert_eq!(settle([odd.clone(), Number(9007199254740992.0)]), Ok(false));
        assert_eq!(settle([odd.clone(), text("9007199254740993")]), Ok(true));
        assert_eq!(settle([odd, Number(f64::INFINITY)]), Ok(false));
    }

    #[test]
    fn asks_for_a_primitive_only_beside_a_value() {
        assert_eq!(settle([Boolean(true), Object(1)]), Err(1));
        assert_eq!(settle([Null, Object(1)]), Ok(false));
        assert_eq!(settle([Object(1), Object(1)]), Ok(true));
    }
}
