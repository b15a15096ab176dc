//! Guessing partners from the primitives that members hold directly.
//!
//! Most members are flat records with some unique field, and for them this is far quicker than an
//! index. A guess is only tried first, so unlike an index it need not cover every equal pair.

use super::super::rules::Rules;
use super::hashing::Outliner;
use super::indexing::MOST_TO_TRY_BLIND;
use super::join::join;
use super::matcher::Matcher;
use crate::reader::{Elements, Heap, Live, Plain, Shape};

/// How many of an array's elements count.
const MOST_ELEMENTS: usize = 8;

/// Pairs of free members, last first.
pub(super) fn guess_partners<'h, H: Heap<'h>>(
    heap: &mut H,
    rules: &Rules,
    matcher: &Matcher,
) -> Vec<[u32; 2]> {
    let mut sides = matcher.free_members();
    if sides.iter().any(|side| side.len() <= MOST_TO_TRY_BLIND) {
        return Vec::new();
    }
    let mut guesser = Guesser::default();
    let [actual, expected] = sides.each_mut().map(|members| {
        let mut fingerprints = Vec::with_capacity(members.len());
        members.retain(|&member| {
            matcher.prefetch_after(heap, member);
            let fingerprint =
                guesser.fingerprint(heap, rules, heap.kept(matcher.values(member).start));
            fingerprints.extend(fingerprint);
            fingerprint.is_some()
        });
        fingerprints
    });
    let mut pairs = join([&sides[0], &sides[1]], [&actual, &expected]);
    // Look-alikes are left to the index.
    let mut claims = vec![0u8; matcher.count() as usize];
    for &[_, b] in &pairs {
        claims[b as usize] = claims[b as usize].saturating_add(1);
    }
    pairs.retain(|&[_, b]| claims[b as usize] == 1);
    pairs.reverse();
    pairs
}

#[derive(Default)]
struct Guesser<'h> {
    outliner: Outliner,
    last_shape: Option<(Shape<'h>, Plain)>,
}

impl<'h> Guesser<'h> {
    /// `None` unless it is a plain object or array.
    #[inline]
    fn fingerprint<H: Heap<'h>>(
        &mut self,
        heap: &mut H,
        rules: &Rules,
        member: H::Value,
    ) -> Option<u64> {
        let (shape, live) = heap.shaped(member)?;
        let plain = match self.last_shape {
            Some((last, plain)) if last.bits() == shape.bits() => plain,
            _ => self.last_shape.insert((shape, heap.plain(member, true)?)).1,
        };
        let values = match plain {
            Plain::Record { first, count } => live.fields(first.into(), count.into()),
            Plain::List(_) => match live.elements() {
                Elements::Values(all) | Elements::Integers(all) => {
                    &all[..all.len().min(MOST_ELEMENTS)]
                }
                Elements::Doubles(all) => {
                    return Some(self.outliner.hash(&all[..all.len().min(MOST_ELEMENTS)]));
                }
                Elements::Scattered => return None,
            },
        };
        let mut fingerprint = 0;
        for &value in values {
            if let Some(leaf) = self.outliner.leaf(heap, rules, value) {
                fingerprint = self.outliner.hash((fingerprint, leaf.hash));
            }
        }
        Some(fingerprint)
    }
}
