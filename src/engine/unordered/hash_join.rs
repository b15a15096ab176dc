//! A hash join of two lists whose hashes are expected to be unique. It is linear.

use super::index::NONE;

/// The pairs of an actual and an expected member that have one hash, in the order of `actual`.
/// Of several expected members with one hash, only the last is found.
///
/// A general hash table would wait for memory once for each member. Here each loop is so simple
/// that the processor has many of its reads under way at once.
pub(super) fn join(
    [actual, expected]: [&[u32]; 2],
    [actual_hashes, expected_hashes]: [&[u64]; 2],
) -> Vec<[u32; 2]> {
    let mask = (2 * expected.len()).next_power_of_two() - 1;
    let mut heads = vec![NONE; mask + 1];
    let link = |(&hash, at)| std::mem::replace(&mut heads[hash as usize & mask], at);
    let links: Vec<u32> = expected_hashes.iter().zip(0..).map(link).collect();
    let mut pairs: Vec<_> =
        actual_hashes.iter().map(|&hash| [0, heads[hash as usize & mask]]).collect();
    let mut count = 0;
    for (position, (&a, &hash)) in actual.iter().zip(actual_hashes).enumerate() {
        let mut at = pairs[position][1] as usize;
        while expected_hashes.get(at).is_some_and(|&other| other != hash) {
            at = links[at] as usize;
        }
        if let Some(&b) = expected.get(at) {
            pairs[count] = [a, b];
            count += 1;
        }
    }
    pairs.truncate(count);
    pairs
}
