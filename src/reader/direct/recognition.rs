//! Which objects are read in place, and their class. All others are declined.

use super::context::Context;
use super::coverage::is_covered;
use super::layout::*;
use super::memory::{Map, Object, Tagged};
use super::object::InPlace;
use super::properties::{Ordinary, Property};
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
    /// The last prototype that [`Recognizer::is_neutral`] accepted.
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
        if !is_covered(in_place, kind) || !has_plain_elements(in_place, kind) {
            return None;
        }
        let has_own_constructor = has_own_constructor(in_place)?;
        let Inheritance { prototype, constructor, tag } =
            self.inheritance(context, object.map().prototype())?;
        let tag = match tag {
            Some(tag) if kind != Kind::TypedArray && keeps_kind(in_place, kind, tag) => tag,
            None if kind == Kind::TypedArray => context.item(Item::Undefined),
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
            needs_snapshot: has_own_constructor || kind == Kind::RegExp,
        };
        Some((class, in_place))
    }

    /// Recognises a [`Plain`] object. It accepts nothing that [`Recognizer::recognize`] declines.
    #[inline(always)]
    pub fn plain(
        &mut self,
        context: &'h Context<'h>,
        word: Tagged<'h>,
    ) -> Option<(Plain, InPlace<'h>)> {
        let object = context.object(word).filter(|object| !may_have_tag(object.map()))?;
        let (ordinary, map) = (Ordinary::new(context, object)?, object.map());
        let in_place = InPlace { context, ordinary };
        let (plain, kind) = match map.instance_type() {
            _ if map.elements_kind() > LAST_FROZEN_ELEMENTS => return None,
            OBJECT_TYPE => {
                let constructor = context.item(Item::ConstructorKey);
                let is_usual = |key: Object<'h>| {
                    key.tagged() != constructor && key.instance_type() != SYMBOL_TYPE
                };
                let (first, count) = ordinary.field_run(context, is_usual)?;
                (Plain::Record { first, count }, Kind::Object)
            }
            found if found == context.v8.date && ordinary.count(context) == 0 => {
                (Plain::Date, Kind::Date)
            }
            // An array's one property is its length.
            _ => (
                Plain::List(in_place.packing().filter(|_| ordinary.count(context) == 1)?),
                Kind::Array,
            ),
        };
        (self.is_neutral(context, map.prototype()) && is_covered(in_place, kind))
            .then_some((plain, in_place))
    }

    /// Recognises a plain dictionary-mode object without elements. The caller checks its properties.
    #[inline(always)]
    pub fn plain_dictionary(
        &mut self,
        context: &'h Context<'h>,
        word: Tagged<'h>,
    ) -> Option<Ordinary<'h>> {
        let object = context.object(word).filter(|object| object.map().is_dictionary())?;
        let in_place = InPlace { context, ordinary: Ordinary::new(context, object)? };
        let is_plain = object.instance_type() == OBJECT_TYPE
            && !in_place.may_have_elements()
            && self.is_neutral(context, object.map().prototype())
            && is_covered(in_place, Kind::Object);
        is_plain.then_some(in_place.ordinary)
    }

    /// Whether the chain from `prototype` up has no tag, no comparator and no getter that counts.
    #[inline(always)]
    fn is_neutral(&mut self, context: &Context<'h>, prototype: Object<'h>) -> bool {
        let mut holder = prototype;
        while Some(holder) != self.neutral && holder.tagged() != context.item(Item::Null) {
            let Some(ordinary) = Ordinary::new(context, holder) else { return false };
            if matches!(ordinary.find(context, context.item(Item::ConstructorKey)), Some(Err(_)))
                || (may_have_tag(holder.map()) && own_tag(context, ordinary).is_some())
                || is_compared(context, holder)
            {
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

/// A quick test, which is false only for a fast object without an own `Symbol.toStringTag`.
#[inline(always)]
fn may_have_tag(map: Map) -> bool {
    map.is_dictionary() || map.bits_3() & MAY_HAVE_INTERESTING_KEYS != 0
}

/// An object's own `Symbol.toStringTag`, as [`Ordinary::find`] gives it.
#[inline(never)]
fn own_tag<'h>(
    context: &Context<'h>,
    holder: Ordinary<'h>,
) -> Option<Result<Tagged<'h>, Tagged<'h>>> {
    holder.find_among_many(context, context.item(Item::TagKey))
}

/// Whether `prototype` belongs to a class in the `comparators` option.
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
        found if found == v8.error => Kind::Error,
        found if found == v8.regexp => Kind::RegExp,
        found if found == v8.wrapper => Kind::Wrapper,
        found if found == v8.arguments => Kind::Arguments,
        _ if in_place.bytes().is_none() => return None,
        found if found == v8.array_buffer => Kind::ArrayBuffer,
        found if found == v8.data_view => Kind::DataView,
        _ => Kind::TypedArray,
    })
}

/// `None` if the object has an own tag, an enumerable getter or a getter for `constructor`.
#[inline(always)]
fn has_own_constructor(InPlace { context, ordinary }: InPlace) -> Option<bool> {
    let (constructor, tag) = (context.item(Item::ConstructorKey), context.item(Item::TagKey));
    let (mut is_plain, mut has_own) = (true, false);
    ordinary.for_each(context, |Property { key, details, slot }| {
        has_own |= key == constructor;
        is_plain &=
            key != tag && (slot.is_some() || !(details.is_enumerable() || key == constructor));
    });
    is_plain.then_some(has_own)
}

/// Whether `lib/reader/snapshot/kinds.js` would find an object with this tag to be of this kind,
/// and would run no user code to read its parts.
fn keeps_kind<'h>(in_place: InPlace<'h>, kind: Kind, tag: Tagged<'h>) -> bool {
    let context = in_place.context;
    let text = |tag| Str::new(context.object(tag)?)?.flat_text(context);
    let is_untagged = tag == context.item(Item::Undefined);
    // The tag "Object" makes any object pass for a plain one, so it does not count here.
    let is_tagged = text(tag).is_some_and(|text| text != "Object".into());
    let sees_hidden_state = context.item(Item::HiddenState) == context.item(Item::True);
    let find = |holder: Ordinary<'h>, item| holder.find(context, context.item(item));
    let is_error_by_descent = || {
        let prototype = context.item(Item::ErrorPrototype);
        in_place.chain().any(|holder| holder.object().tagged() == prototype)
    };
    match kind {
        Kind::Object if is_untagged => true,
        Kind::Object | Kind::Arguments | Kind::Wrapper if is_error_by_descent() => false,
        // A tagged object may be a crypto key, or pass for a URL by having an `href`.
        Kind::Object => {
            is_tagged
                && !sees_hidden_state
                && in_place.chain().all(|holder| {
                    let is_key = |tag| {
                        text(tag).is_none_or(|text| {
                            text == "KeyObject".into() || text == "CryptoKey".into()
                        })
                    };
                    find(holder, Item::HrefKey).is_none()
                        && find(holder, Item::TagKey)
                            .is_none_or(|tag| tag.is_ok_and(|tag| !is_key(tag)))
                })
        }
        Kind::Array | Kind::Date | Kind::Arguments => is_untagged || is_tagged,
        Kind::Error => {
            let keys = context.list(context.item(Item::ErrorKeys));
            (is_untagged || is_tagged)
                && !sees_hidden_state
                && all_accessors(in_place, |_, key| !keys.contains(&key))
                && !in_place.may_inherit_nan()
        }
        // A RegExp's source and flags count as its getters give them, so those must be built in.
        Kind::RegExp => {
            let getters = context.list(context.item(Item::RegExpGetters));
            let is_built_in = |accessor| {
                getter_in(context, accessor).is_some_and(|getter| getters.contains(&getter))
            };
            is_untagged
                && in_place.ordinary.count(context) == 1
                && all_accessors(in_place, |holder, key| {
                    holder.find(context, key).is_some_and(|found| found.is_err_and(is_built_in))
                })
        }
        // Only BigInt and Symbol wrappers have a built-in tag, without which they pass for plain.
        Kind::Wrapper => match in_place
            .wrapped()
            .and_then(|value| context.object(value))
            .map(Object::instance_type)
        {
            Some(BIGINT_TYPE | SYMBOL_TYPE) => is_tagged,
            _ => is_untagged,
        },
        _ => is_tagged,
    }
}

/// Whether `accepts` holds for each accessor of an object and of its prototypes.
fn all_accessors<'h>(
    in_place: InPlace<'h>,
    accepts: impl Fn(Ordinary<'h>, Tagged<'h>) -> bool,
) -> bool {
    let mut holds = true;
    for holder in in_place.chain() {
        holder.for_each(in_place.context, |Property { key, slot, .. }| {
            holds &= slot.is_some() || accepts(holder, key)
        });
    }
    holds
}

#[inline(always)]
fn has_plain_elements(in_place: InPlace, kind: Kind) -> bool {
    match in_place.ordinary.object().map().elements_kind() {
        ..=LAST_FROZEN_ELEMENTS => true,
        DICTIONARY_ELEMENTS => in_place
            .scattered()
            .is_some_and(|mut elements| elements.all(|(_, _, details)| details.is_field())),
        // The characters of a String object are in no store.
        _ if kind == Kind::Wrapper => !in_place.may_have_elements(),
        _ => kind == Kind::TypedArray,
    }
}

/// Finds what is inherited from `prototype`. `None` if that takes JavaScript or meets a comparator.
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
        if tag.is_none() && may_have_tag(map) {
            tag = own_tag(context, ordinary);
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
    let getters = context.list(context.item(Item::TypedArrayTagGetters));
    getter_in(context, accessor).is_some_and(|getter| getters.contains(&getter))
}

fn getter_in<'h>(context: &Context<'h>, accessor: Tagged<'h>) -> Option<Tagged<'h>> {
    let pair =
        context.object(accessor).filter(|pair| pair.instance_type() == context.v8.accessor_pair)?;
    // SAFETY: an AccessorPair has a getter, which is only compared.
    Some(unsafe { pair.read(ACCESSOR_PAIR_GETTER) })
}
