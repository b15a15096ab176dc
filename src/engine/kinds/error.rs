//! Errors. Part 0 has a bit for each [`ErrorField`] that is enumerable, and then one for an own
//! `cause`. The key and the value of each field follow.

use super::{HiddenPair, Semantics};
use crate::engine::primitives::hash::{Hash, Hasher};
use crate::engine::rules::Rules;
use crate::engine::worklist::{Step, Worklist};
use crate::protocol::{Code, ErrorField, Kind};
use crate::reader::{Body, Decoded, Session, View};

const OWN_CAUSE: usize = 1 << ErrorField::ALL.len();

/// The fields that count, each with its key and value.
fn fields<'h, V: View<'h>>(
    view: V,
    rules: &Rules,
    error: &Body<'h, V>,
) -> impl Iterator<Item = (ErrorField, V::Value, V::Value)> {
    let count = if rules.error_cause { ErrorField::ALL.len() } else { ErrorField::Cause as usize };
    (0..count)
        .map(|at| (ErrorField::ALL[at], error.part(1 + 2 * at), error.part(2 + 2 * at)))
        .filter(move |&(_, key, _)| rules.scope().covers_key(view, key))
}

/// Whether a partial match ignores an expected field that has this value.
fn is_blank<'h, V: View<'h>>(view: V, field: ErrorField, value: V::Value) -> bool {
    match view.decode(value) {
        Decoded::Undefined => true,
        Decoded::String if field == ErrorField::Message => {
            view.flat_text(value).is_some_and(|text| text.len() == 0)
        }
        _ => false,
    }
}

pub(super) struct Error;

impl Semantics for Error {
    fn equal<'h, S: Session<'h>>(
        list: &mut Worklist<'h, S>,
        _: Kind,
        [a, b]: &[Body<'h, S::View>; 2],
    ) -> bool {
        let (view, rules) = (list.view(), list.rules);
        let has_texts = |error| {
            let mut texts = fields(view, rules, error).take(ErrorField::Cause as usize);
            texts.all(|(.., value)| view.decode(value) == Decoded::String)
        };
        !rules.errors_of_one_form || (a.part(0) == b.part(0) && has_texts(a) && has_texts(b))
    }

    fn hash<'h, S: Session<'h>>(
        _: &mut Hasher<'_, 'h, S>,
        _: S::Value,
        _: &Body<'h, S::View>,
    ) -> Hash {
        Hash::default()
    }

    #[inline(never)]
    fn pair_hidden<'h, V: View<'h>>(
        view: V,
        rules: &Rules,
        bodies @ [a, b]: &[Body<'h, V>; 2],
        mut visit: impl FnMut(HiddenPair<V::Value>) -> Step,
    ) -> Step {
        let [a_flags, b_flags] = bodies.map(|error| match view.decode(error.part(0)) {
            Decoded::Number(flags) => flags as usize,
            _ => 0,
        });
        let enumerable = match rules.allows_extra {
            // An undefined field that is enumerable must not hide the other side's value.
            _ if rules.ignores_undefined => a_flags & b_flags,
            true => b_flags,
            false => a_flags | b_flags,
        };
        for ((field, key, x), (.., y)) in fields(view, rules, a).zip(fields(view, rules, b)) {
            let one_has_cause = field == ErrorField::Cause
                && (a_flags ^ b_flags) & OWN_CAUSE != 0
                && rules.undefined_cause
                && !rules.ignores_undefined;
            let is_hidden = |flags: usize| flags & (1 << field as usize) == 0;
            let values = match one_has_cause {
                _ if !is_hidden(enumerable) => continue,
                true if b_flags & OWN_CAUSE != 0 => [view.absent(), y],
                _ if rules.allows_extra && is_hidden(b_flags) && is_blank(view, field, y) => {
                    continue;
                }
                true if !rules.allows_extra => [x, view.absent()],
                _ => [x, y],
            };
            let is_text = matches!(field, ErrorField::Message | ErrorField::Name);
            visit(HiddenPair {
                key,
                values,
                must_be_identical: is_text
                    && !rules.deep_error_fields
                    && is_hidden(a_flags | b_flags),
            })?;
        }
        Ok(())
    }

    fn for_each_hidden<'h, V: View<'h>>(
        view: V,
        rules: &Rules,
        error: &Body<'h, V>,
        mut visit: impl FnMut(V::Value, V::Value),
    ) {
        fields(view, rules, error)
            .filter(|&(field, _, value)| !(rules.allows_extra && is_blank(view, field, value)))
            .for_each(|(_, key, value)| visit(key, value));
    }
}
