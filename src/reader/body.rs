//! One way to read an object, whether it is read in place or from a snapshot.

use super::shape_cache::{Field, Object, Shapes, Slot};
use super::snapshot::{self, Snapshot};
use super::{Decoded, Elements, Entries, View};
use crate::protocol::{Code, Element, Header, Kind};

#[derive(Clone, Copy)]
pub enum Body<'h, V: View<'h>> {
    InPlace(<V as Shapes<'h, V::Value>>::Object),
    Snapshot(Snapshot<'h, V::Value>),
}

impl<'h, V: View<'h>> Body<'h, V> {
    #[inline(always)]
    pub(super) fn for_each_slot(&self, view: V, mut visit: impl FnMut(Field<V::Value>)) {
        match self {
            Self::InPlace(object) => object.for_each_slot(visit),
            Self::Snapshot(snapshot) => {
                for rank in (Header::Fields as u32..snapshot.elements_start).step_by(2) {
                    let key = view.interned_key(snapshot.words[rank as usize]);
                    visit(Field { key, slot: rank + 1, rank });
                }
            }
        }
    }

    /// # Safety
    ///
    /// As for [`Object::fields`].
    #[inline(always)]
    pub(super) unsafe fn field(&self, slot: Slot) -> V::Value {
        match self {
            // SAFETY: the caller upholds the same contract.
            Self::InPlace(object) => unsafe { object.fields(slot, 1)[0] },
            Self::Snapshot(snapshot) => snapshot.value(slot),
        }
    }

    /// # Safety
    ///
    /// As for [`Object::fields`].
    pub(super) unsafe fn key(&self, slot: Slot) -> V::Value {
        match self {
            // SAFETY: the caller upholds the same contract.
            Self::InPlace(object) => unsafe { object.key(slot) },
            Self::Snapshot(snapshot) => snapshot.words[slot as usize - 1],
        }
    }

    /// Visits the keys and values of the own enumerable named properties, in any order.
    #[inline(always)]
    pub fn for_each_field(&self, view: V, mut visit: impl FnMut(V::Value, V::Value)) {
        // SAFETY: the slot is this object's.
        self.for_each_slot(view, |field| visit(field.key, unsafe { self.field(field.slot) }));
    }

    /// An array's length.
    #[inline(always)]
    pub fn length(&self) -> u32 {
        match self {
            Self::InPlace(object) => object.length(),
            Self::Snapshot(snapshot) => snapshot.length,
        }
    }

    /// A quick test, which is false only if the object has no element.
    #[inline(always)]
    pub fn may_have_elements(&self) -> bool {
        match self {
            Self::InPlace(object) => object.may_have_elements(),
            Self::Snapshot(snapshot) => snapshot.elements_start < snapshot.parts_start,
        }
    }

    #[inline(always)]
    pub fn elements(&self) -> Elements<'h, V::Value> {
        match self {
            Self::InPlace(object) => object.elements(),
            Self::Snapshot(snapshot) if snapshot.is_dense || !self.may_have_elements() => {
                let range = snapshot.elements_start as usize..snapshot.parts_start as usize;
                Elements::Values(&snapshot.words[range])
            }
            Self::Snapshot(_) => Elements::Scattered,
        }
    }

    /// Visits the elements that are present, in any order, while `visit` returns true.
    pub fn for_each_element(&self, view: V, mut visit: impl FnMut(u32, V::Value) -> bool) {
        let mut offer = |index, value| value == view.absent() || visit(index, value);
        match (self.elements(), self) {
            (Elements::Values(values) | Elements::Integers(values), _) => {
                values.iter().zip(0..).all(|(&value, index)| offer(index, value));
            }
            (Elements::Doubles(doubles), _) => {
                doubles.iter().zip(0..).all(|(&bits, index)| offer(index, view.unpack(bits)));
            }
            (Elements::Scattered, Self::InPlace(object)) => {
                let mut wanted = true;
                object.for_each_scattered(|index, value| wanted = wanted && offer(index, value));
            }
            (Elements::Scattered, Self::Snapshot(snapshot)) => {
                (snapshot.elements_start..snapshot.parts_start).step_by(2).all(|position| {
                    let index = snapshot::integer(view, snapshot.words[position as usize]);
                    offer(index as u32, snapshot.value(position + 1))
                });
            }
        }
    }

    /// The elements that are present, by ascending index.
    pub fn sorted_elements(&self, view: V) -> Vec<(u32, V::Value)> {
        let mut elements = Vec::new();
        self.for_each_element(view, |index, value| {
            elements.push((index, value));
            true
        });
        elements.sort_unstable_by_key(|&(index, _)| index);
        elements
    }

    /// What a snapshot holds beside properties; `lib/reader/snapshot/kinds.js` lists that by kind.
    pub fn parts(&self) -> &'h [V::Value] {
        match self {
            Self::InPlace(_) => &[],
            Self::Snapshot(snapshot) => &snapshot.words[snapshot.parts_start as usize..],
        }
    }

    /// One part, which may be unread.
    pub fn part(&self, index: usize) -> V::Value {
        match self {
            Self::InPlace(object) => object.part(index),
            Self::Snapshot(snapshot) => snapshot.value(snapshot.parts_start + index as u32),
        }
    }

    #[inline(always)]
    pub fn entries(&self, view: V, kind: Kind) -> Entries<'h, V::Value> {
        match self {
            Self::InPlace(object) => object.entries(),
            Self::Snapshot(_) => Entries::in_list(kind, self.parts(), view.absent()),
        }
    }

    #[inline(always)]
    pub fn time(&self, view: V) -> f64 {
        match self {
            Self::InPlace(object) => object.time(),
            Self::Snapshot(_) => match view.decode(self.part(0)) {
                Decoded::Number(time) => time,
                _ => f64::NAN,
            },
        }
    }

    /// The element type and the bytes of a buffer or a view.
    #[inline(always)]
    pub fn bytes(&self, view: V) -> (Element, &'h [u8]) {
        match self {
            Self::InPlace(object) => object.bytes().expect("its bytes were seen to be readable"),
            Self::Snapshot(_) => {
                let element = Element::from_code(snapshot::integer(view, self.part(1)));
                (element.expect("a snapshot has a known element"), view.bytes(self.part(0)))
            }
        }
    }
}
