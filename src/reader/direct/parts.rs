//! What Errors, RegExps and wrappers hold beside their enumerable properties.

use super::layout::*;
use super::memory::Tagged;
use super::object::InPlace;
use super::properties::{Ordinary, Property};
use super::strings::Str;
use super::view::DirectView;
use crate::protocol::{Code, ErrorField, Item};
use crate::reader::View;

impl<'h> InPlace<'h> {
    fn is(self, instance_type: u16) -> bool {
        self.ordinary.object().instance_type() == instance_type
    }

    fn error_keys(self) -> &'h [Tagged<'h>] {
        self.context.list(self.context.item(Item::ErrorKeys))
    }

    /// The object and then its prototypes, up to the first that is not ordinary.
    pub fn chain(self) -> impl Iterator<Item = Ordinary<'h>> {
        let prototype = move |holder: &Ordinary<'h>| {
            Ordinary::new(self.context, holder.object().map().prototype())
        };
        std::iter::successors(Some(self.ordinary), prototype)
    }

    /// The primitive in a wrapper.
    pub fn wrapped(self) -> Option<Tagged<'h>> {
        // SAFETY: a wrapper has this field.
        self.is(self.context.v8.wrapper)
            .then(|| unsafe { self.ordinary.object().read(WRAPPER_VALUE) })
    }

    /// A RegExp's source, and its flags as an integer.
    fn pattern(self) -> Option<[Tagged<'h>; 2]> {
        // SAFETY: the calibration has seen a RegExp with these fields.
        let read = |offset| unsafe { self.ordinary.object().read(offset) };
        self.is(self.context.v8.regexp).then(|| [REGEXP_SOURCE, REGEXP_FLAGS].map(read))
    }

    /// The part of a wrapper or an Error that `lib/reader/snapshot/kinds.js` puts at this index.
    pub fn hidden_part(self, index: usize) -> Tagged<'h> {
        let (context, keys) = (self.context, self.error_keys());
        if let Some(primitive) = self.wrapped() {
            return primitive;
        }
        let Some(position) = index.checked_sub(1) else {
            let mut flags = 0;
            self.ordinary.for_each(context, |Property { key, details, .. }| {
                let Some(field) = keys.iter().position(|&known| known == key) else { return };
                flags |= i32::from(details.is_enumerable()) << field;
                flags |= i32::from(field == ErrorField::Cause as usize) << ErrorField::ALL.len();
            });
            return Tagged::integer(flags);
        };
        let (key, undefined) = (keys[position / 2], context.item(Item::Undefined));
        if position % 2 == 0 {
            return key;
        }
        let found = self.chain().find_map(|holder| holder.find(context, key));
        found.unwrap_or(Ok(undefined)).unwrap_or_else(|_| context.give_up(undefined))
    }

    /// Whether a prototype has NaN for a message or a name. Under some rules NaN differs from
    /// itself, so two Errors could then differ by what they inherit from one prototype.
    pub fn may_inherit_nan(self) -> bool {
        let (context, keys) = (self.context, &self.error_keys()[..ErrorField::Cause as usize]);
        let is_nan = |value| DirectView { context }.as_number(value).is_some_and(f64::is_nan);
        let holds_nan = |holder: Ordinary<'h>| {
            keys.iter()
                .any(|&key| holder.find(context, key).is_some_and(|found| found.is_ok_and(is_nan)))
        };
        self.chain().skip(1).any(holds_nan)
    }

    /// See [`crate::reader::shape_cache::Object::gather_hidden_parts`].
    pub fn gather_parts(self, other: Self, gathered: &mut Vec<[Tagged<'h>; 2]>) -> Option<()> {
        let context = self.context;
        let [x, y] = [self, other].map(|side| side.ordinary.object().map());
        if x.prototype() != y.prototype() || x.instance_type() != y.instance_type() {
            return None;
        }
        // Some rules want these parts to be identical, but a gathered pair is only tested for
        // equality. So gather only strings, for which the two agree, unless any value is allowed.
        let is_string = |value| context.object(value).and_then(Str::new).is_some();
        let is_number =
            |value| context.object(value).and_then(|object| object.as_number()).is_some();
        let mut gather = |pair @ [a, b]: [Tagged<'h>; 2], may_be_any: bool| {
            if may_be_any || (a != b && is_string(a) && is_string(b)) {
                gathered.push(pair);
                return Some(());
            }
            (a == b && !is_number(a)).then_some(())
        };
        if let Some((a, b)) = self.wrapped().zip(other.wrapped())
            && !(DirectView { context }).is_plainly_same(a, b)
        {
            gather([a, b], false)?;
        }
        let mut keys: &[_] = if self.is(context.v8.error) { self.error_keys() } else { &[] };
        let last_index = [context.item(Item::LastIndexKey)];
        if let Some(([source, flags], [other_source, other_flags])) =
            self.pattern().zip(other.pattern())
        {
            (flags == other_flags).then(|| gather([source, other_source], false))??;
            keys = &last_index;
        }
        // An own `constructor` can stand for a class only if it is a function.
        let is_function =
            |value| context.object(value).is_some_and(|o| o.map().has_any(IS_CALLABLE));
        match [self, other]
            .map(|side| side.ordinary.find(context, context.item(Item::ConstructorKey)))
        {
            [None, None] => {}
            [Some(Ok(a)), Some(Ok(b))] if a == b || !(is_function(a) || is_function(b)) => {}
            _ => return None,
        }
        for (position, &key) in keys.iter().enumerate() {
            match (self.ordinary.find(context, key), other.ordinary.find(context, key)) {
                (None, None) => {}
                (Some(Ok(a)), Some(Ok(b))) => {
                    gather([a, b], position >= ErrorField::Cause as usize)?
                }
                _ => return None,
            }
        }
        Some(())
    }
}
