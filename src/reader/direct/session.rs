//! The direct reader between two runs of JavaScript.

use hashbrown::HashMap;

use super::identities::Identities;
use super::memory::{Object, Tagged};
use super::roots::Roots;
use super::view::DirectView;
use crate::node_api::Js;
use crate::reader::session::Requests;
use crate::reader::{Id, Session, Ticket, View};

/// The state that plain data does not need, which is allocated on first use.
#[derive(Default)]
pub struct Extras<'s> {
    pub identities: Identities<'s>,
    pub snapshots: HashMap<Id, Js<'s>>,
    /// JavaScript's own state for the comparison.
    pub reading: Option<Js<'s>>,
    pub answer: Option<Js<'s>>,
    pub retained: Roots<'s>,
    pub requests: Requests,
}

/// A session borrows the reader, so no JavaScript can run while it lasts.
pub struct DirectSession<'h, 's> {
    pub(super) view: DirectView<'h>,
    pub(super) roots: &'h mut Roots<'s>,
    pub(super) extras: &'h mut Option<Box<Extras<'s>>>,
}

impl<'h> std::ops::Deref for DirectSession<'h, '_> {
    type Target = DirectView<'h>;

    #[inline(always)]
    fn deref(&self) -> &DirectView<'h> {
        &self.view
    }
}

impl<'h> Session<'h> for DirectSession<'h, '_> {
    type Value = Tagged<'h>;
    type View = DirectView<'h>;

    #[inline(always)]
    fn push_root(&mut self, value: Tagged<'h>) {
        self.roots.push(value);
    }

    #[inline(always)]
    fn root(&self, position: u32) -> Tagged<'h> {
        // SAFETY: the reader roots its lists before JavaScript runs, and none runs in `'h`.
        unsafe { self.roots.get(position as usize) }
    }

    #[inline(always)]
    fn root_count(&self) -> u32 {
        self.roots.len() as u32
    }

    #[inline(always)]
    fn truncate_roots(&mut self, len: u32) {
        self.roots.truncate(len as usize);
    }

    #[inline]
    fn identify(&mut self, object: Tagged<'h>) -> Id {
        // Whatever has an id is handed to JavaScript, which a hole must never be.
        assert!(self.is_receiver(object), "only an object has an id");
        self.extras.get_or_insert_default().identities.identify(self.view.context, object)
    }

    #[inline]
    fn known_id(&self, object: Tagged<'h>) -> Option<Id> {
        self.extras.as_ref()?.identities.find(self.context, object)
    }

    fn identified(&self, object: Id) -> Tagged<'h> {
        let identities = &self.extras.as_ref().expect("the id was given").identities;
        // SAFETY: the reader roots its lists before JavaScript runs, and none runs in `'h`.
        unsafe { identities.objects.get(object as usize) }
    }

    fn retain(&mut self, value: Tagged<'h>) -> Ticket {
        // V8 overwrites a field's HeapNumber in place, so copy the number instead of keeping the box.
        let number = self.context.object(value).and_then(Object::as_number);
        let value = number.map_or(value, |number| self.number(number));
        let retained = &mut self.extras.get_or_insert_default().retained;
        retained.push(value);
        retained.len() as Ticket - 1
    }

    fn snapshot(&self, object: Id) -> Option<&'h [Tagged<'h>]> {
        let &snapshot = self.extras.as_ref()?.snapshots.get(&object)?;
        // SAFETY: the calibration vouches for handles, and nothing moves while the session lasts.
        let words = self.context.list(unsafe { Tagged::in_handle(snapshot) });
        // An unreadable snapshot is requested again, and `fetch` then sees that the reader gave up.
        (!words.is_empty()).then_some(words)
    }

    fn answer(&self) -> &'h [Tagged<'h>] {
        let answer = self.extras.as_ref().and_then(|extras| extras.answer);
        // SAFETY: the calibration vouches for handles, and nothing moves while the session lasts.
        answer.map_or(&[], |answer| self.context.list(unsafe { Tagged::in_handle(answer) }))
    }

    fn requests(&mut self) -> &mut Requests {
        &mut self.extras.get_or_insert_default().requests
    }
}
