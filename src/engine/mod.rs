//! Decides whether two values are equal, and where they differ. Every rule is written here, once,
//! for any [`Reader`].
//!
//! | layer | folders | job |
//! |---|---|---|
//! | 1 | [`rules`], [`parallel`] | What "equal" means; when threads run. |
//! | 2 | [`primitives`] | Comparing and hashing values that hold no object. |
//! | 3 | [`worklist`] | The pairs that are open, and those that wait. |
//! | 4 | [`kinds`], [`visited`] | The rules for each kind of object; sharing and cycles. |
//! | 5 | [`fast_path`], [`js_walk`], [`unordered`] | Shortcuts for the walk; matching in any order. |
//! | 6 | [`report`] | The differences and their paths. |
//! | 7 | [`walk`] | The loop that gives the verdict. |
//!
//! A folder imports only from the layers before its own. This file and [`stall`] start the walks.
#![forbid(unsafe_code)]

mod fast_path;
mod js_walk;
mod kinds;
pub mod parallel;
mod primitives;
mod report;
mod rules;
mod stall;
mod unordered;
mod visited;
mod walk;
mod worklist;

#[cfg(test)]
mod tests;

use crate::reader::{Reader, Session, ShapeCache, ShapeStore, View};
pub use fast_path::small::TinyTrees;
use fast_path::small::{MAX_WORK_FOR_INPUTS, MAX_WORK_FOR_ONE_OF_MANY, SmallTrees};
pub use report::{Report, ReportOptions};
pub use rules::{Descent, Mode, Preset, Release, Rules, RunnerMatcher, Tolerance};
use unordered::Strategy;
use visited::Budget;
pub use visited::MAX_PAIRS_IN_CYCLES;
use walk::{State, Walk};
use worklist::Stop;
pub use worklist::{Limit, MAX_NESTED_COMPUTED};

/// An engine is not kept for reuse once one of its buffers has room for more items than this.
const MAX_ITEMS_TO_KEEP: usize = 1 << 15;

/// The fuel charged for one call into JavaScript, which takes about as long as this much work.
const WORK_OF_A_FETCH: u64 = 512;

/// The outcome of [`Engine::prove`]. Values that are not proved equal may still be equal.
pub struct Attempt {
    pub is_proved: bool,
    pub work: u64,
}

/// How the first session of a comparison ends.
enum Start {
    /// The inputs were small enough to need no walk. Holds the verdict and the work that it took.
    Small(bool, u64),
    Walked(Stop),
}

/// The working memory for one comparison at a time. Reuse spares small comparisons most allocations.
#[derive(Default)]
pub struct Engine {
    state: State,
    shapes: Option<Box<ShapeStore>>,
}

impl Engine {
    /// Compares the reader's two inputs.
    #[inline(always)]
    pub fn is_equal<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
    ) -> Result<Result<bool, Limit>, R::Error> {
        (self.state.stack.has_report, self.state.stack.fuel) = (false, u64::MAX);
        match self.begin(reader, rules) {
            Start::Small(verdict, _) => Ok(Ok(verdict)),
            Start::Walked(stop) => self.finish(reader, rules, stop),
        }
    }

    /// Tries to prove the reader's two inputs equal in about `fuel` units of work. With no fuel, only
    /// small trees are compared, and any other inputs give an attempt whose work is 0.
    pub fn prove<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
        fuel: u64,
    ) -> Result<Attempt, R::Error> {
        (self.state.stack.has_report, self.state.stack.fuel) = (false, fuel);
        let stop = match self.begin(reader, rules) {
            Start::Small(is_proved, work) => return Ok(Attempt { is_proved, work: work.max(1) }),
            Start::Walked(_) if fuel == 0 => return Ok(Attempt { is_proved: false, work: 0 }),
            Start::Walked(stop) => stop,
        };
        let is_proved = self.finish(reader, rules, stop)? == Ok(true);
        let spent_on_steps_and_fetches = fuel - self.state.stack.fuel;
        Ok(Attempt { is_proved, work: 1 + self.state.stack.work + spent_on_steps_and_fetches })
    }

    /// Lists where the reader's two inputs differ, up to the limit in `options`.
    pub fn differences<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
        options: ReportOptions,
    ) -> Result<Result<Report, Limit>, R::Error> {
        self.state.report = Report::new(options);
        let mut session = reader.session();
        session.push_root(session.absent()); // The inputs have no key.
        drop(session);
        (self.state.stack.has_report, self.state.stack.fuel) = (true, u64::MAX);
        let outcome = match self.begin(reader, rules) {
            Start::Small(verdict, _) => Ok(Ok(verdict)),
            Start::Walked(stop) => self.finish(reader, rules, stop),
        };
        let report = std::mem::take(&mut self.state.report);
        Ok(outcome?.map(|_| report))
    }

    /// Runs the first session, which is the only one unless JavaScript has to run or a cycle is met.
    #[inline(always)]
    fn begin<R: Reader>(&mut self, reader: &mut R, rules: &Rules) -> Start {
        let (scope, session, stack) = (rules.scope(), reader.session(), &mut self.state.stack);
        let mut shapes = ShapeCache::new(*session, &scope, self.shapes.take().unwrap_or_default());
        let fuel =
            if stack.fuel == u64::MAX { MAX_WORK_FOR_INPUTS } else { MAX_WORK_FOR_ONE_OF_MANY };
        if rules.allows_fast_path()
            && !stack.has_report
            && let inputs = [session.root(0), session.root(1)]
            && let trees = SmallTrees::new(*session, &mut shapes, rules, &mut stack.texts, fuel)
            && let Some((verdict, work)) = trees.compare(inputs)
        {
            self.shapes = Some(shapes.into_store());
            return Start::Small(verdict, work);
        }
        let (stop, store) = Self::begin_walk(session, rules, &mut self.state, shapes);
        self.shapes = Some(store);
        Start::Walked(stop)
    }

    #[inline(never)]
    fn begin_walk<'h, S: Session<'h>>(
        session: S,
        rules: &'h Rules,
        state: &'h mut State,
        shapes: ShapeCache<'h, S::View>,
    ) -> (Stop, Box<ShapeStore>) {
        if state.stack.fuel == 0 {
            return (Stop::Differ, shapes.into_store());
        }
        state.reset(None);
        state.js_walk = None;
        let mut walk = Walk::new(session, rules, state, shapes);
        (walk.begin(), walk.shapes.into_store())
    }

    /// Takes a comparison from the first session's `stop` to its verdict, restarting the walk as needed.
    #[inline(always)]
    fn finish<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
        mut stop: Stop,
    ) -> Result<Result<bool, Limit>, R::Error> {
        if stop == Stop::Pending {
            self.fetch(reader)?;
            stop = self.walk(reader, rules)?;
        }
        if stop == Stop::Cycle && rules.as_trees {
            return self.prove_one_to_one(reader, rules).map(Ok);
        }
        if stop == Stop::Cycle {
            stop = self.walk_again(reader, rules, Budget::Pairs, Strategy::Hashes)?;
        }
        if stop == Stop::Stalled {
            stop = self.recover(reader, rules)?;
        }
        Ok(match stop {
            Stop::Finished => Ok(true),
            Stop::Differ => Ok(false),
            Stop::Exceeded(limit) => Err(limit),
            Stop::Pending | Stop::Cycle | Stop::Stalled => unreachable!("the last walk ends"),
        })
    }

    /// Proves cyclic values equal for a runner's matcher by giving each object a single partner. Fuel
    /// sets no limit, as the runner could take exponential time instead. The transitive core applies
    /// because, past a cycle, the runner's partial match requires all properties too.
    #[cold]
    fn prove_one_to_one<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
    ) -> Result<bool, R::Error> {
        let rules = &rules.transitive_core().unwrap_or_else(|| rules.clone());
        let fuel = std::mem::replace(&mut self.state.stack.fuel, u64::MAX);
        let mut stop = self.walk_again(reader, rules, Budget::Pairs, Strategy::Hashes)?;
        if stop == Stop::Stalled {
            stop = self.recover(reader, rules)?;
        }
        self.state.stack.work += u64::MAX - std::mem::replace(&mut self.state.stack.fuel, fuel);
        Ok(stop == Stop::Finished)
    }

    /// Resumes the walk, running JavaScript between sessions, until it stops for any other reason.
    #[inline(never)]
    fn walk<R: Reader>(&mut self, reader: &mut R, rules: &Rules) -> Result<Stop, R::Error> {
        let scope = rules.scope();
        loop {
            let stop = {
                let session = reader.session();
                let shapes =
                    ShapeCache::new(*session, &scope, self.shapes.take().unwrap_or_default());
                let mut walk = Walk::new(session, rules, &mut self.state, shapes);
                let stop = walk.run();
                self.shapes = Some(walk.shapes.into_store());
                stop
            };
            if stop != Stop::Pending {
                return Ok(stop);
            }
            self.fetch(reader)?;
        }
    }

    fn fetch<R: Reader>(&mut self, reader: &mut R) -> Result<(), R::Error> {
        self.state.stack.fuel = self.state.stack.fuel.saturating_sub(WORK_OF_A_FETCH);
        reader.fetch()
    }

    /// Restarts the walk from the inputs, this time tracking cycles. The reader keeps what it has
    /// fetched, so no getter runs a second time.
    #[cold]
    fn walk_again<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
        budget: Budget,
        strategy: Strategy,
    ) -> Result<Stop, R::Error> {
        let (state, mut session) = (&mut self.state, reader.session());
        session.truncate_roots(2);
        if state.stack.has_report {
            session.push_root(session.absent());
        }
        drop(session);
        state.reset(Some(budget));
        (state.unordered.strategy, state.report) = (strategy, Report::new(state.report.options));
        self.walk(reader, rules)
    }

    /// Whether the engine holds so little memory that it may be kept for the next comparison.
    #[inline(always)]
    pub fn is_small(&self) -> bool {
        let State { stack, visited, fast_path, .. } = &self.state;
        let capacities = stack.frames.capacity()
            | visited.memo.pairs.capacity()
            | stack.texts[0].capacity()
            | stack.texts[1].capacity()
            | fast_path.capacity()
            | self.shapes.as_ref().map_or(0, |shapes| shapes.capacity());
        capacities <= MAX_ITEMS_TO_KEEP
            && self.state.js_walk.as_ref().is_none_or(|walk| walk.capacity() <= MAX_ITEMS_TO_KEEP)
            && !(self.state.has_extras() && stack.work > MAX_ITEMS_TO_KEEP as u64)
    }
}
