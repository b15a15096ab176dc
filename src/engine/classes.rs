//! Whether two objects are of the same type.

use super::primitives::{Texts, is_same_value};
use super::rules::{Descent, Rules};
use crate::reader::{Class, Heap, Kind, View};

#[inline]
pub(super) fn classes_agree<'h, H: Heap<'h>>(
    heap: &H,
    rules: &Rules,
    [a, b]: [&Class<H::Value>; 2],
    texts: &mut Texts,
) -> bool {
    let same_descent = match rules.descent() {
        Descent::Nothing => true,
        Descent::Constructor
            if !a.has_own_constructor && heap.view(a.constructor) != View::Undefined =>
        {
            a.constructor == b.constructor
                || is_same_value(heap, a.constructor, b.constructor, texts)
        }
        Descent::Constructor | Descent::Prototype => a.prototype == b.prototype,
    };
    same_descent
        && a.kind == b.kind
        && (a.tag == b.tag || tags_agree(heap, rules, a.kind, [a.tag, b.tag], texts))
}

#[cold]
fn tags_agree<'h, H: Heap<'h>>(
    heap: &H,
    rules: &Rules,
    kind: Kind,
    [a, b]: [H::Value; 2],
    texts: &mut Texts,
) -> bool {
    if rules.compares_raw_tags() {
        let both_have_one = heap.view(a) != View::Undefined && heap.view(b) != View::Undefined;
        match kind {
            Kind::View(_) => return true,
            Kind::Array | Kind::Set | Kind::Map | Kind::Date | Kind::RegExp | Kind::ArrayBuffer => {
                return is_same_value(heap, a, b, texts);
            }
            _ if both_have_one => return is_same_value(heap, a, b, texts),
            _ => {}
        }
    }
    // What `Object.prototype.toString` says when the tag is not a string.
    let untagged = match kind {
        Kind::Arguments => "Arguments",
        Kind::Array => "Array",
        Kind::Date => "Date",
        Kind::RegExp => "RegExp",
        Kind::Error => "Error",
        _ => "Object",
    };
    let shown = |tag, scratch| match heap.view(tag) {
        View::String => heap.text(tag, scratch),
        _ => untagged.into(),
    };
    let [a_text, b_text] = texts;
    shown(a, a_text) == shown(b, b_text)
}
