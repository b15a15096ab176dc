//! What may go into a hash: only that which all equal values share, under the rules in force.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::RandomState;

use super::super::bytes::{compares_numbers, floats};
use super::super::fields::key_counts;
use super::super::objects::{error_field, is_blank};
use super::super::rules::{Descent, Rules};
use crate::coerce::{bigint_from_words, bigint_to_number, may_be_numeric, string_to_number};
use crate::reader::{
    Body, Class, Element, Heap, Kind, Live, Peek, Pending, Shape, Slot, View, open,
};
use crate::text::Text;

#[derive(Clone, Copy, Default)]
pub(super) struct Digest {
    pub hash: u64,
    /// Numbers within a tolerance cannot share a hash, but their weighted sums lie close together.
    pub position: f64,
}

impl From<u64> for Digest {
    fn from(hash: u64) -> Self {
        Self { hash, position: 0.0 }
    }
}

/// Keeps apart things that would otherwise hash alike.
#[derive(Clone, Copy, Hash)]
#[repr(u8)]
pub(super) enum Salt {
    Undefined,
    Null,
    Boolean,
    Number,
    Identity,
    Index,
    Member,
    MapValue,
    Unknown,
}

/// The same for a text in either width.
#[inline]
pub(super) fn hash_string<'h, H: Heap<'h>>(
    heap: &H,
    seed: &RandomState,
    string: H::Value,
    scratch: &mut Vec<u16>,
) -> u64 {
    match heap.text(string, scratch) {
        Text::Latin1(units) => seed.hash_one(units),
        Text::Utf16(units) if units.iter().any(|&unit| unit > 0xff) => seed.hash_one(units),
        Text::Utf16(units) => {
            seed.hash_one(&*units.iter().map(|&unit| unit as u8).collect::<Vec<_>>())
        }
    }
}

/// An open object, with what it shares with all others of its shape.
pub(super) struct Outline<'h, H: Heap<'h>> {
    pub body: Body<'h, H>,
    pub class: ClassOutline,
}

#[derive(Clone)]
pub(super) struct ClassOutline {
    pub kind: Kind,
    pub has_comparator: bool,
    pub is_computed: bool,
    hash: u64,
    /// A range of [`Shapes::fields`].
    fields: Range<usize>,
}

/// The outlines of the first few shapes met in one heap.
#[derive(Default)]
pub(super) struct Shapes<'h> {
    known: Vec<(Shape<'h>, ClassOutline)>,
    /// The hash of a key and its slot. After those of known shapes come those of the last object.
    fields: Vec<(u64, Slot)>,
}

const MOST_SHAPES: usize = 8;

#[derive(Default)]
pub(super) struct Outliner {
    seed: RandomState,
    scratch: Vec<u16>,
    /// Something was hashed that may equal a value with another hash.
    pub is_inexact: bool,
}

impl Outliner {
    #[inline(always)]
    pub fn hash(&self, item: impl std::hash::Hash) -> u64 {
        self.seed.hash_one(item)
    }

    /// Adds a child to a sum that does not depend on their order.
    #[inline(always)]
    pub fn add(&self, sum: &mut Digest, label: u64, child: Digest) {
        sum.hash = sum.hash.wrapping_add(self.hash((label, child.hash)));
        if child.position != 0.0 {
            sum.position += child.position * (1.0 + f64::from(self.hash(label) as u16) / 65536.0);
        }
    }

    /// The digest of anything but an object or an unread property.
    #[inline(always)]
    pub fn leaf<'h, H: Heap<'h>>(
        &mut self,
        heap: &mut H,
        rules: &Rules,
        value: H::Value,
    ) -> Option<Digest> {
        match heap.peek(value, value) {
            Peek::Latin1(text, _) if !(rules.is_loose() && may_be_numeric(text)) => {
                Some(self.hash(text).into())
            }
            Peek::Numbers(number, _) => Some(self.number(rules, number)),
            Peek::Receivers if heap.is_object(value) => None,
            _ => self.any_leaf(heap, rules, value),
        }
    }

    #[inline(never)]
    fn any_leaf<'h, H: Heap<'h>>(
        &mut self,
        heap: &mut H,
        rules: &Rules,
        value: H::Value,
    ) -> Option<Digest> {
        let is_loose = rules.is_loose();
        let hash = match heap.view(value) {
            View::Object | View::Unread => return None,
            View::Number(number) => return Some(self.number(rules, number)),
            View::Boolean(flag) if is_loose => {
                return Some(self.number(rules, u8::from(flag).into()));
            }
            View::Boolean(flag) => self.hash((Salt::Boolean, flag)),
            View::Null if !is_loose => self.hash(Salt::Null),
            View::Null | View::Undefined | View::Absent => self.hash(Salt::Undefined),
            View::String => {
                if is_loose {
                    let number = string_to_number(heap.text(value, &mut self.scratch));
                    if !number.is_nan() {
                        return Some(self.number(rules, number));
                    }
                }
                hash_string(heap, &self.seed, value, &mut self.scratch)
            }
            View::BigInt if is_loose => {
                let (negative, words) = heap.bigint(value);
                return Some(
                    self.number(rules, bigint_to_number(&bigint_from_words(negative, words))),
                );
            }
            View::BigInt => self.hash(heap.bigint(value)),
            View::Symbol => self.hash(heap.key_hash(value)),
            View::Function => {
                self.is_inexact |= is_loose;
                self.hash((Salt::Identity, heap.identify(value)))
            }
        };
        Some(hash.into())
    }

    #[inline]
    fn number(&self, rules: &Rules, number: f64) -> Digest {
        if let Some(tolerance) = rules.tolerance.filter(|_| number.is_finite()) {
            return Digest { hash: self.hash(Salt::Number), position: tolerance.evened(number) };
        }
        // Adding zero turns -0 into 0.
        let bits = if number.is_nan() { u64::MAX } else { (number + 0.0).to_bits() };
        self.hash((Salt::Number, bits)).into()
    }

    fn identity<'h, H: Heap<'h>>(&mut self, heap: &mut H, value: H::Value) -> u64 {
        match heap.view(value) {
            View::Object | View::Function => self.hash((Salt::Identity, heap.identify(value))),
            View::String => hash_string(heap, &self.seed, value, &mut self.scratch),
            _ => 0,
        }
    }

    #[inline(always)]
    pub fn open<'h, H: Heap<'h>>(
        &mut self,
        heap: &mut H,
        rules: &Rules,
        shapes: &mut Shapes<'h>,
        object: H::Value,
    ) -> Result<Outline<'h, H>, Pending> {
        if let Some((shape, live)) = heap.shaped(object)
            && let Some((_, class)) =
                shapes.known.iter().find(|(known, _)| known.bits() == shape.bits())
        {
            return Ok(Outline { body: Body::Live(live), class: class.clone() });
        }
        self.open_unknown(heap, rules, shapes, object)
    }

    #[inline(never)]
    fn open_unknown<'h, H: Heap<'h>>(
        &mut self,
        heap: &mut H,
        rules: &Rules,
        Shapes { known, fields }: &mut Shapes<'h>,
        object: H::Value,
    ) -> Result<Outline<'h, H>, Pending> {
        let (class, body) = open(heap, object)?;
        let descent = match rules.descent() {
            Descent::Nothing => 0,
            Descent::Prototype => self.identity(heap, class.prototype),
            Descent::Constructor if class.has_own_constructor => {
                self.is_inexact = true;
                0
            }
            Descent::Constructor => self.identity(heap, class.constructor),
        };
        let start = known.last().map_or(0, |(_, class)| class.fields.end);
        fields.truncate(start);
        body.for_each_field(heap, false, |key, slot| {
            if key_counts(heap, rules, key) {
                fields.push((heap.key_hash(key), slot));
            }
        });
        let Class { kind, has_comparator, is_computed, .. } = class;
        let hash = self.hash((std::mem::discriminant(&kind), descent));
        let class =
            ClassOutline { kind, has_comparator, is_computed, hash, fields: start..fields.len() };
        if let (Body::Live(_), Some((shape, _))) = (body, heap.shaped(object))
            && known.len() < MOST_SHAPES
        {
            known.push((shape, class.clone()));
        }
        Ok(Outline { body, class })
    }

    /// The digest of all that an object holds apart from its children.
    #[inline(always)]
    pub fn shell<'h, H: Heap<'h>>(
        &mut self,
        heap: &mut H,
        rules: &Rules,
        object: H::Value,
        outline: &Outline<'h, H>,
    ) -> Digest {
        if outline.class.kind == Kind::Object {
            return outline.class.hash.into();
        }
        self.shell_with_content(heap, rules, object, outline)
    }

    fn shell_with_content<'h, H: Heap<'h>>(
        &mut self,
        heap: &mut H,
        rules: &Rules,
        object: H::Value,
        Outline { body, class }: &Outline<'h, H>,
    ) -> Digest {
        let content = match class.kind {
            Kind::Date => body.time(heap).max(f64::MIN).to_bits().into(),
            Kind::Wrapper => self.leaf(heap, rules, body.part(0)).unwrap_or_default(),
            Kind::RegExp => self.identity(heap, body.part(0)).into(),
            Kind::Content => {
                let parts = body.parts().iter();
                parts.fold(0, |hash, &part| self.identity(heap, part) ^ self.hash(hash)).into()
            }
            Kind::Opaque => self.identity(heap, object).into(),
            Kind::Weak if rules.weak_collections_differ() => self.identity(heap, object).into(),
            Kind::Promise if rules.promises_differ() => self.identity(heap, object).into(),
            _ if rules.is_partial() => Digest::default(),
            Kind::Array => u64::from(body.length()).into(),
            Kind::ArrayBuffer => self.bytes(rules, Element::None, body.bytes(heap)),
            Kind::View(element) => self.bytes(rules, element, body.bytes(heap)),
            _ => Digest::default(),
        };
        Digest { hash: self.hash((class.hash, content.hash)), ..content }
    }

    fn bytes(&self, rules: &Rules, element: Element, bytes: &[u8]) -> Digest {
        if !compares_numbers(rules, element) {
            return self.hash(bytes).into();
        }
        floats(element, bytes).fold(Digest::default(), |all, number| {
            let Digest { hash, position } = self.number(rules, number);
            Digest { hash: self.hash((all.hash, hash)), position: all.position * 0.9 + position }
        })
    }

    /// Visits the children that count, each with a hash of its place, while `visit` returns true.
    #[inline(always)]
    pub fn children<'h, H: Heap<'h>>(
        &mut self,
        heap: &mut H,
        rules: &Rules,
        shapes: &Shapes<'h>,
        Outline { body, class }: &Outline<'h, H>,
        mut visit: impl FnMut(&mut Self, &mut H, u64, H::Value) -> bool,
    ) {
        for &(label, slot) in &shapes.fields[class.fields.clone()] {
            if !visit(self, heap, label, body.field(slot)) {
                return;
            }
        }
        if class.kind != Kind::Object
            || !matches!(body, Body::Live(live) if !live.may_have_elements())
        {
            self.unnamed_children(heap, rules, class.kind, *body, visit);
        }
    }

    #[inline(never)]
    fn unnamed_children<'h, H: Heap<'h>>(
        &mut self,
        heap: &mut H,
        rules: &Rules,
        kind: Kind,
        body: Body<'h, H>,
        mut visit: impl FnMut(&mut Self, &mut H, u64, H::Value) -> bool,
    ) {
        let mut is_wanted = true;
        let elements_may_shift = kind == Kind::Array && rules.is_partial();
        body.for_each_element(heap, |heap, index, value| {
            if is_wanted && !rules.ignored_indices.contains(&index) {
                let label = self.hash((Salt::Index, if elements_may_shift { 0 } else { index }));
                is_wanted = visit(self, heap, label, value);
            }
            is_wanted
        });
        match kind {
            _ if !is_wanted => {}
            Kind::Error => {
                for field in 0..rules.error_field_count() {
                    let [key, value] = error_field(&body, field);
                    if key_counts(heap, rules, key)
                        && !(rules.is_partial() && is_blank(heap, field, value))
                    {
                        visit(self, heap, heap.key_hash(key), value);
                    }
                }
            }
            Kind::Set | Kind::Map => {
                body.entries(heap, kind).iter().all(|[key, value]| {
                    visit(self, heap, self.hash(Salt::Member), key)
                        && (kind == Kind::Set || {
                            let key = self.leaf(heap, rules, key).unwrap_or_default();
                            let label = self.hash((Salt::MapValue, key.hash));
                            visit(self, heap, label, value)
                        })
                });
            }
            _ => {}
        }
    }
}
