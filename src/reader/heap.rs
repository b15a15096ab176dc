//! What the engine may ask while no JavaScript runs.

use super::{
    Class, Elements, Entries, Id, Packing, Peek, Plain, Requests, Shape, Sight, Slot, Ticket, View,
};
use crate::text::Text;

/// One JavaScript value. Equal words are the same value. For objects, symbols and property keys
/// the converse holds too, except in trees of plain data where no verdict can depend on it.
pub trait Word: Copy + Eq {
    fn bits(self) -> u64;
    /// The position that a word in a hash table stands for.
    fn position(self) -> usize {
        (self.bits() >> 32) as usize
    }
    /// The word for an unread property at `position` in the snapshot of `owner`.
    fn unread(owner: Id, position: u32) -> Self;
    fn as_unread(self) -> Option<(Id, u32)>;
}

/// An object that is read where it lies.
///
/// Slots and packings are not checked. One may be used only with the object that gave it or one of
/// the same shape, in the same heap.
pub trait Live<'h, V>: Copy {
    /// Visits the own enumerable named properties. If `ordered`, names come before symbols, and
    /// each in the order of creation.
    fn for_each_field(self, ordered: bool, visit: impl FnMut(V, Slot));
    fn field(self, slot: Slot) -> V;
    /// The fields in `count` slots with consecutive numbers.
    fn fields(self, first: Slot, count: u32) -> &'h [V];
    fn key(self, slot: Slot) -> V;
    /// The key of the field that lies this far into a [`Plain::Record`].
    fn run_key(self, position: u8) -> V;
    fn prototype(self) -> V;
    fn length(self) -> u32;
    /// Quick, and false only if there is no element.
    fn may_have_elements(self) -> bool;
    fn elements(self) -> Elements<'h, V>;
    /// `None` unless it is an array with its elements stored by index.
    fn packing(self) -> Option<Packing>;
    /// The packing of two arrays, if it is the same.
    #[inline(always)]
    fn packing_beside(self, other: Self) -> Option<Packing> {
        self.packing().filter(|&packing| other.packing() == Some(packing))
    }
    /// The elements of two arrays with [`Packing::Values`], if they have one length.
    fn values_beside(self, other: Self) -> Option<[&'h [V]; 2]>;
    /// The same for [`Packing::Doubles`].
    fn doubles_beside(self, other: Self) -> Option<[&'h [u64]; 2]>;
    /// Visits scattered elements, in any order.
    fn for_each_scattered(self, visit: impl FnMut(u32, V));
    fn entries(self) -> Entries<'h, V>;
    fn time(self) -> f64;
    fn bytes(self) -> &'h [u8];
}

pub trait Heap<'h> {
    type Value: Word + 'h;
    type Live: Live<'h, Self::Value>;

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
    /// A hint that whatever lies that many bytes from the value will soon be looked at.
    fn prefetch(&self, _value: Self::Value, _offset: isize) {}
    /// A hint that the value's keys will soon be looked at.
    fn prefetch_keys(&self, _value: Self::Value) {}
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
    /// The hash under which the runtime files a Set member or Map key, if that is at hand.
    fn table_hash(&self, _key: Self::Value) -> Option<u32> {
        None
    }
    /// Whether the `ignoreKeys` option names this property key.
    fn is_ignored(&self, key: Self::Value) -> bool;

    fn absent(&self) -> Self::Value;
    fn number(&mut self, number: f64) -> Self::Value;
    /// The value of one of [`Elements::Doubles`].
    fn unpack(&mut self, bits: u64) -> Self::Value {
        self.number(f64::from_bits(bits))
    }

    /// An object's shape, if it has one. What this returns may be read only if [`Heap::live`] or
    /// [`Heap::plain`] has accepted an object of that shape.
    fn shaped(&self, object: Self::Value) -> Option<(Shape<'h>, Self::Live)>;
    fn sight(&self, a: Self::Value, b: Self::Value) -> Sight<'h, Self::Live>;
    /// A quicker [`Heap::live`] for the commonest objects, which does not tell their class. One
    /// that has a symbol for a key is among them only `with_symbols`.
    fn plain(&mut self, object: Self::Value, with_symbols: bool) -> Option<Plain>;
    /// Reads an object in place, or declines.
    fn live(&mut self, object: Self::Value) -> Option<(Class<Self::Value>, Self::Live)>;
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
