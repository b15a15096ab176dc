//! What of an object may go into a hash: only that which all equal objects share.

use std::ops::Range;

use super::super::bytes::{compares_numbers, floats};
use super::super::fields::key_counts;
use super::super::objects::{error_field, is_blank};
use super::super::rules::{Descent, Rules};
use super::hashing::{Digest, Outliner, Salt};
use crate::reader::{Body, Class, Element, Heap, Kind, Live, Pending, Shape, Slot, open};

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

impl Outliner {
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
