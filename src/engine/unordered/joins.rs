//! Two hash joins that find likely partners for members that are out of order. Both are linear.
//!
//! The pairs that they find are merely tried first, so unlike an index a join may miss equal pairs.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashMap;

use super::members::Members;
use super::structural_hash::ObjectHasher;
use crate::engine::primitives::hash::hash_string;
use crate::engine::primitives::is_same_value;
use crate::engine::worklist::Worklist;
use crate::reader::{Children, Decoded, Elements, Session, View, Word};

/// How many of a member's fields or elements go into its fingerprint.
const MAX_VALUES: usize = 16;

/// Pairs each free actual member with the last free expected one that has the same hash.
#[inline(always)]
fn join(members: &Members, mut hash_of: impl FnMut(u32) -> Option<u64>) -> Vec<[u32; 2]> {
    // Hashing in a separate loop lets the processor overlap the table's cache misses.
    let [actual, expected]: [Vec<_>; 2] = members.sides().map(|side| {
        let free = side.filter(|&member| members.is_free(member));
        free.filter_map(|member| Some((hash_of(member)?, member))).collect()
    });
    let by_hash: HashMap<u64, u32> = expected.into_iter().collect();
    actual.into_iter().filter_map(|(hash, a)| Some([a, *by_hash.get(&hash)?])).collect()
}

/// The pairs of members whose keys are the very same value.
pub(super) fn by_identical_key<'h, S: Session<'h>>(
    Worklist { session, stack, .. }: &mut Worklist<'h, S>,
    members: &Members,
) -> Vec<[u32; 2]> {
    let (view, seed, key_of) = (**session, RandomState::default(), |at| members.key(session, at));
    let mut pairs = join(members, |member| {
        let key = key_of(member);
        Some(match view.decode(key) {
            Decoded::String => hash_string(view, &seed, key, &mut stack.texts[0]),
            Decoded::Number(number) if number.is_nan() => 0,
            Decoded::Number(number) => number.to_bits(),
            Decoded::BigInt => seed.hash_one(view.bigint(key)),
            _ => key.bits(),
        })
    });
    pairs.retain(|&[a, b]| is_same_value(view, key_of(a), key_of(b), &mut stack.texts));
    pairs
}

/// The pairs of members with the same fingerprint, in reverse order. Most members are records with
/// some unique field, and for those this join is quicker than an index.
pub(super) fn by_fingerprint<'h, S: Session<'h>>(
    objects: &mut ObjectHasher<'_, 'h, S>,
    members: &Members,
) -> Vec<[u32; 2]> {
    let mut gathered = Vec::new();
    let mut pairs = join(members, |member| {
        members.prefetch_after(objects.hasher.session, member);
        fingerprint(objects, members.key(objects.hasher.session, member), &mut gathered)
    });
    // An expected member that several actual ones claim is left to the index.
    let mut claims = vec![0u8; members.count() as usize];
    for &[_, b] in &pairs {
        claims[b as usize] = claims[b as usize].saturating_add(1);
    }
    pairs.retain(|&[_, b]| claims[b as usize] == 1);
    pairs.reverse();
    pairs
}

/// A hash of the primitives that a member holds directly. `None` if it cannot be read in place cheaply.
#[inline(always)]
fn fingerprint<'h, S: Session<'h>>(
    ObjectHasher { hasher, shapes, .. }: &mut ObjectHasher<'_, 'h, S>,
    member: S::Value,
    gathered: &mut Vec<[S::Value; 2]>,
) -> Option<u64> {
    gathered.clear();
    match shapes.children(member, member, gathered) {
        Children::Values(values, _) => {
            Some(values.iter().take(MAX_VALUES).fold(0, |sum, &value| {
                hasher.leaf(value).map_or(sum, |leaf| hasher.hash((sum, leaf.bits)))
            }))
        }
        Children::Same(_) => match shapes.open(member, member)?.1[0].elements() {
            Elements::Doubles(doubles) => {
                Some(hasher.hash(&doubles[..doubles.len().min(MAX_VALUES)]))
            }
            _ => None,
        },
        _ => None,
    }
}
