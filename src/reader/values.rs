//! The terms in which a reader describes values.

use std::marker::PhantomData;

use super::Word;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum View {
    Undefined,
    Null,
    Boolean(bool),
    Number(f64),
    String,
    BigInt,
    Symbol,
    Function,
    Object,
    /// A property whose getter has not run yet; see [`super::resolve`].
    Unread,
    /// A hole, or a property that only the other side has.
    Absent,
}

/// The commonest sorts of a pair of values.
pub enum Peek<'h> {
    Latin1(&'h [u8], &'h [u8]),
    Numbers(f64, f64),
    /// The first is an object or a function, and the second may be.
    Receivers,
    /// It takes [`super::Heap::view`] to tell.
    Unknown,
}

/// Two different words, as a skim sees them.
pub enum Sight<'h, L> {
    /// The content of two primitives of one type and size. It may end in padding, so only the same
    /// content tells anything.
    Raw(&'h [u64], &'h [u64]),
    /// What may be two shapes: that shows when they are found among the answers of
    /// [`super::Heap::shaped`]. It does not show for typed arrays.
    Shapes([Shape<'h>; 2], [L; 2]),
    Unknown,
}

/// What an object really is, whatever its prototype says. `lib/reader/kinds.js` has the same numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Object,
    Arguments,
    Array,
    Set,
    Map,
    Date,
    RegExp,
    Error,
    Wrapper,
    Weak,
    Promise,
    /// Defined by a list of parts: a URL, a key.
    Content,
    /// Holds something that cannot be read.
    Opaque,
    ArrayBuffer,
    View(Element),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    /// A DataView has no element type.
    None,
    Int8,
    Uint8,
    Uint8Clamped,
    Int16,
    Uint16,
    Int32,
    Uint32,
    BigInt64,
    BigUint64,
    Float16,
    Float32,
    Float64,
}

impl Kind {
    pub fn from_code(code: usize) -> Option<Self> {
        use {Element as E, Kind::*};
        #[rustfmt::skip]
        const BY_CODE: [Kind; 27] = [
            Object, Arguments, Array, Set, Map, Date, RegExp, Error, Wrapper, Weak, Promise,
            Content, Opaque, ArrayBuffer, View(E::None), View(E::Int8), View(E::Uint8),
            View(E::Uint8Clamped), View(E::Int16), View(E::Uint16), View(E::Int32), View(E::Uint32),
            View(E::BigInt64), View(E::BigUint64), View(E::Float16), View(E::Float32),
            View(E::Float64),
        ];
        BY_CODE.get(code).copied()
    }
}

/// The facts about an object's type.
#[derive(Clone, Copy)]
pub struct Class<V> {
    pub kind: Kind,
    /// `Symbol.toStringTag`; undefined for the tag that a typed array has by nature.
    pub tag: V,
    pub prototype: V,
    pub constructor: V,
    /// `constructor` is an own property, and not one of the language's constructors.
    pub has_own_constructor: bool,
    /// It is an instance of a class in the `comparators` option.
    pub has_comparator: bool,
    /// It has a getter or is a Proxy, so what it holds may be made up on demand.
    pub is_computed: bool,
}

/// Objects of one shape have the same class, and the same keys in the same slots.
#[derive(Clone, Copy)]
pub struct Shape<'h>(pub(super) u64, pub(super) PhantomData<&'h ()>);

impl Shape<'_> {
    #[inline(always)]
    pub fn bits(self) -> u64 {
        self.0
    }
}

/// The properties at integer keys.
#[derive(Clone, Copy)]
pub enum Elements<'h, V> {
    /// By index; holes are absent.
    Values(&'h [V]),
    /// The same, known to hold nothing but small integers and holes.
    Integers(&'h [V]),
    /// By index. A NaN may stand for a hole or undefined; see [`super::Heap::unpack`].
    Doubles(&'h [u64]),
    /// To be listed with [`super::Body::for_each_element`].
    Scattered,
}

impl<V> Elements<'_, V> {
    /// How many are stored by index, holes included.
    pub fn indexed_len(&self) -> usize {
        match self {
            Self::Values(values) | Self::Integers(values) => values.len(),
            Self::Doubles(doubles) => doubles.len(),
            Self::Scattered => 0,
        }
    }
}

/// How all arrays of one shape hold their elements.
#[derive(Clone, Copy, PartialEq)]
pub enum Packing {
    Values,
    Doubles,
}

/// Where all objects of one shape have all their named properties, or all that they hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Plain {
    /// An object, with `count` fields in consecutive slots.
    Record { first: u8, count: u8 },
    /// An array without named properties.
    List(Packing),
}

/// A Set's members or a Map's entries in insertion order, with gaps where some were deleted.
#[derive(Clone, Copy)]
pub struct Entries<'h, V> {
    pub(super) words: &'h [V],
    /// Where each chain of the hash table starts; empty if the reader has no such table.
    pub(super) buckets: &'h [V],
    /// With a table, an entry's last word leads on in its chain.
    pub(super) stride: usize,
    /// 0 in a Set, whose members are their own values.
    pub(super) value_offset: usize,
    /// The key at a position whose entry was deleted.
    pub(super) gap: V,
    pub size: usize,
}

impl<'h, V: Word> Entries<'h, V> {
    /// The position at which to start looking for a key with this [`super::Heap::table_hash`].
    #[inline(always)]
    pub fn first_with_hash(&self, hash: u32) -> Option<usize> {
        self.buckets
            .get(hash as usize & self.buckets.len().wrapping_sub(1))
            .map(|head| head.position())
    }

    /// The entry at such a position unless it was deleted, and the next position; `None` at the end.
    #[inline(always)]
    pub fn link(&self, position: usize) -> Option<(Option<[V; 2]>, usize)> {
        let entry = self.words.get(position * self.stride..)?.get(..self.stride)?;
        let present = (entry[0] != self.gap).then(|| [entry[0], entry[self.value_offset]]);
        Some((present, entry.last()?.position()))
    }

    /// Each key and its value.
    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = [V; 2]> + 'h {
        let Self { mut words, stride, value_offset, gap, .. } = self;
        std::iter::from_fn(move || {
            loop {
                let entry = words.split_off(..stride)?;
                if entry[0] != gap {
                    return Some([entry[0], entry[value_offset]]);
                }
            }
        })
    }
}
