//! Which objects are read in place, and their class. All others are declined.

use super::context::Context;
use super::coverage::is_covered;
use super::layout::*;
use super::memory::{Object, Tagged};
use super::object::InPlace;
use super::properties::Ordinary;
use super::strings::Str;
use crate::protocol::Item;
use crate::protocol::Kind;
use crate::reader::Class;
use crate::reader::shape_cache::{Object as _, Plain};

/// What the objects with one prototype inherit.
#[derive(Clone, Copy)]
struct Inheritance<'h> {
    prototype: Object<'h>,
    constructor: Tagged<'h>,
    /// `None` for the getter that gives typed arrays their tag.
    tag: Option<Tagged<'h>>,
}

/// Remembers the last two prototypes: as a rule, those of objects and arrays.
#[derive(Default)]
pub struct Recognizer<'h> {
    recent: [Option<Inheritance<'h>>; 2],
    next: usize,
    /// The last prototype that was found to pass on nothing of note.
    neutral: Option<Object<'h>>,
}

impl<'h> Recognizer<'h> {
    #[inline(always)]
    pub fn recognize(
        &mut self,
        context: &'h Context<'h>,
        word: Tagged<'h>,
    ) -> Option<(Class<Tagged<'h>>, InPlace<'h>)> {
        let object = context.object(word)?;
        let in_place = InPlace { context, ordinary: Ordinary::new(context, object)? };
        let kind = kind_of(in_place)?;
        if !has_plain_properties(in_place)
            || !has_plain_elements(in_place, kind)
            || !is_covered(in_place, kind)
        {
            return None;
        }
        let Inheritance { prototype, constructor, tag } =
            self.inheritance(context, object.map().prototype())?;
        // Any other tag may change what kind of object it is, which JavaScript decides.
        let undefined = context.item(Item::Undefined);
        let tag = match (kind, tag) {
            (Kind::TypedArray, None) => undefined,
            (Kind::Object | Kind::Array | Kind::Date, Some(tag)) if tag == undefined => tag,
            (Kind::Set | Kind::Map, Some(tag))
                if Str::new(context.object(tag)?)?.flat_text(context)? != "Object".into() =>
            {
                tag
            }
            _ => return None,
        };
        let class = Class {
            kind,
            tag,
            prototype: prototype.tagged(),
            constructor,
            has_own_constructor: false,
            has_comparator: false,
            is_computed: false,
        };
        Some((class, in_place))
    }

    /// It accepts only what [`Recognizer::recognize`] does.
    #[inline(always)]
    pub fn plain(
        &mut self,
        context: &'h Context<'h>,
        word: Tagged<'h>,
    ) -> Option<(Plain, InPlace<'h>)> {
        let object = context.object(word)?;
        let (ordinary, map) = (untagged_fast(context, object)?, object.map());
        let plain = if map.instance_type() == OBJECT_TYPE
            && map.elements_kind() <= LAST_FROZEN_ELEMENTS
        {
            let constructor = context.item(Item::ConstructorKey);
            let is_usual =
                |key: Object<'h>| key.tagged() != constructor && key.instance_type() != SYMBOL_TYPE;
            let (first, count) = ordinary.field_run(context, is_usual)?;
            Plain::Record { first, count }
        } else {
            // An array's one property is its length.
            let packing = InPlace { context, ordinary }.packing();
            Plain::List(packing.filter(|_| ordinary.count(context) == 1)?)
        };
        let in_place = InPlace { context, ordinary };
        let kind = if matches!(plain, Plain::List(_)) { Kind::Array } else { Kind::Object };
        (self.is_neutral(context, map.prototype()) && is_covered(in_place, kind))
            .then_some((plain, in_place))
    }

    /// Whether the chain from `prototype` up has no tag, no comparator and no getter that counts.
    #[inline(always)]
    fn is_neutral(&mut self, context: &Context<'h>, prototype: Object<'h>) -> bool {
        let mut holder = prototype;
        while Some(holder) != self.neutral && holder.tagged() != context.item(Item::Null) {
            let constructor = context.item(Item::ConstructorKey);
            let is_neutral = untagged_fast(context, holder)
                .is_some_and(|holder| !matches!(holder.find(context, constructor), Some(Err(_))));
            if !is_neutral || is_compared(context, holder) {
                return false;
            }
            holder = holder.map().prototype();
        }
        self.neutral = Some(prototype);
        true
    }

    #[inline(always)]
    fn inheritance(
        &mut self,
        context: &Context<'h>,
        prototype: Object<'h>,
    ) -> Option<Inheritance<'h>> {
        if let Some(&known) =
            self.recent.iter().flatten().find(|known| known.prototype == prototype)
        {
            return Some(known);
        }
        let inheritance = inherit(context, prototype)?;
        self.recent[self.next] = Some(inheritance);
        self.next = (self.next + 1) % self.recent.len();
        Some(inheritance)
    }
}

/// An ordinary object that is no dictionary and surely has no tag of its own.
#[inline(always)]
fn untagged_fast<'h>(context: &Context<'h>, object: Object<'h>) -> Option<Ordinary<'h>> {
    let map = object.map();
    if map.is_dictionary() || map.bits_3() & MAY_HAVE_INTERESTING_KEYS != 0 {
        return None;
    }
    Ordinary::new(context, object)
}

/// Whether it is the prototype of a class in the `comparators` option.
#[inline(always)]
fn is_compared<'h>(context: &Context<'h>, prototype: Object<'h>) -> bool {
    let compared = context.item(Item::ComparedPrototypes);
    compared != context.item(Item::Null) && context.list(compared).contains(&prototype.tagged())
}

#[inline(always)]
fn kind_of(in_place: InPlace) -> Option<Kind> {
    let v8 = in_place.context.v8;
    Some(match in_place.ordinary.object().instance_type() {
        OBJECT_TYPE => Kind::Object,
        found if found == v8.array => Kind::Array,
        found if found == v8.date => Kind::Date,
        found if found == v8.set => Kind::Set,
        found if found == v8.map => Kind::Map,
        _ => in_place.bytes().and(Some(Kind::TypedArray))?,
    })
}

/// No getter counts, and the object leaves its constructor and its tag to its prototypes.
#[inline(always)]
fn has_plain_properties(InPlace { context, ordinary }: InPlace) -> bool {
    let (constructor, tag) = (context.item(Item::ConstructorKey), context.item(Item::TagKey));
    let mut is_plain = true;
    ordinary.for_each(context, |property| {
        is_plain &= (property.slot.is_some() || !property.details.is_enumerable())
            && property.key != constructor
            && property.key != tag;
    });
    is_plain
}

#[inline(always)]
fn has_plain_elements(in_place: InPlace, kind: Kind) -> bool {
    match in_place.ordinary.object().map().elements_kind() {
        ..=LAST_FROZEN_ELEMENTS => true,
        DICTIONARY_ELEMENTS => in_place.scattered().is_some_and(|mut elements| {
            elements.all(|(_, _, details)| details.is_enumerable() && !details.is_accessor())
        }),
        _ => matches!(kind, Kind::TypedArray),
    }
}

/// Walks up from `prototype`, unless JavaScript would have to run.
fn inherit<'h>(context: &Context<'h>, prototype: Object<'h>) -> Option<Inheritance<'h>> {
    let (mut constructor, mut tag) = (None, None);
    let mut holder = prototype;
    while holder.tagged() != context.item(Item::Null) {
        let (ordinary, map) = (Ordinary::new(context, holder)?, holder.map());
        if is_compared(context, holder) {
            return None;
        }
        if constructor.is_none() {
            constructor =
                ordinary.find(context, context.item(Item::ConstructorKey)).transpose().ok()?;
        }
        if tag.is_none() && (map.is_dictionary() || map.bits_3() & MAY_HAVE_INTERESTING_KEYS != 0) {
            tag = ordinary.find(context, context.item(Item::TagKey));
        }
        holder = map.prototype();
    }
    let undefined = context.item(Item::Undefined);
    let tag = match tag.unwrap_or(Ok(undefined)) {
        Ok(tag) => Some(tag),
        Err(accessor) if is_typed_array_tag(context, accessor) => None,
        Err(_) => return None,
    };
    Some(Inheritance { prototype, constructor: constructor.unwrap_or(undefined), tag })
}

fn is_typed_array_tag<'h>(context: &Context<'h>, accessor: Tagged<'h>) -> bool {
    let pair =
        context.object(accessor).filter(|pair| pair.instance_type() == context.v8.accessor_pair);
    // SAFETY: an AccessorPair has a getter, which is only compared.
    let getter = pair.map(|pair| unsafe { pair.read::<Tagged>(ACCESSOR_PAIR_GETTER) });
    getter.is_some_and(|getter| {
        context.list(context.item(Item::TypedArrayTagGetters)).contains(&getter)
    })
}
