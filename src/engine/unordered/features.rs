//! Features of members in a partial match, where no one hash can stand for a member.
//!
//! A feature is the hash of a path and of what lies at its end. A member that matches an expected
//! one has all of its features.

use hashbrown::HashSet;

use super::super::rules::Rules;
use super::digest::Digester;
use super::outline::{Digest, Shapes};
use crate::reader::{Heap, Pending, resolve};

/// The values looked at in one member, for each level of depth. An expected member can do with
/// some of its features, whereas an actual one that lacks some makes the index inexact.
const EXPECTED_BUDGET: u32 = 64;
const ACTUAL_BUDGET: u32 = 1024;

pub(super) struct Member {
    /// Positions in the kept stack.
    pub values: std::ops::Range<u32>,
    pub is_expected: bool,
}

/// Walks members breadth first, the expected ones before the actual ones.
#[derive(Default)]
pub(super) struct FeatureFinder {
    /// The paths in expected members. No other is followed, so no other getter runs.
    paths: HashSet<u64>,
    /// The path and the depth left for each value on the kept stack from `floor` on.
    queue: Vec<(u64, u32)>,
    floor: u32,
    next: usize,
    budget: u32,
    /// The features of the last member.
    pub features: Vec<u64>,
    sum: Digest,
    is_cut_off: bool,
}

impl FeatureFinder {
    /// Finds the features of a member, and returns their sum and whether the walk was cut off.
    /// After [`Pending`], a call with the same arguments carries on.
    pub fn find<'h, H: Heap<'h>>(
        &mut self,
        Digester { outliner, work, .. }: &mut Digester,
        heap: &mut H,
        rules: &Rules,
        shapes: &mut Shapes<'h>,
        Member { values, is_expected }: Member,
        depth: u32,
    ) -> Result<(Digest, bool), Pending> {
        if self.queue.is_empty() {
            self.features.clear();
            (self.floor, self.next) = (heap.kept_len(), 0);
            (self.sum, self.is_cut_off) = (Digest::default(), false);
            self.budget =
                depth.saturating_mul(if is_expected { EXPECTED_BUDGET } else { ACTUAL_BUDGET });
            for (position, path) in values.zip(0..) {
                heap.keep(heap.kept(position));
                self.queue.push((path, depth));
            }
        }
        while let Some(&(path, depth)) = self.queue.get(self.next) {
            let value = resolve(heap, heap.kept(self.floor + self.next as u32))?;
            let mut found = outliner.leaf(heap, rules, value);
            if found.is_none() && depth == 0 {
                self.is_cut_off = true;
            } else if found.is_none() {
                let outline = outliner.open(heap, rules, shapes, value)?;
                outliner.is_inexact |= outline.class.has_comparator;
                if !outline.class.has_comparator {
                    found = Some(outliner.shell(heap, rules, value, &outline));
                    outliner.children(
                        heap,
                        rules,
                        shapes,
                        &outline,
                        |outliner, heap, label, child| {
                            *work += 1;
                            let Some(budget) = self.budget.checked_sub(1) else {
                                outliner.is_inexact |= !is_expected;
                                self.is_cut_off = true;
                                return false;
                            };
                            self.budget = budget;
                            let path = outliner.hash((path, label));
                            if is_expected {
                                self.paths.insert(path);
                            }
                            if is_expected || self.paths.contains(&path) {
                                heap.keep(child);
                                self.queue.push((path, depth - 1));
                            }
                            true
                        },
                    );
                }
            }
            if let Some(Digest { hash, position }) = found {
                let feature = outliner.hash((path, hash));
                self.features.push(feature);
                self.sum.hash = self.sum.hash.wrapping_add(feature);
                self.sum.position += position * (1.0 + f64::from(feature as u16) / 65536.0);
            }
            self.next += 1;
        }
        self.queue.clear();
        heap.truncate_kept(self.floor);
        Ok((self.sum, self.is_cut_off))
    }
}
