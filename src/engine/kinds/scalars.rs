//! The kinds whose content is a few primitives.

use super::{HiddenPair, Semantics};
use crate::engine::primitives::hash::{Hash, Hasher};
use crate::engine::primitives::is_same_value;
use crate::engine::rules::Rules;
use crate::engine::worklist::{Step, Worklist};
use crate::protocol::Kind;
use crate::reader::{Body, Decoded, Session, View};

fn are_same<'h, S: Session<'h>>(
    list: &mut Worklist<'h, S>,
    a: &[S::Value],
    b: &[S::Value],
) -> bool {
    let is_same = |(&a, &b)| is_same_value(*list.session, a, b, &mut list.stack.texts);
    a.len() == b.len() && a.iter().zip(b).all(is_same)
}

pub(super) struct Nothing;

impl Semantics for Nothing {
    #[inline(always)]
    fn equal<'h, S: Session<'h>>(
        _: &mut Worklist<'h, S>,
        _: Kind,
        _: &[Body<'h, S::View>; 2],
    ) -> bool {
        true
    }

    fn hash<'h, S: Session<'h>>(
        _: &mut Hasher<'_, 'h, S>,
        _: S::Value,
        _: &Body<'h, S::View>,
    ) -> Hash {
        Hash::default()
    }
}

pub(super) struct Date;

impl Semantics for Date {
    fn equal<'h, S: Session<'h>>(
        list: &mut Worklist<'h, S>,
        _: Kind,
        [a, b]: &[Body<'h, S::View>; 2],
    ) -> bool {
        list.rules.same_time(a.time(list.view()), b.time(list.view()))
    }

    fn hash<'h, S: Session<'h>>(
        hasher: &mut Hasher<'_, 'h, S>,
        _: S::Value,
        body: &Body<'h, S::View>,
    ) -> Hash {
        body.time(**hasher.session).max(f64::MIN).to_bits().into()
    }
}

/// A RegExp's parts are the source, the flags, and the key and value of `lastIndex`.
pub(super) struct RegExp;

impl Semantics for RegExp {
    #[inline(never)]
    fn equal<'h, S: Session<'h>>(
        list: &mut Worklist<'h, S>,
        _: Kind,
        [a, b]: &[Body<'h, S::View>; 2],
    ) -> bool {
        are_same(list, &[a.part(0), a.part(1)], &[b.part(0), b.part(1)])
    }

    fn hash<'h, S: Session<'h>>(
        hasher: &mut Hasher<'_, 'h, S>,
        _: S::Value,
        body: &Body<'h, S::View>,
    ) -> Hash {
        hasher.identity(body.part(0)).into()
    }

    fn pair_hidden<'h, V: View<'h>>(
        view: V,
        rules: &Rules,
        [a, b]: &[Body<'h, V>; 2],
        mut visit: impl FnMut(HiddenPair<V::Value>) -> Step,
    ) -> Step {
        let (key, values) = (a.part(2), [a.part(3), b.part(3)]);
        if !(rules.last_index && rules.scope().covers_key(view, key)) {
            return Ok(());
        }
        visit(HiddenPair { key, values, must_be_identical: true })
    }
}

/// A wrapper's one part is its primitive.
pub(super) struct Wrapper;

impl Semantics for Wrapper {
    #[inline(never)]
    fn equal<'h, S: Session<'h>>(
        list: &mut Worklist<'h, S>,
        _: Kind,
        [a, b]: &[Body<'h, S::View>; 2],
    ) -> bool {
        let (rules, [a, b]) = (list.rules, [a.part(0), b.part(0)]);
        match (list.view().decode(a), list.view().decode(b)) {
            (Decoded::Number(x), Decoded::Number(y)) if !rules.nan_equals_nan => {
                rules.same_number(x, y)
            }
            (Decoded::Number(x), Decoded::Number(y))
                if rules.tolerance.is_some_and(|tolerance| tolerance.covers(x, y)) =>
            {
                true
            }
            // Wrappers of 0 and -0 differ even in loose mode, although the bare numbers are equal.
            _ => are_same(list, &[a], &[b]),
        }
    }

    fn hash<'h, S: Session<'h>>(
        hasher: &mut Hasher<'_, 'h, S>,
        _: S::Value,
        body: &Body<'h, S::View>,
    ) -> Hash {
        hasher.leaf(body.part(0)).unwrap_or_default()
    }
}

/// An object of [`Kind::Content`], whose parts all have to be identical.
pub(super) struct Parts;

impl Semantics for Parts {
    #[inline(never)]
    fn equal<'h, S: Session<'h>>(
        list: &mut Worklist<'h, S>,
        _: Kind,
        [a, b]: &[Body<'h, S::View>; 2],
    ) -> bool {
        are_same(list, a.parts(), b.parts())
    }

    fn hash<'h, S: Session<'h>>(
        hasher: &mut Hasher<'_, 'h, S>,
        _: S::Value,
        body: &Body<'h, S::View>,
    ) -> Hash {
        body.parts().iter().fold(0, |hash, &part| hasher.identity(part) ^ hasher.hash(hash)).into()
    }
}
