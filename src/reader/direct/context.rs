//! What reading any word takes: the calibration, and the addresses of V8's special values.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use super::calibration::Calibration;
use super::layout::*;
use super::memory::{Object, Tagged};
use crate::protocol::{Code, Item};
use crate::reader::Host;

/// The only state that reading changes. All threads share it, and it lasts for the comparison.
#[derive(Default)]
pub struct Shared {
    pub has_met_unreadable: AtomicBool,
    /// Numbers that have no word in V8, such as unpacked doubles. [`Tagged::boxed`] refers to them.
    pub boxed: Mutex<Vec<f64>>,
}

#[derive(Clone, Copy)]
pub struct Context<'h> {
    pub v8: &'h Calibration,
    /// The host's items. They include the special values, so no address has to be remembered.
    host: &'h [Tagged<'h>; Item::ALL.len()],
    pub hole: Tagged<'h>,
    pub shared: &'h Shared,
}

/// The elements of an array that holds tagged words.
#[inline(always)]
fn tagged_elements<'h>(v8: &Calibration, array: Object<'h>) -> Option<&'h [Tagged<'h>]> {
    if array.instance_type() != v8.array || array.map().elements_kind() > LAST_TAGGED_ELEMENTS {
        return None;
    }
    // SAFETY: an array of such a kind has a small integer for its length and a FixedArray.
    unsafe {
        array
            .follow(OBJECT_ELEMENTS)
            .items(&v8.layout)
            .get(..array.read::<Tagged>(ARRAY_LENGTH).count())
    }
}

impl<'h> Context<'h> {
    /// # Safety
    ///
    /// No JavaScript runs and nothing is allocated in the V8 heap during `'h`.
    #[inline(always)]
    pub unsafe fn new(v8: &'h Calibration, host: Host, shared: &'h Shared) -> Self {
        // SAFETY: the calibration vouches for handles, the caller for `'h`; JavaScript cannot pass a hole.
        let host = unsafe { Tagged::in_handle(host.array()).as_object() };
        let items = host.and_then(|host| tagged_elements(v8, host)?.first_chunk());
        let host = items.expect("the host is an array with all its items");
        Self { v8, host, hole: host[Item::Hole as usize], shared }
    }

    #[inline(always)]
    pub fn item(&self, item: Item) -> Tagged<'h> {
        self.host[item as usize]
    }

    /// The heap object that a word points to. `None` for the hole, and for a word that is no pointer.
    #[inline(always)]
    pub fn object(&self, word: Tagged<'h>) -> Option<Object<'h>> {
        // SAFETY: the only hole that a `Tagged` can be is `self.hole`, which was just excluded.
        if word == self.hole { None } else { unsafe { word.as_object() } }
    }

    /// The elements of one of the package's own arrays.
    #[inline]
    pub fn list(&self, array: Tagged<'h>) -> &'h [Tagged<'h>] {
        let elements = self.object(array).and_then(|array| tagged_elements(self.v8, array));
        elements.unwrap_or_else(|| self.give_up(&[]))
    }

    /// Marks the comparison as unreadable, and returns a harmless stand-in until that is noticed.
    #[cold]
    pub fn give_up<T>(&self, stand_in: T) -> T {
        self.shared.has_met_unreadable.store(true, Ordering::Relaxed);
        stand_in
    }
}
