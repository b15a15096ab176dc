//! The shallow comparison of two values, which settles all primitives.

pub(super) mod hash;
pub(super) mod numbers;

use crate::coerce::{self, Operand};
use crate::engine::rules::Rules;
use crate::reader::{Decoded, View, Word};
use crate::text::{Text, same_bytes};

/// A longer rope is flattened by the runtime, which keeps the result.
const MAX_ROPE_TO_JOIN: usize = 1024;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shallow {
    Equal,
    Different,
    /// Two objects, or something that takes JavaScript to compare.
    Undecided,
}

impl From<bool> for Shallow {
    #[inline(always)]
    fn from(is_equal: bool) -> Self {
        if is_equal { Self::Equal } else { Self::Different }
    }
}

/// Room to join two ropes.
pub(super) type Texts = [Vec<u16>; 2];

#[inline(always)]
pub(super) fn compare<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    [a, b]: [V::Value; 2],
    texts: &mut Texts,
) -> Shallow {
    // Under the ring rule, an object that both sides share may close a cycle.
    if a == b && rules.nan_equals_nan && !(rules.ring_rule && view.is_receiver(a)) {
        Shallow::Equal
    } else if let Some((x, y)) = view.latin1(a).and_then(|x| Some((x, view.latin1(b)?))) {
        same_bytes(x, y).into()
    } else if a != b && view.is_object(a) && view.is_object(b) {
        Shallow::Undecided
    } else {
        compare_any(view, rules, [a, b], texts)
    }
}

/// Whether a pair differs, and so do all objects that lead to it through fields and elements.
#[inline(always)]
pub(super) fn differs_by_position<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    pair: [V::Value; 2],
    texts: &mut Texts,
) -> bool {
    // Whether a hole differs from a value depends on the object that has the hole.
    !rules.members_may_move()
        && !pair.contains(&view.absent())
        && compare(view, rules, pair, texts) == Shallow::Different
}

/// [`compare`] without its shortcuts for identical words, Latin-1 strings and objects.
#[inline(never)]
pub(super) fn compare_any<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    [a, b]: [V::Value; 2],
    texts: &mut Texts,
) -> Shallow {
    // Between two primitives, every rule is symmetric.
    let (value, number) = match view.as_number(a) {
        Some(number) if b != view.absent() => (b, number),
        _ => match view.as_number(b) {
            Some(number) if a != view.absent() => (a, number),
            _ => return compare_rare(view, rules, [a, b], texts),
        },
    };
    compare_with_number(view, rules, value, number, texts)
}

#[inline(never)]
fn compare_rare<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    [a, b]: [V::Value; 2],
    texts: &mut Texts,
) -> Shallow {
    use Decoded as D;
    match (view.decode(a), view.decode(b)) {
        (D::Number(x), D::Number(y)) => rules.same_number(x, y).into(),
        (D::Object, D::Object) if a != b || rules.ring_rule => Shallow::Undecided,
        _ if a == b => Shallow::Equal,
        (D::String, D::String) if has_long_rope(view, [a, b]) => Shallow::Undecided,
        (D::String, D::String) => is_same_value(view, a, b, texts).into(),
        (_, D::Absent) => rules.allows_extra.into(),
        (D::Absent, _) => Shallow::Different,
        (D::Unread, _) | (_, D::Unread) => Shallow::Undecided,
        (D::Object, _) | (_, D::Object) => Shallow::Different,
        (x, y) if rules.coerces => {
            let [a_text, b_text] = texts;
            settle(operand(view, (a, x), a_text), operand(view, (b, y), b_text))
        }
        _ => is_same_value(view, a, b, texts).into(),
    }
}

/// [`compare`] for a value and an unboxed number.
#[inline(always)]
pub(super) fn compare_with_number<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    value: V::Value,
    number: f64,
    texts: &mut Texts,
) -> Shallow {
    if let Some(other) = view.as_number(value) {
        return rules.same_number(other, number).into();
    }
    match view.latin1(value) {
        Some(text) if rules.coerces => {
            settle(Operand::String(Text::Latin1(text)), Operand::Number(number))
        }
        _ => compare_rare_with_number(view, rules, value, number, texts),
    }
}

#[inline(never)]
fn compare_rare_with_number<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    value: V::Value,
    number: f64,
    [text, _]: &mut Texts,
) -> Shallow {
    use Decoded as D;
    match view.decode(value) {
        D::Number(other) => rules.same_number(other, number).into(),
        D::Absent | D::Unread => Shallow::Undecided,
        D::Object => Shallow::Different,
        decoded if rules.coerces => {
            settle(operand(view, (value, decoded), text), Operand::Number(number))
        }
        _ => Shallow::Different,
    }
}

/// `==`, or undecided if a function has to be converted to a primitive first.
#[inline(always)]
fn settle(x: Operand, y: Operand) -> Shallow {
    coerce::settle(x, y, |_, _| {}).map_or(Shallow::Undecided, Shallow::from)
}

fn has_long_rope<'h, V: View<'h>>(view: V, [a, b]: [V::Value; 2]) -> bool {
    view.rope_len(a).max(view.rope_len(b)) > MAX_ROPE_TO_JOIN
}

/// `Object.is`.
#[inline(always)]
pub(super) fn is_same_value<'h, V: View<'h>>(
    view: V,
    a: V::Value,
    b: V::Value,
    texts: &mut Texts,
) -> bool {
    match (view.latin1(a), view.latin1(b)) {
        (Some(x), Some(y)) => same_bytes(x, y),
        _ => a == b || is_same_rare_value(view, a, b, texts),
    }
}

fn is_same_rare_value<'h, V: View<'h>>(
    view: V,
    a: V::Value,
    b: V::Value,
    [a_text, b_text]: &mut Texts,
) -> bool {
    match (view.decode(a), view.decode(b)) {
        (Decoded::Number(x), Decoded::Number(y)) => {
            x.to_bits() == y.to_bits() || (x.is_nan() && y.is_nan())
        }
        (Decoded::String, Decoded::String) => {
            !(view.is_interned(a) && view.is_interned(b))
                && view.text(a, a_text) == view.text(b, b_text)
        }
        (Decoded::BigInt, Decoded::BigInt) => view.bigint(a) == view.bigint(b),
        _ => false,
    }
}

/// `==`, or the side whose function has to become a primitive first.
pub(super) fn loosely<'h, V: View<'h>>(
    view: V,
    [a, b]: [V::Value; 2],
    [a_text, b_text]: &mut Texts,
) -> Result<bool, usize> {
    let [a, b] = [a, b].map(|value| (value, view.decode(value)));
    coerce::settle(operand(view, a, a_text), operand(view, b, b_text), |_, _| {})
}

#[inline(always)]
fn operand<'a, 'h: 'a, V: View<'h>>(
    view: V,
    (value, decoded): (V::Value, Decoded),
    scratch: &'a mut Vec<u16>,
) -> Operand<'a> {
    match decoded {
        Decoded::Undefined | Decoded::Unread | Decoded::Absent => Operand::Undefined,
        Decoded::Null => Operand::Null,
        Decoded::Boolean(flag) => Operand::Boolean(flag),
        Decoded::Number(number) => Operand::Number(number),
        Decoded::String => Operand::String(view.text(value, scratch)),
        Decoded::BigInt => Operand::BigInt(view.bigint(value).into()),
        Decoded::Symbol => Operand::Symbol(value.bits()),
        Decoded::Function | Decoded::Object => Operand::Object(value.bits()),
    }
}
