//! Set members and Map entries, which match in any order.
//!
//! Entries that a glance pairs in order are compared in place. Otherwise a [`Matcher`] takes over.
//! Either way the collections are read in one go, as a getter could reorder them.

mod digest;
mod features;
mod hashing;
mod index;
mod indexing;
mod matcher;
mod outline;
mod search;
mod twins;

use super::primitives::{Glance, is_unambiguous};
use super::report::Form;
use super::state::Stage;
use super::walk::{Step, Stop, Walk};
use crate::reader::{Body, Entries, Heap, Kind, View};
pub(super) use digest::Digester;
pub(super) use matcher::Matcher;

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    #[inline(never)]
    pub(super) fn list_entries(&mut self, kind: Kind, bodies: [Body<'h, H>; 2]) -> Step {
        if self.has_waiting_children() {
            self.frame().stage = Stage::Entries;
            return Ok(());
        }
        let floor = self.heap.kept_len();
        self.frame().form = if kind == Kind::Map { Form::MapKey } else { Form::SetMember };
        if let Some(paired) = self.pair_in_order(kind, bodies)? {
            let is_settled = self.heap.kept_len() == floor && !self.may_displace();
            let sides = bodies.map(|body| body.entries(&self.heap, kind));
            if self.state.skips_searches {
                return Ok(());
            }
            self.clear_children(floor);
            self.start_matching(kind == Kind::Map, sides, if is_settled { paired } else { 0 });
        }
        Ok(())
    }

    /// Pairs entries in order while that takes no trial. Returns their number if it is not all.
    fn pair_in_order(
        &mut self,
        kind: Kind,
        [a, b]: [Body<'h, H>; 2],
    ) -> Result<Option<usize>, Stop> {
        let sides @ [a, b] = [a.entries(&self.heap, kind), b.entries(&self.heap, kind)];
        let (mut paired, mut pairs_by_key) = (0, None);
        for ([key, x], [other_key, y]) in a.iter().zip(b.iter()) {
            if self.glance(key, other_key) != Glance::Same {
                break;
            }
            if kind == Kind::Map {
                let glance = self.glance(x, y);
                if glance != Glance::Same {
                    if !(*pairs_by_key.get_or_insert_with(|| self.can_pair_by_key(&sides))
                        && is_unambiguous(&self.heap, self.rules, key, &mut self.state.texts[0]))
                    {
                        break;
                    }
                    self.offer_glanced(glance, x, y, |_| key)?;
                }
            }
            paired += 1;
        }
        self.state.work += paired as u64;
        let is_all = paired == b.size && (paired == a.size || self.rules.is_partial());
        Ok((!is_all).then_some(paired))
    }

    /// Whether entries with the same unambiguous key have to match each other.
    fn can_pair_by_key(&self, sides: &[Entries<'h, H::Value>; 2]) -> bool {
        let has_function = |entries: &Entries<'h, H::Value>| {
            entries.iter().any(|[key, _]| self.heap.view(key) == View::Function)
        };
        !(self.rules.is_loose() && sides.iter().any(has_function))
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
