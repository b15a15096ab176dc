//! An object's own named properties: in descriptors and fields, or in a dictionary.

use super::context::Context;
use super::layout::*;
use super::memory::{Object, Tagged};
use super::strings::name_hash;
use crate::protocol::Item;
use crate::reader::shape_cache::Slot;

/// Marks a slot that counts words in the object's property store, and not in the object.
const IN_STORE: Slot = 1 << 30;
const FIRST_ITEM: Slot = (LIST_ITEMS / WORD) as Slot;

/// V8's PropertyDetails.
#[derive(Clone, Copy)]
pub struct Details(u32);

impl Details {
    #[inline(always)]
    pub fn new(word: Tagged) -> Self {
        Self(word.count() as u32)
    }

    #[inline(always)]
    pub fn is_enumerable(self) -> bool {
        self.0 & IS_NOT_ENUMERABLE == 0
    }

    #[inline(always)]
    pub fn is_accessor(self) -> bool {
        self.0 & IS_ACCESSOR != 0
    }

    /// An enumerable data property.
    #[inline(always)]
    pub fn is_field(self) -> bool {
        self.0 & (IS_NOT_ENUMERABLE | IS_ACCESSOR) == 0
    }

    /// The property's place in the order of creation. Only a dictionary's details have it.
    pub fn creation_order(self) -> u32 {
        self.0 >> CREATION_ORDER_SHIFT
    }
}

#[derive(Clone, Copy)]
pub struct Property<'h> {
    pub key: Tagged<'h>,
    pub details: Details,
    /// `None` unless the property holds data, in a field or in a dictionary.
    pub slot: Option<Slot>,
}

/// A JavaScript object with ordinary named properties.
#[derive(Clone, Copy)]
pub struct Ordinary<'h>(Object<'h>);

/// The entries of a NameDictionary or NumberDictionary.
///
/// # Safety
///
/// `table` is such a dictionary, with a prefix of that size.
#[inline(always)]
pub unsafe fn dictionary_entries<'h>(
    context: &Context<'h>,
    table: Object<'h>,
    prefix_size: usize,
) -> &'h [[Tagged<'h>; DICTIONARY_ENTRY_SIZE]] {
    // SAFETY: a hash table is a FixedArray.
    let items: &[Tagged] = unsafe { table.items(&context.v8.layout) };
    &items[DICTIONARY_PREFIX + prefix_size..].as_chunks().0[..items[DICTIONARY_CAPACITY].count()]
}

impl<'h> Ordinary<'h> {
    #[inline(always)]
    pub fn new(context: &Context<'h>, object: Object<'h>) -> Option<Self> {
        let (map, this) = (object.map(), Self(object));
        let is_ordinary = map.instance_type() > LAST_SPECIAL_RECEIVER_TYPE
            && !map.has_any(IS_EXOTIC)
            && (!map.is_dictionary()
                || store(context, object)
                    .is_some_and(|store| store.instance_type() == context.v8.name_dictionary));
        is_ordinary.then_some(this)
    }

    /// # Safety
    ///
    /// [`Ordinary::new`] has accepted this object, or one with the same fast map.
    #[inline(always)]
    pub unsafe fn assume(object: Object<'h>) -> Self {
        Self(object)
    }

    #[inline(always)]
    pub fn object(self) -> Object<'h> {
        self.0
    }

    #[inline(always)]
    pub fn dictionary(
        self,
        context: &Context<'h>,
    ) -> Option<&'h [[Tagged<'h>; DICTIONARY_ENTRY_SIZE]]> {
        // SAFETY: `new` has seen that an object in dictionary mode has a NameDictionary.
        self.0.map().is_dictionary().then(|| unsafe {
            dictionary_entries(
                context,
                self.0.follow(OBJECT_PROPERTIES),
                NAME_DICTIONARY_PREFIX_SIZE,
            )
        })
    }

    /// The own descriptors: key, details, and a word that may be a weak reference.
    #[inline(always)]
    fn descriptors(self, context: &Context<'h>) -> &'h [[usize; DESCRIPTOR_SIZE]] {
        let map = self.0.map();
        let count = (map.bits_3() & OWN_DESCRIPTORS_MASK) >> OWN_DESCRIPTORS_MASK.trailing_zeros();
        // SAFETY: every map has a descriptor array, which starts with the map's own descriptors.
        unsafe {
            map.object()
                .follow(MAP_DESCRIPTORS)
                .slice(context.v8.layout.first_descriptor, count as usize)
        }
    }

    /// # Safety
    ///
    /// `descriptor` is one of this object's [`Ordinary::descriptors`].
    #[inline(always)]
    unsafe fn described(
        self,
        context: &Context<'h>,
        descriptor: &[usize; DESCRIPTOR_SIZE],
    ) -> Property<'h> {
        // SAFETY: a descriptor's key is a strong reference, and its details are an integer.
        let [key, details] =
            [0, DESCRIPTOR_DETAILS].map(|at| unsafe { Tagged::from_raw(descriptor[at]) });
        let (details, inner) = (Details::new(details), self.0.map().inner_fields());
        let place = (details.0 & FIELD_OFFSET_MASK) >> FIELD_OFFSET_MASK.trailing_zeros();
        let slot = if context.v8.layout.has_field_offsets {
            if details.0 & IS_IN_OBJECT != 0 { place } else { IN_STORE | place }
        } else {
            let word = inner.start + place;
            if word < inner.end { word } else { IN_STORE | (word - inner.end + FIRST_ITEM) }
        };
        Property {
            key,
            details,
            slot: (details.0 & (IS_ACCESSOR | IS_IN_DESCRIPTOR) == 0).then_some(slot),
        }
    }

    #[inline(always)]
    fn fast_properties(self, context: &Context<'h>) -> impl ExactSizeIterator<Item = Property<'h>> {
        // SAFETY: the descriptors are this object's.
        self.descriptors(context)
            .iter()
            .map(move |descriptor| unsafe { self.described(context, descriptor) })
    }

    #[inline(always)]
    fn entered(
        entry: usize,
        [key, _, details]: [Tagged<'h>; DICTIONARY_ENTRY_SIZE],
    ) -> Property<'h> {
        let value =
            DICTIONARY_PREFIX + NAME_DICTIONARY_PREFIX_SIZE + entry * DICTIONARY_ENTRY_SIZE + 1;
        let details = Details::new(details);
        Property {
            key,
            details,
            slot: (!details.is_accessor()).then_some(IN_STORE | (value as Slot + FIRST_ITEM)),
        }
    }

    /// Visits every own named property that JavaScript can see. Only a fast object has them in the
    /// order of creation.
    #[inline(always)]
    pub fn for_each(self, context: &Context<'h>, mut visit: impl FnMut(Property<'h>)) {
        let mut visit = |property: Property<'h>| {
            if !is_private_symbol(context, property.key) {
                visit(property);
            }
        };
        let Some(entries) = self.dictionary(context) else {
            return self.fast_properties(context).for_each(visit);
        };
        let empty = context.item(Item::Undefined);
        for (position, entry) in entries.iter().enumerate() {
            if entry[0] != empty && entry[0] != context.hole {
                visit(Self::entered(position, *entry));
            }
        }
    }

    /// The first slot and the number of the properties, if they are enumerable fields that lie
    /// in order inside a fast object, and `accepts` their keys.
    #[inline(always)]
    pub fn field_run(
        self,
        context: &Context<'h>,
        accepts: impl Fn(Object<'h>) -> bool,
    ) -> Option<(u8, u8)> {
        const TELLING: u32 =
            IS_ACCESSOR | IS_NOT_ENUMERABLE | IS_IN_DESCRIPTOR | FIELD_OFFSET_MASK | IS_IN_OBJECT;
        const NEXT: u32 = 1 << FIELD_OFFSET_MASK.trailing_zeros();
        let (properties, inner) = (self.fast_properties(context), self.0.map().inner_fields());
        let count = properties.len();
        if self.0.map().is_dictionary() || count > inner.len() {
            return None;
        }
        let mut wanted = if context.v8.layout.has_field_offsets {
            IS_IN_OBJECT | (inner.start * NEXT)
        } else {
            0
        };
        for Property { key, details, .. } in properties {
            // SAFETY: a key is a string or a symbol.
            if details.0 & TELLING != wanted || !accepts(unsafe { key.as_object() }?) {
                return None;
            }
            wanted += NEXT;
        }
        Some((inner.start as u8, count as u8))
    }

    /// Looks up an own property by interned key: `Ok` with its value, or `Err` with its accessor or
    /// whatever else its descriptor holds.
    #[inline(always)]
    pub fn find(
        self,
        context: &Context<'h>,
        key: Tagged<'h>,
    ) -> Option<Result<Tagged<'h>, Tagged<'h>>> {
        if !self.0.map().is_dictionary() {
            let descriptor =
                self.descriptors(context).iter().find(|descriptor| descriptor[0] == key.raw())?;
            // SAFETY: the descriptor and so the slot are this object's. Only the descriptor of a
            // field can hold a weak reference.
            return Some(unsafe {
                match self.described(context, descriptor).slot {
                    Some(slot) => Ok(self.values(slot, 1)[0]),
                    None => Err(Tagged::from_raw(descriptor[DESCRIPTOR_VALUE])),
                }
            });
        }
        let [_, value, details] = self.entry(context, key)?;
        Some(if Details::new(details).is_accessor() { Err(value) } else { Ok(value) })
    }

    /// [`Ordinary::find`], but quicker for a key that is most likely not among a prototype's dozens.
    #[inline(always)]
    pub fn find_among_many(
        self,
        context: &Context<'h>,
        key: Tagged<'h>,
    ) -> Option<Result<Tagged<'h>, Tagged<'h>>> {
        let (blocks, rest) = self.descriptors(context).as_chunks::<8>();
        let has_key = |block: &[[usize; DESCRIPTOR_SIZE]]| {
            block.iter().any(|descriptor| descriptor[0] == key.raw())
        };
        let may_have = self.0.map().is_dictionary()
            || blocks.iter().any(|block| has_key(block))
            || has_key(rest);
        may_have.then(|| self.find(context, key))?
    }

    /// A dictionary's entry for an interned key, by quadratic probing in a table of 2ⁿ entries.
    #[inline(always)]
    pub fn entry(
        self,
        context: &Context<'h>,
        key: Tagged<'h>,
    ) -> Option<[Tagged<'h>; DICTIONARY_ENTRY_SIZE]> {
        let (entries, mut position) = (self.dictionary(context)?, name_hash(context, key) as usize);
        for step in 1..=entries.len() {
            match entries[position & (entries.len() - 1)] {
                entry if entry[0] == key => return Some(entry),
                entry if entry[0] == context.item(Item::Undefined) => break,
                _ => position += step,
            }
        }
        None
    }

    /// The values in `count` slots with consecutive numbers.
    ///
    /// # Safety
    ///
    /// Each slot is that of a [`Property`] of this object, or of one with its fast map.
    #[inline(always)]
    pub unsafe fn values(self, first: Slot, count: usize) -> &'h [Tagged<'h>] {
        // SAFETY: such slots are tagged words inside the object, or inside the store that the
        // object then has. No object is so large that its slots adjoin those of its store.
        unsafe {
            if first & IN_STORE == 0 {
                self.0.slice(first as usize * WORD, count)
            } else {
                self.0.follow(OBJECT_PROPERTIES).slice((first - IN_STORE) as usize * WORD, count)
            }
        }
    }

    /// The key of a fast object's property, by its place in the order of creation.
    #[inline(always)]
    pub fn described_key(self, context: &Context<'h>, position: usize) -> Tagged<'h> {
        // SAFETY: the descriptor is this object's.
        unsafe { self.described(context, &self.descriptors(context)[position]) }.key
    }

    /// # Safety
    ///
    /// As for [`Ordinary::values`].
    pub unsafe fn key(self, context: &Context<'h>, slot: Slot) -> Tagged<'h> {
        if self.0.map().is_dictionary() {
            // SAFETY: a key lies just before its value.
            return unsafe { self.values(slot - 1, 1)[0] };
        }
        let mut properties = self.fast_properties(context);
        properties.find(|property| property.slot == Some(slot)).expect("a slot has a key").key
    }

    /// The number of own named properties.
    pub fn count(self, context: &Context<'h>) -> usize {
        match store(context, self.0).filter(|_| self.0.map().is_dictionary()) {
            // SAFETY: `new` has seen that the store is a NameDictionary.
            Some(dictionary) => unsafe {
                dictionary.items::<Tagged>(&context.v8.layout)[DICTIONARY_COUNT].count()
            },
            None => self.descriptors(context).len(),
        }
    }
}

/// Whether a key is private to V8 or the embedder, or names a `#field`. The property's attributes
/// do not tell: in a dictionary V8 can leave such a property enumerable.
#[inline(always)]
fn is_private_symbol<'h>(context: &Context<'h>, key: Tagged<'h>) -> bool {
    let symbol = context.object(key).filter(|key| key.instance_type() == SYMBOL_TYPE);
    // SAFETY: a symbol has its flags in this field.
    let flags = symbol.map_or(0, |symbol| unsafe { symbol.read::<u32>(SYMBOL_FLAGS) });
    flags & context.v8.layout.private_symbol_mask != 0
}

/// The word in which a JavaScript object keeps its property store or its identity hash.
#[inline(always)]
fn store_word<'h>(context: &Context<'h>, object: Object<'h>) -> Option<Tagged<'h>> {
    // SAFETY: every receiver has this field.
    (object.instance_type() >= context.v8.first_receiver)
        .then(|| unsafe { object.read(OBJECT_PROPERTIES) })
}

#[inline(always)]
fn store<'h>(context: &Context<'h>, object: Object<'h>) -> Option<Object<'h>> {
    context.object(store_word(context, object)?)
}

/// The hash that V8 gives an object once it has been put in a Set, and that survives moves.
/// 0 before that, and always for the few objects that keep it elsewhere.
#[inline]
pub fn identity_hash<'h>(context: &Context<'h>, object: Tagged<'h>) -> u32 {
    let Some(word) = context.object(object).and_then(|object| store_word(context, object)) else {
        return 0;
    };
    let hash = match context.object(word) {
        None => word.count(),
        Some(store) if store.instance_type() == context.v8.property_array => {
            // SAFETY: a property array has its length and hash in this field.
            unsafe { store.read::<Tagged>(LIST_LENGTH) }.count() >> PROPERTY_ARRAY_LENGTH_BITS
        }
        Some(store) if store.instance_type() == context.v8.name_dictionary => {
            // SAFETY: a dictionary is a FixedArray.
            let items = unsafe { store.items::<Tagged>(&context.v8.layout) };
            items[DICTIONARY_OWNER_HASH].count()
        }
        Some(_) => 0,
    };
    hash as u32
}
