//! When to hash the members, and how deep: iterative deepening.
//!
//! An index starts shallow. It is rebuilt at twice the depth whenever failed speculations have cost as
//! much as building it did, so neither hashing nor speculating dominates by much. Colours, if there
//! are any, take the place of hashes and cover all depths at once.

use super::colouring::Colours;
use super::index::{Index, IndexBuilder};
use super::members::Members;
use super::partial_features::FeatureFinder;
use super::structural_hash::{ObjectHasher, TreeHasher};
use crate::engine::primitives::hash::Hash;
use crate::reader::{Pending, Session};

/// Where [`super::Context::needs_hashes`] holds, an ambiguous index gets this deep before it is used.
pub(super) const MIN_CAUTIOUS_DEPTH: u32 = 16;
/// [`MIN_CAUTIOUS_DEPTH`] for a partial match. It is lower because features are not memoised.
pub(super) const MIN_CAUTIOUS_PARTIAL_DEPTH: u32 = 4;

#[derive(Clone, Copy, Default)]
pub(super) struct Depth {
    pub levels: u32,
    /// Whether a deeper index could tell more members apart.
    pub can_grow: bool,
    /// How much more work may be lost in failed speculations before a deeper index is due.
    pub patience: u64,
}

/// The building of an index, which can pause for JavaScript.
pub(super) struct Indexing {
    builder: IndexBuilder,
    finder: FeatureFinder,
    /// How many members have been handled, counting the expected ones first.
    done: u32,
    depth: Depth,
    work_before: u64,
    /// Some member has no colour, so this index uses hashes for all.
    lacks_colours: bool,
}

impl Indexing {
    /// Starts on an index that is twice as deep as the last.
    pub fn new(members: &Members, last: Depth, work_before: u64) -> Box<Self> {
        Box::new(Self {
            builder: IndexBuilder::with_capacity(members.sides()[1].len()),
            finder: FeatureFinder::default(),
            done: 0,
            depth: Depth { levels: last.levels.saturating_mul(2).max(1), ..Depth::default() },
            work_before,
            lacks_colours: false,
        })
    }

    /// Hashes the members and returns their index. After [`Pending`], another call resumes.
    pub fn build<'h, S: Session<'h>>(
        &mut self,
        (mut objects, trees, colours): (ObjectHasher<'_, 'h, S>, &mut TreeHasher, Option<&Colours>),
        members: &Members,
    ) -> Result<(Index, Depth), Pending> {
        let Self { builder, finder, done, depth, lacks_colours, .. } = self;
        while *done < members.count() {
            let shifted = *done + members.actual_count;
            let is_expected = shifted < members.count();
            let member = if is_expected { shifted } else { shifted - members.count() };
            if members.takes_part(member) {
                members.prefetch_after(objects.hasher.session, member);
                let (rules, roots) = (objects.hasher.rules, members.roots(member));
                let colours = colours.filter(|_| !*lacks_colours);
                let (mut hash, is_cut_off) = if rules.allows_extra_keys {
                    finder.find(&mut objects, roots.clone(), is_expected, depth.levels)?
                } else if colours.is_none() || rules.tolerance.is_some() {
                    // Even with colours, a tolerance needs the hash's position to sort close numbers.
                    trees.hash(&mut objects, roots.clone(), depth.levels)?
                } else {
                    (Hash::default(), false)
                };
                match colours.map(|colours| colours.hash(&mut objects.hasher, roots)) {
                    None => {}
                    Some(Some(bits)) => hash.bits = bits,
                    // A getter has added this member since colouring, so start again with hashes for all.
                    Some(None) => {
                        (*builder, *done, *lacks_colours) = (IndexBuilder::default(), 0, true);
                        continue;
                    }
                }
                depth.can_grow |= is_cut_off;
                let add =
                    if is_expected { IndexBuilder::add_expected } else { IndexBuilder::add_actual };
                add(builder, member, hash, &finder.features);
            }
            *done += 1;
        }
        trees.computed_objects = 0;
        depth.patience = objects.hasher.state.work - self.work_before + u64::from(members.count());
        let index = std::mem::take(builder)
            .finish(members.count() as usize, objects.hasher.state.is_inexact);
        Ok((index, *depth))
    }
}
