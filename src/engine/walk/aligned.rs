//! Starts an [`Alignment`] of two arrays for a report, after trimming their equal prefix and suffix.

use super::{Search, Walk};
use crate::engine::kinds::is_filled;
use crate::engine::primitives::Shallow;
use crate::engine::report::alignment::{Alignment, MAX_ELEMENTS};
use crate::engine::worklist::elements::value_at;
use crate::reader::{Body, Elements, Session};

impl<'h, S: Session<'h>> Walk<'h, S> {
    /// Starts to align two arrays whose first `start` elements are equal. False if they cannot be aligned.
    #[cold]
    pub(super) fn start_alignment(
        &mut self,
        arrays: &[Body<'h, S::View>; 2],
        mut start: usize,
    ) -> bool {
        let (view, rules, sides) =
            (self.list.view(), self.list.rules, arrays.map(|array| array.elements()));
        let mut ends = arrays.map(|array| array.length() as usize);
        let is_indexed = |side: usize| {
            sides[side].indexed_len() == ends[side] && is_filled(view, rules, &arrays[side])
        };
        if ends[0].max(ends[1]) < 2 || !(is_indexed(0) && is_indexed(1)) {
            return false;
        }
        // A getter may have shortened an array since its first `start` elements were compared.
        start = start.min(ends[0]).min(ends[1]);
        // The suffix is compared out of document order, so its scans must not replace the trail.
        let mut is_equal = |[i, j]: [usize; 2], is_in_turn: bool| {
            if let [Elements::Doubles(x), Elements::Doubles(y)] = sides {
                return x[i] == y[j] && rules.nan_equals_nan;
            }
            let pair = [value_at(view, sides[0], i), value_at(view, sides[1], j)];
            match if is_in_turn { self.decide(pair) } else { self.list.compare(pair) } {
                Shallow::Undecided if !is_in_turn && !self.visited.memo.has_sharing() => {
                    self.scanner.finds_equal(&mut self.list, &mut self.shapes, pair)
                }
                shallow => shallow == Shallow::Equal,
            }
        };
        while start < ends[0].min(ends[1]) && is_equal([start; 2], true) {
            start += 1;
        }
        while start < ends[0].min(ends[1]) && is_equal(ends.map(|end| end - 1), false) {
            ends = ends.map(|end| end - 1);
        }
        let (floor, counts) = (self.list.session.root_count(), ends.map(|end| end - start));
        if counts[0] + counts[1] > MAX_ELEMENTS {
            return false;
        }
        for (side, end) in sides.into_iter().zip(ends) {
            (start..end).for_each(|index| self.list.session.push_root(value_at(view, side, index)));
        }
        self.list.stack.work += (counts[0] + counts[1]) as u64;
        let alignment = Alignment::new(floor, counts.map(|count| count as u32), start as u32);
        self.start_search(Search::Alignment(Box::new(alignment)));
        true
    }
}
