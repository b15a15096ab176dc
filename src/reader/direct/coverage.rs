//! For a runner's matcher, which objects may be read at all; see `lib/reader/coverage.js`.

use super::layout::SYMBOL_TYPE;
use super::memory::Tagged;
use super::object::InPlace;
use super::properties::Property;
use crate::protocol::{Item, Kind};

/// Every object is covered unless the host has a list of prototypes. Such a host also limits the
/// number of properties, since running out of fuel cannot interrupt the check of one object.
#[inline(always)]
pub fn is_covered(in_place: InPlace, kind: Kind) -> bool {
    let context = in_place.context;
    context.item(Item::CoveredPrototypes) == context.item(Item::Null) || is_listed(in_place, kind)
}

#[inline(never)]
fn is_listed(InPlace { context, ordinary }: InPlace, kind: Kind) -> bool {
    if ordinary.count(context) > context.item(Item::MaxProperties).count() {
        return false;
    }
    let entry = [ordinary.object().map().prototype().tagged(), Tagged::integer(kind as i32)];
    let marks = context.list(context.item(Item::Marks));
    let error_keys = context.list(context.item(Item::ErrorKeys));
    let (mut is_plain, mut count) = (true, 0);
    ordinary.for_each(context, |Property { key, details, .. }| {
        let is_symbol = context.object(key).is_some_and(|key| key.instance_type() == SYMBOL_TYPE);
        count += 1;
        is_plain &= !is_symbol
            && !marks.contains(&key)
            && match kind {
                Kind::Object => details.is_enumerable(),
                Kind::Error => {
                    details.is_enumerable()
                        || error_keys.contains(&key)
                        || key == context.item(Item::StackKey)
                }
                _ => !details.is_enumerable(),
            };
    });
    // An array has its length, a RegExp its `lastIndex`, and the other built-in kinds no property.
    let own_by_nature = usize::from(matches!(kind, Kind::Array | Kind::RegExp));
    is_plain
        && (matches!(kind, Kind::Object | Kind::Error) || count == own_by_nature)
        && context.list(context.item(Item::CoveredPrototypes)).as_chunks().0.contains(&entry)
}
