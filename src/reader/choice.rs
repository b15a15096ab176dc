//! Runs a job on the direct reader if it can, and otherwise on the portable one.

use super::direct::{self, DirectReader};
use super::portable::PortableReader;
use super::{Host, JsReader, ReadError, Reader, Scope, Session, View};
use crate::node_api::{Js, Outcome, Thrown};

/// The largest root stack, in words, whose allocation is kept between calls.
const MAX_WORDS_TO_KEEP: usize = 1 << 15;

/// Work that is done through a reader alone. Being `Send`, it has no handle to call into V8 with.
pub trait Job: Send {
    type Output;

    fn run<R: Reader>(&mut self, reader: &mut R) -> Result<Self::Output, R::Error>;
    /// Whether the output refers to retained values.
    const RETAINS: bool;
}

/// Work that takes nothing but a view of two values. Like a [`Job`], it has no handle.
pub trait Glance: Send {
    fn run<'h, V: View<'h>>(self, view: V, scope: &'h Scope, inputs: [V::Value; 2])
    -> Option<bool>;
}

/// Runs `work` if the direct reader is on, skipping the set-up that running JavaScript would need.
#[inline(always)]
pub fn glance(work: impl Glance, scope: &Scope, inputs: [Js; 2], host: Host) -> Option<bool> {
    // SAFETY: being `Send`, the work holds no handle, and so cannot call into V8.
    unsafe { direct::glance(direct::proven()?, work, scope, inputs, host) }
}

/// What one thread keeps between jobs.
#[derive(Default)]
pub struct Readers {
    memory: Vec<usize>,
}

pub struct Done<'s, T> {
    pub output: T,
    /// The retained values, indexed by ticket.
    pub retained: Vec<Js<'s>>,
    pub was_direct: bool,
}

#[inline(always)]
fn finish<'s, J: Job>(
    job: &mut J,
    reader: &mut impl JsReader<'s>,
    was_direct: bool,
) -> Result<Done<'s, J::Output>, ReadError> {
    let output = job.run(reader)?;
    let retained = if J::RETAINS {
        reader.check()?;
        reader.redeem_all()?
    } else {
        Vec::new()
    };
    reader.check()?;
    Ok(Done { output, retained, was_direct })
}

impl Readers {
    #[inline(always)]
    pub fn run<'s, J: Job>(
        &mut self,
        job: &mut J,
        inputs: [Js<'s>; 2],
        host: Host<'s>,
        may_be_direct: bool,
    ) -> Outcome<Done<'s, J::Output>> {
        if let Some(v8) = direct::proven().filter(|_| may_be_direct) {
            let memory = std::mem::take(&mut self.memory);
            // SAFETY: only the job runs while the reader is in use. Being `Send`, it holds no handle.
            let mut reader = unsafe { DirectReader::new(v8, &inputs, host, memory) };
            let done = finish(job, &mut reader, true);
            let memory = reader.take_memory();
            if memory.capacity() <= MAX_WORDS_TO_KEEP {
                self.memory = memory;
            }
            match done {
                Ok(done) => return Ok(done),
                Err(ReadError::Thrown) => return Err(Thrown),
                Err(ReadError::Unreadable) => {}
            }
        }
        run_portably(job, inputs, host)
    }
}

#[inline(never)]
fn run_portably<'s, J: Job>(
    job: &mut J,
    inputs: [Js<'s>; 2],
    host: Host<'s>,
) -> Outcome<Done<'s, J::Output>> {
    finish(job, &mut PortableReader::new(&inputs, host)?, false).map_err(|_| Thrown)
}

/// Roughly how many own properties an object has, if the direct reader can tell at once; else 0.
pub fn count_properties<'s>(object: Js<'s>, host: Host<'s>) -> usize {
    direct::proven().map_or(0, |v8| {
        // SAFETY: the reader is used once, straight away.
        let mut reader = unsafe { DirectReader::new(v8, &[object], host, Vec::new()) };
        let session = reader.session();
        session.count_properties(session.root(0))
    })
}
