//! The JavaScript half of the readers, as `lib/reader/host.js` passes it to every call.

use crate::node_api::{Api, Js, Outcome, Type};
use crate::protocol::Item;

#[derive(Clone, Copy)]
pub struct Host<'s>(Js<'s>);

impl<'s> Host<'s> {
    /// # Safety
    ///
    /// `lib/reader/host.js` has made the array. The direct reader learns V8's markers from its items.
    #[inline(always)]
    pub unsafe fn new(array: Js<'s>) -> Self {
        Self(array)
    }

    #[inline(always)]
    pub fn api(self) -> Api<'s> {
        self.0.api()
    }

    #[inline(always)]
    pub(super) fn array(self) -> Js<'s> {
        self.0
    }

    pub(super) fn item(self, item: Item) -> Outcome<Js<'s>> {
        self.0.at(item as u32)
    }

    pub(super) fn call(self, function: Item, arguments: &[Js<'s>]) -> Outcome<Js<'s>> {
        self.item(function)?.call(self.0, arguments)
    }

    /// The verdict of the comparator that covers both objects, if there is one.
    pub(super) fn judge(self, pair: [Js<'s>; 2]) -> Outcome<Option<bool>> {
        let answer = self.call(Item::Judge, &pair)?;
        Ok(if answer.type_of()? == Type::Boolean { Some(answer.boolean()?) } else { None })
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
