//! Set members and Map entries, which match in any order.
//!
//! Entries that a glance or a look-up pairs are compared in place. Otherwise a [`Matcher`] takes
//! over. Either way the collections are read in one go, as a getter could reorder them.

mod digest;
mod features;
mod guesses;
mod hashing;
mod index;
mod indexing;
mod join;
mod lookup;
mod matcher;
mod outline;
mod pairing;
mod search;
mod twins;

use super::report::Form;
use super::state::Stage;
use super::walk::{Step, Walk};
use crate::reader::{Body, Heap, Kind};
pub(super) use digest::Digester;
pub(super) use matcher::Matcher;
use pairing::Pairing;

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    #[inline(never)]
    pub(super) fn list_entries(&mut self, kind: Kind, bodies: [Body<'h, H>; 2]) -> Step {
        if self.has_waiting_children() {
            self.frame().stage = Stage::Entries;
            return Ok(());
        }
        let floor = self.heap.kept_len();
        self.frame().form = if kind == Kind::Map { Form::MapKey } else { Form::SetMember };
        let sides @ [a, b] = bodies.map(|body| body.entries(&self.heap, kind));
        let mut pairing = Pairing::new(kind, sides);
        let mut paired = self.pair_in_order(&mut pairing)?;
        if paired == b.size && (paired == a.size || self.rules.is_partial())
            || self.state.skips_searches
        {
            return Ok(());
        }
        if self.heap.kept_len() > floor || self.may_displace() {
            paired = 0;
        }
        self.clear_children(floor);
        if a.size == b.size && paired <= a.size / 2 && self.pair_by_look_up(&mut pairing)? {
            return Ok(());
        }
        self.clear_children(floor);
        self.start_matching(pairing, paired);
        Ok(())
    }

    /// Whether a match may have to be undone for another's sake. In a cyclic value matches rest on
    /// assumptions, which need not be transitive.
    fn may_displace(&self) -> bool {
        !self.rules.is_transitive() || self.state.cycles.is_some()
    }

    /// In a cyclic value a wrong trial can lead through the whole graph before it fails, so trials
    /// within trials are made only between members that hash alike.
    fn avoids_blind_trials(&self) -> bool {
        self.state.cycles.is_some() && self.is_in_trial()
    }
}
