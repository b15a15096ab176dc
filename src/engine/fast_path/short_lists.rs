//! Short arrays and collections whose members are out of place, under rules by which members that are
//! not the same can be equal. Each expected member takes the first free actual one that is equal to it.
//! That greedy matching proves equality when it succeeds, and nothing when it fails.

use super::small::{MAX_WORK_FOR_ONE_OF_MANY, SmallTrees};
use crate::engine::primitives::{Shallow, Texts, compare_with_number};
use crate::engine::rules::Rules;
use crate::protocol::Kind;
use crate::reader::{Body, Elements, Entries, ShapeCache, View, Word};

/// The longest list to match, which takes quadratic time.
const MAX_MEMBERS: usize = 16;

#[derive(Clone, Copy)]
enum Member<W> {
    Value(W),
    Unboxed(f64),
    MapEntry([W; 2]),
}

enum Members<'h, W> {
    Array(Elements<'h, W>),
    Collection(Kind, Entries<'h, W>),
}

impl<'h, W: Word> Members<'h, W> {
    /// The members of an array or a collection, and their number, holes included.
    #[inline(always)]
    fn of<V: View<'h, Value = W>>(view: V, kind: Kind, body: Body<'h, V>) -> (Self, usize) {
        if kind == Kind::Array {
            return (Self::Array(body.elements()), body.length() as usize);
        }
        let entries = body.entries(view, kind);
        (Self::Collection(kind, entries), entries.size)
    }

    /// `None` for what may be a hole, and for the gap that a deleted entry has left.
    #[inline(always)]
    fn get(&self, position: usize, hole: W) -> Option<Member<W>> {
        match *self {
            Self::Array(Elements::Values(values) | Elements::Integers(values)) => {
                values.get(position).filter(|&&value| value != hole).copied().map(Member::Value)
            }
            Self::Array(Elements::Doubles(doubles)) => {
                let number = f64::from_bits(*doubles.get(position)?);
                (!number.is_nan()).then_some(Member::Unboxed(number))
            }
            Self::Array(Elements::Scattered) => None,
            Self::Collection(Kind::Map, entries) => entries.link(position)?.0.map(Member::MapEntry),
            Self::Collection(_, entries) => Some(Member::Value(entries.link(position)?.0?[0])),
        }
    }
}

/// Whether the rules leave anything for [`are_equal`] to find.
#[inline(always)]
pub(super) fn are_worth_trying(rules: &Rules) -> bool {
    rules.members_may_move() || rules.coerces || rules.tolerance.is_some()
}

/// Whether two objects are short arrays or collections that the greedy matching proves equal.
#[inline(never)]
pub(super) fn are_equal<'h, V: View<'h>>(
    view: V,
    shapes: &mut ShapeCache<'h, V>,
    (rules, texts): (&Rules, &mut Texts),
    pair: [V::Value; 2],
    work: &mut u64,
) -> bool {
    let Some((kind @ (Kind::Array | Kind::Set | Kind::Map), [a, b])) =
        shapes.open_without_fields(pair)
    else {
        return false;
    };
    let has_only_movable_members = match kind {
        Kind::Array => rules.members_may_move(),
        _ => !a.may_have_elements() && !b.may_have_elements(),
    };
    if !has_only_movable_members {
        return false;
    }
    let (offered, offered_count) = Members::of(view, kind, a);
    let (wanted, wanted_count) = Members::of(view, kind, b);
    if offered_count > MAX_MEMBERS || !rules.sizes_agree(offered_count, wanted_count) {
        return false;
    }
    let mut compare_values = |pair, texts: &mut Texts| {
        let mut trees = SmallTrees::new(view, shapes, rules, texts, MAX_WORK_FOR_ONE_OF_MANY);
        let verdict = trees.compare_in_place(pair);
        *work += 1 + trees.work();
        verdict
    };
    let mut compare = |members| match members {
        (Member::Value(a), Member::Value(b)) => compare_values([a, b], texts),
        (Member::Unboxed(x), Member::Unboxed(y)) => rules.same_number(x, y).into(),
        (Member::Value(value), Member::Unboxed(x)) | (Member::Unboxed(x), Member::Value(value)) => {
            compare_with_number(view, rules, value, x, texts)
        }
        (Member::MapEntry([key, a]), Member::MapEntry([other_key, b])) => {
            match compare_values([key, other_key], texts) {
                Shallow::Equal => compare_values([a, b], texts),
                verdict => verdict,
            }
        }
        (Member::MapEntry(_), _) | (_, Member::MapEntry(_)) => {
            unreachable!("both are Maps or neither")
        }
    };
    let keeps_order = kind == Kind::Array && !rules.ignores_order;
    // A bit for each offered member.
    let mut free = (1u32 << offered_count) - 1;
    (0..wanted_count).all(|position| {
        let Some(member) = wanted.get(position, view.absent()) else { return false };
        let mut untried = free;
        while untried != 0 {
            let place = untried.trailing_zeros();
            untried &= untried - 1;
            let candidate = offered.get(place as usize, view.absent());
            match candidate.map(|candidate| compare((candidate, member))) {
                Some(Shallow::Equal) => {
                    free = if keeps_order { untried } else { free & !(1 << place) };
                    return true;
                }
                Some(Shallow::Different) => {}
                // The candidate may have a getter, which the walk would run before trying the next.
                Some(Shallow::Undecided) | None => break,
            }
        }
        false
    })
}
