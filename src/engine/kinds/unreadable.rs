//! The kinds whose content cannot be read. Two such objects differ, or their content is ignored.

use super::Semantics;
use crate::engine::primitives::hash::{Hash, Hasher};
use crate::engine::rules::Rules;
use crate::engine::worklist::Worklist;
use crate::protocol::Kind;
use crate::reader::{Body, Session};

pub(super) struct Weak;
pub(super) struct Promise;
pub(super) struct Opaque;

trait Unreadable {
    fn equals_only_itself(rules: &Rules) -> bool;
}

impl Unreadable for Weak {
    fn equals_only_itself(rules: &Rules) -> bool {
        rules.weak_collections_by_identity
    }
}

impl Unreadable for Promise {
    fn equals_only_itself(rules: &Rules) -> bool {
        rules.promises_by_identity
    }
}

impl Unreadable for Opaque {
    fn equals_only_itself(_: &Rules) -> bool {
        true
    }
}

impl<T: Unreadable> Semantics for T {
    fn equal<'h, S: Session<'h>>(
        list: &mut Worklist<'h, S>,
        _: Kind,
        _: &[Body<'h, S::View>; 2],
    ) -> bool {
        !T::equals_only_itself(list.rules)
    }

    fn hash<'h, S: Session<'h>>(
        hasher: &mut Hasher<'_, 'h, S>,
        object: S::Value,
        _: &Body<'h, S::View>,
    ) -> Hash {
        if T::equals_only_itself(hasher.rules) {
            hasher.identity(object).into()
        } else {
            Hash::default()
        }
    }
}
