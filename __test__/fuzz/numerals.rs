//! Fuzzes the parsers from strings to numbers and BigInts against their plain forms.
#![no_main]
// The addon cannot be linked without Node, so its modules are compiled in, and only partly used.
#![allow(dead_code)]

#[path = "../../src/coerce/bigint.rs"]
mod bigint;
#[path = "../../src/coerce/number.rs"]
mod number;
#[path = "../../src/coerce/numeral.rs"]
mod numeral;
#[path = "../../src/coerce/plain.rs"]
mod plain;
#[path = "../../src/text.rs"]
mod text;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A byte is one unit, but for two escapes that reach wide units and long runs.
    let (mut units, mut rest) = (Vec::new(), bytes);
    while let [byte, tail @ ..] = rest {
        let (unit, count);
        (unit, count, rest) = match (byte, tail) {
            (0xfe, [high, low, tail @ ..]) => (u16::from_be_bytes([*high, *low]), 1, tail),
            (0xfd, [unit, count, tail @ ..]) => (u16::from(*unit), 4 * usize::from(*count), tail),
            _ => (u16::from(*byte), 1, tail),
        };
        units.extend(std::iter::repeat_n(unit, count));
    }
    plain::check(&units[..units.len().min(3000)]);
});
