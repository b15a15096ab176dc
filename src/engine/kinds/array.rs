//! Arrays, Sets and Maps, whose only content is their size.

use super::Semantics;
use crate::engine::primitives::hash::{Hash, Hasher};
use crate::engine::rules::Rules;
use crate::engine::worklist::Worklist;
use crate::protocol::Kind;
use crate::reader::{Body, Elements, Session, View};

/// The work that it takes to hash and pair one entry.
const WORK_PER_ENTRY: usize = 16;

pub(super) struct Array;

impl Semantics for Array {
    #[inline(always)]
    fn equal<'h, S: Session<'h>>(
        list: &mut Worklist<'h, S>,
        _: Kind,
        [a, b]: &[Body<'h, S::View>; 2],
    ) -> bool {
        list.rules.sizes_agree(a.length() as usize, b.length() as usize)
            && list.stack.can_afford(a.length() as usize / 4)
            || list.is_reporting()
                && is_filled(list.view(), list.rules, if a.length() > b.length() { a } else { b })
    }

    fn hash<'h, S: Session<'h>>(
        hasher: &mut Hasher<'_, 'h, S>,
        _: S::Value,
        body: &Body<'h, S::View>,
    ) -> Hash {
        if hasher.rules.allows_extra { Hash::default() } else { u64::from(body.length()).into() }
    }
}

pub(super) struct Collection;

impl Semantics for Collection {
    #[inline(always)]
    fn equal<'h, S: Session<'h>>(
        list: &mut Worklist<'h, S>,
        kind: Kind,
        bodies: &[Body<'h, S::View>; 2],
    ) -> bool {
        let [a, b] = bodies.map(|body| body.entries(list.view(), kind).size);
        list.rules.sizes_agree(a, b) && list.stack.can_afford(WORK_PER_ENTRY * a)
            || list.is_reporting()
    }

    fn hash<'h, S: Session<'h>>(
        _: &mut Hasher<'_, 'h, S>,
        _: S::Value,
        _: &Body<'h, S::View>,
    ) -> Hash {
        Hash::default()
    }
}

/// Whether an array has no hole and no ignored index.
#[inline(never)]
pub(in crate::engine) fn is_filled<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    array: &Body<'h, V>,
) -> bool {
    let count = match array.elements() {
        Elements::Values(values) | Elements::Integers(values) => {
            values.iter().filter(|&&value| value != view.absent()).count()
        }
        Elements::Doubles(doubles) => {
            let is_hole = |bits| view.unpack_marker(bits) == Some(view.absent());
            // Counting NaNs compiles to vector instructions, and without a NaN there is no hole.
            match doubles.iter().filter(|&&bits| f64::from_bits(bits).is_nan()).count() {
                0 => doubles.len(),
                _ => doubles.iter().filter(|&&bits| !is_hole(bits)).count(),
            }
        }
        Elements::Scattered => array.sorted_elements(view).len(),
    };
    let length = array.length();
    count == length as usize && rules.ignored_indices.iter().all(|&index| index >= length)
}
