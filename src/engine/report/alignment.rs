//! For a report, which elements of two arrays belong together, so that one that was dropped is not
//! blamed on all that follow it.
//!
//! Myers's diff runs on structural hashes, which go only as deep as it takes to tell most elements
//! apart. The walk then compares every pair that results.

use hashbrown::HashSet;

use super::myers;
use crate::engine::unordered::Context;
use crate::engine::worklist::{BATCH, Stage, Step};
use crate::reader::{Pending, Session, View};

/// Elements are paired by index if more than `MAX_ELEMENTS` lie between the first and the last
/// difference of two arrays, or once a report has hashed more than `MAX_HASHING_WORK` values.
pub(in crate::engine) const MAX_ELEMENTS: usize = 1 << 18;
const MAX_HASHING_WORK: u64 = 1 << 22;
const MAX_DEPTH: u32 = 16;

/// The positions of an actual and an expected element; one may be lacking.
type Row = [Option<u32>; 2];

/// An alignment in progress. Its elements lie on the root stack from `floor` on, actual first.
pub(in crate::engine) struct Alignment {
    floor: u32,
    counts: [u32; 2],
    /// The array index of the first element being aligned.
    first_index: u32,
    hashes: Vec<u64>,
    depth: u32,
    can_deepen: bool,
    /// The rows still to be listed, last first. `None` until the diff has run.
    rows: Option<Vec<Row>>,
}

impl Alignment {
    pub fn new(floor: u32, counts: [u32; 2], first_index: u32) -> Self {
        let has_no_choice = counts == [1, 1] || counts.contains(&0);
        let rows = has_no_choice.then(|| by_index([0; 2], counts).rev().collect());
        Self { floor, counts, first_index, hashes: Vec::new(), depth: 1, can_deepen: false, rows }
    }

    /// Lists the next rows as children of the top frame.
    pub fn resume<'h, S: Session<'h>>(&mut self, context: &mut Context<'_, 'h, S>) -> Step {
        if self.rows.is_none() {
            let hashed = self.hash(context);
            // Keep the walk from visiting what paused hashing has left on the root stack.
            context.list.frame().next = context.list.session.root_count();
            // Inexact hashes could misalign two equal arrays, which only arrays of one length can be.
            let is_sound =
                hashed? && (self.counts[0] != self.counts[1] || context.has_exact_hashes());
            let mut rows =
                if is_sound { self.diff() } else { by_index([0; 2], self.counts).collect() };
            rows.reverse();
            self.rows = Some(rows);
        }
        let (list, floors) = (&mut *context.list, [self.floor, self.floor + self.counts[0]]);
        list.clear_children(floors[1] + self.counts[1]);
        let (view, full) = (list.view(), list.size_with(BATCH));
        while list.session.root_count() < full {
            let Some(row) = self.rows.as_mut().and_then(Vec::pop) else {
                list.frame().stage = Stage::Fields;
                break;
            };
            let pair = [0, 1].map(|side| {
                row[side].map_or(view.absent(), |at| list.session.root(floors[side] + at))
            });
            list.offer(pair, || view.index(self.first_index + row[0].or(row[1]).unwrap_or(0)))?;
        }
        Ok(())
    }

    /// Hashes all elements, or returns false at the work limit. After [`Pending`], call it again.
    fn hash<'h, S: Session<'h>>(
        &mut self,
        context: &mut Context<'_, 'h, S>,
    ) -> Result<bool, Pending> {
        let (mut objects, trees, _) = context.hashers();
        loop {
            for position in
                self.floor + self.hashes.len() as u32..self.floor + self.counts[0] + self.counts[1]
            {
                let (hash, is_cut_off) =
                    trees.hash(&mut objects, position..position + 1, self.depth)?;
                self.hashes.push(hash.bits);
                self.can_deepen |= is_cut_off;
                if objects.hasher.state.work > MAX_HASHING_WORK {
                    return Ok(false);
                }
            }
            let actual = &self.hashes[..self.counts[0] as usize];
            let distinct = actual.iter().collect::<HashSet<_>>().len();
            if !self.can_deepen
                || self.depth == MAX_DEPTH
                || (distinct > 1 && 4 * distinct > 3 * actual.len())
            {
                return Ok(true);
            }
            self.hashes.clear();
            (self.depth, self.can_deepen) = (2 * self.depth, false);
        }
    }

    /// The rows of the diff, or those by index if they show no more differences than the diff.
    fn diff(&self) -> Vec<Row> {
        let (actual, expected) = self.hashes.split_at(self.counts[0] as usize);
        let (mut rows, mut done) = (Vec::new(), [0; 2]);
        for pair in myers::common_subsequence([actual, expected]) {
            rows.extend(by_index(done, pair).chain([pair.map(Some)]));
            done = pair.map(|position| position + 1);
        }
        rows.extend(by_index(done, self.counts));
        let differs = |row: &Row| !matches!(*row, [Some(a), Some(b)] if actual[a as usize] == expected[b as usize]);
        let plain = by_index([0; 2], self.counts);
        if rows.iter().copied().filter(differs).count() < plain.clone().filter(differs).count() {
            rows
        } else {
            plain.collect()
        }
    }
}

/// Pairs two runs of positions in order.
fn by_index(starts: [u32; 2], ends: [u32; 2]) -> impl DoubleEndedIterator<Item = Row> + Clone {
    let row =
        move |offset| [0, 1].map(|side| Some(starts[side] + offset).filter(|&at| at < ends[side]));
    (0..(ends[0] - starts[0]).max(ends[1] - starts[1])).map(row)
}
