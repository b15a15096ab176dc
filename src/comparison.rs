//! One call from JavaScript: its settings, its engine, and its result or exception.

use std::cell::Cell;
use std::ffi::CString;

use crate::engine::{Engine, Failure, Line, MOST_NESTED_COMPUTED, Mode, Report, Rules, Tolerance};
use crate::reader::node_api::{Api, Js, Outcome, Thrown};
use crate::reader::{Done, Host, Job, Reader, Readers};

// After two bits each for the mode and the line; `lib/reader/host.js` has the same numbers.
const SKIP_PROTOTYPE: u32 = 1 << 4;
const TOLERANCE: u32 = 1 << 5;
const IGNORE_KEYS: u32 = 1 << 6;
const COMPARATORS: u32 = 1 << 7;
const DIRECT: u32 = 1 << 8;

#[derive(Default)]
struct Scratch {
    engine: Engine,
    readers: Readers,
}

struct Thread {
    /// Taken for the length of a call, as a getter may make another.
    scratch: Cell<Option<Box<Scratch>>>,
    /// The comparisons that the portable and the direct reader have finished.
    finished: [Cell<u64>; 2],
}

thread_local! {
    static THREAD: Thread = const { Thread { scratch: Cell::new(None), finished: [Cell::new(0), Cell::new(0)] } };
}

pub fn finished_on_this_thread() -> [u64; 2] {
    THREAD.with(|thread| thread.finished.each_ref().map(Cell::get))
}

#[derive(Clone, Copy)]
pub struct Comparison<'s> {
    pub inputs: [Js<'s>; 2],
    pub flags: u32,
    pub host: Host<'s>,
}

impl<'s> Comparison<'s> {
    #[inline(always)]
    fn rules(self) -> Outcome<Rules> {
        let has = |flag| self.flags & flag != 0;
        let mode = match self.flags & 3 {
            1 => Mode::Loose,
            2 => Mode::Partial,
            _ => Mode::Strict,
        };
        let line = match self.flags >> 2 & 3 {
            0 => Line::Classic,
            1 => Line::Node20,
            2 => Line::Node22,
            _ => Line::Node24,
        };
        let mut rules = Rules::new(mode, line);
        rules.skips_prototype = has(SKIP_PROTOTYPE);
        rules.has_comparators = has(COMPARATORS);
        if has(TOLERANCE) {
            let (absolute, relative) = self.host.tolerance()?;
            rules.tolerance = Some(Tolerance { absolute, relative });
        }
        if has(IGNORE_KEYS) {
            rules.ignores_keys = true;
            rules.ignored_indices = self.host.ignored_indices()?;
        }
        Ok(rules)
    }

    #[inline(always)]
    fn run<Q: Question>(self, question: Q) -> Outcome<(Q::Answer, Vec<Js<'s>>)> {
        let rules = self.rules()?;
        THREAD.with(|thread| {
            let mut scratch = thread.scratch.take().unwrap_or_default();
            let Scratch { engine, readers } = &mut *scratch;
            let mut job = Asking { question, engine, rules: &rules };
            let done = readers.run(&mut job, self.inputs, self.host, self.flags & DIRECT != 0);
            if scratch.engine.is_small() {
                thread.scratch.set(Some(scratch));
            }
            let Done { output, retained, was_direct } = done?;
            let finished = &thread.finished[usize::from(was_direct)];
            finished.set(finished.get() + 1);
            Ok((output.ok_or_else(|| throw_endless(self.host.0.api()))?, retained))
        })
    }

    #[inline(always)]
    pub fn is_equal(self) -> Outcome<bool> {
        Ok(self.run(IsEqual)?.0)
    }

    /// The report and its retained values.
    pub fn differences(self, limit: usize) -> Outcome<(Report, Vec<Js<'s>>)> {
        self.run(Differences { limit })
    }
}

#[cold]
fn throw_endless(api: Api) -> Thrown {
    let message = format!(
        "The values seem endless: more than {MOST_NESTED_COMPUTED} objects with getters or Proxies lie inside one another"
    );
    api.throw_range_error(c"ERR_OUT_OF_RANGE", &CString::new(message).unwrap_or_default())
}

/// Something to ask the engine.
trait Question: Send {
    type Answer;
    const RETAINS: bool;

    fn ask<R: Reader>(
        &self,
        engine: &mut Engine,
        reader: &mut R,
        rules: &Rules,
    ) -> Result<Self::Answer, Failure<R::Error>>;
}

struct IsEqual;

impl Question for IsEqual {
    type Answer = bool;
    const RETAINS: bool = false;

    #[inline(always)]
    fn ask<R: Reader>(
        &self,
        engine: &mut Engine,
        reader: &mut R,
        rules: &Rules,
    ) -> Result<bool, Failure<R::Error>> {
        engine.is_equal(reader, rules)
    }
}

struct Differences {
    limit: usize,
}

impl Question for Differences {
    type Answer = Report;
    const RETAINS: bool = true;

    fn ask<R: Reader>(
        &self,
        engine: &mut Engine,
        reader: &mut R,
        rules: &Rules,
    ) -> Result<Report, Failure<R::Error>> {
        engine.differences(reader, rules, self.limit)
    }
}

struct Asking<'a, Q> {
    question: Q,
    engine: &'a mut Engine,
    rules: &'a Rules,
}

impl<Q: Question> Job for Asking<'_, Q> {
    /// `None` if the values are endless.
    type Output = Option<Q::Answer>;
    const RETAINS: bool = Q::RETAINS;

    #[inline(always)]
    fn run<R: Reader>(&mut self, reader: &mut R) -> Result<Self::Output, R::Error> {
        match self.question.ask(self.engine, reader, self.rules) {
            Ok(answer) => Ok(Some(answer)),
            Err(Failure::Endless) => Ok(None),
            Err(Failure::Reader(error)) => Err(error),
        }
    }
}
