//! Coinduction, for values that are known to hold a cycle: a pair that is open is assumed equal.
//!
//! Outside speculations that needs no undoing, as any failure ends the comparison. Inside, assumptions
//! go on a stack: they become facts when the earliest pair that they depend on succeeds, and are
//! withdrawn when an enclosing pair fails. Under transitive rules, Hopcroft and Karp's union-find keeps
//! the number of pairs near-linear in the number of objects; otherwise it can be quadratic.

use super::Pair;
use super::memo::{self, Known};
use super::union_find::UnionFind;
use crate::engine::rules::Rules;
use crate::engine::worklist::{Limit, Step, Stop};
use crate::reader::Id;

type Memo = memo::Memo<Pair>;

// Objects that look alike can pair up in quadratically many ways. Each limit below is a number of
// pairs, and is raised by up to two for each object, so that size alone does not exceed it.

/// Past this many pairs, transitive rules take two objects to be equal if a chain of pairs links them.
const MAX_PAIRS_WITHOUT_UNION_FIND: usize = 1 << 10;
/// Past this many pairs, the walk gives up at any pair that is [`Rings::BothClosed`].
pub const MAX_PAIRS_IN_CYCLES: usize = 2_000_000;
/// The walk gives up once failed speculations have withdrawn this many assumptions, not counting the
/// pairs that were found to differ.
const MAX_PAIRS_WITHDRAWN: usize = 2 * MAX_PAIRS_IN_CYCLES;
/// Under [`Budget::Pairs`], the walk stalls past this many pairs, recorded or withdrawn.
const MAX_PAIRS_BEFORE_STALL: usize = 1 << 10;
/// Under [`Budget::Waste`], the walk stalls past this many withdrawn pairs.
const MAX_WASTE: usize = 1 << 12;

/// In place of a position in the stack of assumptions: none.
const NOT_ASSUMED: u32 = u32::MAX;

/// How long a walk goes on before it stops as stalled.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::engine) enum Budget {
    /// Stall once the pairs, including withdrawn ones, far outnumber the objects.
    Pairs,
    /// Stall once as many pairs were withdrawn as a whole walk takes. The ring rule needs this bound: its
    /// failures hold for one path only and cannot be memoised, and there are exponentially many paths.
    Waste,
    /// Never stall. Only a [`Limit`] ends the walk early.
    #[default]
    Full,
}

/// Which sides have closed a cycle on the path to a pair, for the ring rule.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::engine) enum Rings {
    /// Neither side has closed a cycle without the other.
    InStep,
    /// Only the actual side has closed a cycle. A partial match allows that, if the expected side ends.
    ActualAhead,
    /// Both sides have closed a cycle, but at different open pairs. The ring rule no longer applies.
    BothClosed,
}

/// An open pair, with what is needed to confirm or withdraw the assumptions made beneath it.
struct Visit {
    pair: Pair,
    rings: Rings,
    assumption_position: u32,
    /// The position of the earliest assumption that this pair's verdict depends on.
    leans_on: u32,
    ring_failures_before: u32,
    equivalence_before: u32,
}

#[derive(Default)]
pub(super) struct Coinduction {
    path: Vec<Visit>,
    /// By id, how often an object is on the path as the actual and as the expected side.
    on_path: Vec<[u32; 2]>,
    /// By id, an object's first partner as the actual and as the expected side. Under `as_trees`, the
    /// object may have no other partner.
    partners: Vec<[Option<Id>; 2]>,
    /// The pairs that were entered during speculations, and are not yet confirmed or withdrawn.
    assumptions: Vec<Pair>,
    equivalence: UnionFind,
    uses_union_find: bool,
    /// How many failures depended on the path. A pair with one beneath it is not memoised as different.
    ring_failures: u32,
    /// How many pairs failed speculations have withdrawn.
    waste: usize,
    /// `waste` without the pairs that themselves failed, which leaves those that may be compared again.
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

    /// What is known about a pair at this point of the path. If nothing is, `Err` holds its [`Rings`].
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
            // The union-find does not say which assumptions link the two, so depend on the earliest.
            None if self.uses_union_find && self.equivalence.are_connected(pair) => {
                Known::Assumed(0)
            }
            None if !(a_closes && b_closes) => return Err(rings),
            None => return Err(Rings::BothClosed),
        };
        if let (Known::Assumed(position), Some(visit)) = (known, self.path.last_mut()) {
            visit.leans_on = visit.leans_on.min(position);
        }
        Ok(known)
    }

    /// Opens a pair that [`Coinduction::meet`] has seen, and assumes that it is equal.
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

    /// Closes the innermost pair, and returns it.
    pub fn leave(&mut self, memo: &mut Memo, is_equal: bool) -> Pair {
        let visit = self.path.pop().expect("a pair was entered");
        self.on_path[visit.pair.0 as usize][0] -= 1;
        self.on_path[visit.pair.1 as usize][1] -= 1;
        if visit.assumption_position != NOT_ASSUMED {
            self.resolve_assumptions(memo, &visit, is_equal);
        }
        visit.pair
    }

    /// Confirms or withdraws the assumptions made since `visit` began, unless they rest on an earlier one.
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
        // Assumptions only make pairs equal, so a failure is a fact unless it depended on the path.
        if !is_equal && visit.ring_failures_before == self.ring_failures {
            memo.pairs.insert(visit.pair, Known::Differ);
        }
    }
}
