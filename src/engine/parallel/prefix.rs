//! The search for the first mismatch in two long lists. Threads take chunks in order from a shared
//! counter, so all that lies before a mismatch is looked at, and little after it.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::{THRESHOLD, may_use_threads, run_with_helpers, time_on_core};

/// The number of chunks in as much work as [`THRESHOLD`].
const CHUNKS_PER_THRESHOLD: usize = 16;

/// How many of the first `len` items match. `count` tells that for a range, and `items_per_work`
/// how many items take as long as a scan does for one value. `allows_threads` is [`View::ALLOWS_THREADS`](crate::reader::View).
#[inline(always)]
pub(in crate::engine) fn prefix_length(
    len: usize,
    items_per_work: usize,
    allows_threads: bool,
    count: impl Fn(Range<usize>) -> usize + Sync,
) -> usize {
    let threshold = THRESHOLD.load(Relaxed) as usize;
    if !allows_threads || len / items_per_work < threshold {
        return count(0..len);
    }
    let chunk = threshold.div_ceil(CHUNKS_PER_THRESHOLD).max(1) * items_per_work;
    divide(len, chunk.min(len), items_per_work, &count)
}

#[inline(never)]
fn divide(
    len: usize,
    chunk: usize,
    items_per_work: usize,
    count: &(dyn Fn(Range<usize>) -> usize + Sync),
) -> usize {
    // Lists that differ at all mostly do so early.
    let first = count(0..chunk);
    if first < chunk {
        return first;
    }
    if !may_use_threads() {
        return chunk + count(chunk..len);
    }
    let (next, end) = (AtomicUsize::new(chunk), AtomicUsize::new(len));
    let work_per_chunk = (chunk / items_per_work) as u64;
    let take_chunks = || {
        let (mut chunks, mut time) = (0, Duration::ZERO);
        loop {
            let start = next.fetch_add(chunk, Relaxed);
            if start >= end.load(Relaxed) {
                return (chunks, time);
            }
            let (range, began) = (start..len.min(start + chunk), Instant::now());
            let matched = start + count(range.clone());
            if matched < range.end {
                end.fetch_min(matched, Relaxed);
            }
            time += time_on_core(began.elapsed(), work_per_chunk);
            chunks += 1;
        }
    };
    run_with_helpers(take_chunks, &|| {
        let (chunks, _) = take_chunks();
        (chunks, chunks)
    });
    end.into_inner()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_first_of_several_mismatches() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..300 {
            let len = random.usize(1..3000);
            let mismatches: Vec<_> = (0..random.u8(..4)).map(|_| random.usize(..len)).collect();
            let count =
                |range: Range<usize>| range.take_while(|at| !mismatches.contains(at)).count();
            let first = mismatches.iter().copied().min().unwrap_or(len);
            assert_eq!(divide(len, random.usize(1..=len.min(40)), 1, &count), first);
        }
    }
}
