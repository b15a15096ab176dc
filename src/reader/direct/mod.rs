//! The reader that follows a handle to its V8 object and reads it in place.
//!
//! It never writes to the V8 heap. What it does not recognise it declines, and JavaScript then
//! describes that one object in a snapshot, which is read in place too. `docs/safety.md` has the
//! invariants.

mod calibration;
mod context;
mod heap;
mod identities;
mod layout;
mod live;
mod memory;
mod properties;
mod recognition;
mod roots;
mod self_test;
mod strings;

use std::cell::Cell;
use std::mem::MaybeUninit;
use std::sync::OnceLock;

use hashbrown::HashMap;

use super::host::{Item, judgement};
use super::node_api::{Js, MOST_ARGUMENTS, Outcome};
use super::{Elements, Heap, Host, Id, JsReader, Live, ReadError, Reader, Request, Requests, View};
use calibration::Calibration;
use context::Context;
use heap::DirectHeap;
use identities::Identities;
pub use layout::Layout;
use live::InPlace;
use memory::Tagged;
use properties::Ordinary;
use roots::Roots;

/// Set once a calibration has passed the self-test. It holds no address, so all threads share it.
static PROVEN: OnceLock<Calibration> = OnceLock::new();

/// `None` unless the direct reader has been enabled.
#[inline(always)]
pub fn proven() -> Option<&'static Calibration> {
    PROVEN.get()
}

/// Turns the direct reader on, or says why not.
///
/// # Safety
///
/// The runtime is Node itself, on V8 `version` without pointer compression, and `samples` come from
/// `lib/reader/samples.js`.
pub unsafe fn enable<'s>(
    version: &str,
    host: Host<'s>,
    samples: Js<'s>,
) -> Outcome<Result<(), String>> {
    let Some(layout) = Layout::of(version) else {
        return Ok(Err(format!("V8 {version} is not in the layout table")));
    };
    // SAFETY: the caller's duty.
    let Some(calibration) = (unsafe { Calibration::learn(layout, &samples.at(0)?.items()?) })?
    else {
        return Ok(Err("the self-test failed: V8's values are not laid out as expected".into()));
    };
    let result = self_test::run(&calibration, host, samples.at(1)?, samples.at(2)?)?;
    Ok(result
        .map(|()| _ = PROVEN.set(calibration))
        .map_err(|fault| format!("the self-test failed: {fault}")))
}

/// What plain data does without.
#[derive(Default)]
struct Extras<'s> {
    identities: Identities<'s>,
    snapshots: HashMap<Id, Js<'s>>,
    retained: Roots<'s>,
    /// Numbers that have no word in V8.
    boxed: Vec<f64>,
    requests: Requests,
}

/// While a reader exists, nothing else may call into V8: it could not root its words first.
pub struct DirectReader<'s> {
    v8: &'s Calibration,
    host: Host<'s>,
    kept: Roots<'s>,
    extras: Option<Box<Extras<'s>>>,
    has_met_unreadable: Cell<bool>,
    /// Room for the context of the current heap. It is meaningless once that heap has ended.
    context: MaybeUninit<Context<'s>>,
}

impl<'s> DirectReader<'s> {
    /// `memory` is from [`Self::take_memory`].
    ///
    /// # Safety
    ///
    /// Until the reader's last use, no other code calls into V8.
    #[inline(always)]
    pub unsafe fn new(
        v8: &'s Calibration,
        inputs: &[Js<'s>],
        host: Host<'s>,
        memory: Vec<usize>,
    ) -> Self {
        // SAFETY: the calibration vouches for handles. The words are rooted before V8 is called.
        let kept = Roots::recycling(
            memory,
            inputs.iter().map(|&input| unsafe { Tagged::in_handle(input) }),
        );
        Self {
            v8,
            host,
            kept,
            extras: None,
            has_met_unreadable: Cell::new(false),
            context: MaybeUninit::uninit(),
        }
    }

    #[inline(always)]
    pub fn take_memory(&mut self) -> Vec<usize> {
        self.kept.take_memory()
    }

    /// Roughly how many own properties the first input has; 0 if its header does not tell.
    pub fn count_properties(&mut self) -> usize {
        let heap = self.heap();
        let context = heap.context;
        let ordinary =
            context.object(heap.kept(0)).and_then(|object| Ordinary::new(context, object));
        ordinary.map_or(0, |ordinary| {
            let live = InPlace { context, ordinary };
            let elements = match live.elements() {
                Elements::Scattered => live.scattered().map_or(0, Iterator::count),
                indexed => indexed.indexed_len(),
            };
            ordinary.count(context) + elements
        })
    }

    /// Makes every word safe from the collector. It comes before each call into V8.
    fn root(&mut self) -> Outcome<&mut Extras<'s>> {
        let (api, extras) = (self.host.0.api(), self.extras.get_or_insert_default());
        for roots in [&mut self.kept, &mut extras.retained, &mut extras.identities.objects] {
            // SAFETY: the calibration vouches for handles, and V8 is called only after this.
            unsafe { roots.root(api) }?;
        }
        Ok(extras)
    }

    fn serve(host: Host<'s>, extras: &mut Extras<'s>, request: Request) -> Outcome<()> {
        let object = |id: Id| extras.identities.objects.handles()[id as usize];
        match request {
            Request::Snapshot(id) => {
                let snapshot = host.call(Item::Snapshot, &[object(id)])?;
                extras.snapshots.insert(id, snapshot);
            }
            Request::Read(id, position) => {
                let position = host.0.api().number(position.into())?;
                host.call(Item::Fill, &[object(id), extras.snapshots[&id], position])?;
            }
            Request::Judge(a, b) => {
                let answer = judgement(host.call(Item::Judge, &[object(a), object(b)])?)?;
                extras.requests.judged(a, b, answer);
            }
            Request::Flatten(ropes) => {
                // Reading one character is what makes V8 join a string.
                for rope in ropes.map(|rope| extras.retained.handles()[rope as usize]) {
                    host.call(Item::Read, &[rope, host.0.api().int32(0)?])?;
                }
            }
        }
        Ok(())
    }
}

impl<'s> Reader for DirectReader<'s> {
    type Heap<'h>
        = DirectHeap<'h, 's>
    where
        Self: 'h;
    type Error = ReadError;

    #[inline(always)]
    fn heap(&mut self) -> Self::Heap<'_> {
        let has_met_unreadable = &raw const self.has_met_unreadable;
        // SAFETY: the context is made afresh for this heap and is used only through it. The heap
        // borrows the reader, which so stays in place and makes no call into V8.
        let context = unsafe { Context::new(self.v8, self.host, &*has_met_unreadable) };
        DirectHeap {
            context: self.context.write(context),
            kept: &mut self.kept,
            extras: &mut self.extras,
            recognizer: Default::default(),
        }
    }

    fn fetch(&mut self) -> Result<(), ReadError> {
        self.check()?;
        let host = self.host;
        let extras = self.root()?;
        for objects in extras.identities.unsettled().chunks(MOST_ARGUMENTS) {
            host.call(Item::GiveIdentityHashes, objects)?;
        }
        while let Some(request) = extras.requests.next() {
            Self::serve(host, extras, request)?;
        }
        let heap = self.heap();
        heap.extras.get_or_insert_default().identities.settle(heap.context);
        Ok(())
    }
}

impl<'s> JsReader<'s> for DirectReader<'s> {
    #[inline(always)]
    fn check(&self) -> Result<(), ReadError> {
        if self.has_met_unreadable.get() { Err(ReadError::Unreadable) } else { Ok(()) }
    }

    fn redeem_all(&mut self) -> Outcome<Vec<Js<'s>>> {
        let handles = self.root()?.retained.handles().to_vec();
        let heap = self.heap();
        // SAFETY: the calibration vouches for handles, and nothing moves while the heap lasts.
        let view = |&handle| heap.view(unsafe { Tagged::in_handle(handle) });
        let views: Vec<_> = handles.iter().map(view).collect();
        let redeem = |(handle, view): (Js<'s>, View)| match view {
            View::Number(number) => handle.api().number(number),
            View::Absent | View::Unread => handle.api().undefined(),
            _ => Ok(handle),
        };
        handles.into_iter().zip(views).map(redeem).collect()
    }
}
