//! Pairing the entries of two collections without copying them, for as long as that takes no speculation.

use super::lookup::{GROUP, look_up};
use crate::coerce::string_to_number;
use crate::engine::primitives::Shallow;
use crate::engine::worklist::{Stop, Worklist};
use crate::protocol::Kind;
use crate::reader::{Decoded, Entries, Session, View};

/// Whether a Map key or Set member can equal nothing but the very same value.
#[inline(always)]
pub(super) fn is_unambiguous<'h, S: Session<'h>>(
    list: &mut Worklist<'h, S>,
    key: S::Value,
) -> bool {
    let (view, rules) = (list.view(), list.rules);
    match view.decode(key) {
        Decoded::Object | Decoded::Unread => false,
        Decoded::Symbol => true,
        Decoded::String if rules.coerces => {
            string_to_number(view.text(key, &mut list.stack.texts[0])).is_nan()
        }
        Decoded::Number(number)
            if rules.tolerance.is_some() || !rules.same_number(number, number) =>
        {
            false
        }
        _ => !rules.coerces,
    }
}

pub(super) struct Collections<'h, V: View<'h>> {
    pub kind: Kind,
    pub sides: [Entries<'h, V::Value>; 2],
    has_function_keys: Option<bool>,
}

impl<'h, V: View<'h>> Collections<'h, V> {
    pub fn new(kind: Kind, sides: [Entries<'h, V::Value>; 2]) -> Self {
        Self { kind, sides, has_function_keys: None }
    }

    /// Whether entries with the same unambiguous key have to match each other. Under `==` that holds only
    /// if no key is a function, since a function can convert to any primitive.
    pub fn pairs_by_key(&mut self, view: V, coerces: bool) -> bool {
        let mut keys =
            self.sides.iter().flat_map(|entries| entries.iter()).map(|[key, _]| view.decode(key));
        !(coerces
            && *self
                .has_function_keys
                .get_or_insert_with(|| keys.any(|key| key == Decoded::Function)))
    }

    /// Pairs entries in order while it can, and returns their number.
    #[inline(never)]
    pub fn pair_in_order<S: Session<'h, View = V, Value = V::Value>>(
        &mut self,
        list: &mut Worklist<'h, S>,
    ) -> Result<usize, Stop> {
        let ([a, b], mut paired) = (self.sides, 0);
        for ([key, x], [other_key, y]) in a.iter().zip(b.iter()) {
            if list.compare([key, other_key]) != Shallow::Equal
                || !self.pair_values(list, key, [x, y])?
            {
                break;
            }
            paired += 1;
        }
        list.stack.work += paired as u64;
        Ok(paired)
    }

    /// Pairs each actual entry with the expected one that has the same key. False if any cannot be paired.
    #[inline(never)]
    pub fn pair_by_look_up<S: Session<'h, View = V, Value = V::Value>>(
        &mut self,
        list: &mut Worklist<'h, S>,
    ) -> Result<bool, Stop> {
        let ([a, b], view) = (self.sides, list.view());
        let (mut entries, mut group) = (a.iter(), [[view.absent(); 2]; GROUP]);
        // The cheaper look-up by identical word is tried until it first misses.
        let mut shares_keys = true;
        loop {
            let mut len = 0;
            for (place, entry) in group.iter_mut().zip(&mut entries) {
                view.prefetch(entry[0], 0);
                (*place, len) = (entry, len + 1);
            }
            let (texts, group) = (&mut list.stack.texts, &group[..len]);
            let by_word = shares_keys.then(|| look_up::<_, true>(view, b, group, texts)).flatten();
            shares_keys = by_word.is_some();
            let Some(values) = by_word.or_else(|| look_up::<_, false>(view, b, group, texts))
            else {
                return Ok(false);
            };
            list.stack.work += len as u64;
            for (&[key, x], y) in group.iter().zip(values) {
                if !self.pair_values(list, key, [x, y])? {
                    return Ok(false);
                }
            }
            if len < GROUP {
                return Ok(true);
            }
        }
    }

    /// Pairs two entries with equal keys and offers their values. False if the values are not plainly
    /// equal and the key could also match another.
    #[inline(always)]
    fn pair_values<S: Session<'h, View = V, Value = V::Value>>(
        &mut self,
        list: &mut Worklist<'h, S>,
        key: V::Value,
        values: [V::Value; 2],
    ) -> Result<bool, Stop> {
        if self.kind == Kind::Set || list.compare(values) == Shallow::Equal {
            return Ok(true);
        }
        let is_bound =
            self.pairs_by_key(list.view(), list.rules.coerces) && is_unambiguous(list, key);
        if is_bound { list.offer(values, || key).map(|()| true) } else { Ok(false) }
    }
}
