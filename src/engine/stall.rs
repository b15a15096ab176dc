//! What the engine does once a walk through a cyclic value has stalled among look-alikes.
//!
//! 1. A survey skips all searches. It finds a difference that takes none, or lists the collections.
//! 2. All that those lead to is coloured by partition refinement.
//! 3. A last walk tries members only against their own colour. Under transitive rules no speculation
//!    then fails, but by the ring rule, so the walk is near-linear.
//!
//! Other rules can leave quadratically many pairs to compare. So the same steps are first taken
//! under their transitive core, which settles two values that are simply the same.

use super::Engine;
use super::report::Report;
use super::rules::Rules;
use super::unordered::{Colouring, Colours, Strategy};
use super::visited::Budget;
use super::worklist::Stop;
use crate::reader::{Reader, ShapeCache};

/// Getters can make up objects without end. Past this many that have one, nothing is coloured.
const MAX_COMPUTED_TO_COLOUR: u32 = 1 << 18;

impl Engine {
    /// The stop with which the comparison ends.
    #[cold]
    pub(super) fn recover<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
    ) -> Result<Stop, R::Error> {
        if let Some(core) = rules.transitive_core().filter(|_| !self.has_differences()) {
            // A partial match must not run the getters of what it does not expect.
            let max_computed = if rules.allows_extra_keys { 0 } else { MAX_COMPUTED_TO_COLOUR };
            let has_report = std::mem::take(&mut self.state.stack.has_report);
            let stop = self.walk_by_colours(reader, &core, Budget::Waste, max_computed)?;
            self.state.stack.has_report = has_report;
            if stop == Stop::Finished {
                return Ok(stop);
            }
        }
        let blank = Report::new(self.state.report.options);
        let first_report = std::mem::replace(&mut self.state.report, blank);
        let stop = self.walk_by_colours(reader, rules, Budget::Full, MAX_COMPUTED_TO_COLOUR)?;
        if !self.has_differences() {
            self.state.report = first_report;
        }
        // What has been found is worth more than an error about the rest.
        Ok(if self.has_differences() { Stop::Finished } else { stop })
    }

    fn walk_by_colours<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
        budget: Budget,
        max_computed: u32,
    ) -> Result<Stop, R::Error> {
        let stop = self.walk_leniently(reader, rules, budget, Strategy::Survey(Vec::new()))?;
        let is_open = stop == Stop::Finished && !self.has_differences();
        let collections = match self.take_strategy() {
            Strategy::Survey(skipped) if is_open && !skipped.is_empty() => skipped,
            _ => return Ok(stop),
        };
        // A member that has more than the one it matches shares no colour with it.
        let colours = match rules.allows_extra_keys {
            true => None,
            false => self.colour(reader, rules, Colouring::new(&collections, max_computed))?,
        };
        let strategy = colours.map(Box::new).map_or(Strategy::Hashes, Strategy::Colours);
        self.walk_leniently(reader, rules, budget, strategy)
    }

    /// Walks again, and once more without the ring rule if that makes too many speculations fail.
    fn walk_leniently<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
        budget: Budget,
        strategy: Strategy,
    ) -> Result<Stop, R::Error> {
        if !rules.ring_rule {
            return self.walk_again(reader, rules, budget, strategy);
        }
        let stop = self.walk_again(reader, rules, Budget::Waste, strategy)?;
        if stop != Stop::Stalled || self.has_differences() {
            return Ok(stop);
        }
        let strategy = self.take_strategy();
        self.walk_again(reader, &Rules { ring_rule: false, ..rules.clone() }, budget, strategy)
    }

    fn colour<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
        mut colouring: Colouring,
    ) -> Result<Option<Colours>, R::Error> {
        let scope = rules.scope();
        loop {
            let mut session = reader.session();
            let mut shapes = ShapeCache::new(*session, &scope, Box::default());
            if let Ok(colours) = colouring.run(&mut session, &mut shapes, rules) {
                return Ok(colours);
            }
            drop((shapes, session));
            reader.fetch()?;
        }
    }

    fn take_strategy(&mut self) -> Strategy {
        std::mem::take(&mut self.state.unordered.strategy)
    }

    fn has_differences(&self) -> bool {
        !self.state.report.differences.is_empty()
    }
}
