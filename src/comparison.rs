//! One call from JavaScript: its settings, its engine, and its result or exception.

use std::cell::Cell;
use std::ffi::CString;

use crate::engine::{
    Attempt, Engine, Limit, MAX_NESTED_COMPUTED, MAX_PAIRS_IN_CYCLES, Report, ReportOptions, Rules,
    TinyTrees, Tolerance,
};
use crate::node_api::{Api, Js, Outcome, Thrown};
use crate::reader::{Done, Host, Job, Reader, Readers, glance};
use crate::settings::Compiled;

#[derive(Default)]
struct Scratch {
    engine: Engine,
    readers: Readers,
}

struct Thread {
    /// Taken out for the length of a call, since a getter may start a nested comparison.
    scratch: Cell<Option<Box<Scratch>>>,
    /// For tests: how many comparisons the portable and the direct reader have finished.
    finished: [Cell<u64>; 2],
}

impl Thread {
    #[inline(always)]
    fn count_finished(&self, was_direct: bool) {
        let finished = &self.finished[usize::from(was_direct)];
        finished.set(finished.get() + 1);
    }
}

thread_local! {
    static THREAD: Thread = const { Thread { scratch: Cell::new(None), finished: [Cell::new(0), Cell::new(0)] } };
}

pub fn finished_on_this_thread() -> [u64; 2] {
    THREAD.with(|thread| thread.finished.each_ref().map(Cell::get))
}

#[derive(Clone, Copy)]
pub struct Comparison<'a, 's> {
    pub inputs: [Js<'s>; 2],
    pub compiled: &'a Compiled,
    pub host: Host<'s>,
}

impl<'s> Comparison<'_, 's> {
    #[inline(always)]
    pub fn is_equal(self) -> Outcome<bool> {
        let Compiled { rules, scope, is_direct } = self.compiled;
        if *is_direct
            && !needs_data(rules)
            && let Some(verdict) = glance(TinyTrees(rules), scope, self.inputs, self.host)
        {
            THREAD.with(|thread| thread.count_finished(true));
            return Ok(verdict);
        }
        self.is_equal_by_engine()
    }

    #[inline(never)]
    fn is_equal_by_engine(self) -> Outcome<bool> {
        Ok(self.run(IsEqual)?.0)
    }

    pub fn prove(self, fuel: u64) -> Outcome<Attempt> {
        Ok(self.run(Prove { fuel })?.0)
    }

    /// Returns the report, and the values that it refers to, indexed by ticket.
    pub fn differences(self, options: ReportOptions) -> Outcome<(Report, Vec<Js<'s>>)> {
        self.run(options)
    }

    /// The rules, completed with the tolerance and the ignored indices from the host.
    #[cold]
    fn rules_with_data(self) -> Outcome<Rules> {
        let mut rules = self.compiled.rules.clone();
        if let Some(Tolerance { absolute, relative }) = &mut rules.tolerance {
            (*absolute, *relative) = self.host.tolerance()?;
        }
        if rules.ignores_keys {
            rules.ignored_indices = self.host.ignored_indices()?;
        }
        Ok(rules)
    }

    #[inline(always)]
    fn run<G, T>(self, goal: G) -> Outcome<(T, Vec<Js<'s>>)>
    where
        for<'a> (&'a mut Engine, &'a Rules, G): Job<Output = Result<T, Limit>>,
    {
        let mut rules = &self.compiled.rules;
        let with_data;
        if needs_data(rules) {
            with_data = self.rules_with_data()?;
            rules = &with_data;
        }
        THREAD.with(|thread| {
            let mut scratch = thread.scratch.take().unwrap_or_default();
            let Scratch { engine, readers } = &mut *scratch;
            let done = readers.run(
                &mut (engine, rules, goal),
                self.inputs,
                self.host,
                self.compiled.is_direct,
            );
            if scratch.engine.is_small() {
                thread.scratch.set(Some(scratch));
            }
            let Done { output, retained, was_direct } = done?;
            thread.count_finished(was_direct);
            Ok((output.map_err(|limit| throw_exceeded(self.host.api(), limit))?, retained))
        })
    }
}

/// Whether the rules lack data that only the host has.
#[inline(always)]
fn needs_data(rules: &Rules) -> bool {
    rules.tolerance.is_some() || rules.ignores_keys
}

#[cold]
fn throw_exceeded(api: Api, limit: Limit) -> Thrown {
    let message = match limit {
        Limit::NestedComputed => format!(
            "The values seem endless: more than {MAX_NESTED_COMPUTED} objects with getters or Proxies lie inside one another"
        ),
        Limit::PairsInCycles => format!(
            "The values are too costly to compare: the look-alike objects in their cycles form more than {MAX_PAIRS_IN_CYCLES} pairs"
        ),
    };
    api.throw_range_error(c"ERR_OUT_OF_RANGE", &CString::new(message).unwrap_or_default())
}

struct IsEqual;

impl Job for (&mut Engine, &Rules, IsEqual) {
    type Output = Result<bool, Limit>;
    const RETAINS: bool = false;

    #[inline(always)]
    fn run<R: Reader>(&mut self, reader: &mut R) -> Result<Self::Output, R::Error> {
        self.0.is_equal(reader, self.1)
    }
}

struct Prove {
    fuel: u64,
}

impl Job for (&mut Engine, &Rules, Prove) {
    type Output = Result<Attempt, Limit>;
    const RETAINS: bool = false;

    fn run<R: Reader>(&mut self, reader: &mut R) -> Result<Self::Output, R::Error> {
        self.0.prove(reader, self.1, self.2.fuel).map(Ok)
    }
}

impl Job for (&mut Engine, &Rules, ReportOptions) {
    type Output = Result<Report, Limit>;
    const RETAINS: bool = true;

    fn run<R: Reader>(&mut self, reader: &mut R) -> Result<Self::Output, R::Error> {
        self.0.differences(reader, self.1, self.2)
    }
}
