//! What the engine may ask about JavaScript values, and the two readers that answer.
//!
//! A [`Heap`] is a view during which no JavaScript runs and nothing moves. Its values carry its
//! lifetime, so none can outlive it. When an answer needs JavaScript, the heap notes the request
//! and the engine returns [`Pending`]; [`Reader::fetch`] then runs the JavaScript, and the engine
//! resumes on a fresh heap.

mod body;
#[allow(unsafe_code)]
mod choice;
#[allow(unsafe_code)]
mod direct;
mod host;
#[cfg(test)]
pub mod mock;
#[allow(unsafe_code)]
mod portable;
mod requests;
mod snapshot;

use std::marker::PhantomData;

use crate::text::Text;
pub use body::{Body, open, resolve};
pub use choice::{Done, Job, Readers, count_properties, enable_direct};
pub use direct::Layout;
pub use host::Host;
pub use portable::node_api;
pub use requests::{Request, Requests};

/// The step needs JavaScript to run first, and is to be taken again after that.
#[derive(Debug)]
pub struct Pending;

/// Names one object for the rest of a comparison. Ids are small and dense.
pub type Id = u32;

/// Names one retained value for the rest of a comparison.
pub type Ticket = u32;

/// Where an object holds one of its named properties.
pub type Slot = u32;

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
    /// A property whose getter has not run yet; see [`resolve`].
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
    /// It takes [`Heap::view`] to tell.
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
pub struct Shape<'h>(u64, PhantomData<&'h ()>);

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
    /// By index. A NaN may stand for a hole or undefined; see [`Heap::unpack`].
    Doubles(&'h [u64]),
    /// To be listed with [`Body::for_each_element`].
    Scattered,
}

/// The [`Elements`] of two arrays that have one length and are stored alike.
pub enum Beside<'h, V> {
    Values(&'h [V], &'h [V]),
    Doubles(&'h [u64], &'h [u64]),
}

/// A Set's members or a Map's entries in insertion order, with gaps where some were deleted.
#[derive(Clone, Copy)]
pub struct Entries<'h, V> {
    words: &'h [V],
    stride: usize,
    /// 0 in a Set, whose members are their own values.
    value_offset: usize,
    /// The key at a position whose entry was deleted.
    gap: V,
    pub size: usize,
}

impl<'h, V: Word> Entries<'h, V> {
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

/// One JavaScript value. Equal words are the same value. For objects, symbols and property keys
/// the converse holds too.
pub trait Word: Copy + Eq {
    fn bits(self) -> u64;
    /// The word for an unread property at `position` in the snapshot of `owner`.
    fn unread(owner: Id, position: u32) -> Self;
    fn as_unread(self) -> Option<(Id, u32)>;
}

/// An object that is read where it lies.
///
/// Slots are not checked. One may be used only with the object that listed it or one of the same
/// shape, in the same heap.
pub trait Live<'h, V>: Copy {
    /// Visits the own enumerable named properties. If `ordered`, names come before symbols, and
    /// each in the order of creation.
    fn for_each_field(self, ordered: bool, visit: impl FnMut(V, Slot));
    fn field(self, slot: Slot) -> V;
    fn key(self, slot: Slot) -> V;
    fn length(self) -> u32;
    /// Quick, and false only if there is no element.
    fn may_have_elements(self) -> bool;
    fn elements(self) -> Elements<'h, V>;
    fn elements_beside(self, other: Self) -> Option<Beside<'h, V>>;
    /// Visits scattered elements, in any order.
    fn for_each_scattered(self, visit: impl FnMut(u32, V));
    fn entries(self) -> Entries<'h, V>;
    fn time(self) -> f64;
    fn bytes(self) -> &'h [u8];
}

/// The [`Live`] of a reader that reads nothing in place.
#[derive(Clone, Copy)]
pub enum NeverLive {}

#[rustfmt::skip]
impl<'h, V> Live<'h, V> for NeverLive {
    fn for_each_field(self, _: bool, _: impl FnMut(V, Slot)) {}
    fn field(self, _: Slot) -> V { match self {} }
    fn key(self, _: Slot) -> V { match self {} }
    fn length(self) -> u32 { match self {} }
    fn may_have_elements(self) -> bool { match self {} }
    fn elements(self) -> Elements<'h, V> { match self {} }
    fn elements_beside(self, _: Self) -> Option<Beside<'h, V>> { match self {} }
    fn for_each_scattered(self, _: impl FnMut(u32, V)) {}
    fn entries(self) -> Entries<'h, V> { match self {} }
    fn time(self) -> f64 { match self {} }
    fn bytes(self) -> &'h [u8] { match self {} }
}

pub trait Heap<'h> {
    type Value: Word + 'h;
    type Live: Live<'h, Self::Value>;

    /// Whether [`Heap::shaped`] ever has an answer.
    const HAS_SHAPES: bool = false;

    fn view(&self, value: Self::Value) -> View;
    /// A quicker [`Heap::view`] of two values, for some cases.
    fn peek(&self, _a: Self::Value, _b: Self::Value) -> Peek<'h> {
        Peek::Unknown
    }
    fn is_object(&self, value: Self::Value) -> bool {
        self.view(value) == View::Object
    }
    /// Whether it is an object or a function.
    fn is_receiver(&self, value: Self::Value) -> bool {
        matches!(self.view(value), View::Object | View::Function)
    }
    /// A hint that the value will soon be looked at.
    fn prefetch(&self, _value: Self::Value) {}
    /// The same for whatever lies about that many bytes before and after it.
    fn prefetch_around(&self, _value: Self::Value, _distance: usize) {}
    /// No two interned strings have the same text.
    fn is_interned(&self, string: Self::Value) -> bool;
    /// The interned form of a property key in a snapshot.
    fn interned_key(&self, key: Self::Value) -> Self::Value {
        key
    }
    /// A string's text, unless it lies in pieces.
    fn flat_text(&self, string: Self::Value) -> Option<Text<'h>>;
    /// Replaces the content of `out` with the text of a string that lies in pieces.
    fn join_text(&self, _rope: Self::Value, _out: &mut Vec<u16>) {}
    /// The length of a string that lies in pieces; 0 for any other.
    fn rope_len(&self, _string: Self::Value) -> usize {
        0
    }
    /// Whether a BigInt is negative, and its words, least significant first.
    fn bigint(&self, bigint: Self::Value) -> (bool, &'h [u64]);
    /// The content of the Uint8Array in a snapshot.
    fn bytes(&self, array: Self::Value) -> &'h [u8];
    /// A hash of a property key or symbol that lasts for the comparison.
    fn key_hash(&self, key: Self::Value) -> u64;
    /// Whether the `ignoreKeys` option names this property key.
    fn is_ignored(&self, key: Self::Value) -> bool;

    fn absent(&self) -> Self::Value;
    fn number(&mut self, number: f64) -> Self::Value;
    /// The value of one of [`Elements::Doubles`].
    fn unpack(&mut self, bits: u64) -> Self::Value {
        self.number(f64::from_bits(bits))
    }

    /// An object's shape, if it has one. What this returns may be read only if [`Heap::live`] has
    /// accepted an object of that shape.
    fn shaped(&self, _object: Self::Value) -> Option<(Shape<'h>, Self::Live)> {
        None
    }
    /// The same for two values, but without asking whether they have shapes: that shows when these
    /// are found among the answers of [`Heap::shaped`]. It does not show for typed arrays.
    fn shapes(
        &self,
        _a: Self::Value,
        _b: Self::Value,
    ) -> Option<([Shape<'h>; 2], [Self::Live; 2])> {
        None
    }
    /// Reads an object in place, or declines.
    fn live(&mut self, _object: Self::Value) -> Option<(Class<Self::Value>, Self::Live)> {
        None
    }
    /// The snapshot that was fetched for an object, if any.
    fn snapshot(&self, object: Id) -> Option<&'h [Self::Value]>;
    fn requests(&mut self) -> &mut Requests;

    fn identify(&mut self, object: Self::Value) -> Id;
    /// The id of an object, if it has one already.
    fn known_id(&self, object: Self::Value) -> Option<Id>;
    /// Holds a value until the comparison ends, so that it can be handed to the caller.
    fn retain(&mut self, value: Self::Value) -> Ticket;

    /// Pushes onto the stack of values that outlast this heap. It starts with the two inputs.
    fn keep(&mut self, value: Self::Value);
    fn kept(&self, position: u32) -> Self::Value;
    fn kept_len(&self) -> u32;
    fn truncate_kept(&mut self, len: u32);

    /// A string's text, joined in `scratch` if it lies in pieces.
    #[inline(always)]
    fn text<'a>(&self, string: Self::Value, scratch: &'a mut Vec<u16>) -> Text<'a>
    where
        'h: 'a,
    {
        self.flat_text(string).unwrap_or_else(|| {
            self.join_text(string, scratch);
            Text::Utf16(scratch)
        })
    }
}

pub trait Reader {
    type Heap<'h>: Heap<'h>
    where
        Self: 'h;
    type Error;

    fn heap(&mut self) -> Self::Heap<'_>;
    /// Runs the JavaScript that the last heap asked for.
    fn fetch(&mut self) -> Result<(), Self::Error>;
}

/// Why a reader of JavaScript values gave up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReadError {
    /// A JavaScript exception is pending, or the thread is being stopped.
    Thrown,
    /// The direct reader met a representation that it does not know.
    Unreadable,
}

impl From<node_api::Thrown> for ReadError {
    fn from(_: node_api::Thrown) -> Self {
        Self::Thrown
    }
}

/// A reader of real JavaScript values.
pub trait JsReader<'s>: Reader<Error = ReadError> {
    /// Fails if anything read so far was unsound, in which case no result may be used.
    fn check(&self) -> Result<(), ReadError>;
    /// The retained values, by ticket. It ends the reader's use.
    fn redeem_all(&mut self) -> node_api::Outcome<Vec<node_api::Js<'s>>>;
}
