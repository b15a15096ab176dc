//! Features of members in a partial match, where no one hash can stand for a member.
//!
//! A feature is the hash of a path and of what lies at its end. A member that matches an expected
//! one has all of its features, so an inverted index of them finds the candidates. Budgets keep the
//! cost for each member linear in the depth.

use hashbrown::HashSet;

use super::structural_hash::{ObjectHasher, Opened};
use crate::engine::primitives::hash::{BLANK, Hash, Hasher};
use crate::protocol::Kind;
use crate::reader::{Pending, Session};

/// For each level of depth, the most values looked at in one expected object, in one expected member,
/// and in one actual member. The last is largest: some of an expected member's features are enough,
/// whereas missing any of an actual member's makes the index inexact.
const MAX_VALUES_IN_OBJECT: u32 = 32;
const MAX_EXPECTED_VALUES: u32 = 128;
const MAX_ACTUAL_VALUES: u32 = 1024;

/// Where a value lies within a member.
#[derive(Clone, Copy)]
struct Place {
    /// A hash of the path to the value, without array indices, since a match may shift elements.
    path: u64,
    /// A hash of the path with its array indices.
    exact_path: u64,
    depth_left: u32,
}

/// Walks members breadth first, the expected ones before the actual ones.
#[derive(Default)]
pub(super) struct FeatureFinder {
    /// The paths in expected members. No other is followed in an actual one, so no other getter runs.
    paths: HashSet<u64>,
    /// The paths in expected members that lead to an object whose children were listed.
    inner_paths: HashSet<u64>,
    /// The place of each value on the root stack from `floor` on.
    queue: Vec<Place>,
    floor: u32,
    next: usize,
    is_expected: bool,
    budget: u32,
    object_budget: u32,
    /// The features of the last member.
    pub features: Vec<u64>,
    /// The last member's hash. Fully equal members share it, and are tried first.
    hash: Hash,
    is_cut_off: bool,
}

impl FeatureFinder {
    /// Fills `features` for the member at `roots`, and returns its hash and whether the depth or a budget
    /// cut anything off. After [`Pending`], a call with the same arguments resumes.
    pub fn find<'h, S: Session<'h>>(
        &mut self,
        objects: &mut ObjectHasher<'_, 'h, S>,
        roots: std::ops::Range<u32>,
        is_expected: bool,
        depth: u32,
    ) -> Result<(Hash, bool), Pending> {
        if self.queue.is_empty() {
            let session = &mut *objects.hasher.session;
            self.features.clear();
            (self.floor, self.next, self.is_expected) = (session.root_count(), 0, is_expected);
            (self.hash, self.is_cut_off) = Default::default();
            self.budget = depth.saturating_mul(if is_expected {
                MAX_EXPECTED_VALUES
            } else {
                MAX_ACTUAL_VALUES
            });
            self.object_budget =
                if is_expected { depth.saturating_mul(MAX_VALUES_IN_OBJECT) } else { u32::MAX };
            for (position, path) in roots.zip(0..) {
                session.push_root(session.root(position));
                self.queue.push(Place { path, exact_path: path, depth_left: depth });
            }
        }
        while let Some(&place) = self.queue.get(self.next) {
            let session = &mut *objects.hasher.session;
            let value = session.resolve(session.root(self.floor + self.next as u32))?;
            if let Some(leaf) = objects.hasher.leaf(value) {
                self.add_feature(&objects.hasher, place, leaf);
            } else if place.depth_left == 0 {
                self.is_cut_off = true;
            } else if let opened @ Opened { shell: Some(shell), .. } = objects.open(value)? {
                self.add_feature(&objects.hasher, place, shell);
                self.look_inside(objects, &opened, place);
            }
            self.next += 1;
        }
        self.queue.clear();
        objects.hasher.session.truncate_roots(self.floor);
        Ok((self.hash, self.is_cut_off))
    }

    fn add_feature<'h>(
        &mut self,
        hasher: &Hasher<'_, 'h, impl Session<'h>>,
        place: Place,
        found: Hash,
    ) {
        self.features.extend((found.bits != BLANK).then(|| hasher.hash((place.path, found.bits))));
        hasher.add(&mut self.hash, place.exact_path, found);
    }

    fn look_inside<'h, S: Session<'h>>(
        &mut self,
        objects: &mut ObjectHasher<'_, 'h, S>,
        opened: &Opened<'h, S::View>,
        parent: Place,
    ) {
        if matches!(opened.kind, Kind::ArrayBuffer | Kind::DataView | Kind::TypedArray) {
            let (hasher, (_, bytes)) =
                (&objects.hasher, opened.body.bytes(**objects.hasher.session));
            let start = &bytes[..bytes.len().min(self.budget as usize)];
            hasher.add(&mut self.hash, parent.exact_path, hasher.hash(start).into());
        }
        if !self.is_expected && !self.inner_paths.contains(&parent.path) {
            return;
        }
        let (first, most, mut count) = (self.queue.len(), self.budget.min(self.object_budget), 0);
        objects.children(opened, |hasher, label, child| {
            let path = hasher.hash((parent.path, label));
            if self.is_expected || self.paths.contains(&path) {
                let index = if opened.kind == Kind::Array { count } else { 0 };
                let exact_path = hasher.hash((parent.exact_path, label, index));
                hasher.session.push_root(child);
                self.queue.push(Place { path, exact_path, depth_left: parent.depth_left - 1 });
            }
            count += 1;
            count <= most
        });
        let Hasher { session, state, .. } = &mut objects.hasher;
        state.work += u64::from(count);
        if count > most {
            // Skip an oversized object, such as a parent of all members, lest it use up the whole budget.
            self.queue.truncate(first);
            session.truncate_roots(self.floor + first as u32);
            state.is_inexact |= !self.is_expected;
            self.is_cut_off = true;
            return;
        }
        self.budget -= count;
        if self.is_expected {
            self.inner_paths.insert(parent.path);
            self.paths.extend(self.queue[first..].iter().map(|place| place.path));
        }
    }
}
