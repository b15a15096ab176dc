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
mod search;
mod twins;

use super::primitives::{Glance, is_unambiguous};
use super::report::Form;
use super::state::Stage;
use super::walk::{Step, Stop, Walk};
use crate::reader::{Body, Entries, Heap, Kind, View};
pub(super) use digest::Digester;
use lookup::{GROUP, look_up};
pub(super) use matcher::Matcher;

/// Two collections whose entries are being paired in place.
struct Pairing<'h, V> {
    kind: Kind,
    sides: [Entries<'h, V>; 2],
    /// [`Walk::can_pair_by_key`], once it has been asked.
    is_by_key: Option<bool>,
}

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
        let mut pairing = Pairing { kind, sides, is_by_key: None };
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
        self.start_matching(kind == Kind::Map, sides, paired);
        Ok(())
    }

    /// Pairs entries in order while that takes no trial, and returns their number.
    #[inline(never)]
    fn pair_in_order(&mut self, pairing: &mut Pairing<'h, H::Value>) -> Result<usize, Stop> {
        let ([a, b], mut paired) = (pairing.sides, 0);
        for ([key, x], [other_key, y]) in a.iter().zip(b.iter()) {
            if self.glance(key, other_key) != Glance::Same
                || !self.pair_values(pairing, key, x, y)?
            {
                break;
            }
            paired += 1;
        }
        self.state.work += paired as u64;
        Ok(paired)
    }

    /// Whether it could pair each actual entry with the expected one that has the same key.
    #[inline(never)]
    fn pair_by_look_up(&mut self, pairing: &mut Pairing<'h, H::Value>) -> Result<bool, Stop> {
        let [a, b] = pairing.sides;
        let (mut entries, mut group) = (a.iter(), [[self.heap.absent(); 2]; GROUP]);
        let mut shares_keys = true;
        loop {
            let mut len = 0;
            for (place, entry) in group.iter_mut().zip(&mut entries) {
                self.heap.prefetch(entry[0], 0);
                (*place, len) = (entry, len + 1);
            }
            let (heap, texts, group) = (&self.heap, &mut self.state.texts, &group[..len]);
            let by_word = shares_keys.then(|| look_up::<_, true>(heap, b, group, texts)).flatten();
            shares_keys = by_word.is_some();
            let Some(values) = by_word.or_else(|| look_up::<_, false>(heap, b, group, texts))
            else {
                return Ok(false);
            };
            self.state.work += len as u64;
            for (&[key, x], y) in group.iter().zip(values) {
                if !self.pair_values(pairing, key, x, y)? {
                    return Ok(false);
                }
            }
            if len < GROUP {
                return Ok(true);
            }
        }
    }

    /// Deals with the values of two entries whose keys are equal, unless that takes a trial.
    #[inline(always)]
    fn pair_values(
        &mut self,
        pairing: &mut Pairing<'h, H::Value>,
        key: H::Value,
        x: H::Value,
        y: H::Value,
    ) -> Result<bool, Stop> {
        let glance = if pairing.kind == Kind::Map { self.glance(x, y) } else { Glance::Same };
        if glance == Glance::Same {
            Ok(true)
        } else {
            self.bind_values(pairing, glance, [key, x, y])
        }
    }

    #[inline(never)]
    fn bind_values(
        &mut self,
        pairing: &mut Pairing<'h, H::Value>,
        glance: Glance,
        [key, x, y]: [H::Value; 3],
    ) -> Result<bool, Stop> {
        let is_bound =
            *pairing.is_by_key.get_or_insert_with(|| self.can_pair_by_key(&pairing.sides))
                && is_unambiguous(&self.heap, self.rules, key, &mut self.state.texts[0]);
        if is_bound {
            self.offer_glanced(glance, x, y, |_| key)?;
        }
        Ok(is_bound)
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
