//! Set members and Map entries, which match in any order.
//!
//! Entries are paired in order for as long as that works, in place. A [`Matcher`] takes the rest.

mod digest;
mod features;
mod index;
mod matcher;
mod outline;
mod search;
mod twins;

use super::objects::BATCH;
use super::primitives::{Glance, is_unambiguous};
use super::report::Form;
use super::walk::{Stage, Step, Walk};
use crate::reader::{Body, Entries, Heap, Kind, View};
pub(super) use digest::Digester;
pub(super) use matcher::Matcher;

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    pub(super) fn start_entries(&mut self, kind: Kind, bodies: [Body<'h, H>; 2]) -> Step {
        let pairs_by_key = kind == Kind::Map
            && self.can_pair_by_key(&bodies.map(|body| body.entries(&self.heap, kind)));
        let frame = self.frame();
        (frame.stage, frame.cursors, frame.pairs_by_key) = (Stage::Lockstep, [0, 0], pairs_by_key);
        if self.has_waiting_children() { Ok(()) } else { self.list_entries(kind, bodies) }
    }

    fn can_pair_by_key(&self, sides: &[Entries<'h, H::Value>; 2]) -> bool {
        let has_function = |entries: &Entries<H::Value>| {
            entries.positions().any(|at| self.heap.view(entries.key(at)) == View::Function)
        };
        !(self.rules.is_loose() && sides.iter().any(has_function))
    }

    /// In a cyclic value a wrong trial can lead through the whole graph before it fails, so trials
    /// within trials are made only between members that hash alike.
    fn avoids_blind_trials(&self) -> bool {
        self.state.cycles.is_some() && self.is_in_trial()
    }

    pub(super) fn list_entries(&mut self, kind: Kind, bodies: [Body<'h, H>; 2]) -> Step {
        let sides @ [a, b] = bodies.map(|body| body.entries(&self.heap, kind));
        let is_map = kind == Kind::Map;
        let full = self.heap.kept_len() + BATCH * Self::STRIDE;
        let frame = self.frame();
        frame.form = if is_map { Form::MapKey } else { Form::SetMember };
        let ([mut i, mut j], pairs_by_key) =
            (frame.cursors.map(|at| at as usize), frame.pairs_by_key);
        if frame.stage == Stage::Unordered {
            return self.start_matching(is_map, sides, true);
        }
        loop {
            let next = (a.seek(i), b.seek(j));
            if next.1.is_none() && (next.0.is_none() || self.rules.is_partial()) {
                self.frame().stage = Stage::Done;
                return Ok(());
            }
            let (Some(a_next), Some(b_next)) = next else { break };
            (i, j) = (a_next, b_next);
            self.state.work += 1;
            let key = a.key(i);
            let glance = self.glance(key, b.key(j));
            if glance == Glance::Different {
                break;
            }
            if glance == Glance::Same && !is_map {
                // Nothing else to compare.
            } else if glance == Glance::Same
                && pairs_by_key
                && is_unambiguous(&self.heap, self.rules, key, &mut self.state.texts[0])
            {
                if self.heap.kept_len() >= full {
                    break;
                }
                self.offer(a.value(i), b.value(j), |_| key)?;
            } else {
                if self.has_waiting_children() || (a.size > 1 && self.avoids_blind_trials()) {
                    break;
                }
                let pairs = [[key, b.key(j)], [a.value(i), b.value(j)]];
                match self.attempt(&pairs[..1 + usize::from(is_map)]) {
                    Some(true) => {}
                    Some(false) => break,
                    None => {
                        self.frame().cursors = [i as u32, j as u32];
                        return Ok(());
                    }
                }
            }
            (i, j) = (i + 1, j + 1);
        }
        self.frame().cursors = [i as u32, j as u32];
        if self.has_waiting_children() { Ok(()) } else { self.start_matching(is_map, sides, false) }
    }
}
