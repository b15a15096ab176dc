//! Maximum bipartite matching by augmenting paths (Kuhn). The caller tests each edge on demand.
//!
//! An expected member takes a free candidate if it can. If equality is not transitive, it may
//! otherwise take one whose partner can move on: a breadth-first search for an augmenting path.
//! That takes one test for each member if hashes tell the members apart, and O(n³) at worst.

use super::index::{Index, NONE};

pub(super) enum Next {
    /// Does this actual member match this expected one? Answer with [`Matching::settle`].
    Ask(u32, u32),
    /// No matching covers this expected member along with those matched so far.
    Unmatched(u32),
    Finished,
}

pub(super) struct Matching {
    index: Index,
    may_displace: bool,
    /// How many members of [`Index::agenda`] have had their search started.
    started: usize,
    /// The breadth-first queue of expected members: a free one, then those that it would displace.
    seekers: Vec<u32>,
    /// The position of the current seeker in `seekers`.
    seeker: usize,
    /// The current seeker's pass. Each of its lists is scanned twice: for free members, and for taken ones.
    scan: usize,
    /// The current candidate's position in [`Index::members`]; `None` at the start of a pass.
    cursor: Option<u32>,
    /// By actual member, the round in which it was reached and the seeker that matches it.
    reached: Vec<(u32, u32)>,
    /// Advances when a search succeeds after reaching taken members. Until then, those stay dead ends.
    round: u32,
}

/// The number of candidate lists for each member; see [`Index::choices`].
const CHOICES: usize = 3;

impl Matching {
    pub fn new(index: Index, may_displace: bool) -> Self {
        let reached = if may_displace { vec![(0, NONE); index.choices.len()] } else { Vec::new() };
        let seekers = Vec::new();
        Self {
            index,
            may_displace,
            started: 0,
            seekers,
            seeker: 0,
            scan: 0,
            cursor: None,
            reached,
            round: 1,
        }
    }

    pub fn next(&mut self, partners: &[u32]) -> Next {
        loop {
            if let Some(&seeker) = self.seekers.get(self.seeker) {
                if let Some(candidate) = self.candidate(seeker, partners) {
                    return Next::Ask(candidate, seeker);
                }
                (self.seeker, self.scan) = (self.seeker + 1, 0);
            } else if let Some(&first) = self.seekers.first() {
                self.seekers.clear();
                return Next::Unmatched(first);
            } else {
                let Some(&member) = self.index.agenda.get(self.started) else {
                    return Next::Finished;
                };
                self.started += 1;
                if partners[member as usize] == NONE {
                    self.seekers.push(member);
                    (self.seeker, self.scan, self.cursor) = (0, 0, None);
                }
            }
        }
    }

    /// The current pass: which list, and whether for taken members. The list of all members comes last.
    fn scan_of(&self) -> Option<(usize, bool)> {
        const SCANS: [(usize, bool); 2 * CHOICES] =
            [(0, false), (1, false), (0, true), (1, true), (2, false), (2, true)];
        SCANS.get(self.scan).copied()
    }

    fn candidate(&mut self, seeker: u32, partners: &[u32]) -> Option<u32> {
        while let Some((choice, wants_taken)) = self.scan_of() {
            let Index { members, lists, choices, .. } = &mut self.index;
            let list = lists.get_mut(choices[seeker as usize][choice] as usize);
            if let Some(list) = list.filter(|_| self.may_displace || !wants_taken) {
                if list.round != self.round {
                    (list.round, list.unreached) = (self.round, list.start);
                }
                // Members that no longer qualify are moved before the boundary, so that no later
                // scan has to step over them.
                let (boundary, end) = if wants_taken {
                    (&mut list.unreached, list.free)
                } else {
                    (&mut list.free, list.end)
                };
                for position in self.cursor.unwrap_or(*boundary)..end {
                    let member = members[position as usize];
                    let qualifies = if wants_taken {
                        self.reached[member as usize].0 != self.round
                    } else {
                        partners[member as usize] == NONE
                    };
                    if qualifies {
                        self.cursor = Some(position);
                        return Some(member);
                    }
                    members.swap(position as usize, *boundary as usize);
                    *boundary += 1;
                }
            }
            (self.scan, self.cursor) = (self.scan + 1, None);
        }
        None
    }

    /// Takes the verdict on the last [`Next::Ask`]. A match with a free member augments the matching.
    pub fn settle(&mut self, is_match: bool, partners: &mut [u32]) {
        let position = self.cursor.expect("a pair was asked about");
        let (mut actual, mut expected) =
            (self.index.members[position as usize], self.seekers[self.seeker]);
        if !is_match {
            self.cursor = Some(position + 1);
        } else if partners[actual as usize] != NONE {
            self.reached[actual as usize] = (self.round, expected);
            self.seekers.push(partners[actual as usize]);
        } else {
            loop {
                partners[actual as usize] = expected;
                actual = std::mem::replace(&mut partners[expected as usize], actual);
                if actual == NONE {
                    break;
                }
                expected = self.reached[actual as usize].1;
            }
            self.round += u32::from(self.seekers.len() > 1);
            self.seekers.clear();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn most_matches(edges: &[Vec<bool>], taken: u32) -> usize {
        let Some((row, rest)) = edges.split_first() else { return 0 };
        let free = (0..row.len()).filter(|&a| row[a] && taken & (1 << a) == 0);
        let with_row = free.map(|a| 1 + most_matches(rest, taken | (1 << a))).max();
        with_row.unwrap_or(0).max(most_matches(rest, taken))
    }

    #[test]
    fn finds_as_many_matches_as_brute_force() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let size = random.u32(1..7);
            let row = |_| (0..size).map(|_| random.u8(..3) == 0).collect();
            let edges: Vec<Vec<bool>> = (0..size).map(row).collect();
            let is_edge = |a: u32, b: u32| edges[(b - size) as usize][a as usize];
            let mut partners = vec![NONE; 2 * size as usize];
            let index =
                Index::complete(partners.len(), (0..size).collect(), (size..2 * size).collect());
            let mut search = Matching::new(index, true);
            loop {
                match search.next(&partners) {
                    Next::Ask(a, b) => search.settle(is_edge(a, b), &mut partners),
                    Next::Unmatched(b) => assert_eq!(partners[b as usize], NONE),
                    Next::Finished => break,
                }
            }
            let matched: Vec<_> = (0..size).filter(|&a| partners[a as usize] != NONE).collect();
            for &a in &matched {
                let b = partners[a as usize];
                assert!(is_edge(a, b) && partners[b as usize] == a);
            }
            assert_eq!(matched.len(), most_matches(&edges, 0), "{edges:?}");
        }
    }
}
