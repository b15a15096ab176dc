//! V8's words and the memory behind them. All reads of a heap object's fields go through this file.

use std::marker::PhantomData;
use std::ptr;

use super::layout::*;
use crate::node_api::Js;
use crate::reader::{Id, Word};

/// A word that V8 holds or could hold, valid while no JavaScript runs and nothing is allocated.
///
/// With the low bit set it points to an object. Otherwise it is a small integer in the upper half.
/// The reader's own values use the lower half too, and so look like integers to the collector.
/// The only one of V8's holes that a `Tagged` can be is the one for a missing element.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Tagged<'h>(usize, PhantomData<&'h ()>);

/// The lower half of a word whose upper half is an index into the reader's boxed numbers.
const BOXED: u32 = 0b100;
/// The tag of an unread property. Its position lies above the tag, and its owner in the upper half.
const UNREAD: u32 = 0b10;

impl<'h> Tagged<'h> {
    /// # Safety
    ///
    /// The word came from V8 or from a `Tagged`, and no collection runs between then and the end of `'h`.
    #[inline(always)]
    pub unsafe fn from_raw(raw: usize) -> Self {
        Self(raw, PhantomData)
    }

    /// The word in a handle.
    ///
    /// # Safety
    ///
    /// Handles point to uncompressed V8 words, and no collection runs in `'h`.
    #[inline(always)]
    pub unsafe fn in_handle(handle: Js) -> Self {
        // SAFETY: a `Js` is a valid handle, which the caller knows to be the address of a word.
        unsafe { Self::from_raw(handle.raw().cast::<usize>().read()) }
    }

    #[inline(always)]
    pub fn raw(self) -> usize {
        self.0
    }

    #[inline(always)]
    fn from_halves(upper: u32, lower: u32) -> Self {
        Self(((u64::from(upper) << 32) | u64::from(lower & !1)) as usize, PhantomData)
    }

    #[inline(always)]
    fn upper(self) -> u32 {
        (self.0 as u64 >> 32) as u32
    }

    #[inline(always)]
    pub fn integer(integer: i32) -> Self {
        Self::from_halves(integer as u32, 0)
    }

    #[inline(always)]
    pub fn as_integer(self) -> Option<i32> {
        (self.0 as u32 == 0).then_some(self.upper() as i32)
    }

    /// The value of a word that is known to be a non-negative small integer.
    #[inline(always)]
    pub fn count(self) -> usize {
        self.upper() as usize
    }

    /// Prefetches the memory at an offset from the word, which is harmless for any word.
    #[inline(always)]
    pub fn prefetch(self, offset: isize) {
        let address = ptr::without_provenance::<i8>(self.0.wrapping_add_signed(offset));
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a prefetch reads nothing and cannot fault, and every x86-64 has the instruction.
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(address);
        }
        #[cfg(target_arch = "aarch64")]
        // SAFETY: a prefetch reads nothing and cannot fault, and every AArch64 has the instruction.
        unsafe {
            std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
        }
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        let _ = address;
    }

    pub fn boxed(position: u32) -> Self {
        Self::from_halves(position, BOXED)
    }

    pub fn as_boxed(self) -> Option<u32> {
        (self.0 as u32 == BOXED).then_some(self.upper())
    }

    /// # Safety
    ///
    /// The word is not one of V8's holes, whose memory may be unmapped.
    #[inline(always)]
    pub unsafe fn as_object(self) -> Option<Object<'h>> {
        (self.0 & HEAP_OBJECT_TAG != 0).then_some(Object(self))
    }
}

impl Word for Tagged<'_> {
    #[inline(always)]
    fn bits(self) -> u64 {
        self.0 as u64
    }

    fn unread(owner: Id, position: u32) -> Self {
        Self::from_halves(owner, (position << 2) | UNREAD)
    }

    #[inline(always)]
    fn as_unread(self) -> Option<(Id, u32)> {
        (self.0 as u32 & 0b11 == UNREAD).then_some((self.upper(), self.0 as u32 >> 2))
    }
}

/// An object in the V8 heap.
#[derive(Clone, Copy, PartialEq)]
pub struct Object<'h>(Tagged<'h>);

impl<'h> Object<'h> {
    #[inline(always)]
    pub fn tagged(self) -> Tagged<'h> {
        self.0
    }

    #[inline(always)]
    pub fn address(self, offset: usize) -> *const u8 {
        ptr::with_exposed_provenance(self.0.0.wrapping_add(offset).wrapping_sub(HEAP_OBJECT_TAG))
    }

    /// # Safety
    ///
    /// An object of this type has a `T` at `offset`. A `Tagged` must be a strong reference.
    #[inline(always)]
    pub unsafe fn read<T: Copy>(self, offset: usize) -> T {
        // SAFETY: the object stays in place for `'h`, and the caller vouches for the field.
        unsafe { self.address(offset).cast::<T>().read() }
    }

    /// # Safety
    ///
    /// An object of this type points to a heap object at `offset`, and never to a hole.
    #[inline(always)]
    pub unsafe fn follow(self, offset: usize) -> Self {
        // SAFETY: the caller vouches that the field points to an object.
        Self(unsafe { self.read(offset) })
    }

    /// # Safety
    ///
    /// The object has `len` items of type `T` from `offset` on.
    #[inline(always)]
    pub unsafe fn slice<T>(self, offset: usize, len: usize) -> &'h [T] {
        // SAFETY: the caller vouches for the items. Only this thread changes them, and it runs no
        // JavaScript in `'h`. The non-null hint saves a test where the slice goes into an `Option`.
        unsafe {
            std::hint::assert_unchecked(!self.address(offset).is_null());
            std::slice::from_raw_parts(self.address(offset).cast(), len)
        }
    }

    /// The items of a FixedArray, a FixedDoubleArray or a hash table.
    ///
    /// # Safety
    ///
    /// The object is of one of those types, and `T` is the word-sized type of its items.
    #[inline(always)]
    pub unsafe fn items<T>(self, layout: &Layout) -> &'h [T] {
        // SAFETY: each of these types has its length and then its items.
        unsafe { self.slice(LIST_ITEMS, self.read::<u32>(layout.list_length) as usize) }
    }

    #[inline(always)]
    pub fn map(self) -> Map<'h> {
        // SAFETY: every object starts with its map.
        Map(unsafe { self.follow(MAP) })
    }

    #[inline(always)]
    pub fn instance_type(self) -> u16 {
        self.map().instance_type()
    }

    /// The value of a HeapNumber.
    #[inline(always)]
    pub fn as_number(self) -> Option<f64> {
        // SAFETY: the type is checked first.
        (self.instance_type() == HEAP_NUMBER_TYPE).then(|| unsafe { self.read(NUMBER_VALUE) })
    }
}

/// V8's description of an object's shape.
#[derive(Clone, Copy)]
pub struct Map<'h>(Object<'h>);

impl<'h> Map<'h> {
    #[inline(always)]
    pub fn object(self) -> Object<'h> {
        self.0
    }

    #[inline(always)]
    fn byte<const OFFSET: usize>(self) -> u8 {
        const { assert!(OFFSET < MAP_BITS_3) };
        // SAFETY: every map has plain bytes below `MAP_BITS_3`.
        unsafe { self.0.read(OFFSET) }
    }

    #[inline(always)]
    pub fn instance_type(self) -> u16 {
        // SAFETY: every map has this field.
        unsafe { self.0.read(MAP_INSTANCE_TYPE) }
    }

    #[inline(always)]
    pub fn has_any(self, bits: u8) -> bool {
        self.byte::<MAP_BITS>() & bits != 0
    }

    #[inline(always)]
    pub fn elements_kind(self) -> u8 {
        self.byte::<MAP_BITS_2>() >> ELEMENTS_KIND_SHIFT
    }

    #[inline(always)]
    pub fn bits_3(self) -> u32 {
        // SAFETY: every map has this field.
        unsafe { self.0.read(MAP_BITS_3) }
    }

    #[inline(always)]
    pub fn is_dictionary(self) -> bool {
        self.bits_3() & (1 << IS_DICTIONARY_SHIFT) != 0
    }

    /// The range of words in which an object holds its in-object properties.
    #[inline(always)]
    pub fn inner_fields(self) -> std::ops::Range<u32> {
        self.byte::<MAP_FIRST_FIELD_IN_WORDS>().into()..self.byte::<MAP_SIZE_IN_WORDS>().into()
    }

    /// An object, or null.
    #[inline(always)]
    pub fn prototype(self) -> Object<'h> {
        // SAFETY: every map has a prototype.
        unsafe { self.0.follow(MAP_PROTOTYPE) }
    }
}
