//! The JavaScript half of the readers, as `lib/reader/host.js` passes it to every call.

use super::node_api::{Js, Outcome, Type};

/// The positions in the host. It is an array, so that the direct reader can read it in place.
#[derive(Clone, Copy)]
pub enum Item {
    // The values that the direct reader has to know when it meets them.
    Hole,
    Undefined,
    Null,
    True,
    False,
    ConstructorKey,
    TagKey,
    SetWithGap,
    TypedArrayTagGetters,
    // Functions.
    Snapshot,
    Read,
    Fill,
    Judge,
    GiveIdentityHashes,
    OpenSession,
    // Options.
    IgnoredKeys,
    IgnoredIndices,
    ComparedPrototypes,
    AbsoluteTolerance,
    RelativeTolerance,
}

pub const ITEM_COUNT: usize = Item::RelativeTolerance as usize + 1;

#[derive(Clone, Copy)]
pub struct Host<'s>(pub Js<'s>);

impl<'s> Host<'s> {
    pub(super) fn item(self, item: Item) -> Outcome<Js<'s>> {
        self.0.at(item as u32)
    }

    pub(super) fn call(self, function: Item, arguments: &[Js<'s>]) -> Outcome<Js<'s>> {
        self.item(function)?.call(self.0, arguments)
    }

    /// The absolute and the relative tolerance.
    pub fn tolerance(self) -> Outcome<(f64, f64)> {
        let absolute = self.item(Item::AbsoluteTolerance)?.number()?;
        Ok((absolute, self.item(Item::RelativeTolerance)?.number()?))
    }

    /// The integer keys in the `ignoreKeys` option.
    pub fn ignored_indices(self) -> Outcome<Vec<u32>> {
        let indices = self.item(Item::IgnoredIndices)?.items()?;
        indices.into_iter().map(|index| Ok(index.number()? as u32)).collect()
    }
}

/// Reads the host's answer to a [`super::Request::Judge`].
pub(super) fn judgement(answer: Js) -> Outcome<Option<bool>> {
    Ok(if answer.type_of()? == Type::Boolean { Some(answer.boolean()?) } else { None })
}
