//! StringToNumber. It allocates only for a numeral that is far longer than a number prints.

use num_traits::ToPrimitive;

use super::numeral::{IntegerLiteral, split_sign, with_numeral, without_leading_zeros};
use crate::text::Text;

/// Every integer of up to this many digits is exact as a double, and so are the powers below.
const MAX_EXACT_DIGITS: usize = 15;
const POWERS_OF_TEN: [f64; MAX_EXACT_DIGITS + 1] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
/// No midpoint of two doubles has more digits, so later ones matter only by whether they are all 0.
const MAX_SIGNIFICANT_DIGITS: usize = 768;

/// A quick filter that rejects a Latin-1 text starting with a letter, but for the I of Infinity.
#[inline(always)]
pub fn may_be_numeric(text: &[u8]) -> bool {
    !text.first().is_some_and(|&first| first.is_ascii_alphabetic() && first != b'I')
}

#[inline(always)]
pub fn string_to_number(text: Text) -> f64 {
    let short = if let Text::Latin1(units) = text { short_decimal(units) } else { None };
    short.unwrap_or_else(|| any_string_to_number(text))
}

/// Parses the commonest numerals: a few digits, with at most a point and a sign. The value is one
/// exact number divided by another, which rounds correctly (Clinger's fast path).
#[inline(always)]
fn short_decimal(numeral: &[u8]) -> Option<f64> {
    let (is_negative, unsigned) = split_sign(numeral);
    if !(1..=MAX_EXACT_DIGITS).contains(&unsigned.len()) {
        return None;
    }
    let (mut integer, mut point) = (0i64, None);
    for (position, &byte) in unsigned.iter().enumerate() {
        match byte {
            b'0'..=b'9' => integer = 10 * integer + i64::from(byte - b'0'),
            b'.' if point.is_none() && unsigned.len() > 1 => point = Some(position),
            _ => return None,
        }
    }
    let magnitude = match point {
        None => integer as f64,
        Some(position) => integer as f64 / POWERS_OF_TEN[unsigned.len() - 1 - position],
    };
    Some(if is_negative { -magnitude } else { magnitude })
}

#[inline(never)]
fn any_string_to_number(text: Text) -> f64 {
    let number = with_numeral(text, |numeral| {
        if let [] | [b'0', b'x' | b'X' | b'o' | b'O' | b'b' | b'B', ..] = numeral {
            let literal = IntegerLiteral::parse(numeral)?;
            let small = literal.to_u128().map(|magnitude| magnitude as f64);
            return small.or_else(|| literal.magnitude().to_f64());
        }
        // Rust's grammar is JavaScript's, but for its own names for infinity and NaN.
        let (is_negative, unsigned) = split_sign(numeral);
        let magnitude = match unsigned {
            [b'0'..=b'9' | b'.', ..] if unsigned.len() > MAX_SIGNIFICANT_DIGITS => {
                shorten(unsigned)?.parse().ok()?
            }
            [b'0'..=b'9' | b'.', ..] => str::from_utf8(unsigned).ok()?.parse().ok()?,
            b"Infinity" => f64::INFINITY,
            _ => return None,
        };
        Some(if is_negative { -magnitude } else { magnitude })
    });
    number.unwrap_or(f64::NAN)
}

/// Shortens a long unsigned decimal numeral to one that rounds alike. Rust's parser stops reading
/// an exponent at five or six digits, although a million zeros beside the point can offset more.
#[cold]
fn shorten(numeral: &[u8]) -> Option<String> {
    let mut parts = numeral.splitn(2, |byte| matches!(byte, b'e' | b'E'));
    let (mantissa, exponent) = (parts.next()?, parts.next().unwrap_or(b"0"));
    let mut parts = mantissa.splitn(2, |&byte| byte == b'.');
    let (whole, fraction) = (parts.next()?, parts.next().unwrap_or_default());
    let (is_negative, exponent) = split_sign(exponent);
    let are_digits =
        [whole, fraction, exponent].iter().all(|part| part.iter().all(u8::is_ascii_digit));
    if !are_digits || exponent.is_empty() || (whole.is_empty() && fraction.is_empty()) {
        return None;
    }
    let append = |value: i64, &digit: &u8| (10 * value + i64::from(digit - b'0')).min(1 << 40);
    let exponent = exponent.iter().fold(0, append) * if is_negative { -1 } else { 1 };

    let all = [whole, fraction].concat();
    let significant = without_leading_zeros(&all);
    let (kept, dropped) = significant.split_at(significant.len().min(MAX_SIGNIFICANT_DIGITS));
    let sticky = u8::from(!without_leading_zeros(dropped).is_empty());
    let scale = exponent + significant.len() as i64 - fraction.len() as i64;
    Some(format!("0.{}{sticky}e{scale}", str::from_utf8(kept).ok()?))
}
