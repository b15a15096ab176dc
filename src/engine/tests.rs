//! The engine against a naive oracle, on graphs with sharing, cycles and nested Sets.

use fastrand::Rng;

use super::fast_path::{Bounds, FastPath, FastPathStore};
use super::{Engine, Mode, Preset, ReportOptions, Rules, RunnerMatcher};
use crate::reader::mock::{Mock, Node, Token, integer, object, string};
use crate::reader::{Reader, ShapeCache};

/// The paths and values of the first differences.
fn differences(
    mut mock: Mock,
    rules: &Rules,
    limit: usize,
) -> Vec<(Vec<Token>, [Option<Token>; 2])> {
    let options = ReportOptions { limit, ..ReportOptions::default() };
    let report = Engine::default().differences(&mut mock, rules, options).unwrap().unwrap();
    let describe = |difference: &super::report::Difference| {
        let steps =
            std::iter::successors(difference.path, |&step| report.steps[step as usize].previous);
        let keys = steps.map(|step| mock.retained(report.steps[step as usize].key as u32));
        (keys.collect(), difference.values.map(|value| value.map(|ticket| mock.retained(ticket))))
    };
    report.differences.iter().map(describe).collect()
}

/// The verdict of the plain walk, which neither the fast path nor the JavaScript walk may change.
fn is_equal(nodes: &[Node], inputs: [Token; 2], mode: Mode, line: u32) -> bool {
    let rules = Rules::of(mode, Preset::line(line));
    let scope = rules.scope();
    let [none, all, most]: [fn(u32) -> bool; 3] = [|_| false, |_| true, |id| id % 5 > 0];
    let readers = [(none, false), (all, false), (most, false), (none, true), (most, true)];
    let [plain, others @ ..] = readers.map(|(in_place, has_js_walk)| {
        let mock = || {
            let mock = Mock::new(nodes, inputs, in_place);
            if has_js_walk { mock.with_js_walk(&scope) } else { mock }
        };
        let verdict = Engine::default().is_equal(&mut mock(), &rules).unwrap().unwrap();
        let found = differences(mock(), &rules, 3);
        assert_eq!(found.is_empty(), verdict, "{mode:?} {nodes:?}");
        // Which members of a Set are left over is not defined.
        let has_sets = nodes.iter().any(|node| matches!(node, Node::Set(_)));
        (verdict, found.into_iter().next().filter(|_| !has_sets))
    });
    assert!(others.iter().all(|other| *other == plain), "{mode:?} {nodes:?}");
    plain.0
}

fn covers(actual: &[Token], expected: &[Token], matches: &dyn Fn(Token, Token) -> bool) -> bool {
    let Some((&wanted, rest)) = expected.split_first() else { return true };
    (0..actual.len()).any(|at| {
        matches(actual[at], wanted)
            && covers(&[&actual[..at], &actual[at + 1..]].concat(), rest, matches)
    })
}

/// The node with a record's values in the order of their keys.
fn in_order(node: &Node) -> Node {
    match node {
        Node::Reversed(values) => Node::Record(values.iter().rev().copied().collect()),
        other => other.clone(),
    }
}

/// The greatest relation between objects that the rules allow, found by striking pairs out.
fn oracle(nodes: &[Node], mode: Mode) -> Vec<Vec<bool>> {
    let mut related = vec![vec![true; nodes.len()]; nodes.len()];
    let loose_pairs = [(integer(0), string(2)), (integer(0), string(3))];
    loop {
        let matches = |a: Token, b: Token| {
            if a == object(a.payload as usize) && b == object(b.payload as usize) {
                return related[a.payload as usize][b.payload as usize];
            }
            a == b
                || mode == Mode::Loose
                    && (loose_pairs.contains(&(a, b)) || loose_pairs.contains(&(b, a)))
        };
        let fits = |a: &[Token], b: &[Token]| {
            a.len() == b.len() || mode == Mode::Partial && a.len() > b.len()
        };
        let holds = |a: &Node, b: &Node| match (&in_order(a), &in_order(b)) {
            (Node::Array(a), Node::Array(b)) if mode == Mode::Partial => {
                let mut rest = a.iter();
                b.iter().all(|&b| rest.any(|&a| matches(a, b)))
            }
            (Node::Record(a), Node::Record(b)) | (Node::Array(a), Node::Array(b)) => {
                fits(a, b) && a.iter().zip(b).all(|(&a, &b)| matches(a, b))
            }
            (Node::Set(a), Node::Set(b)) => fits(a, b) && covers(a, b, &matches),
            _ => false,
        };
        let next: Vec<Vec<bool>> =
            nodes.iter().map(|a| nodes.iter().map(|b| holds(a, b)).collect()).collect();
        if next == related {
            return related;
        }
        related = next;
    }
}

/// `count` objects, followed by copies with shuffled Sets and a few changed values.
fn twin_graphs(random: &mut Rng, count: usize, is_cyclic: bool) -> Vec<Node> {
    let primitives = [integer(0), integer(1), string(2), string(3)];
    let (mut originals, mut copies) = (Vec::new(), Vec::new());
    for position in 0..count {
        let targets = if is_cyclic { 0..count } else { position + 1..count };
        let sort = random.u8(..3);
        let mut values = Vec::new();
        for _ in 0..random.usize(..if sort == 2 { 9 } else { 3 }) {
            let is_link = !targets.is_empty() && random.u8(..3) > 0;
            let value = if is_link {
                object(random.usize(targets.clone()))
            } else {
                primitives[random.usize(..4)]
            };
            if sort != 2 || !values.contains(&value) {
                values.push(value);
            }
        }
        let mut copied = Vec::new();
        for &value in &values {
            let copy = match random.usize(..60) {
                0 => continue,
                change @ 1..5 => primitives[change - 1],
                _ if primitives.contains(&value) => value,
                _ => object(value.payload as usize + count),
            };
            if sort != 2 || !copied.contains(&copy) {
                copied.push(copy);
            }
        }
        if sort == 2 {
            random.shuffle(&mut copied);
        }
        let node = [Node::Record, Node::Array, Node::Set][usize::from(sort)];
        originals.push(node(values));
        copies.push(match sort == 0 && random.bool() {
            true => Node::Reversed(copied.into_iter().rev().collect()),
            false => node(copied),
        });
    }
    [originals, copies].concat()
}

#[test]
fn agrees_with_the_oracle() {
    let mut random = Rng::with_seed(7);
    let mut verdicts = [0; 2];
    for case in 0..1500 {
        let count = random.usize(1..12);
        let nodes = twin_graphs(&mut random, count, case % 2 == 0);
        for mode in [Mode::Strict, Mode::Loose, Mode::Partial] {
            let expected = oracle(&nodes, mode)[0][count];
            let found = is_equal(&nodes, [object(0), object(count)], mode, 22);
            assert_eq!(found, expected, "case {case}: {mode:?} {nodes:?}");
            // The oracle lacks the ring rule, which can only make more pairs differ.
            let with_ring_rule = is_equal(&nodes, [object(0), object(count)], mode, 24);
            assert!(expected || !with_ring_rule, "case {case}: {mode:?} {nodes:?}");
            verdicts[usize::from(found)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn the_fast_path_finds_only_what_is_equal() {
    let (mut random, mut found) = (Rng::with_seed(8), 0);
    let rules = Rules::of(Mode::Strict, Preset::line(24));
    let scope = rules.scope();
    for case in 0..1500 {
        let count = random.usize(1..12);
        let nodes = twin_graphs(&mut random, count, case % 2 == 0);
        let inputs = [object(0), object(count)];
        let mut mock = Mock::new(&nodes, inputs, |_| true);
        let view = *mock.session();
        let bounds = Bounds { fuel: u64::MAX, open_objects: Some(&[]) };
        let mut shapes = ShapeCache::new(view, &scope, Box::default());
        if FastPath::new(view, &rules, &mut FastPathStore::default())
            .scan(&mut shapes, [&[]; 2], Some(inputs), bounds)
            .is_ok()
        {
            assert!(oracle(&nodes, Mode::Strict)[0][count], "case {case}: {nodes:?}");
            found += 1;
        }
    }
    assert!(found > 300, "{found}");
}

/// The rule of Jest and Vitest: an object that is met again on its path needs the same partner.
fn holds_on_every_path(nodes: &[Node], pair: [Token; 2], path: &mut Vec<[Token; 2]>) -> bool {
    if pair.iter().any(|&value| value != object(value.payload as usize)) {
        return pair[0] == pair[1];
    }
    if let Some(&open) = path.iter().rfind(|open| open[0] == pair[0] || open[1] == pair[1]) {
        return open == pair;
    }
    path.push(pair);
    let mut matches = |a: Token, b: Token| holds_on_every_path(nodes, [a, b], path);
    let holds = match &pair.map(|value| in_order(&nodes[value.payload as usize])) {
        [Node::Record(a), Node::Record(b)] | [Node::Array(a), Node::Array(b)] => {
            a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| matches(a, b))
        }
        [Node::Set(a), Node::Set(b)] => {
            a.len() == b.len() && a.iter().all(|&a| b.iter().any(|&b| matches(a, b)))
        }
        _ => false,
    };
    path.pop();
    holds
}

#[test]
fn proves_for_a_runner_only_the_cycles_that_close_in_step() {
    let (mut random, rules) = (Rng::with_seed(9), Rules::of_matcher(RunnerMatcher::ToStrictEqual));
    let (mut proved, mut skewed) = (0, 0);
    for case in 0..3000 {
        let count = random.usize(1..6);
        let mut nodes = twin_graphs(&mut random, count, true);
        // Some links of the copy lead to a second copy, so that its cycles close later.
        nodes.extend_from_within(count..);
        for node in &mut nodes[count..] {
            let (Node::Record(values) | Node::Array(values)) = node else { continue };
            for value in values.iter_mut().filter(|value| **value == object(value.payload as usize))
            {
                *value =
                    object(value.payload as usize + if random.u8(..4) == 0 { count } else { 0 });
            }
        }
        let inputs = [object(0), object(count)];
        let holds = holds_on_every_path(&nodes, inputs, &mut Vec::new());
        let mut mock = Mock::new(&nodes, inputs, if case % 2 == 0 { |_| true } else { |_| false });
        let mut engine = Engine::default();
        let is_proved = engine.prove(&mut mock, &rules, u64::MAX).unwrap().is_proved;
        assert!(holds || !is_proved, "case {case}: {nodes:?}");
        proved += usize::from(is_proved && engine.state.visited.tracks_cycles());
        skewed += usize::from(!holds && oracle(&nodes, Mode::Strict)[0][count]);
    }
    assert!(proved > 200 && skewed > 50, "{proved} proved, {skewed} skewed");
}

/// Two chains of `depth` links that end in the given leaves.
fn chains(depth: usize, link: impl Fn(Token) -> Node, leaves: [u32; 2]) -> Vec<Node> {
    let next =
        |at: usize| if at + 2 < 2 * depth { object(at + 2) } else { integer(leaves[at % 2]) };
    (0..2 * depth).map(|at| link(next(at))).collect()
}

#[test]
fn survives_depth_and_sharing() {
    let links: [fn(Token) -> Node; 3] = [
        |next| Node::Array(vec![next]),
        |next| Node::Set(vec![string(0), next]),
        |next| Node::Record(vec![next, next]),
    ];
    let compare = move || {
        for link in links {
            for mode in [Mode::Strict, Mode::Loose, Mode::Partial] {
                let verdict = |leaves| {
                    is_equal(&chains(3000, link, leaves), [object(0), object(1)], mode, 24)
                };
                assert!(verdict([1, 1]) && !verdict([1, 2]));
            }
        }
    };
    // A debug build that recursed for each level would need several times this stack.
    std::thread::Builder::new().stack_size(256 << 10).spawn(compare).unwrap().join().unwrap();
}

#[test]
fn rings_of_different_lengths_differ_from_node_24_on() {
    let nodes = [0, 2, 1].map(|next| Node::Record(vec![object(next)]));
    let verdict = |line| is_equal(&nodes, [object(0), object(1)], Mode::Strict, line);
    assert!(verdict(22) && !verdict(24));
}

#[test]
fn reports_the_first_difference_with_its_path() {
    let nodes = [
        Node::Record(vec![object(2), integer(1)]),
        Node::Record(vec![object(3), integer(2)]),
        Node::Array(vec![integer(5), integer(6)]),
        Node::Array(vec![integer(5)]),
    ];
    let mock = Mock::new(&nodes, [object(0), object(1)], |_| true);
    assert_eq!(
        differences(mock, &Rules::of(Mode::Strict, Preset::line(24)), 1),
        [(vec![integer(1), string(0)], [Some(integer(6)), None])]
    );
}
