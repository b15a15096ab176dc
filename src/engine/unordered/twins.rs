//! Finding the entries whose keys are the very same value.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use super::super::primitives::{Texts, is_same_value};
use super::hashing::hash_string;
use super::join::join;
use crate::reader::{Heap, Peek, View, Word};

/// Up to this many keys are quicker to scan than to hash.
const MOST_KEYS_TO_SCAN: usize = 8;
/// How many keys ahead of the one in hand are fetched into the cache.
const LOOKAHEAD: usize = 16;

/// The pairs of an `actual` and an `expected` member that have the same key.
pub(super) fn find_twins<'h, H: Heap<'h>>(
    heap: &H,
    sides @ [actual, expected]: [&[u32]; 2],
    key_of: impl Fn(u32) -> H::Value,
    texts: &mut Texts,
) -> Vec<[u32; 2]> {
    if expected.len() <= MOST_KEYS_TO_SCAN {
        let twin_of = |&a: &u32| {
            Some([
                a,
                *expected.iter().find(|&&b| is_same_value(heap, key_of(a), key_of(b), texts))?,
            ])
        };
        return actual.iter().filter_map(twin_of).collect();
    }
    let seed = RandomState::default();
    let mut hash_at = |members: &[u32], at: usize| {
        members.get(at + LOOKAHEAD).inspect(|&&ahead| heap.prefetch(key_of(ahead), 0));
        let key = key_of(members[at]);
        if let Peek::Latin1(text, _) = heap.peek(key, key) {
            return seed.hash_one(text);
        }
        match heap.view(key) {
            View::String => hash_string(heap, &seed, key, &mut texts[0]),
            View::Number(number) => {
                seed.hash_one(if number.is_nan() { 0 } else { number.to_bits() })
            }
            View::BigInt => seed.hash_one(heap.bigint(key)),
            _ => seed.hash_one(key.bits()),
        }
    };
    let hashes =
        sides.map(|members| (0..members.len()).map(|at| hash_at(members, at)).collect::<Vec<_>>());
    let mut pairs = join(sides, [&hashes[0], &hashes[1]]);
    let mut twins = 0;
    for at in 0..pairs.len() {
        pairs.get(at + LOOKAHEAD).inspect(|ahead| heap.prefetch(key_of(ahead[1]), 0));
        let [a, b] = pairs[at];
        pairs[twins] = [a, b];
        twins += usize::from(is_same_value(heap, key_of(a), key_of(b), texts));
    }
    pairs.truncate(twins);
    pairs
}
