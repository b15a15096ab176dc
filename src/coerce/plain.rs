//! StringToNumber and StringToBigInt written the slow and obvious way, as oracles for the tests
//! below and for the fuzzer in `__test__/fuzz/`.

use num_bigint::{BigInt, Sign};
use num_traits::{FromPrimitive, ToPrimitive};

use super::bigint::BigIntRef;
use super::number::string_to_number;
use crate::text::Text;

fn trimmed(units: &[u16]) -> String {
    // JavaScript's white space is Unicode's, plus U+FEFF and minus U+0085.
    let is_space = |c: char| c == '\u{feff}' || (c.is_whitespace() && c != '\u{85}');
    String::from_utf16_lossy(units).trim_matches(is_space).to_owned()
}

fn radix_of(numeral: &str) -> Option<u32> {
    let prefix = numeral.get(..2)?.to_ascii_lowercase();
    [("0x", 16), ("0o", 8), ("0b", 2)].iter().find(|known| known.0 == prefix).map(|known| known.1)
}

fn plain_bigint(numeral: &str) -> Option<BigInt> {
    let (radix, digits) = match radix_of(numeral) {
        Some(radix) => (radix, &numeral[2..]),
        None => (10, numeral.strip_prefix(['+', '-']).unwrap_or(numeral)),
    };
    let mut value = BigInt::ZERO;
    for digit in digits.chars() {
        value = value * radix + digit.to_digit(radix)?;
    }
    let has_digits = numeral.is_empty() || !digits.is_empty();
    has_digits.then(|| if numeral.starts_with('-') { -value } else { value })
}

fn plain_number(numeral: &str) -> Option<f64> {
    if numeral.is_empty() || radix_of(numeral).is_some() {
        return plain_bigint(numeral)?.to_f64();
    }
    let is_decimal = numeral.chars().all(|c| "0123456789+-.eE".contains(c));
    let is_infinity = matches!(numeral, "Infinity" | "+Infinity" | "-Infinity");
    numeral.parse().ok().filter(|_| is_decimal || is_infinity)
}

/// Panics unless the tuned forms read a text as the plain ones do, in each width that can hold it.
pub fn check(units: &[u16]) {
    let numeral = trimmed(units);
    let (number, bigint) = (plain_number(&numeral).unwrap_or(f64::NAN), plain_bigint(&numeral));
    let narrow: Option<Vec<u8>> = units.iter().map(|&unit| u8::try_from(unit).ok()).collect();
    let near = bigint.clone().or_else(|| BigInt::from_f64(number)).unwrap_or_default();
    for text in narrow.as_deref().map(Text::Latin1).into_iter().chain([Text::Utf16(units)]) {
        let found = string_to_number(text);
        let is_right = found.to_bits() == number.to_bits() || (found.is_nan() && number.is_nan());
        assert!(is_right, "{numeral:?} is {number}, not {found}");
        for other in [&near + 1, -&near, &near << 64u8, near.clone()] {
            let (sign, words) = other.to_u64_digits();
            let tuned = BigIntRef { is_negative: sign == Sign::Minus, words: &words };
            let is_integer = bigint.as_ref() == Some(&other);
            assert_eq!(tuned.equals_string(text), is_integer, "{numeral:?} beside {other}");
            let is_number =
                number.fract() == 0.0 && BigInt::from_f64(number).as_ref() == Some(&other);
            assert_eq!(tuned.equals_number(number), is_number, "{number} beside {other}");
            assert_eq!(Some(tuned.to_number()), other.to_f64(), "{other}");
            assert_eq!(tuned.convert_other(text).ok(), Some(bigint.clone()), "{numeral:?}");
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    /// Runs [`check`] on a text, and returns the text trimmed for the plain parsers.
    fn checked(text: &str) -> String {
        let units: Vec<_> = text.encode_utf16().collect();
        check(&units);
        trimmed(&units)
    }

    #[test]
    fn reads_numbers() {
        let numbers = [("", 0.0), (" \t", 0.0), ("+.5", 0.5), ("1.", 1.0), ("1E3", 1e3)];
        let others = [("0x1f", 31.0), ("0b11", 3.0), ("-Infinity", f64::NEG_INFINITY)];
        for (text, number) in numbers.into_iter().chain(others) {
            assert_eq!(plain_number(&checked(text)), Some(number), "{text:?}");
        }
        for text in [".", "1e", "-0x1", "0x", "inf", "+infinity", "1_0", "1n", "1 1", "+-1"] {
            assert_eq!(plain_number(&checked(text)), None, "{text:?}");
        }
    }

    #[test]
    fn reads_integers() {
        for (text, value) in [("", 0), ("-0", 0), ("-012", -12), (" -012 ", -12), ("0o17", 15)] {
            assert_eq!(plain_bigint(&checked(text)), Some(value.into()), "{text:?}");
        }
        for text in ["-", "1.0", "1e1", "-0x1", "0x+1", "0b2", "1_0", "Infinity"] {
            assert_eq!(plain_bigint(&checked(text)), None, "{text:?}");
        }
    }

    #[test]
    fn the_tuned_forms_agree_with_the_plain_ones() {
        let pieces = "+ - . . e E- 0x 0b 0O f Infinity inf NaN _ \t \u{a0} \u{85} \u{feff} \u{131}";
        let pieces: Vec<_> = pieces.split(' ').collect();
        let mut random = Rng::with_seed(21);
        for _ in 0..20_000 {
            let mut text = String::new();
            for _ in 0..random.usize(..5) {
                let (length, radix) =
                    ([2, 18, 45, 900][random.usize(..4)], [1, 2, 10][random.usize(..3)]);
                match random.bool() {
                    true => text += pieces[random.usize(..pieces.len())],
                    false => text.extend((0..random.usize(..length)).map(|_| random.digit(radix))),
                }
            }
            check(&text.encode_utf16().collect::<Vec<_>>());
        }
    }

    #[test]
    fn the_ends_of_the_short_forms_agree_too() {
        for bits in [53u8, 64, 127, 128, 129] {
            for offset in -2..3 {
                let integer = (BigInt::from(1) << bits) + offset;
                for text in [format!("{integer}"), format!("-{integer}"), format!("{integer:#x}")] {
                    check(&text.encode_utf16().collect::<Vec<_>>());
                }
            }
        }
    }
}
