//! Features of members in a partial match, where no one hash can stand for a member.
//!
//! A feature is the hash of a path and of what lies at its end. A member that matches an expected
//! one has all of its features.

use hashbrown::HashSet;

use super::super::rules::Rules;
use super::digest::Digester;
use super::hashing::Digest;
use super::outline::{Outline, Shapes};
use crate::reader::{Heap, Kind, Pending, resolve};

/// For each level of depth, the most values looked at in one expected object, in one expected
/// member, and in one actual member. An expected member can do with some of its features, whereas
/// an actual one that lacks some makes the index inexact.
const OBJECT_BUDGET: u32 = 32;
const EXPECTED_BUDGET: u32 = 128;
const ACTUAL_BUDGET: u32 = 1024;

pub(super) struct Member {
    /// Positions in the kept stack.
    pub values: std::ops::Range<u32>,
    pub is_expected: bool,
}

#[derive(Clone, Copy)]
struct Place {
    path: u64,
    /// The path with the indices in arrays, which a match may shift.
    exact_path: u64,
    depth_left: u32,
}

/// Walks members breadth first, the expected ones before the actual ones.
#[derive(Default)]
pub(super) struct FeatureFinder {
    /// The paths in expected members. No other is followed, so no other getter runs.
    paths: HashSet<u64>,
    /// Those of them that lead further.
    inner_paths: HashSet<u64>,
    /// For each value on the kept stack from `floor` on.
    queue: Vec<Place>,
    floor: u32,
    next: usize,
    is_expected: bool,
    budget: u32,
    object_budget: u32,
    /// The features of the last member.
    pub features: Vec<u64>,
    /// The same for two members that are fully equal, which are the first to be tried.
    digest: Digest,
    is_cut_off: bool,
}

impl FeatureFinder {
    /// Finds the features of a member, and returns its digest and whether the walk was cut off.
    /// After [`Pending`], a call with the same arguments carries on.
    pub fn find<'h, H: Heap<'h>>(
        &mut self,
        digester: &mut Digester,
        heap: &mut H,
        rules: &Rules,
        shapes: &mut Shapes<'h>,
        member: Member,
        depth: u32,
    ) -> Result<(Digest, bool), Pending> {
        if self.queue.is_empty() {
            self.start(heap, member, depth);
        }
        while let Some(&place) = self.queue.get(self.next) {
            let value = resolve(heap, heap.kept(self.floor + self.next as u32))?;
            let outliner = &mut digester.outliner;
            if let Some(leaf) = outliner.leaf(heap, rules, value) {
                self.add_feature(digester, place, leaf);
            } else if place.depth_left == 0 {
                self.is_cut_off = true;
            } else {
                let outline = outliner.open(heap, rules, shapes, value)?;
                outliner.is_inexact |= outline.class.has_comparator;
                if !outline.class.has_comparator {
                    let shell = outliner.shell(heap, rules, value, &outline);
                    self.add_feature(digester, place, shell);
                    self.look_inside(digester, heap, rules, shapes, &outline, place);
                }
            }
            self.next += 1;
        }
        self.queue.clear();
        heap.truncate_kept(self.floor);
        Ok((self.digest, self.is_cut_off))
    }

    fn start<'h>(
        &mut self,
        heap: &mut impl Heap<'h>,
        Member { values, is_expected }: Member,
        depth: u32,
    ) {
        self.features.clear();
        (self.floor, self.next, self.is_expected) = (heap.kept_len(), 0, is_expected);
        (self.digest, self.is_cut_off) = (Digest::default(), false);
        self.budget =
            depth.saturating_mul(if is_expected { EXPECTED_BUDGET } else { ACTUAL_BUDGET });
        self.object_budget =
            if is_expected { depth.saturating_mul(OBJECT_BUDGET) } else { u32::MAX };
        for (position, path) in values.zip(0..) {
            heap.keep(heap.kept(position));
            self.queue.push(Place { path, exact_path: path, depth_left: depth });
        }
    }

    fn add_feature(&mut self, Digester { outliner, .. }: &Digester, place: Place, found: Digest) {
        self.features.push(outliner.hash((place.path, found.hash)));
        outliner.add(&mut self.digest, place.exact_path, found);
    }

    fn look_inside<'h, H: Heap<'h>>(
        &mut self,
        Digester { outliner, work, .. }: &mut Digester,
        heap: &mut H,
        rules: &Rules,
        shapes: &Shapes<'h>,
        outline: &Outline<'h, H>,
        parent: Place,
    ) {
        let kind = outline.class.kind;
        if matches!(kind, Kind::View(_) | Kind::ArrayBuffer) {
            let bytes = outline.body.bytes(heap);
            let start = &bytes[..bytes.len().min(self.budget as usize)];
            outliner.add(&mut self.digest, parent.exact_path, outliner.hash(start).into());
        }
        if !self.is_expected && !self.inner_paths.contains(&parent.path) {
            return;
        }
        let (first, most, mut count) = (self.queue.len(), self.budget.min(self.object_budget), 0);
        outliner.children(heap, rules, shapes, outline, |outliner, heap, label, child| {
            let path = outliner.hash((parent.path, label));
            if self.is_expected || self.paths.contains(&path) {
                let index = if kind == Kind::Array { count } else { 0 };
                let exact_path = outliner.hash((parent.exact_path, label, index));
                heap.keep(child);
                self.queue.push(Place { path, exact_path, depth_left: parent.depth_left - 1 });
            }
            count += 1;
            count <= most
        });
        *work += u64::from(count);
        if count > most {
            // Such as a parent that all members point to, which must not crowd out the rest.
            self.queue.truncate(first);
            heap.truncate_kept(self.floor + first as u32);
            outliner.is_inexact |= !self.is_expected;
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
