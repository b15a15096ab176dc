//! A hash join on identical keys: the entries whose keys are the very same value.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use super::hash_join::join;
use crate::engine::hash::hash_string;
use crate::engine::primitives::{Texts, is_same_value};
use crate::reader::{Decoded, View, Word};

/// Up to this many keys are quicker to scan than to hash.
const MAX_KEYS_TO_SCAN: usize = 8;
/// How many keys ahead of the one in hand are fetched into the cache.
const LOOKAHEAD: usize = 16;

/// The pairs of an `actual` and an `expected` member that have the same key.
pub(super) fn join_identical_keys<'h, V: View<'h>>(
    view: V,
    sides @ [actual, expected]: [&[u32]; 2],
    key_of: impl Fn(u32) -> V::Value,
    texts: &mut Texts,
) -> Vec<[u32; 2]> {
    if expected.len() <= MAX_KEYS_TO_SCAN {
        let partner_of = |&a: &u32| {
            Some([
                a,
                *expected.iter().find(|&&b| is_same_value(view, key_of(a), key_of(b), texts))?,
            ])
        };
        return actual.iter().filter_map(partner_of).collect();
    }
    let seed = RandomState::default();
    let mut hash_at = |members: &[u32], at: usize| {
        members.get(at + LOOKAHEAD).inspect(|&&ahead| view.prefetch(key_of(ahead), 0));
        let key = key_of(members[at]);
        if let Some(text) = view.latin1(key) {
            return seed.hash_one(text);
        }
        match view.decode(key) {
            Decoded::String => hash_string(view, &seed, key, &mut texts[0]),
            Decoded::Number(number) => {
                seed.hash_one(if number.is_nan() { 0 } else { number.to_bits() })
            }
            Decoded::BigInt => seed.hash_one(view.bigint(key)),
            _ => seed.hash_one(key.bits()),
        }
    };
    let hashes =
        sides.map(|members| (0..members.len()).map(|at| hash_at(members, at)).collect::<Vec<_>>());
    let mut pairs = join(sides, [&hashes[0], &hashes[1]]);
    let mut count = 0;
    for at in 0..pairs.len() {
        pairs.get(at + LOOKAHEAD).inspect(|ahead| view.prefetch(key_of(ahead[1]), 0));
        let [a, b] = pairs[at];
        pairs[count] = [a, b];
        count += usize::from(is_same_value(view, key_of(a), key_of(b), texts));
    }
    pairs.truncate(count);
    pairs
}
