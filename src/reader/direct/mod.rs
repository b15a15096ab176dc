//! The reader that follows a handle to its V8 object and reads it in place.
//!
//! It never writes to the V8 heap. What it does not recognise it declines, and JavaScript then
//! describes that one object in a snapshot, which is read in place too. `docs/safety.md` has the
//! invariants.

mod buffers;
mod calibration;
mod collections;
mod context;
mod coverage;
mod dictionaries;
mod identities;
mod layout;
mod memory;
mod object;
mod parts;
mod properties;
mod recognition;
mod roots;
mod self_test;
mod session;
mod strings;
mod view;

use std::mem::MaybeUninit;
use std::sync::OnceLock;
use std::sync::atomic::Ordering;

use super::session::Request;
use super::{Decoded, Glance, Host, Id, JsReader, ReadError, Reader, Scope, View};
use crate::node_api::{Js, MAX_ARGUMENTS, Outcome};
use crate::protocol::Item;
use calibration::Calibration;
use context::{Context, Shared};
pub use layout::Layout;
use memory::Tagged;
use roots::Roots;
use session::{DirectSession, Extras};
use view::DirectView;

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
/// The runtime is Node itself or Deno, on V8 `version` without pointer compression, and `samples`
/// come from `lib/reader/direct/samples.js`.
pub unsafe fn enable<'s>(
    version: &str,
    host: (Host<'s>, &Scope),
    samples: Js<'s>,
) -> Outcome<Result<(), String>> {
    let Some(layout) = Layout::of(version) else {
        return Ok(Err(format!("V8 {version} is not in the layout table")));
    };
    // SAFETY: the caller vouches for the runtime, its version and the samples.
    let Some(calibration) = (unsafe { Calibration::learn(layout, &samples.at(0)?.items()?) })?
    else {
        return Ok(Err("the self-test failed: V8's values are not laid out as expected".into()));
    };
    let lists = [samples.at(1)?, samples.at(2)?, samples.at(3)?];
    let result = self_test::run(&calibration, host, lists)?;
    Ok(result
        .map(|()| _ = PROVEN.set(calibration))
        .map_err(|fault| format!("the self-test failed: {fault}")))
}

/// # Safety
///
/// The work does not call into V8.
#[inline(always)]
pub unsafe fn glance(
    v8: &Calibration,
    work: impl Glance,
    scope: &Scope,
    inputs: [Js; 2],
    host: Host,
) -> Option<bool> {
    let shared = Shared::default();
    // SAFETY: the calibration vouches for handles, and the caller that nothing moves meanwhile.
    let (context, inputs) =
        unsafe { (Context::new(v8, host, &shared), inputs.map(|input| Tagged::in_handle(input))) };
    let verdict = work.run(DirectView { context: &context }, scope, inputs);
    verdict.filter(|_| !shared.has_met_unreadable.load(Ordering::Relaxed))
}

/// While a reader exists, no other code may call into V8: the reader could not root its words first.
pub struct DirectReader<'s> {
    v8: &'s Calibration,
    host: Host<'s>,
    roots: Roots<'s>,
    extras: Option<Box<Extras<'s>>>,
    shared: Shared,
    /// Room for the context of the current session. It is meaningless once that has ended.
    context: MaybeUninit<Context<'s>>,
}

impl<'s> DirectReader<'s> {
    /// `memory` is an allocation to reuse, from [`Self::take_memory`].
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
        let roots = Roots::recycling(
            memory,
            inputs.iter().map(|&input| unsafe { Tagged::in_handle(input) }),
        );
        Self {
            v8,
            host,
            roots,
            extras: None,
            shared: Shared::default(),
            context: MaybeUninit::uninit(),
        }
    }

    #[inline(always)]
    pub fn take_memory(&mut self) -> Vec<usize> {
        self.roots.take_memory()
    }

    /// Moves all words into handles, safe from the collector. This must precede each call into V8.
    fn root(&mut self) -> Outcome<&mut Extras<'s>> {
        let (api, extras) = (self.host.api(), self.extras.get_or_insert_default());
        for roots in [&mut self.roots, &mut extras.retained, &mut extras.identities.objects] {
            // SAFETY: the calibration vouches for handles, and V8 is called only after this.
            unsafe { roots.root(api) }?;
        }
        Ok(extras)
    }

    fn serve(host: Host<'s>, extras: &mut Extras<'s>, request: Request) -> Outcome<()> {
        let object = |id: Id| extras.identities.objects.handles()[id as usize];
        let mut reading = || match extras.reading {
            Some(reading) => Ok(reading),
            None => host.call(Item::StartReading, &[]).map(|new| *extras.reading.insert(new)),
        };
        match request {
            Request::Snapshot(id) => {
                let snapshot = host.call(Item::Snapshot, &[reading()?, object(id)])?;
                extras.snapshots.insert(id, snapshot);
            }
            Request::Read(id, position) => {
                let position = host.api().number(position.into())?;
                host.call(Item::Fill, &[reading()?, object(id), extras.snapshots[&id], position])?;
            }
            Request::Judge(a, b) => {
                let answer = host.judge([a, b].map(object))?;
                extras.requests.judgements.insert((a, b), answer);
            }
            Request::Flatten(ropes) => {
                for rope in ropes.map(|rope| extras.retained.handles()[rope as usize]) {
                    host.call(Item::Flatten, &[rope])?;
                }
            }
            Request::Walk => {
                let question = &extras.requests.question;
                let mut arguments = Vec::with_capacity(4 + question.objects.len());
                arguments.push(reading()?);
                for number in question.numbers() {
                    arguments.push(host.api().number(number)?);
                }
                arguments.extend(question.objects.iter().map(|&id| object(id)));
                extras.answer = Some(host.call(Item::Walk, &arguments)?);
            }
        }
        Ok(())
    }
}

impl<'s> Reader for DirectReader<'s> {
    type Session<'h>
        = DirectSession<'h, 's>
    where
        Self: 'h;
    type Error = ReadError;

    #[inline(always)]
    fn session(&mut self) -> Self::Session<'_> {
        let shared = &raw const self.shared;
        // SAFETY: the context is made afresh for this session and is used only through it. The
        // session borrows the reader, which therefore stays in place and makes no call into V8.
        let context = unsafe { Context::new(self.v8, self.host, &*shared) };
        let view = DirectView { context: self.context.write(context) };
        DirectSession { view, roots: &mut self.roots, extras: &mut self.extras }
    }

    fn fetch(&mut self) -> Result<(), ReadError> {
        self.check()?;
        let host = self.host;
        let extras = self.root()?;
        for objects in extras.identities.unsettled().chunks(MAX_ARGUMENTS) {
            host.call(Item::GiveIdentityHashes, objects)?;
        }
        while let Some(request) = extras.requests.open.pop_front() {
            Self::serve(host, extras, request)?;
        }
        let DirectSession { view, extras, .. } = self.session();
        extras.get_or_insert_default().identities.settle(view.context);
        Ok(())
    }
}

impl<'s> JsReader<'s> for DirectReader<'s> {
    #[inline(always)]
    fn check(&self) -> Result<(), ReadError> {
        if self.shared.has_met_unreadable.load(Ordering::Relaxed) {
            Err(ReadError::Unreadable)
        } else {
            Ok(())
        }
    }

    fn redeem_all(&mut self) -> Outcome<Vec<Js<'s>>> {
        let handles = self.root()?.retained.handles().to_vec();
        let session = self.session();
        // SAFETY: the calibration vouches for handles, and nothing moves while the session lasts.
        let decode = |&handle| session.decode(unsafe { Tagged::in_handle(handle) });
        let decoded: Vec<_> = handles.iter().map(decode).collect();
        let redeem = |(handle, decoded): (Js<'s>, Decoded)| match decoded {
            Decoded::Number(number) => handle.api().number(number),
            Decoded::Absent | Decoded::Unread => handle.api().undefined(),
            _ => Ok(handle),
        };
        handles.into_iter().zip(decoded).map(redeem).collect()
    }
}
