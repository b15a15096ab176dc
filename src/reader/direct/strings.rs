//! The text of V8's strings, in all their representations.

use super::context::Context;
use super::layout::*;
use super::memory::{Object, Tagged};
use crate::text::Text;

#[derive(Clone, Copy)]
pub struct Str<'h>(Object<'h>);

impl<'h> Str<'h> {
    #[inline(always)]
    pub fn new(object: Object<'h>) -> Option<Self> {
        (object.instance_type() < FIRST_NONSTRING_TYPE).then_some(Self(object))
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        // SAFETY: every string has a length.
        unsafe { self.0.read::<u32>(STRING_LENGTH) as usize }
    }

    #[inline(always)]
    pub fn is_interned(self) -> bool {
        self.0.instance_type() & IS_NOT_INTERNED == 0
    }

    #[inline(always)]
    fn representation(self) -> u16 {
        self.0.instance_type() & STRING_REPRESENTATION_MASK
    }

    /// The string's interned form, if V8 has linked it to one.
    pub fn interned(self) -> Option<Tagged<'h>> {
        let string = match self.representation() {
            // SAFETY: a thin string points to its interned form.
            THIN => Self(unsafe { self.0.follow(THIN_ACTUAL) }),
            _ => self,
        };
        string.is_interned().then_some(string.0.tagged())
    }

    /// The string behind a thin string or a flattened rope. Any other string is returned as it is.
    #[inline(always)]
    pub fn unwrapped(self) -> Object<'h> {
        match self.halves() {
            Some([first, second]) if second.len() == 0 => first.0,
            // SAFETY: a thin string points to its interned form.
            None if self.representation() == THIN => unsafe { self.0.follow(THIN_ACTUAL) },
            _ => self.0,
        }
    }

    #[inline(always)]
    fn halves(self) -> Option<[Self; 2]> {
        // SAFETY: a rope points to two strings.
        (self.representation() == ROPE)
            .then(|| [ROPE_FIRST, ROPE_SECOND].map(|half| Self(unsafe { self.0.follow(half) })))
    }

    /// # Safety
    ///
    /// `units` is where this string's code units are.
    #[inline(always)]
    unsafe fn text_at(self, units: *const u8) -> Text<'h> {
        // SAFETY: the string has this many units of this width, and they never change.
        unsafe {
            if self.0.instance_type() & IS_ONE_BYTE != 0 {
                Text::Latin1(std::slice::from_raw_parts(units, self.len()))
            } else {
                Text::Utf16(std::slice::from_raw_parts(units.cast(), self.len()))
            }
        }
    }

    /// `None` for a rope that V8 has not joined.
    #[inline(always)]
    pub fn flat_text(self, context: &Context<'h>) -> Option<Text<'h>> {
        if self.representation() == SEQUENTIAL {
            // SAFETY: a sequential string holds its units itself.
            return Some(unsafe { self.text_at(self.0.address(STRING_UNITS)) });
        }
        self.indirect_text(context)
    }

    #[inline(never)]
    fn indirect_text(self, context: &Context<'h>) -> Option<Text<'h>> {
        let (mut string, mut start) = (self, 0);
        let whole = loop {
            let object = string.0;
            // SAFETY: each arm reads the fields of the representation that it matches. An external
            // string has the address of its units unless it is marked as uncached.
            unsafe {
                string = match string.representation() {
                    SEQUENTIAL => break Some(string.text_at(object.address(STRING_UNITS))),
                    EXTERNAL if object.instance_type() & IS_UNCACHED_EXTERNAL == 0 => {
                        let units: *const u8 = object.read(EXTERNAL_UNITS);
                        break (!units.is_null()).then(|| string.text_at(units));
                    }
                    ROPE => string.halves().filter(|[_, second]| second.len() == 0)?[0],
                    THIN => Self(object.follow(THIN_ACTUAL)),
                    SLICED => {
                        start += object.read::<Tagged>(SLICE_OFFSET).count();
                        Self(object.follow(SLICE_PARENT))
                    }
                    _ => break None,
                };
            }
        };
        let text = whole.and_then(|whole| whole.slice(start..start + self.len()));
        Some(text.unwrap_or_else(|| context.give_up("".into())))
    }

    /// Writes the text to `out`, which has the string's length. Only the shorter half of a rope is
    /// recursed into, so the depth is logarithmic in the length.
    pub fn write(mut self, context: &Context<'h>, mut out: &mut [u16]) {
        while let Some([first, second]) = self.halves() {
            let (left, right) = out.split_at_mut(first.len());
            if left.len() < right.len() {
                first.write(context, left);
                (self, out) = (second, right);
            } else {
                second.write(context, right);
                (self, out) = (first, left);
            }
        }
        match self.flat_text(context).unwrap_or_else(|| context.give_up("".into())) {
            Text::Latin1(units) => {
                out.iter_mut().zip(units).for_each(|(out, &unit)| *out = unit.into())
            }
            Text::Utf16(units) => out.iter_mut().zip(units).for_each(|(out, &unit)| *out = unit),
        }
    }
}

/// The text of a sequential one-byte string, the commonest representation.
#[inline(always)]
pub fn sequential_latin1<'h>(object: Object<'h>) -> Option<&'h [u8]> {
    const MASK: u16 = !(FIRST_NONSTRING_TYPE - 1) | IS_ONE_BYTE | STRING_REPRESENTATION_MASK;
    // SAFETY: such a string holds a byte for each of its units.
    (object.instance_type() & MASK == IS_ONE_BYTE | SEQUENTIAL)
        .then(|| unsafe { object.slice(STRING_UNITS, Str(object).len()) })
}

/// The words that hold the units of two sequential strings of one width and length.
#[inline(always)]
pub fn padded_units<'h>(a: Object<'h>, b: Object<'h>) -> Option<[&'h [u64]; 2]> {
    const NOT_SEQUENTIAL: u16 = !(FIRST_NONSTRING_TYPE - 1) | STRING_REPRESENTATION_MASK;
    let (a_type, b_type) = (a.instance_type(), b.instance_type());
    if a_type & NOT_SEQUENTIAL != 0 || (a_type ^ b_type) & (NOT_SEQUENTIAL | IS_ONE_BYTE) != 0 {
        return None;
    }
    let len = Str(a).len();
    let words = if a_type & IS_ONE_BYTE != 0 { len } else { 2 * len }.div_ceil(WORD);
    // SAFETY: such strings hold their units themselves, and every object ends on a whole word.
    (len == Str(b).len())
        .then(|| unsafe { [a.slice(STRING_UNITS, words), b.slice(STRING_UNITS, words)] })
}

/// V8's hash of a symbol, or of a string that has been hashed.
#[inline(always)]
pub fn stored_hash<'h>(context: &Context<'h>, name: Tagged<'h>) -> Option<u32> {
    let name = context.object(name).filter(|name| name.instance_type() <= SYMBOL_TYPE)?;
    // SAFETY: strings and symbols have this field.
    let field: u32 = unsafe { name.read(NAME_HASH) };
    (field & HASH_IS_ELSEWHERE == 0).then_some(field >> HASH_SHIFT)
}

/// V8's hash of an interned string or a symbol.
#[inline]
pub fn name_hash<'h>(context: &Context<'h>, name: Tagged<'h>) -> u32 {
    stored_hash(context, name).unwrap_or_else(|| context.give_up(0))
}
