//! An inverted index: for each expected member, the lists of actual members that it might match.

use hashbrown::HashMap;

use crate::engine::primitives::hash::Hash;

/// In place of a member's or a list's number: none.
pub(super) const NONE: u32 = u32::MAX;

/// A list of candidates, as a range of [`Index::members`]. The search partitions it as it goes: members
/// reached in this round, then other taken ones from `unreached`, then possibly free ones from `free`.
#[derive(Clone, Copy, Default)]
pub(super) struct List {
    pub start: u32,
    pub unreached: u32,
    pub free: u32,
    pub end: u32,
    /// The round of the search to which `unreached` belongs.
    pub round: u32,
}

#[derive(Default)]
pub(super) struct Index {
    /// The actual members, list by list.
    pub members: Vec<u32>,
    pub lists: Vec<List>,
    /// By expected member, up to three lists to try in turn (or `NONE`): the actual members with its hash,
    /// those with its rarest feature, and all of them.
    pub choices: Vec<[u32; 3]>,
    /// The expected members, in the order in which to match them.
    pub agenda: Vec<u32>,
}

/// Builds an [`Index`]. All expected members have to be added before any actual one.
#[derive(Default)]
pub(super) struct IndexBuilder {
    list_by_hash: HashMap<u64, u32>,
    /// By list, its length and the last member that joined it.
    tallies: Vec<(u32, u32)>,
    /// This field and the next two hold pairs of a member and a list. Postings are for actual members.
    expected_hashes: Vec<(u32, u32)>,
    expected_features: Vec<(u32, u32)>,
    postings: Vec<(u32, u32)>,
    actual: Vec<u32>,
    /// By member, its [`Hash::position`]. Missing entries are zero.
    positions: Vec<f64>,
}

impl IndexBuilder {
    pub fn with_capacity(expected: usize) -> Self {
        Self { list_by_hash: HashMap::with_capacity(expected), ..Self::default() }
    }

    fn list_for(&mut self, hash: u64) -> u32 {
        *self.list_by_hash.entry(hash).or_insert_with(|| {
            self.tallies.push((0, NONE));
            self.tallies.len() as u32 - 1
        })
    }

    fn place(&mut self, member: u32, position: f64) {
        if position != 0.0 {
            self.positions.resize(self.positions.len().max(member as usize + 1), 0.0);
            self.positions[member as usize] = position;
        }
    }

    pub fn add_expected(&mut self, member: u32, whole: Hash, features: &[u64]) {
        self.place(member, whole.position);
        let list = self.list_for(whole.bits);
        self.expected_hashes.push((member, list));
        for &feature in features {
            // A member's whole hash can equal its only feature, so invert features to keep the lists apart.
            let list = self.list_for(!feature);
            self.expected_features.push((member, list));
        }
    }

    pub fn add_actual(&mut self, member: u32, whole: Hash, features: &[u64]) {
        self.place(member, whole.position);
        self.actual.push(member);
        for hash in features.iter().map(|feature| !feature).chain([whole.bits]) {
            let Some(&list) = self.list_by_hash.get(&hash) else { continue };
            let (length, last) = &mut self.tallies[list as usize];
            if *last != member {
                (*length, *last) = (*length + 1, member);
                self.postings.push((member, list));
            }
        }
    }

    /// Lays out the lists. If hashes are inexact, every search falls back on all actual members.
    pub fn finish(mut self, member_count: usize, is_inexact: bool) -> Index {
        if !self.positions.is_empty() {
            let position =
                |member: u32| self.positions.get(member as usize).copied().unwrap_or(0.0);
            let by_position =
                |a: &(u32, u32), b: &(u32, u32)| position(a.0).total_cmp(&position(b.0));
            self.postings.sort_by(by_position);
            self.expected_hashes.sort_by(by_position);
        }
        let mut end = 0;
        let mut lists = Vec::with_capacity(self.tallies.len() + 1);
        for &(length, _) in &self.tallies {
            lists.push(List { start: end, unreached: end, free: end, end, round: 0 });
            end += length;
        }
        let mut members = vec![0; end as usize];
        for &(member, list) in &self.postings {
            let list = &mut lists[list as usize];
            members[list.end as usize] = member;
            list.end += 1;
        }
        let mut everyone = NONE;
        if is_inexact {
            everyone = lists.len() as u32;
            members.extend(&self.actual);
            lists.push(List {
                start: end,
                unreached: end,
                free: end,
                end: members.len() as u32,
                round: 0,
            });
        }
        let mut choices = vec![[NONE, NONE, everyone]; member_count];
        for &(member, list) in &self.expected_hashes {
            choices[member as usize][0] = list;
        }
        let length = |list: u32| self.tallies[list as usize].0;
        for &(member, list) in &self.expected_features {
            let rarest = &mut choices[member as usize][1];
            let is_telling = length(list) > 0 || !is_inexact;
            if is_telling && (*rarest == NONE || length(list) < length(*rarest)) {
                *rarest = list;
            }
        }
        let agenda = self.expected_hashes.iter().map(|&(member, _)| member).collect();
        Index { members, lists, choices, agenda }
    }
}

impl Index {
    /// The index in which any actual member might match any expected one.
    pub fn complete(member_count: usize, actual: Vec<u32>, expected: Vec<u32>) -> Self {
        let lists = vec![List { end: actual.len() as u32, ..List::default() }];
        Self {
            members: actual,
            lists,
            choices: vec![[0, NONE, NONE]; member_count],
            agenda: expected,
        }
    }

    /// Whether some expected member has more than one candidate with its hash.
    pub fn is_ambiguous(&self) -> bool {
        self.agenda.iter().any(|&member| {
            let list = self.lists[self.choices[member as usize][0] as usize];
            list.end - list.start > 1
        })
    }
}
