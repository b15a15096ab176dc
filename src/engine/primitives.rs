//! The first look at two values, which settles all primitives.

use super::rules::Rules;
use super::walk::Walk;
use crate::coerce::{self, Operand};
use crate::reader::{Heap, Peek, Pending, View, Word, open};
use crate::text::same_bytes;

/// A longer string in pieces is left to the runtime to join, which it then remembers.
const LONGEST_ROPE_TO_JOIN: usize = 1024;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Glance {
    Same,
    Different,
    /// Two objects, or something that takes JavaScript to compare.
    Deeper,
}

impl From<bool> for Glance {
    #[inline(always)]
    fn from(is_same: bool) -> Self {
        if is_same { Self::Same } else { Self::Different }
    }
}

/// Room to join the pieces of two strings.
pub(super) type Texts = [Vec<u16>; 2];

#[inline(always)]
pub(super) fn glance<'h, H: Heap<'h>>(
    heap: &H,
    rules: &Rules,
    texts: &mut Texts,
    a: H::Value,
    b: H::Value,
) -> Glance {
    if a == b
        && rules.nan_equals_nan()
        && !(rules.rings_must_close_together() && heap.is_receiver(a))
    {
        return Glance::Same;
    }
    match heap.peek(a, b) {
        Peek::Latin1(x, y) => same_bytes(x, y).into(),
        Peek::Numbers(x, y) => rules.same_number(x, y).into(),
        Peek::Receivers if a != b && heap.is_object(a) && heap.is_object(b) => Glance::Deeper,
        _ => look_closely(heap, rules, texts, a, b),
    }
}

#[inline(never)]
fn look_closely<'h, H: Heap<'h>>(
    heap: &H,
    rules: &Rules,
    texts: &mut Texts,
    a: H::Value,
    b: H::Value,
) -> Glance {
    match (heap.view(a), heap.view(b)) {
        (View::Number(x), View::Number(y)) => rules.same_number(x, y).into(),
        (View::Object, View::Object) if a != b || rules.rings_must_close_together() => {
            Glance::Deeper
        }
        _ if a == b => Glance::Same,
        (View::String, View::String) => match heap.is_interned(a) && heap.is_interned(b) {
            true => Glance::Different,
            false => look_at_strings(heap, texts, a, b),
        },
        (_, View::Absent) => rules.is_partial().into(),
        (View::Absent, _) => Glance::Different,
        (View::Unread, _) | (_, View::Unread) => Glance::Deeper,
        (View::Object, _) | (_, View::Object) => Glance::Different,
        _ if rules.is_loose() => loosely(heap, [a, b], texts).map_or(Glance::Deeper, Glance::from),
        _ => is_same_value(heap, a, b, texts).into(),
    }
}

#[inline(always)]
fn look_at_strings<'h, H: Heap<'h>>(
    heap: &H,
    texts: &mut Texts,
    a: H::Value,
    b: H::Value,
) -> Glance {
    match (heap.flat_text(a), heap.flat_text(b)) {
        (Some(x), Some(y)) => (x == y).into(),
        _ if heap.rope_len(a).max(heap.rope_len(b)) > LONGEST_ROPE_TO_JOIN => Glance::Deeper,
        _ => is_same_value(heap, a, b, texts).into(),
    }
}

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    #[inline(always)]
    pub(super) fn glance(&mut self, a: H::Value, b: H::Value) -> Glance {
        glance(&self.heap, self.rules, &mut self.state.texts, a, b)
    }

    /// Compares values that are not both objects, running whatever JavaScript that takes.
    pub(super) fn compare_primitives(&mut self, a: H::Value, b: H::Value) -> Result<bool, Pending> {
        let (glance, has_flattened) =
            (self.glance(a, b), std::mem::take(&mut self.state.has_flattened));
        if glance != Glance::Deeper {
            return Ok(glance == Glance::Same);
        }
        let heap = &mut self.heap;
        if heap.view(a) == View::String && heap.view(b) == View::String {
            if has_flattened {
                return Ok(is_same_value(heap, a, b, &mut self.state.texts));
            }
            self.state.has_flattened = true;
            let ropes = [a, b].map(|rope| heap.retain(rope));
            return Err(heap.requests().flatten(ropes));
        }
        let mut values = [a, b];
        loop {
            match loosely(heap, values, &mut self.state.texts) {
                Ok(verdict) => return Ok(verdict),
                Err(side) => values[side] = open(heap, values[side])?.1.part(0),
            }
        }
    }
}

/// `Object.is`.
#[inline(always)]
pub(super) fn is_same_value<'h, H: Heap<'h>>(
    heap: &H,
    a: H::Value,
    b: H::Value,
    texts: &mut Texts,
) -> bool {
    match heap.peek(a, b) {
        Peek::Latin1(x, y) => same_bytes(x, y),
        _ => is_same_rare_value(heap, a, b, texts),
    }
}

fn is_same_rare_value<'h, H: Heap<'h>>(
    heap: &H,
    a: H::Value,
    b: H::Value,
    [a_text, b_text]: &mut Texts,
) -> bool {
    a == b
        || match (heap.view(a), heap.view(b)) {
            (View::Number(x), View::Number(y)) => {
                x.to_bits() == y.to_bits() || (x.is_nan() && y.is_nan())
            }
            (View::String, View::String) => {
                !(heap.is_interned(a) && heap.is_interned(b))
                    && heap.text(a, a_text) == heap.text(b, b_text)
            }
            (View::BigInt, View::BigInt) => heap.bigint(a) == heap.bigint(b),
            _ => false,
        }
}

/// Whether a Map key or Set member can equal nothing but its own twin on the other side.
/// In loose mode that also takes collections without functions, which convert to anything.
#[inline(always)]
pub(super) fn is_unambiguous<'h, H: Heap<'h>>(
    heap: &H,
    rules: &Rules,
    key: H::Value,
    scratch: &mut Vec<u16>,
) -> bool {
    match heap.view(key) {
        View::Object => false,
        View::Symbol => true,
        View::String if rules.is_loose() => {
            coerce::string_to_number(heap.text(key, scratch)).is_nan()
        }
        View::Number(number) if rules.tolerance.is_some() || !rules.same_number(number, number) => {
            false
        }
        _ => !rules.is_loose(),
    }
}

/// `==`, or the side whose function has to become a primitive first.
fn loosely<'h, H: Heap<'h>>(
    heap: &H,
    [a, b]: [H::Value; 2],
    [a_text, b_text]: &mut Texts,
) -> Result<bool, usize> {
    coerce::settle([operand(heap, a, a_text), operand(heap, b, b_text)])
}

fn operand<'a, 'h: 'a, H: Heap<'h>>(
    heap: &H,
    value: H::Value,
    scratch: &'a mut Vec<u16>,
) -> Operand<'a> {
    match heap.view(value) {
        View::Undefined | View::Unread | View::Absent => Operand::Undefined,
        View::Null => Operand::Null,
        View::Boolean(flag) => Operand::Boolean(flag),
        View::Number(number) => Operand::Number(number),
        View::String => Operand::String(heap.text(value, scratch)),
        View::BigInt => {
            let (negative, words) = heap.bigint(value);
            Operand::BigInt(coerce::bigint_from_words(negative, words))
        }
        View::Symbol => Operand::Symbol(value.bits()),
        View::Function | View::Object => Operand::Object(value.bits()),
    }
}
