//! A scan that is split has to end as it would on one thread.

use std::sync::atomic::Ordering::Relaxed;

use fastrand::Rng;

use super::scan::{Cursor, Pause, Scan};
use super::split::position;
use super::{Bounds, threads};
use crate::engine::parallel::{TASKS_ON_OTHER_THREADS, THREAD_COUNT};
use crate::engine::rules::{Mode, Preset, Rules};
use crate::reader::mock::{Mock, MockView, Node, Token, integer, object};
use crate::reader::{Reader, ShapeCache};

const BOUNDS: Bounds<Token> = Bounds { fuel: u64::MAX, open_objects: Some(&[]) };

/// Twin forests, whose leaves are numbered in document order.
#[derive(Default)]
struct Forest {
    nodes: Vec<Node>,
    leaf_count: u32,
    /// The scan starts with listed and with gathered trees, a mix that no object of a mock has.
    listed: [Vec<Token>; 2],
    gathered: Vec<[Token; 2]>,
}

impl Forest {
    /// The leaves whose numbers are in `changed` differ, by being pairs of unlike arrays.
    fn new(seed: u64, depth: u32, changed: &[u32]) -> Self {
        let (mut forest, random) = (Self::default(), &mut Rng::with_seed(seed));
        for _ in 0..random.u8(..4) {
            let [a, b] = forest.tree(random, depth, changed);
            forest.listed[0].push(a);
            forest.listed[1].push(b);
        }
        for _ in 0..random.u8(1..4) {
            let pair = forest.tree(random, depth, changed);
            forest.gathered.insert(0, pair);
        }
        forest
    }

    fn tree(&mut self, random: &mut Rng, depth: u32, changed: &[u32]) -> [Token; 2] {
        let twins = if depth == 0 || random.u8(..5) == 0 {
            self.leaf_count += 1;
            let leaf = self.leaf_count - 1;
            [leaf, leaf + u32::from(changed.contains(&leaf))].map(|n| Node::Array(vec![integer(n)]))
        } else {
            let is_record = random.bool();
            let count = random.u8(1..if is_record { 6 } else { 12 });
            let (a, mut b): (Vec<_>, Vec<_>) =
                (0..count).map(|_| self.tree(random, depth - 1, changed).into()).unzip();
            // Keys in two orders make the scan gather the fields.
            if is_record {
                b.reverse();
                [Node::Record(a), Node::Reversed(b)]
            } else {
                [Node::Array(a), Node::Array(b)]
            }
        };
        self.nodes.extend(twins);
        [2, 1].map(|back| object(self.nodes.len() - back))
    }

    /// Hands `run` a scan at the start of the forests.
    fn scan<T>(
        &self,
        run: impl for<'h> FnOnce(Scan<'h, MockView<'h>>, ShapeCache<'h, MockView<'h>>) -> T,
    ) -> T {
        let rules = Rules::of(Mode::Strict, Preset::line(24));
        let (scope, mut mock) = (rules.scope(), Mock::new(&self.nodes, [integer(0); 2], |_| true));
        let view = *mock.session();
        let mut scan = Scan::new(view, &rules, Vec::new(), self.gathered.clone());
        scan.at = Cursor { lists: [&self.listed[0], &self.listed[1]], taken: 0, floor: 0 };
        run(scan, ShapeCache::new(view, &scope, Box::default()))
    }

    fn doubt_on_one_thread(&self) -> Option<Found> {
        self.scan(|mut scan, mut shapes| {
            let pause = scan.run(&mut shapes, BOUNDS, u64::MAX);
            found(&scan, pause)
        })
    }

    /// The doubts of all parts, when the scan is split at random and the parts run one after another.
    fn doubts_of_parts(&self, random: &mut Rng, splits: &mut u32) -> Vec<Found> {
        self.scan(|mut scan, mut shapes| {
            let (mut doubts, mut tasks) = (Vec::new(), Vec::new());
            loop {
                let pause = scan.run(&mut shapes, BOUNDS, scan.work + random.u64(..20));
                if matches!(pause, Pause::Checkpoint) {
                    tasks.extend((0..random.u8(..3)).filter_map(|_| scan.split()));
                    continue;
                }
                doubts.extend(found(&scan, pause));
                if tasks.is_empty() {
                    return doubts;
                }
                scan.adopt(tasks.swap_remove(random.usize(..tasks.len())));
                *splits += 1;
            }
        })
    }
}

/// A doubt's position, and the open pairs that lead to it followed by its own.
type Found = (Vec<usize>, Vec<[Token; 2]>);

fn found<'h>(scan: &Scan<'h, MockView<'h>>, pause: Pause<Token>) -> Option<Found> {
    let pair = match pause {
        Pause::Done => return None,
        Pause::Doubt(pair) => pair,
        Pause::Cycle(_) | Pause::Checkpoint => panic!("a tree was scanned without a limit"),
    };
    let path = scan.levels.iter().map(|level| level.pair).chain([pair]);
    Some((position(&scan.levels, &scan.at).collect(), path.collect()))
}

#[test]
fn each_leaf_belongs_to_one_part_and_keeps_its_position() {
    let (mut random, mut splits) = (Rng::with_seed(1), 0);
    for seed in 0..40 {
        let equal = Forest::new(seed, 2, &[]);
        assert_eq!(equal.doubts_of_parts(&mut random, &mut splits), []);
        for leaf in 0..equal.leaf_count {
            let forest = Forest::new(seed, 2, &[leaf]);
            let doubt = forest.doubt_on_one_thread().expect("a leaf differs");
            assert_eq!(doubt.1.last(), Some(&[integer(leaf), integer(leaf + 1)]));
            assert_eq!(forest.doubts_of_parts(&mut random, &mut splits), [doubt], "seed {seed}");
        }
    }
    assert!(splits > 10_000, "{splits}");
}

#[test]
fn the_doubt_at_the_lowest_position_is_the_first() {
    let (mut random, mut cases_with_several) = (Rng::with_seed(2), 0);
    for seed in 0..300 {
        let forest = Forest::new(seed, 3, &[(); 6].map(|()| random.u32(..200)));
        let doubts = forest.doubts_of_parts(&mut random, &mut 0);
        cases_with_several += u32::from(doubts.len() > 1);
        let lowest = doubts.into_iter().min_by(|a, b| a.0.cmp(&b.0));
        assert_eq!(lowest, forest.doubt_on_one_thread(), "seed {seed}");
    }
    assert!(cases_with_several > 100, "{cases_with_several}");
}

#[test]
fn no_part_records_a_pair_above_a_cut_as_equal() {
    let length = 20_000;
    let list = |last| Node::Array((0..length).chain([last]).map(integer).collect());
    let forest = Forest {
        nodes: vec![list(0), list(1)],
        gathered: vec![[object(0), object(1)]],
        ..Forest::default()
    };
    forest.scan(|mut scan, mut shapes| {
        assert!(matches!(scan.run(&mut shapes, BOUNDS, length as u64 / 2), Pause::Checkpoint));
        let task = scan.split().expect("half of the list is left");
        assert!(matches!(scan.run(&mut shapes, BOUNDS, u64::MAX), Pause::Done));
        assert!(scan.memo.pairs.is_empty());
        scan.adopt(task);
        assert!(matches!(scan.run(&mut shapes, BOUNDS, u64::MAX), Pause::Doubt(_)));
    });
}

#[test]
fn threads_end_at_the_doubt_of_one_thread() {
    let (mut random, tasks_before) = (Rng::with_seed(3), TASKS_ON_OTHER_THREADS.load(Relaxed));
    let were_helped = || *THREAD_COUNT < 2 || TASKS_ON_OTHER_THREADS.load(Relaxed) > tasks_before;
    // On a busy machine it can take many tries until a helper gets a core in time.
    for seed in (0..10_000).take_while(|&seed| seed < 100 || !were_helped()) {
        let changed: Vec<_> = (0..seed % 4).map(|_| random.u32(..1500)).collect();
        let forest = Forest::new(seed, 4, &changed);
        let doubt = forest.scan(|mut scan, mut shapes| {
            let pause = threads::divide(&mut scan, &mut shapes, BOUNDS, random.u64(..50));
            found(&scan, pause)
        });
        assert_eq!(doubt, forest.doubt_on_one_thread(), "seed {seed}");
    }
    assert!(were_helped());
}
