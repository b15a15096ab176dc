//! For each kind of object, how its content compares and how it hashes, side by side.
//!
//! Content is all that an object holds apart from its children, which are the walk's concern. A
//! hash may hold only what all equal objects share.

mod array;
mod bytes;
mod class;
mod error;
mod scalars;
mod unreadable;

pub(super) use array::is_filled;
pub(super) use class::classes_agree;

use crate::engine::primitives::hash::{Hash, Hasher};
use crate::engine::rules::Rules;
use crate::engine::worklist::{Step, Worklist};
use crate::protocol::Kind;
use crate::reader::{Body, Session, View};

/// Two properties that count although they are not enumerable.
pub(super) struct HiddenPair<W> {
    pub key: W,
    pub values: [W; 2],
    /// The values compare with `===`, whatever the mode.
    pub must_be_identical: bool,
}

trait Semantics {
    /// Whether the contents agree. In a report, a mismatch that can be blamed on a child passes.
    fn equal<'h, S: Session<'h>>(
        list: &mut Worklist<'h, S>,
        kind: Kind,
        bodies: &[Body<'h, S::View>; 2],
    ) -> bool;

    fn hash<'h, S: Session<'h>>(
        hasher: &mut Hasher<'_, 'h, S>,
        object: S::Value,
        body: &Body<'h, S::View>,
    ) -> Hash;

    #[inline(always)]
    fn pair_hidden<'h, V: View<'h>>(
        _: V,
        _: &Rules,
        _: &[Body<'h, V>; 2],
        _visit: impl FnMut(HiddenPair<V::Value>) -> Step,
    ) -> Step {
        Ok(())
    }

    /// Visits the keys and values of those hidden properties that may go into a hash.
    fn for_each_hidden<'h, V: View<'h>>(
        _: V,
        _: &Rules,
        _: &Body<'h, V>,
        _visit: impl FnMut(V::Value, V::Value),
    ) {
    }
}

/// Calls a function of [`Semantics`] for a kind.
macro_rules! dispatch {
    ($kind:expr, $function:ident $arguments:tt) => {
        match $kind {
            Kind::Object | Kind::Arguments => scalars::Nothing::$function$arguments,
            Kind::Array => array::Array::$function$arguments,
            Kind::Set | Kind::Map => array::Collection::$function$arguments,
            Kind::Date => scalars::Date::$function$arguments,
            Kind::RegExp => scalars::RegExp::$function$arguments,
            Kind::Error => error::Error::$function$arguments,
            Kind::Wrapper => scalars::Wrapper::$function$arguments,
            Kind::Content => scalars::Parts::$function$arguments,
            Kind::Weak => unreadable::Weak::$function$arguments,
            Kind::Promise => unreadable::Promise::$function$arguments,
            Kind::Opaque => unreadable::Opaque::$function$arguments,
            Kind::ArrayBuffer | Kind::DataView | Kind::TypedArray => bytes::Bytes::$function$arguments,
        }
    };
}

#[inline(always)]
pub(super) fn equal<'h, S: Session<'h>>(
    list: &mut Worklist<'h, S>,
    kind: Kind,
    bodies: &[Body<'h, S::View>; 2],
) -> bool {
    dispatch!(kind, equal(list, kind, bodies))
}

pub(super) fn hash<'h, S: Session<'h>>(
    hasher: &mut Hasher<'_, 'h, S>,
    (kind, object): (Kind, S::Value),
    body: &Body<'h, S::View>,
) -> Hash {
    dispatch!(kind, hash(hasher, object, body))
}

#[inline(always)]
pub(super) fn pair_hidden<'h, V: View<'h>>(
    (view, rules): (V, &Rules),
    kind: Kind,
    bodies: &[Body<'h, V>; 2],
    visit: impl FnMut(HiddenPair<V::Value>) -> Step,
) -> Step {
    dispatch!(kind, pair_hidden(view, rules, bodies, visit))
}

pub(super) fn for_each_hidden<'h, V: View<'h>>(
    (view, rules): (V, &Rules),
    kind: Kind,
    body: &Body<'h, V>,
    visit: impl FnMut(V::Value, V::Value),
) {
    dispatch!(kind, for_each_hidden(view, rules, body, visit))
}
