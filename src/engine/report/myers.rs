//! A common subsequence by Myers's greedy algorithm ("An O(ND) Difference Algorithm and Its
//! Variations"). It is the longest one unless a bound is reached, and then covers the start only.

use hashbrown::HashSet;

/// Memory grows with the square of this.
const MAX_EDITS: usize = 2048;
const MAX_COMPARISONS: usize = 1 << 24;

/// The positions of the items that match, ascending.
pub(super) fn common_subsequence([a, b]: [&[u64]; 2]) -> impl Iterator<Item = [u32; 2]> {
    // An item that the other side lacks cannot match, so drop it before it uses up edits.
    let shared = |side: &[u64], other: &[u64]| -> (Vec<u32>, Vec<u64>) {
        let other: HashSet<u64> = other.iter().copied().collect();
        (0..).zip(side.iter().copied()).filter(|(_, item)| other.contains(item)).unzip()
    };
    let ((a_positions, a), (b_positions, b)) = (shared(a, b), shared(b, a));
    let matches = trace_back(&search(&a, &b));
    matches.into_iter().rev().map(move |[i, j]| [a_positions[i], b_positions[j]])
}

/// Returns `fronts[edits][skips]`: the most matches with `edits` edits, of which `skips` skip in `a`.
fn search(a: &[u64], b: &[u64]) -> Vec<Vec<u32>> {
    let (mut fronts, mut comparisons) = (Vec::<Vec<u32>>::new(), 0);
    for edits in 0..=MAX_EDITS {
        let advance = |skips: usize| {
            let start = fronts.last().map_or(0, |last| last[origin(last, skips)] as usize);
            let (a, b) = (a.iter().skip(start + skips), b.iter().skip(start + edits - skips));
            let run = a.zip(b).take_while(|(a, b)| a == b).count();
            comparisons += run + 1;
            (start + run) as u32
        };
        let front: Vec<u32> = (0..=edits).map(advance).collect();
        let most = front.iter().max().map_or(0, |&most| most as usize);
        fronts.push(front);
        let is_longest = 2 * most + edits >= a.len() + b.len() || most == a.len().min(b.len());
        if is_longest || comparisons > MAX_COMPARISONS {
            break;
        }
    }
    fronts
}

/// The better of the two places in a front from which one more edit leads to `skips`.
fn origin(front: &[u32], skips: usize) -> usize {
    let (fewer, as_many) = (skips.saturating_sub(1), skips.min(front.len() - 1));
    if front[fewer] > front[as_many] { fewer } else { as_many }
}

/// The matches on the best path, last first.
fn trace_back(fronts: &[Vec<u32>]) -> Vec<[usize; 2]> {
    let last = &fronts[fronts.len() - 1];
    let mut skips = (0..last.len()).max_by_key(|&skips| last[skips]).unwrap_or(0);
    let mut matches = Vec::new();
    for (edits, front) in fronts.iter().enumerate().rev() {
        let (from, start) = fronts[..edits].last().map_or((0, 0), |earlier| {
            let from = origin(earlier, skips);
            (from, earlier[from])
        });
        let run = start as usize..front[skips] as usize;
        matches.extend(run.rev().map(|count| [count + skips, count + edits - skips]));
        skips = from;
    }
    matches
}

#[cfg(test)]
mod tests {
    use super::*;

    fn longest(a: &[u64], b: &[u64]) -> usize {
        match (a, b) {
            ([x, a @ ..], [y, b @ ..]) if x == y => 1 + longest(a, b),
            ([_, a_rest @ ..], [_, b_rest @ ..]) => longest(a_rest, b).max(longest(a, b_rest)),
            _ => 0,
        }
    }

    #[test]
    fn finds_the_longest_in_all_short_lists() {
        let list = |len, code: u64| (0..len).map(|at| code / 3u64.pow(at) % 3).collect();
        let lists: Vec<Vec<u64>> =
            (0..6).flat_map(|len| (0..3u64.pow(len)).map(move |code| list(len, code))).collect();
        for (a, b) in lists.iter().flat_map(|a| lists.iter().map(move |b| (a, b))) {
            let found: Vec<_> = common_subsequence([a, b]).collect();
            assert_eq!(found.len(), longest(a, b), "{a:?} {b:?}");
            assert!(found.iter().all(|&[i, j]| a[i as usize] == b[j as usize]));
            assert!(found.is_sorted_by(|x, y| x[0] < y[0] && x[1] < y[1]));
        }
    }
}
