//! Listing the properties at integer keys, index by index.

use super::properties::offer_or_undefined;
use super::{Step, Stop, Worklist};
use crate::engine::parallel::prefix_length;
use crate::engine::primitives::numbers;
use crate::engine::rules::Rules;
use crate::reader::{Body, Elements, Session, View};

/// An object's elements by ascending index, without those that the rules ignore.
pub(in crate::engine) fn sorted<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    body: &Body<'h, V>,
) -> Vec<(u32, V::Value)> {
    let mut elements = body.sorted_elements(view);
    elements.retain(|(index, _)| !rules.ignored_indices.contains(index));
    elements
}

/// Offers the elements from `start` on, until `batch` of them wait, and returns the index to go on
/// from, if any. Elements that are not stored by index are all offered at once.
#[inline(never)]
pub(in crate::engine) fn list<'h, S: Session<'h>>(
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
    let (mut index, end) = (start, a.indexed_len().max(b.indexed_len()));
    let has_kernel = numbers::has_kernel(&sides);
    loop {
        if has_kernel {
            let count = count_by_kernel(view, list.rules, sides, index);
            list.stack.work += (count / numbers::elements_per_work(&sides)) as u64;
            index += count;
        }
        if index >= end {
            return Ok(None);
        }
        if list.session.root_count() >= full {
            return Ok(Some(index));
        }
        list.stack.work += 1;
        if !list.rules.ignored_indices.contains(&(index as u32)) {
            let pair = [value_at(view, a, index), value_at(view, b, index)];
            list.offer(pair, || view.index(index as u32))?;
        }
        index += 1;
    }
}

/// How many elements from `start` on a numeric kernel finds equal. Long lists are split among threads.
#[inline(always)]
fn count_by_kernel<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    sides @ [a, b]: [Elements<'h, V::Value>; 2],
    start: usize,
) -> usize {
    let Some(len) = a.indexed_len().min(b.indexed_len()).checked_sub(start) else { return 0 };
    prefix_length(len, numbers::elements_per_work(&sides), V::ALLOWS_THREADS, |range| {
        numbers::count_equal_elements(view, rules, sides, start + range.start..start + range.end)
    })
}

#[inline(always)]
pub(in crate::engine) fn value_at<'h, V: View<'h>>(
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
pub(in crate::engine) fn list_as_properties<'h, S: Session<'h>>(
    list: &mut Worklist<'h, S>,
    bodies: &[Body<'h, S::View>; 2],
) -> Step {
    list_scattered(list, bodies, 0, offer_or_undefined)
}

/// Offers all elements from `start` on by merging the two sides' sorted indices, which suits sparse ones.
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
