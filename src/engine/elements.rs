//! Listing the properties at integer keys, index by index.

use super::properties::offer_or_undefined;
use super::rules::Rules;
use super::worklist::{Step, Stop, Worklist};
use crate::reader::{Body, Decoded, Elements, Session, View, Word};

/// How many numbers are compared as plain memory at a time.
const BLOCK: usize = 4096;

/// The elements that count, by ascending index.
pub(super) fn sorted<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    body: &Body<'h, V>,
) -> Vec<(u32, V::Value)> {
    let mut elements = body.sorted_elements(view);
    elements.retain(|(index, _)| !rules.ignored_indices.contains(index));
    elements
}

/// Offers the elements from `start` on, until `batch` of them wait. Returns the index to go on
/// from, if any.
#[inline(never)]
pub(super) fn list<'h, S: Session<'h>>(
    list: &mut Worklist<'h, S>,
    bodies: &[Body<'h, S::View>; 2],
    start: usize,
    batch: u32,
) -> Result<Option<usize>, Stop> {
    let (view, full) = (list.view(), list.size_with(batch));
    let sides @ [a, b] = [bodies[0].elements(), bodies[1].elements()];
    if sides.iter().any(|side| matches!(side, Elements::Scattered)) {
        return list_scattered(list, bodies, start, |list, pair, key| list.offer(pair, || key))
            .map(|()| None);
    }
    let run = same_numbers(list.rules, a, b, start);
    list.stack.work += run as u64 / 4;
    for index in start + run..a.indexed_len().max(b.indexed_len()) {
        if list.session.root_count() >= full {
            return Ok(Some(index));
        }
        list.stack.work += 1;
        // Comparing first spares making a value of every unboxed number.
        let is_settled = sides.iter().any(|side| matches!(side, Elements::Doubles(_))) && {
            let [x, y] = sides.map(|side| number_at(view, side, index));
            !x.is_nan() && list.rules.same_number(x, y)
        };
        if !is_settled && !list.rules.ignored_indices.contains(&(index as u32)) {
            let pair = [value_at(view, a, index), value_at(view, b, index)];
            list.offer(pair, || view.index(index as u32))?;
        }
    }
    Ok(None)
}

/// How many items from `start` on lie in blocks of the same numbers.
#[inline(always)]
fn same_numbers<W: Word>(rules: &Rules, a: Elements<W>, b: Elements<W>, start: usize) -> usize {
    fn run<T>(a: &[T], b: &[T], start: usize, is_same: impl Fn(&[T], &[T]) -> bool) -> usize {
        let (Some(a), Some(b)) = (a.get(start..), b.get(start..)) else { return 0 };
        let blocks = a.chunks(BLOCK).zip(b.chunks(BLOCK));
        blocks.take_while(|(a, b)| a.len() == b.len() && is_same(a, b)).map(|(a, _)| a.len()).sum()
    }
    match (a, b) {
        (Elements::Integers(a), Elements::Integers(b)) => run(a, b, start, |a, b| {
            a.iter().zip(b).fold(0, |bits, (a, b)| bits | (a.bits() ^ b.bits())) == 0
        }),
        (Elements::Doubles(a), Elements::Doubles(b)) if rules.nan_equals_nan => {
            run(a, b, start, |a, b| a == b)
        }
        _ => 0,
    }
}

/// NaN for all that is not a number.
#[inline(always)]
fn number_at<'h, V: View<'h>>(view: V, elements: Elements<V::Value>, index: usize) -> f64 {
    if let Elements::Doubles(doubles) = elements {
        return doubles.get(index).map_or(f64::NAN, |&bits| f64::from_bits(bits));
    }
    match view.decode(value_at(view, elements, index)) {
        Decoded::Number(number) => number,
        _ => f64::NAN,
    }
}

#[inline(always)]
pub(super) fn value_at<'h, V: View<'h>>(
    view: V,
    elements: Elements<V::Value>,
    index: usize,
) -> V::Value {
    let value = match elements {
        Elements::Doubles(doubles) => doubles.get(index).map(|&bits| view.unpack(bits)),
        Elements::Values(values) | Elements::Integers(values) => values.get(index).copied(),
        Elements::Scattered => None,
    };
    value.unwrap_or(view.absent())
}

/// Offers all elements of two objects, where a missing one reads as `undefined`.
pub(super) fn list_as_properties<'h, S: Session<'h>>(
    list: &mut Worklist<'h, S>,
    bodies: &[Body<'h, S::View>; 2],
) -> Step {
    list_scattered(list, bodies, 0, offer_or_undefined)
}

fn list_scattered<'h, S: Session<'h>>(
    list: &mut Worklist<'h, S>,
    bodies: &[Body<'h, S::View>; 2],
    start: usize,
    offer: impl Fn(&mut Worklist<'h, S>, [S::Value; 2], S::Value) -> Step,
) -> Step {
    let view = list.view();
    let [mut a, mut b] = bodies.map(|body| {
        let elements = sorted(view, list.rules, &body);
        list.stack.work += elements.len() as u64;
        elements.into_iter().skip_while(move |&(index, _)| (index as usize) < start).peekable()
    });
    while let Some(index) = a.peek().into_iter().chain(b.peek()).map(|next| next.0).min() {
        let pair = [&mut a, &mut b]
            .map(|side| side.next_if(|next| next.0 == index).map_or(view.absent(), |next| next.1));
        offer(list, pair, view.index(index))?;
    }
    Ok(())
}
