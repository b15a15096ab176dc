//! How many calls into JavaScript a comparison takes. `engine/tests.rs` checks the verdicts on random graphs.

use crate::engine::{Engine, Mode, Preset, Rules};
use crate::reader::mock::{Calls, Mock, Node, Token, integer, object};

const LENGTH: usize = 5000;

/// Compares two lists of records. They are the objects 0 and 1, and the records at an index `i` are
/// the objects `2i + 2` and `2i + 3`.
fn compare(in_place: fn(u32) -> bool, expected: impl Fn(u32, Token) -> Node) -> (bool, Calls) {
    let list = |side| Node::Array((0..LENGTH).map(|at| object(2 * at + 2 + side)).collect());
    let records = (0..LENGTH as u32)
        .flat_map(|at| [Node::Record(vec![integer(at); 3]), expected(at, integer(at))]);
    let nodes: Vec<_> = [list(0), list(1)].into_iter().chain(records).collect();
    let rules = Rules::of(Mode::Strict, Preset::line(24));
    let scope = rules.scope();
    let mut mock = Mock::new(&nodes, [object(0), object(1)], in_place).with_js_walk(&scope);
    (Engine::default().is_equal(&mut mock, &rules).unwrap().unwrap(), mock.calls)
}

fn same(_: u32, value: Token) -> Node {
    Node::Record(vec![value; 3])
}

#[test]
fn gallops_through_a_list_that_javascript_has_to_read() {
    let (is_equal, calls) = compare(|id| id < 2, same);
    assert!(is_equal && (1..25).contains(&calls.questions) && calls.snapshots == 0, "{calls:?}");
}

#[test]
fn asks_only_about_the_rare_pair_among_plain_ones() {
    let (is_equal, calls) = compare(|id| id / 2 % 100 != 1, same);
    assert!(is_equal && calls.questions == 50 && calls.work < 300, "{calls:?}");
}

#[test]
fn leaves_most_plain_pairs_after_a_streak_to_the_fast_path() {
    let (is_equal, calls) = compare(|id| !(2..202).contains(&id), same);
    let work_of_streak = 100 * 5;
    assert!(is_equal && (work_of_streak..3 * work_of_streak).contains(&calls.work), "{calls:?}");
}

#[test]
fn backs_off_while_every_answer_has_a_doubt() {
    let (is_equal, calls) = compare(|id| id < 2, |_, value| Node::Reversed(vec![value; 3]));
    assert!(is_equal && (1..16).contains(&calls.questions), "{calls:?}");
}

#[test]
fn gallops_again_after_the_doubts_have_ended() {
    let node = |at, value| if at < 100 { Node::Reversed(vec![value; 3]) } else { same(at, value) };
    let (is_equal, calls) = compare(|id| id < 2, node);
    assert!(is_equal && calls.questions < 30 && calls.snapshots < 500, "{calls:?}");
}

#[test]
fn finds_a_difference_wherever_a_run_ends() {
    for changed in (0..200).chain([LENGTH as u32 - 1]) {
        let node = |at, value| same(at, if at == changed { integer(at + 1) } else { value });
        assert!(!compare(|id| id < 2, node).0, "{changed}");
    }
}
