//! Recovery from a stall: a walk through a cyclic value has spent its [`Budget`], usually on trying
//! members of Sets or Maps that look alike.
//!
//! 1. A survey walk skips unordered matching. It finds a difference elsewhere, or lists the collections.
//! 2. Every object reachable from those collections is coloured by partition refinement.
//! 3. A last walk tries members only against their own colour. Under transitive rules a speculation
//!    can then fail only by the ring rule, so the walk is near-linear.
//!
//! Non-transitive rules can leave quadratically many pairs to compare. So these steps are first taken
//! under [`Rules::transitive_core`], which is stricter and settles values with the same content.

use super::Engine;
use super::report::Report;
use super::rules::Rules;
use super::unordered::{Colouring, Colours, Strategy};
use super::visited::Budget;
use super::worklist::Stop;
use crate::reader::{Reader, ShapeCache};

/// Colouring gives up past this many objects with getters, or Proxies, which can yield objects forever.
const MAX_COMPUTED_TO_COLOUR: u32 = 1 << 18;

impl Engine {
    /// Compares the inputs again after a stall, and returns the stop that ends the comparison.
    #[cold]
    pub(super) fn recover<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
    ) -> Result<Stop, R::Error> {
        if let Some(core) = rules.transitive_core().filter(|_| !self.has_differences()) {
            // Colouring reads every property, but a partial match may run only the getters that it expects.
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
        // Differences already found are more useful than an error about the rest of the values.
        Ok(if self.has_differences() { Stop::Finished } else { stop })
    }

    /// Surveys the values, colours them and walks them again, all under one set of rules.
    fn walk_by_colours<R: Reader>(
        &mut self,
        reader: &mut R,
        rules: &Rules,
        budget: Budget,
        max_computed: u32,
    ) -> Result<Stop, R::Error> {
        let stop = self.walk_with_fallback(reader, rules, budget, Strategy::Survey(Vec::new()))?;
        let is_open = stop == Stop::Finished && !self.has_differences();
        let collections = match self.take_strategy() {
            Strategy::Survey(skipped) if is_open && !skipped.is_empty() => skipped,
            _ => return Ok(stop),
        };
        // Colours are no use in a partial match, where a member can match one with fewer properties.
        let colours = match rules.allows_extra_keys {
            true => None,
            false => self.colour(reader, rules, Colouring::new(&collections, max_computed))?,
        };
        let strategy = colours.map(Box::new).map_or(Strategy::Hashes, Strategy::Colours);
        self.walk_with_fallback(reader, rules, budget, strategy)
    }

    /// Restarts the walk. If it stalls under the ring rule, restarts it once more without that rule.
    fn walk_with_fallback<R: Reader>(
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

    /// Runs `colouring` to its end, with JavaScript between sessions. `None` if it gives up.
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
