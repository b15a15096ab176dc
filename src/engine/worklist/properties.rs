//! Offering a pair of properties under rules by which a missing property reads as `undefined`.

use super::{Step, Worklist};
use crate::engine::primitives::Shallow;
use crate::reader::{Session, View, Word};

#[inline(never)]
pub(in crate::engine) fn offer_or_undefined<'h, S: Session<'h>>(
    list: &mut Worklist<'h, S>,
    pair: [S::Value; 2],
    key: S::Value,
) -> Step {
    let view = list.view();
    let is_unpaired = pair.contains(&view.absent());
    if !is_unpaired || (list.rules.minds_inherited_keys && view.is_ignored(key)) {
        return list.offer(pair, || key);
    }
    let filled = pair.map(|value| if value == view.absent() { view.undefined() } else { value });
    // A value known to differ keeps its absent partner, so that a report can call the key missing or extra.
    let is_unread = pair.iter().any(|value| value.as_unread().is_some());
    let is_optional = list.rules.allows_extra && pair[1] == view.absent();
    let counts = !is_optional && (is_unread || list.compare(filled) == Shallow::Equal);
    list.offer(if counts { filled } else { pair }, || key)
}
