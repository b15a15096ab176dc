//! A plain model of `lib/reader/walk/`, which answers the engine's questions about made-up values.

use super::{Node, Token, UNDEFINED, integer, object};
use crate::protocol::{Kind, Role, Sort};
use crate::reader::Question;

/// Mirrors `MAX_DEPTH` in `lib/reader/walk/index.js`.
const MAX_DEPTH: usize = 200;

/// A pair on the way to a doubt.
struct Step {
    pair: [Token; 2],
    /// The counts of elements and of fields that were the same.
    same: [u32; 2],
    role: Role,
}

pub(super) struct JsWalk<'n> {
    nodes: &'n [Node],
    fixed_elements: bool,
    /// The open pairs, outermost first, each with whether it may be assumed to be the same.
    open: Vec<([Token; 2], bool)>,
    has_assumed: bool,
    work: u32,
    max_work: u32,
    doubt: [Token; 2],
    /// The pairs on the way to the doubt, innermost first.
    trail: Vec<Step>,
}

impl<'n> JsWalk<'n> {
    /// Answers a question, with a list laid out as the protocol's `Answer`.
    pub fn answer(nodes: &'n [Node], fixed_elements: bool, question: &Question) -> Vec<Token> {
        let pairs = question.objects.chunks(2).map(|ids| [0, 1].map(|at| object(ids[at] as usize)));
        let mut open: Vec<_> = pairs.collect();
        let mut subjects = open.split_off(open.len() - question.pair_count as usize);
        if subjects.is_empty() && fixed_elements {
            let arrays = open.last().expect("a run is in two open arrays");
            let [a, b] = arrays.map(|array| nodes[array.payload as usize].values_if(Kind::Array));
            subjects.extend(a.iter().zip(b).map(|(&a, &b)| [a, b]).skip(question.start as usize));
        }
        let is_certain = |depth| depth < question.certain_count as usize;
        let mut walk = Self {
            nodes,
            fixed_elements,
            open: open.iter().enumerate().map(|(depth, &pair)| (pair, is_certain(depth))).collect(),
            has_assumed: false,
            work: 0,
            max_work: question.fuel.saturating_mul(2),
            doubt: [UNDEFINED; 2],
            trail: Vec::new(),
        };
        let is_same = |&&pair: &&[Token; 2]| {
            walk.work += 1;
            walk.work <= question.fuel && walk.is_same(pair)
        };
        let same_count = subjects.iter().take_while(is_same).count() as u32;

        let may_be_wrong =
            !is_certain(open.len()) || walk.trail.iter().any(|step| step.role != Role::Positional);
        let mut answer = [[integer(same_count), integer(walk.work)], walk.doubt].concat();
        for Step { pair, same, role } in walk.trail {
            let same = if walk.has_assumed && may_be_wrong { [0; 2] } else { same };
            answer.extend(pair.into_iter().chain([same[0], same[1], role as u32].map(integer)));
        }
        answer
    }

    fn is_same(&mut self, pair @ [a, b]: [Token; 2]) -> bool {
        self.doubt = pair;
        if pair.iter().any(|value| value.sort() != Some(Sort::Object)) {
            return a == b;
        }
        if let Some(&open) = self.open.iter().rfind(|([x, y], _)| *x == a || *y == b) {
            self.has_assumed |= open == (pair, true);
            return open == (pair, true) || self.add_step(pair, [0; 2], Role::Positional);
        }
        if a == b || self.work > self.max_work || self.open.len() > MAX_DEPTH {
            return a == b;
        }
        let nodes = pair.map(|value| &self.nodes[value.payload as usize]);
        let [(kind, x), (_, y)] = nodes.map(Node::content);
        if std::mem::discriminant(nodes[0]) != std::mem::discriminant(nodes[1])
            || x.len() != y.len()
        {
            return self.add_step(pair, [0; 2], Role::Positional);
        }
        self.work += 1 + x.len() as u32;
        self.open.push((pair, true));
        let doubted = x.iter().zip(y).position(|(&a, &b)| !self.is_same([a, b]));
        self.open.pop();
        doubted.is_none_or(|at| match kind {
            Kind::Object => self.add_step(pair, [0, at as u32], Role::Positional),
            Kind::Array if self.fixed_elements => {
                self.add_step(pair, [at as u32, 0], Role::Positional)
            }
            _ => self.add_step(pair, [0; 2], Role::Unordered),
        })
    }

    /// Adds a pair to the trail. Returns false, for the caller to pass on as "not the same".
    fn add_step(&mut self, pair: [Token; 2], same: [u32; 2], role: Role) -> bool {
        self.trail.push(Step { pair, same, role });
        false
    }
}
