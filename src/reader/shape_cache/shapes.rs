//! What a reader tells the shape cache. Slots and packings are of use to nothing else, as it takes
//! `unsafe` to read by them.

use crate::protocol::Element;
use crate::reader::{Class, Elements, Entries, Scope};

/// Where an object holds one of its named properties.
pub type Slot = u32;

/// The slot of a property that the object lacks.
pub const NO_SLOT: Slot = Slot::MAX;

/// An own enumerable named property.
#[derive(Clone, Copy)]
pub struct Field<W> {
    pub key: W,
    pub slot: Slot,
    /// Orders an object's fields as `Reflect.ownKeys` does. No two fields have the same rank.
    pub rank: u32,
}

/// How all arrays of one shape hold their elements.
#[derive(Clone, Copy, PartialEq)]
pub enum Packing {
    Values,
    /// Values that are all small integers or holes.
    Integers,
    Doubles,
}

/// The form of the commonest objects. A record or a Date may have elements as well.
#[derive(Clone, Copy, PartialEq)]
pub enum Plain {
    /// An object, with `count` fields under string keys in consecutive slots.
    Record { first: u8, count: u8 },
    /// An array without named properties.
    List(Packing),
    /// A Date without named properties.
    Date,
}

/// What the headers of two values tell.
#[derive(PartialEq)]
pub enum Headers {
    /// The values are primitives with the very same bits, and not a NaN that differs from itself.
    Same,
    /// Candidates for the two shapes. One is a real shape only if [`Object::shape`] also gives it.
    Shapes([u64; 2]),
    Unknown,
}

/// # Safety
///
/// While the view lasts, a value for which [`Shapes::headers`] gives an object's shape has that
/// object's class, slots and packing.
pub unsafe trait Shapes<'h, W> {
    type Object: Object<'h, W>;
    /// A cache that speeds up recognising the next object.
    type Recognizer: Default;

    fn headers(self, a: W, b: W) -> Headers;
    /// Reads an object in place, or declines.
    fn recognize(self, with: &mut Self::Recognizer, value: W) -> Option<(Class<W>, Self::Object)>;
    /// A quicker [`Shapes::recognize`] for the commonest objects, which have a shape and no tag.
    fn recognize_plain(
        self,
        with: &mut Self::Recognizer,
        value: W,
    ) -> Option<(Plain, Self::Object)>;
    /// A shortcut for two plain objects that have no shape, the same keys and no elements: pushes
    /// the fields that are not plainly the same, last first, and returns the number of keys.
    fn gather_dictionaries(
        self,
        _: &mut Self::Recognizer,
        _: &Scope,
        _pair: [W; 2],
        _gathered: &mut Vec<[W; 2]>,
    ) -> Option<usize>
    where
        Self: Sized,
    {
        None
    }
    /// # Safety
    ///
    /// The value has been recognised, or [`Shapes::headers`] gave the shape of one that has.
    unsafe fn assume_recognized(self, value: W) -> Self::Object;
}

/// An object that has been recognised, and is read where it lies.
///
/// # Safety
///
/// The slots and the packing that an object gives are those that its unsafe methods can read.
pub unsafe trait Object<'h, W>: Copy {
    /// The object's shape, which is never 0. `None` if no other object is sure to be laid out alike.
    fn shape(self) -> Option<u64>;
    fn prototype(self) -> W;

    /// Visits the fields, in any order.
    fn for_each_slot(self, visit: impl FnMut(Field<W>));
    /// The values in `count` slots with consecutive numbers.
    ///
    /// # Safety
    ///
    /// The slots are those of this object, or of one with its shape.
    unsafe fn fields(self, first: Slot, count: usize) -> &'h [W];
    /// # Safety
    ///
    /// As for [`Object::fields`].
    unsafe fn key(self, slot: Slot) -> W;
    /// The key of the field that lies this far into a [`Plain::Record`].
    fn record_key(self, position: u8) -> W;

    fn length(self) -> u32;
    /// A quick test, which is false only if the object has no element.
    fn may_have_elements(self) -> bool;
    fn elements(self) -> Elements<'h, W>;
    /// `None` unless the object is an array with its elements stored by index.
    fn packing(self) -> Option<Packing>;
    /// The elements of two arrays, if they have one length.
    ///
    /// # Safety
    ///
    /// Both have a packing, and not [`Packing::Doubles`].
    unsafe fn values_beside(self, other: Self) -> Option<[&'h [W]; 2]>;
    /// Like [`Object::values_beside`], but as plain memory.
    ///
    /// # Safety
    ///
    /// Both have a packing.
    unsafe fn words_beside(self, _other: Self) -> Option<[&'h [u64]; 2]> {
        None
    }
    /// Visits scattered elements, in any order.
    fn for_each_scattered(self, _visit: impl FnMut(u32, W)) {}

    fn entries(self) -> Entries<'h, W>;
    fn time(self) -> f64 {
        f64::NAN
    }
    /// A part of a wrapper or an Error, as in a snapshot.
    fn part(self, _index: usize) -> W {
        unreachable!("this reader has no object with parts")
    }
    /// Pushes the pairs that two objects of one kind hold beside their enumerable properties.
    /// Returns whether those parts agree, provided that the pushed pairs are equal.
    fn gather_hidden_parts(self, _other: Self, _gathered: &mut Vec<[W; 2]>) -> bool {
        false
    }
    /// The content of a buffer or a view, if it can be read now. Its shape does not tell that.
    fn bytes(self) -> Option<(Element, &'h [u8])> {
        None
    }
}
