//! A hash join on fingerprints: hashes of the primitives that members hold directly.
//!
//! Most members are flat records with some unique field, and for them this is far quicker than an
//! index. Its pairs are only tried first, so unlike an index it need not cover every equal pair.

use super::hash_join::join;
use super::members::Members;
use crate::engine::structural_hash::ObjectHasher;
use crate::reader::{Children, Elements, Session};

/// How many fields or elements count.
const MAX_VALUES: usize = 16;

/// Likely pairs of these members, last first.
pub(super) fn join_fingerprints<'h, S: Session<'h>>(
    objects: &mut ObjectHasher<'_, 'h, S>,
    members: &Members,
    mut sides: [Vec<u32>; 2],
) -> Vec<[u32; 2]> {
    let mut gathered = Vec::new();
    let [actual, expected] = sides.each_mut().map(|side| {
        let mut fingerprints = Vec::with_capacity(side.len());
        side.retain(|&member| {
            members.prefetch_after(objects.hasher.session, member);
            let found =
                fingerprint(objects, members.key(objects.hasher.session, member), &mut gathered);
            fingerprints.extend(found);
            found.is_some()
        });
        fingerprints
    });
    let mut pairs = join([&sides[0], &sides[1]], [&actual, &expected]);
    // Look-alikes are left to the index.
    let mut claims = vec![0u8; members.count() as usize];
    for &[_, b] in &pairs {
        claims[b as usize] = claims[b as usize].saturating_add(1);
    }
    pairs.retain(|&[_, b]| claims[b as usize] == 1);
    pairs.reverse();
    pairs
}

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
