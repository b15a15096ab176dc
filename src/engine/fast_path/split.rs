//! Cuts the rest of a paused scan in two, so that another thread can take the later part.
//!
//! The cut is at the outermost level that has children to spare, where the most work is likely to lie.
//! Here the scan is in `root[4][0]`:
//!
//! ```text
//! depth 0, the inputs   OPEN
//! depth 1, root         done  done  done  done  OPEN  kept │ given  given  given  given
//! depth 2, root[4]      OPEN  kept  kept
//! depth 3, root[4][0]   done  done  kept  kept
//! ```
//!
//! The task gets the `given` children and a copy of the levels above them. Three things hold:
//!
//! 1. Each child that was left belongs to exactly one of the two parts.
//! 2. The task's children come after all that the scan keeps, and keep their numbers. So
//!    [`position`] orders the places of all parts as one scan would have reached them.
//! 3. The levels above the cut are marked as divided. Neither part sees all that lies beneath
//!    them, so neither may record them as equal.

use std::iter::once;

use super::scan::{Cursor, Level, Scan};
use crate::reader::View;

/// Each task holds a copy of the levels above it, so deeper ones are not divided.
const MAX_DEPTH_TO_DIVIDE: usize = 64;

/// Some children of the last of `levels`, in the form in which a [`Scan`] holds its own.
pub(super) struct Task<'h, W> {
    pub levels: Vec<Level<'h, W>>,
    pub at: Cursor<'h, W>,
    pub gathered: Vec<[W; 2]>,
}

/// The number of children taken at each depth. These compare in document order, as words do in a dictionary.
pub(super) fn position<W>(levels: &[Level<W>], at: &Cursor<W>) -> impl Iterator<Item = usize> {
    levels.iter().map(|level| level.parent.taken).chain([at.taken])
}

/// The children that the cursor at some depth has yet to take.
#[derive(Clone, Copy)]
struct Remainder<'h, W> {
    at: Cursor<'h, W>,
    listed: usize,
    gathered: usize,
}

impl<W> Remainder<'_, W> {
    /// The number of the first child past these.
    fn end(&self) -> usize {
        self.at.taken + self.listed + self.gathered
    }
}

impl<'h, V: View<'h>> Scan<'h, V> {
    fn remainder(&self, depth: usize) -> Remainder<'h, V::Value> {
        let cursor =
            |depth| self.levels.get(depth).map_or(self.at, |level: &Level<_>| level.parent);
        let at = cursor(depth);
        let ceiling =
            if depth < self.levels.len() { cursor(depth + 1).floor } else { self.gathered.len() };
        let listed = at.lists[0].len().saturating_sub(at.taken);
        Remainder { at, listed, gathered: ceiling - at.floor }
    }

    /// Estimates the work that is left, as a multiple of the work done, by taking siblings to be of one size.
    pub fn share_left(&self) -> f64 {
        let done =
            (0..=self.levels.len().min(MAX_DEPTH_TO_DIVIDE)).rev().fold(1.0, |inner, depth| {
                let left = self.remainder(depth);
                (left.at.taken as f64 - 1.0 + inner) / left.end() as f64
            });
        // Sizes vary, so a scan that is far along is still thought to have as much again.
        ((1.0 - done) / done).max(1.0)
    }

    /// Gives away the later part of the scan, or `None` if it has nothing to spare.
    pub fn split(&mut self) -> Option<Task<'h, V::Value>> {
        // At an outer level the scan has the open pair to go on with. At the last it has to keep a child.
        let innermost = self.levels.len();
        let min_kept = |depth| usize::from(depth == innermost);
        let (depth, left) = (0..=innermost.min(MAX_DEPTH_TO_DIVIDE))
            .map(|depth| (depth, self.remainder(depth)))
            .find(|&(depth, left)| left.listed.max(left.gathered) > min_kept(depth))?;
        let Remainder { at, listed, gathered } = left;
        // What lies past a doubt is scanned in vain. So the cut lies close ahead, at a distance that
        // grows with the progress so far.
        let kept = |count: usize| (count / 2).min(at.taken / 4).max(min_kept(depth));

        let mut task =
            Task { levels: Vec::new(), at: Cursor { floor: 0, ..at }, gathered: Vec::new() };
        let (above, below) = self.levels.split_at_mut(depth);
        let mut cursors = below.iter_mut().map(|level| &mut level.parent).chain(once(&mut self.at));
        if gathered > 0 {
            // Gathered children follow the listed ones, and the last of them lies at the floor.
            let given = gathered - kept(gathered).min(gathered - 1);
            task.gathered.extend(self.gathered.drain(at.floor..at.floor + given));
            task.at.taken = left.end() - given;
            cursors.skip(1).for_each(|inner| inner.floor -= given);
        } else {
            task.at.taken += kept(listed);
            cursors.next()?.lists = at.lists.map(|list| &list[..task.at.taken]);
        }
        for level in above {
            level.is_divided = true;
            let parent = Cursor { lists: [&[]; 2], floor: 0, ..level.parent };
            task.levels.push(Level { parent, ..*level });
        }

        let end_of_task = task.at.taken.max(task.at.lists[0].len()) + task.gathered.len();
        debug_assert_eq!(self.remainder(depth).end(), task.at.taken, "the parts meet at the cut");
        debug_assert_eq!(end_of_task, left.end(), "the task has all children past the cut");
        debug_assert!(task.at.taken < end_of_task, "the task is not empty");
        debug_assert!(self.is_well_formed());
        Some(task)
    }

    /// Drops the scan's own place, and goes on from the start of a task.
    pub fn adopt(&mut self, task: Task<'h, V::Value>) {
        self.open.iter_mut().for_each(|open| open.clear());
        (self.levels, self.at, self.gathered) = (task.levels, task.at, task.gathered);
        self.enter_levels(0);
    }
}
