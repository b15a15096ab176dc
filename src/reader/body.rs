//! One way to read an object, whether it is read in place or from a snapshot.

use super::snapshot::{self, FIELDS_START, Snapshot};
use super::{Class, Elements, Entries, Heap, Kind, Live, Pending, Request, Slot, View, Word};

pub enum Body<'h, H: Heap<'h>> {
    Live(H::Live),
    Snapshot(Snapshot<'h, H::Value>),
}

impl<'h, H: Heap<'h>> Copy for Body<'h, H> {}
impl<'h, H: Heap<'h>> Clone for Body<'h, H> {
    fn clone(&self) -> Self {
        *self
    }
}

pub type Opened<'h, H> = (Class<<H as Heap<'h>>::Value>, Body<'h, H>);

/// Opens an object. A function opens too: its one part is the primitive that it converts to.
pub fn open<'h, H: Heap<'h>>(heap: &mut H, object: H::Value) -> Result<Opened<'h, H>, Pending> {
    if let Some((class, live)) = heap.live(object) {
        return Ok((class, Body::Live(live)));
    }
    let id = heap.identify(object);
    let Some(words) = heap.snapshot(id) else {
        return Err(heap.requests().ask(Request::Snapshot(id)));
    };
    let (class, snapshot) = Snapshot::decode(heap, id, words);
    Ok((class, Body::Snapshot(snapshot)))
}

/// The value of an unread property. Any other value is returned as it is.
#[inline]
pub fn resolve<'h, H: Heap<'h>>(heap: &mut H, value: H::Value) -> Result<H::Value, Pending> {
    let Some((owner, position)) = value.as_unread() else { return Ok(value) };
    let words = heap.snapshot(owner).expect("an unread property comes from a snapshot");
    if snapshot::is_unread(words, position as usize) {
        return Err(heap.requests().ask(Request::Read(owner, position)));
    }
    Ok(words[position as usize])
}

impl<'h, H: Heap<'h>> Body<'h, H> {
    /// See [`Live::for_each_field`].
    #[inline(always)]
    pub fn for_each_field(&self, heap: &H, ordered: bool, mut visit: impl FnMut(H::Value, Slot)) {
        match self {
            Self::Live(live) => live.for_each_field(ordered, visit),
            Self::Snapshot(snapshot) => {
                for position in (FIELDS_START as u32..snapshot.elements_start).step_by(2) {
                    visit(heap.interned_key(snapshot.words[position as usize]), position + 1);
                }
            }
        }
    }

    #[inline(always)]
    pub fn field(&self, slot: Slot) -> H::Value {
        match self {
            Self::Live(live) => live.field(slot),
            Self::Snapshot(snapshot) => snapshot.value(slot),
        }
    }

    pub fn key(&self, slot: Slot) -> H::Value {
        match self {
            Self::Live(live) => live.key(slot),
            Self::Snapshot(snapshot) => snapshot.words[slot as usize - 1],
        }
    }

    /// An array's length.
    #[inline(always)]
    pub fn length(&self) -> u32 {
        match self {
            Self::Live(live) => live.length(),
            Self::Snapshot(snapshot) => snapshot.length,
        }
    }

    #[inline(always)]
    pub fn elements(&self) -> Elements<'h, H::Value> {
        match self {
            Self::Live(live) => live.elements(),
            Self::Snapshot(snapshot) => {
                let range = snapshot.elements_start as usize..snapshot.parts_start as usize;
                if snapshot.is_dense || range.is_empty() {
                    Elements::Values(&snapshot.words[range])
                } else {
                    Elements::Scattered
                }
            }
        }
    }

    /// Visits the elements that are present, in any order, while `visit` returns true.
    pub fn for_each_element(
        &self,
        heap: &mut H,
        mut visit: impl FnMut(&mut H, u32, H::Value) -> bool,
    ) {
        let absent = heap.absent();
        let mut offer = |heap: &mut H, index, value| value == absent || visit(heap, index, value);
        match (self.elements(), self) {
            (Elements::Values(values) | Elements::Integers(values), _) => {
                values.iter().zip(0..).all(|(&value, index)| offer(heap, index, value));
            }
            (Elements::Doubles(doubles), _) => {
                doubles.iter().zip(0..).all(|(&bits, index)| {
                    let value = heap.unpack(bits);
                    offer(heap, index, value)
                });
            }
            (Elements::Scattered, Self::Live(live)) => {
                let mut wanted = true;
                live.for_each_scattered(|index, value| {
                    wanted = wanted && offer(heap, index, value)
                });
            }
            (Elements::Scattered, Self::Snapshot(snapshot)) => {
                (snapshot.elements_start..snapshot.parts_start).step_by(2).all(|position| {
                    let index = snapshot::integer(heap, snapshot.words[position as usize]);
                    offer(heap, index as u32, snapshot.value(position + 1))
                });
            }
        }
    }

    /// What the object holds beside its properties; `lib/reader/kinds.js` lists the parts by kind.
    pub fn parts(&self) -> &'h [H::Value] {
        match self {
            Self::Live(_) => &[],
            Self::Snapshot(snapshot) => &snapshot.words[snapshot.parts_start as usize..],
        }
    }

    /// One part, which may be unread.
    pub fn part(&self, index: usize) -> H::Value {
        match self {
            Self::Live(_) => panic!("an object that is read in place has no parts"),
            Self::Snapshot(snapshot) => snapshot.value(snapshot.parts_start + index as u32),
        }
    }

    #[inline(always)]
    pub fn entries(&self, heap: &H, kind: Kind) -> Entries<'h, H::Value> {
        if let Self::Live(live) = self {
            return live.entries();
        }
        let words = self.parts();
        let stride = if kind == Kind::Map { 2 } else { 1 };
        let size = words.len() / stride;
        Entries { words, buckets: &[], stride, value_offset: stride - 1, gap: heap.absent(), size }
    }

    #[inline(always)]
    pub fn time(&self, heap: &H) -> f64 {
        match self {
            Self::Live(live) => live.time(),
            Self::Snapshot(_) => match heap.view(self.parts()[0]) {
                View::Number(time) => time,
                _ => f64::NAN,
            },
        }
    }

    #[inline(always)]
    pub fn bytes(&self, heap: &H) -> &'h [u8] {
        match self {
            Self::Live(live) => live.bytes(),
            Self::Snapshot(_) => heap.bytes(self.parts()[0]),
        }
    }
}
