//! Finding the entries whose keys are the very same value.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::super::primitives::{Texts, is_same_value};
use super::outline::hash_string;
use crate::reader::{Heap, View, Word};

/// Up to this many keys are quicker to scan than to hash.
const MOST_KEYS_TO_SCAN: u32 = 8;

/// For each of the `actual` members, calls `found` with the `expected` one that has the same key.
pub(super) fn find_twins<'h, H: Heap<'h>>(
    heap: &H,
    [actual, expected]: [std::ops::Range<u32>; 2],
    key_of: impl Fn(u32) -> H::Value,
    texts: &mut Texts,
    mut found: impl FnMut(u32, u32),
) {
    if expected.len() <= MOST_KEYS_TO_SCAN as usize {
        for a in actual {
            let is_twin = |&b: &u32| is_same_value(heap, key_of(a), key_of(b), texts);
            expected.clone().find(is_twin).into_iter().for_each(|b| found(a, b));
        }
        return;
    }
    let seed = RandomState::default();
    let hash = |key, scratch: &mut Vec<u16>| match heap.view(key) {
        View::String => hash_string(heap, &seed, key, scratch),
        View::Number(number) => seed.hash_one(if number.is_nan() { 0 } else { number.to_bits() }),
        View::BigInt => seed.hash_one(heap.bigint(key)),
        _ => seed.hash_one(key.bits()),
    };
    let mut table = HashTable::with_capacity(expected.len());
    for b in expected {
        table.insert_unique(hash(key_of(b), &mut texts[0]), b, |_| unreachable!("it has room"));
    }
    for a in actual {
        let key = key_of(a);
        let hash = hash(key, &mut texts[0]);
        if let Some(&b) = table.find(hash, |&b| is_same_value(heap, key, key_of(b), texts)) {
            found(a, b);
        }
    }
}
