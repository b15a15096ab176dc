//! For a report, the elements in which two typed arrays differ.
//!
//! Aligning them takes time in proportion to their length, and a bounded Myers search on the elements
//! that follow the first difference.

use super::myers;
use crate::engine::primitives::numbers::bytes_agree;
use crate::engine::rules::Rules;
use crate::protocol::Element;

/// How many elements are compared at a time in the search for a difference.
const BLOCK: usize = 1024;
/// Past this many elements from the first difference, the rest keep the shift found so far.
const MAX_ALIGNED: usize = 1 << 17;

/// The index of an actual and of an expected element; one may be lacking.
type Row = [Option<usize>; 2];

/// Where two typed arrays differ. With `aligns`, an element that only one side has is not blamed on
/// those that follow it.
pub(super) fn differing_rows<'a>(
    rules: &'a Rules,
    element: Element,
    sides: [&'a [u8]; 2],
    aligns: bool,
) -> impl Iterator<Item = Row> {
    let lists = Lists { rules, element, sides };
    let ends = sides.map(|side| side.len() / element.width());
    let runs = if aligns { lists.align(ends) } else { vec![[[0; 2], ends]] };
    runs.into_iter().flat_map(move |run| lists.differing_rows(run))
}

/// Elements that are paired in order: where they start on each side, and where they end.
type Run = [[usize; 2]; 2];

#[derive(Clone, Copy)]
struct Lists<'a> {
    rules: &'a Rules,
    element: Element,
    sides: [&'a [u8]; 2],
}

impl<'a> Lists<'a> {
    fn bytes(self, side: usize, start: usize, count: usize) -> &'a [u8] {
        &self.sides[side][start * self.element.width()..][..count * self.element.width()]
    }

    fn differs(self, starts: [usize; 2], count: usize) -> bool {
        let [a, b] = [0, 1].map(|side| self.bytes(side, starts[side], count));
        !bytes_agree(self.rules, self.element, a, b)
    }

    fn differing_rows(self, [[i, j], [a_end, b_end]]: Run) -> impl Iterator<Item = Row> {
        let paired = (a_end - i).min(b_end - j);
        let blocks = (0..paired).step_by(BLOCK).map(move |start| start..paired.min(start + BLOCK));
        let changed = blocks
            .filter(move |block| self.differs([i + block.start, j + block.start], block.len()))
            .flatten()
            .filter(move |offset| self.differs([i + offset, j + offset], 1));
        changed
            .map(move |offset| [Some(i + offset), Some(j + offset)])
            .chain((i + paired..a_end).map(|index| [Some(index), None]))
            .chain((j + paired..b_end).map(|index| [None, Some(index)]))
    }

    /// Splits the arrays into runs to pair in order. All elements outside the runs match.
    fn align(self, mut ends: [usize; 2]) -> Vec<Run> {
        let Some(first) = self.differing_rows([[0; 2], ends]).next() else { return Vec::new() };
        let start = first[0].or(first[1]).unwrap_or(0);
        for step in [BLOCK, 1] {
            while start + step <= ends[0].min(ends[1])
                && !self.differs(ends.map(|end| end - step), step)
            {
                ends = ends.map(|end| end - step);
            }
        }
        let window = ends.map(|end| end.min(start + MAX_ALIGNED));
        let [a, b] = [0, 1].map(|side| {
            let word =
                |bytes: &[u8]| bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
            let bytes = self.bytes(side, start, window[side] - start);
            bytes.chunks_exact(self.element.width()).map(word).collect::<Vec<_>>()
        });
        // Equal bits can be a NaN that equals nothing, so the matches stay inside the runs.
        let mut runs: Vec<Run> = vec![[[start; 2], ends]];
        for matched in myers::common_subsequence([&a, &b]) {
            let [i, j] = matched.map(|offset| start + offset as usize);
            let [[x, y], end] = runs.last_mut().expect("there is a first run");
            if i - *x != j - *y {
                *end = [i, j];
                runs.push([[i, j], ends]);
            }
        }
        // With few distinct values many matches are chance, so an alignment must halve the differences.
        let in_order = vec![[[start; 2], ends]];
        let count = |runs: &[Run]| {
            runs.iter().flat_map(|&run| self.differing_rows(run)).take(MAX_ALIGNED).count()
        };
        if 2 * count(&runs) <= count(&in_order) { runs } else { in_order }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::engine::rules::{Mode, Preset};

    fn rows(a: &[u8], b: &[u8], aligns: bool) -> Vec<Row> {
        let rules = Rules::of(Mode::Strict, Preset::line(24));
        differing_rows(&rules, Element::Uint8, [a, b], aligns).collect()
    }

    fn noise(seed: u64, len: usize) -> Vec<u8> {
        let mut random = Rng::with_seed(seed);
        (0..len).map(|_| random.u8(..)).collect()
    }

    #[test]
    fn lists_changed_indices_and_then_the_tail() {
        let (a, mut b) = (vec![1; 3000], vec![1; 3001]);
        b[2000] = 2;
        assert_eq!(rows(&a, &b, false), [[Some(2000), Some(2000)], [None, Some(3000)]]);
    }

    #[test]
    fn keeps_a_shift_past_the_window() {
        let b = noise(1, 3 * MAX_ALIGNED);
        let (mut a, far) = (b.clone(), 2 * MAX_ALIGNED);
        a.remove(10);
        a[far] ^= 1;
        assert_eq!(rows(&a, &b, true), [[None, Some(10)], [Some(far), Some(far + 1)]]);
    }

    #[test]
    fn goes_by_index_where_matches_are_chance() {
        let (a, b) = (noise(1, 2000), noise(2, 2000));
        assert_eq!(rows(&a, &b, true), rows(&a, &b, false));
    }

    #[test]
    fn leaves_only_elements_that_match() {
        let mut random = Rng::with_seed(3);
        for _ in 0..2000 {
            let b: Vec<_> = (0..random.usize(..40)).map(|_| random.u8(..4)).collect();
            let mut edit = |&byte: &u8| match random.u8(..20) {
                0 => vec![],
                1 => vec![byte, 5],
                2 => vec![byte ^ 1],
                _ => vec![byte],
            };
            let a: Vec<_> = b.iter().flat_map(&mut edit).collect();
            let found = rows(&a, &b, true);
            let rest = |side: usize, bytes: &[u8]| -> Vec<u8> {
                let is_listed = |index| found.iter().any(|row| row[side] == Some(index));
                (0..bytes.len())
                    .filter(|&index| !is_listed(index))
                    .map(|index| bytes[index])
                    .collect()
            };
            assert_eq!(rest(0, &a), rest(1, &b), "{a:?} {b:?}");
            assert!(found.len() <= rows(&a, &b, false).len(), "{a:?} {b:?}");
        }
    }
}
