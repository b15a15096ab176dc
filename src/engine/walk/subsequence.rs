//! Partial arrays: the expected elements have to occur among the actual ones, in order.
//!
//! Greedy matching finds a subsequence if there is one, and tries each actual element once to do so.

use crate::engine::primitives::Shallow;
use crate::engine::worklist::elements;
use crate::engine::worklist::{Stage, Stop, Worklist};
use crate::reader::{Body, Elements, Session, View};

/// Whether `wanted` is a subsequence of `offered`. Also false once `compare` leaves a pair undecided.
#[inline(always)]
fn finds_all<T: Copy>(
    offered: &[T],
    wanted: &[T],
    mut compare: impl FnMut(T, T) -> Shallow,
) -> bool {
    let mut rest = offered.iter();
    wanted.iter().all(|&b| {
        rest.by_ref().map(|&a| compare(a, b)).find(|&verdict| verdict != Shallow::Different)
            == Some(Shallow::Equal)
    })
}

/// Proves without a search that an array of primitives holds the expected ones. False is inconclusive.
#[inline(never)]
pub(super) fn holds_in_place<'h, S: Session<'h>>(
    list: &mut Worklist<'h, S>,
    bodies: &[Body<'h, S::View>; 2],
) -> bool {
    use Elements::*;
    let (view, rules, sides) = (list.view(), list.rules, bodies.map(|body| body.elements()));
    list.stack.work += sides[0].indexed_len() as u64;
    match sides {
        _ if !rules.ignored_indices.is_empty() => false,
        [Values(a) | Integers(a), Values(b) | Integers(b)] => {
            finds_all(a, b, |x, y| match view.as_number(x).zip(view.as_number(y)) {
                Some((x, y)) => rules.same_number(x, y).into(),
                None => list.compare([x, y]),
            })
        }
        [Doubles(a), Doubles(b)] => finds_all(a, b, |x, y| match [x, y].map(f64::from_bits) {
            // An expected NaN may encode a hole or undefined.
            [_, y] if y.is_nan() => Shallow::Undecided,
            [x, y] => rules.same_number(x, y).into(),
        }),
        _ => false,
    }
}

/// The state of a subsequence search, as positions in the root stack. That holds the actual elements,
/// and then each expected element preceded by its index.
pub(super) struct Subsequence {
    /// The actual element after the last match.
    after_match: u32,
    candidate: u32,
    actual_end: u32,
    wanted: u32,
    expected_end: u32,
}

impl Subsequence {
    #[inline(never)]
    pub fn new<'h, S: Session<'h>>(
        list: &mut Worklist<'h, S>,
        [a, b]: &[Body<'h, S::View>; 2],
    ) -> Self {
        let (view, start) = (list.view(), list.session.root_count());
        for (_, value) in elements::sorted(view, list.rules, a) {
            list.session.push_root(value);
        }
        let actual_end = list.session.root_count();
        for (index, value) in elements::sorted(view, list.rules, b) {
            list.session.push_root(view.index(index));
            list.session.push_root(value);
        }
        let expected_end = list.session.root_count();
        list.stack.work += u64::from(expected_end - start);
        Self { after_match: start, candidate: start, actual_end, wanted: actual_end, expected_end }
    }

    /// The next pair to try. `None` if the search is over, or has offered an element that has no match.
    pub fn next<'h, S: Session<'h>>(
        &mut self,
        list: &mut Worklist<'h, S>,
    ) -> Result<Option<[S::Value; 2]>, Stop> {
        list.clear_children(self.expected_end);
        if self.wanted == self.expected_end {
            list.frame().stage = Stage::Fields;
            return Ok(None);
        }
        let [index, wanted] = [0, 1].map(|offset| list.session.root(self.wanted + offset));
        if self.candidate < self.actual_end {
            return Ok(Some([list.session.root(self.candidate), wanted]));
        }
        (self.candidate, self.wanted) = (self.after_match, self.wanted + 2);
        list.offer([list.view().absent(), wanted], || index).map(|()| None)
    }

    /// Takes the verdict on the pair that [`Subsequence::next`] proposed.
    pub fn settle(&mut self, is_match: bool) {
        self.candidate += 1;
        if is_match {
            (self.after_match, self.wanted) = (self.candidate, self.wanted + 2);
        }
    }
}
