//! Pairing the entries of two collections where they lie, for as long as that takes no trial.

use super::super::primitives::{Glance, is_unambiguous};
use super::super::walk::{Stop, Walk};
use super::lookup::{GROUP, look_up};
use crate::reader::{Entries, Heap, Kind, View};

pub(super) struct Pairing<'h, V> {
    pub kind: Kind,
    pub sides: [Entries<'h, V>; 2],
    /// [`Walk::can_pair_by_key`], once it has been asked.
    is_by_key: Option<bool>,
}

impl<'h, V> Pairing<'h, V> {
    pub fn new(kind: Kind, sides: [Entries<'h, V>; 2]) -> Self {
        Self { kind, sides, is_by_key: None }
    }
}

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    /// Pairs entries in order while that takes no trial, and returns their number.
    #[inline(never)]
    pub(super) fn pair_in_order(
        &mut self,
        pairing: &mut Pairing<'h, H::Value>,
    ) -> Result<usize, Stop> {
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
    pub(super) fn pair_by_look_up(
        &mut self,
        pairing: &mut Pairing<'h, H::Value>,
    ) -> Result<bool, Stop> {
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
        let is_bound = self.can_pair_by_key(pairing)
            && is_unambiguous(&self.heap, self.rules, key, &mut self.state.texts[0]);
        if is_bound {
            self.offer_glanced(glance, x, y, |_| key)?;
        }
        Ok(is_bound)
    }

    /// Whether entries with the same unambiguous key have to match each other.
    pub(super) fn can_pair_by_key(&self, pairing: &mut Pairing<'h, H::Value>) -> bool {
        let has_function = |entries: &Entries<'h, H::Value>| {
            entries.iter().any(|[key, _]| self.heap.view(key) == View::Function)
        };
        let Pairing { sides, is_by_key, .. } = pairing;
        *is_by_key.get_or_insert_with(|| !(self.rules.is_loose() && sides.iter().any(has_function)))
    }
}
