//! Set members and Map entries, which match in any order, as elements do under `ignoreOrder`.
//!
//! Entries that can be paired by their order or by a look-up are compared in place. Otherwise a
//! [`Matcher`] takes over, and asks the walk for each verdict. Either way the collections are read in
//! one session, as a getter could reorder them.

mod bipartite;
mod colouring;
mod in_place;
mod index;
mod indexing;
mod joins;
mod lookup;
mod matcher;
mod members;
mod partial_features;
mod refinement;
mod structural_hash;

use crate::engine::primitives::hash::{HashState, Hasher};
use crate::engine::visited::{Visited, identify};
use crate::engine::worklist::{Stop, Worklist};
use crate::protocol::{Kind, StepKind};
use crate::reader::{Body, Id, Session, ShapeCache};
pub(super) use colouring::{Colouring, Colours};
use in_place::Collections;
pub(super) use matcher::Matcher;
use structural_hash::{ObjectHasher, TreeHasher};

/// How a walk finds partners for members that are out of order.
#[derive(Default)]
pub(super) enum Strategy {
    /// Find candidates by structural hash.
    #[default]
    Hashes,
    /// Assume that such members match, and list their collections. Only a difference is then conclusive.
    Survey(Vec<Id>),
    /// Find candidates by colour, after a stall.
    Colours(Box<Colours>),
}

impl Strategy {
    fn colours(&self) -> Option<&Colours> {
        if let Self::Colours(colours) = self { Some(colours) } else { None }
    }
}

/// What all matchers of one walk share.
#[derive(Default)]
pub(super) struct Unordered {
    pub strategy: Strategy,
    /// The work spent on indexes that were discarded unused, for being too shallow.
    wasted_hashing: u64,
    hashes: Option<Box<(HashState, TreeHasher)>>,
}

impl Unordered {
    #[inline(always)]
    pub fn has_hashed(&self) -> bool {
        self.hashes.is_some()
    }

    /// Whether a survey leaves the top frame's members to a later walk. If so, notes their collections.
    fn defer_if_surveying<'h, S: Session<'h>>(&mut self, list: &mut Worklist<'h, S>) -> bool {
        let Strategy::Survey(skipped) = &mut self.strategy else { return false };
        let pair = list.pair_at(list.depth());
        skipped.extend(<[Id; 2]>::from(identify(&mut list.session, pair)));
        true
    }
}

/// What the walk lends to unordered matching.
pub(super) struct Context<'a, 'h, S: Session<'h>> {
    pub list: &'a mut Worklist<'h, S>,
    pub shapes: &'a mut ShapeCache<'h, S::View>,
    pub visited: &'a Visited,
    pub state: &'a mut Unordered,
    pub report_limit: usize,
}

impl<'h, S: Session<'h>> Context<'_, 'h, S> {
    /// Lists the entries of the pair in the top frame, or returns a matcher for them.
    #[inline(never)]
    pub fn list_entries(
        &mut self,
        kind: Kind,
        bodies: &[Body<'h, S::View>; 2],
    ) -> Result<Option<Box<Matcher>>, Stop> {
        if kind == Kind::Array {
            let is_deferred = self.state.defer_if_surveying(self.list);
            return Ok((!is_deferred).then(|| Matcher::for_elements(self, bodies)));
        }
        let (may_displace, list) = (self.may_displace(), &mut *self.list);
        let floor = list.session.root_count();
        list.frame().step_kind =
            if kind == Kind::Map { StepKind::MapKey } else { StepKind::SetMember };
        let sides @ [a, b] = bodies.map(|body| body.entries(list.view(), kind));
        let mut collections = Collections::new(kind, sides);
        let mut paired = collections.pair_in_order(list)?;
        if paired == b.size && (paired == a.size || list.rules.allows_extra)
            || self.state.defer_if_surveying(list)
        {
            return Ok(None);
        }
        // Pairs made in order stand only if no value of theirs waits and no match may have to be undone.
        if list.session.root_count() > floor || may_displace {
            paired = 0;
        }
        list.clear_children(floor);
        if a.size == b.size && paired <= a.size / 2 && collections.pair_by_look_up(list)? {
            return Ok(None);
        }
        list.clear_children(floor);
        Ok(Some(Matcher::new(self, collections, paired)))
    }

    /// Whether a match may have to be undone so that another member finds a partner. That includes cyclic
    /// values, whose matches rest on assumptions and so need not be transitive.
    fn may_displace(&self) -> bool {
        !self.list.rules.is_transitive() || self.visited.tracks_cycles()
    }

    /// Whether only members that hash alike may be tried. In a cyclic value a wrong speculation can cross
    /// the whole graph before it fails, so this holds inside another speculation and after colouring.
    fn needs_hashes(&self) -> bool {
        self.visited.tracks_cycles()
            && (self.list.is_speculating() || self.state.strategy.colours().is_some())
    }

    pub fn hashers(&mut self) -> (ObjectHasher<'_, 'h, S>, &mut TreeHasher, Option<&Colours>) {
        let (state, trees) = &mut **self.state.hashes.get_or_insert_default();
        let hasher = Hasher::new(&mut self.list.session, self.list.rules, state);
        (ObjectHasher::new(hasher, self.shapes), trees, self.state.strategy.colours())
    }

    /// Whether values with different hashes are sure to differ.
    pub fn has_exact_hashes(&self) -> bool {
        self.state.hashes.as_ref().is_none_or(|hashes| !hashes.0.is_inexact)
    }

    fn hashing_work(&self) -> u64 {
        self.state.hashes.as_ref().map_or(0, |hashes| hashes.0.work)
    }
}
