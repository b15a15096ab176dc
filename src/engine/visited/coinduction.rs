//! Coinduction, for values that are known to hold a cycle: a pair that is open is assumed equal.
//!
//! Outside speculations that needs no undoing, as any failure ends the comparison. Inside,
//! assumptions go on a stack: they become facts when the earliest pair that they lean on succeeds,
//! and are withdrawn when it fails. Each pair is opened once. Under transitive rules, Hopcroft and
//! Karp's union-find keeps the pairs near-linear in the objects; otherwise they can be quadratic.

use super::Pair;
use super::memo::{self, Known};
use super::union_find::UnionFind;
use crate::engine::rules::Rules;
use crate::engine::worklist::{Limit, Step, Stop};
use crate::reader::Id;

type Memo = memo::Memo<Pair>;

// Look-alike objects can pair up in as many ways as the product of their numbers. Each limit below
// is a number of pairs, to which a few are added for every object.

/// From here on, transitive rules take two objects to be equal if a chain of pairs links them.
const MAX_PAIRS_WITHOUT_UNION_FIND: usize = 1 << 10;
/// Past this, the walk gives up where both sides have come round a cycle with other partners.
pub const MAX_PAIRS_IN_CYCLES: usize = 2_000_000;
/// The walk also gives up once failed speculations have withdrawn this many assumptions, not counting
/// the pairs that were found to differ.
const MAX_PAIRS_WITHDRAWN: usize = 2 * MAX_PAIRS_IN_CYCLES;
/// For [`Budget::Pairs`].
const MAX_PAIRS_BEFORE_STALL: usize = 1 << 10;
/// For [`Budget::Waste`].
const MAX_WASTE: usize = 1 << 12;

const NOT_ASSUMED: u32 = u32::MAX;

/// How long a walk goes on before it stops as stalled.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::engine) enum Budget {
    /// Until its pairs, counting those compared in vain, are many more than the objects.
    Pairs,
    /// Until it has compared as many in vain as a whole walk takes. The ring rule needs this: a
    /// failure by it holds only for its path and cannot be recorded, and paths are exponentially many.
    Waste,
    /// It never does, and only the limits end it.
    #[default]
    Full,
}

/// How the two sides have come round cycles on the way to a pair.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::engine) enum Rings {
    InStep,
    /// In a partial match, only the actual side has. It may, as long as the expected side ends.
    ActualAhead,
    /// Both have, at different pairs. The ring rule has nothing more to say.
    BothClosed,
}

struct Visit {
    pair: Pair,
    rings: Rings,
    assumption_position: u32,
    /// The position of the earliest assumption that this pair's verdict leans on.
    leans_on: u32,
    ring_failures_before: u32,
    equivalence_before: u32,
}

#[derive(Default)]
pub(super) struct Coinduction {
    path: Vec<Visit>,
    /// By id, how often an object is on the path as the actual and as the expected side.
    on_path: Vec<[u32; 2]>,
    /// By id, an object's first partner as the actual and as the expected side. A runner's matcher
    /// allows it no other.
    partners: Vec<[Option<Id>; 2]>,
    assumptions: Vec<Pair>,
    equivalence: UnionFind,
    uses_union_find: bool,
    ring_failures: u32,
    /// How many pairs failed speculations have withdrawn.
    waste: usize,
    /// The same without the pairs that failed: those that may have to be compared again.
    withdrawn: usize,
    pub budget: Budget,
}

impl Coinduction {
    pub fn new(budget: Budget) -> Box<Self> {
        Box::new(Self { budget, ..Self::default() })
    }

    fn exceeds(&self, pairs: usize, limit: usize) -> bool {
        pairs > limit + 2 * self.on_path.len()
    }

    fn check_progress(&self, pairs: usize, rings: Rings) -> Step {
        let has_stalled = match self.budget {
            Budget::Pairs => self.exceeds(self.waste + pairs, MAX_PAIRS_BEFORE_STALL),
            Budget::Waste => self.waste > MAX_WASTE + self.on_path.len() / 2,
            Budget::Full => false,
        };
        let is_past_limit = self.exceeds(self.withdrawn, MAX_PAIRS_WITHDRAWN)
            || (rings == Rings::BothClosed && self.exceeds(pairs, MAX_PAIRS_IN_CYCLES));
        match (has_stalled, is_past_limit) {
            (true, _) => Err(Stop::Stalled),
            (_, true) => Err(Stop::Exceeded(Limit::PairsInCycles)),
            _ => Ok(()),
        }
    }

    /// What is known about a pair at this point of the path, or else how to enter it.
    pub fn meet(&mut self, memo: &Memo, rules: &Rules, pair: Pair) -> Result<Known, Rings> {
        let last_id = pair.0.max(pair.1) as usize;
        if self.on_path.len() <= last_id {
            self.on_path.resize(last_id + 1, [0; 2]);
            self.partners.resize(last_id + 1, [None; 2]);
        }
        let [a_counts, b_counts] = [pair.0, pair.1].map(|id| self.on_path[id as usize]);
        let (a_closes, b_closes) = (a_counts[0] > 0, b_counts[1] > 0);
        let mut rings = self.path.last().map_or(Rings::InStep, |visit| visit.rings);
        if rules.as_trees {
            let partners = (self.partners[pair.1 as usize][1], self.partners[pair.0 as usize][0]);
            if partners != (None, None) && partners != (Some(pair.0), Some(pair.1)) {
                self.ring_failures += 1;
                return Ok(Known::Differ);
            }
        } else if rules.ring_rule {
            let breaks_rule = match rings {
                Rings::InStep if pair.0 == pair.1 => false,
                Rings::InStep if a_closes && !b_closes && rules.allows_extra => {
                    rings = Rings::ActualAhead;
                    false
                }
                Rings::InStep => a_closes != b_closes,
                Rings::ActualAhead => b_counts != [0, 0],
                Rings::BothClosed => false,
            };
            if breaks_rule {
                self.ring_failures += 1;
                return Ok(Known::Differ);
            }
        }
        let is_due = match self.budget {
            Budget::Pairs => self.exceeds(memo.pairs.len(), MAX_PAIRS_WITHOUT_UNION_FIND),
            _ => memo.pairs.len() > MAX_PAIRS_WITHOUT_UNION_FIND,
        };
        self.uses_union_find |= is_due && rules.is_transitive() && !rules.as_trees;
        let known = match memo.pairs.get(&pair) {
            _ if pair.0 == pair.1 && !rules.as_trees => Known::Equal,
            Some(&known) => known,
            None if self.uses_union_find && self.equivalence.joins(pair) => Known::Assumed(0),
            None if !(a_closes && b_closes) => return Err(rings),
            None => return Err(Rings::BothClosed),
        };
        if let (Known::Assumed(position), Some(visit)) = (known, self.path.last_mut()) {
            visit.leans_on = visit.leans_on.min(position);
        }
        Ok(known)
    }

    /// Starts on a pair that [`Coinduction::meet`] has seen.
    pub fn enter(
        &mut self,
        memo: &mut Memo,
        pair: Pair,
        rings: Rings,
        is_speculating: bool,
    ) -> Step {
        self.check_progress(memo.pairs.len(), rings)?;
        let assumption_position =
            if is_speculating { self.assumptions.len() as u32 } else { NOT_ASSUMED };
        if is_speculating {
            self.assumptions.push(pair);
        }
        memo.pairs.insert(
            pair,
            if is_speculating { Known::Assumed(assumption_position) } else { Known::Equal },
        );
        self.on_path[pair.0 as usize][0] += 1;
        self.on_path[pair.1 as usize][1] += 1;
        self.partners[pair.0 as usize][0].get_or_insert(pair.1);
        self.partners[pair.1 as usize][1].get_or_insert(pair.0);
        let (ring_failures_before, equivalence_before) =
            (self.ring_failures, self.equivalence.mark());
        if self.uses_union_find {
            self.equivalence.join(pair);
        }
        self.path.push(Visit {
            pair,
            rings,
            assumption_position,
            leans_on: NOT_ASSUMED,
            ring_failures_before,
            equivalence_before,
        });
        Ok(())
    }

    /// Ends the innermost pair, and returns it.
    pub fn leave(&mut self, memo: &mut Memo, is_equal: bool) -> Pair {
        let visit = self.path.pop().expect("a pair was entered");
        self.on_path[visit.pair.0 as usize][0] -= 1;
        self.on_path[visit.pair.1 as usize][1] -= 1;
        if visit.assumption_position != NOT_ASSUMED {
            self.resolve_assumptions(memo, &visit, is_equal);
        }
        visit.pair
    }

    fn resolve_assumptions(&mut self, memo: &mut Memo, visit: &Visit, is_equal: bool) {
        if is_equal && visit.leans_on < visit.assumption_position {
            if let Some(parent) = self.path.last_mut() {
                parent.leans_on = parent.leans_on.min(visit.leans_on);
            }
            return;
        }
        if !is_equal {
            self.withdrawn += self.assumptions.len() - visit.assumption_position as usize - 1;
        }
        for pair in self.assumptions.drain(visit.assumption_position as usize..) {
            if is_equal {
                memo.pairs.insert(pair, Known::Equal);
            } else {
                memo.pairs.remove(&pair);
                self.partners[pair.0 as usize][0].take_if(|partner| *partner == pair.1);
                self.partners[pair.1 as usize][1].take_if(|partner| *partner == pair.0);
                self.waste += 1;
            }
        }
        if !is_equal {
            self.equivalence.undo(visit.equivalence_before);
        }
        // Assumptions only ever help, so a failure despite them is a fact.
        if !is_equal && visit.ring_failures_before == self.ring_failures {
            memo.pairs.insert(visit.pair, Known::Differ);
        }
    }
}
