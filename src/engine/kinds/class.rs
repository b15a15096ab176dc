//! Whether two objects are of the same type.

use crate::engine::primitives::{Texts, is_same_value};
use crate::engine::rules::{Descent, Rules};
use crate::protocol::Kind;
use crate::reader::{Class, Decoded, View};

#[inline]
pub(in crate::engine) fn classes_agree<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    [a, b]: [&Class<V::Value>; 2],
    texts: &mut Texts,
) -> bool {
    let same_descent = match rules.descent {
        Descent::Nothing if !(a.kind == Kind::Error && rules.errors_of_one_form) => true,
        Descent::Constructor
            if !a.has_own_constructor && view.decode(a.constructor) != Decoded::Undefined =>
        {
            a.constructor == b.constructor
                || is_same_value(view, a.constructor, b.constructor, texts)
        }
        Descent::Nothing | Descent::Constructor | Descent::Prototype => a.prototype == b.prototype,
    };
    same_descent
        && a.kind == b.kind
        && (a.tag == b.tag || tags_agree(view, rules, a.kind, [a.tag, b.tag], texts))
}

#[cold]
fn tags_agree<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    kind: Kind,
    [a, b]: [V::Value; 2],
    texts: &mut Texts,
) -> bool {
    if rules.raw_tags {
        let both_have_one =
            view.decode(a) != Decoded::Undefined && view.decode(b) != Decoded::Undefined;
        match kind {
            Kind::DataView | Kind::TypedArray => return true,
            Kind::Array | Kind::Set | Kind::Map | Kind::Date | Kind::RegExp | Kind::ArrayBuffer => {
                return is_same_value(view, a, b, texts);
            }
            Kind::Object
            | Kind::Arguments
            | Kind::Error
            | Kind::Wrapper
            | Kind::Weak
            | Kind::Promise
            | Kind::Content
            | Kind::Opaque => {
                if both_have_one {
                    return is_same_value(view, a, b, texts);
                }
            }
        }
    }
    // What `Object.prototype.toString` says when the tag is not a string.
    let untagged = match kind {
        Kind::Arguments => "Arguments",
        Kind::Array => "Array",
        Kind::Date => "Date",
        Kind::RegExp => "RegExp",
        Kind::Error => "Error",
        Kind::Object
        | Kind::Set
        | Kind::Map
        | Kind::Wrapper
        | Kind::Weak
        | Kind::Promise
        | Kind::Content
        | Kind::Opaque
        | Kind::ArrayBuffer
        | Kind::DataView
        | Kind::TypedArray => "Object",
    };
    let shown = |tag, scratch| match view.decode(tag) {
        Decoded::String => view.text(tag, scratch),
        _ => untagged.into(),
    };
    let [a_text, b_text] = texts;
    shown(a, a_text) == shown(b, b_text)
}
