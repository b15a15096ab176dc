//! Properties at integer keys, compared index by index.

use super::rules::Rules;
use super::walk::{Step, Stop, Walk};
use crate::reader::{Body, Elements, Heap, View, Word};

/// How many numbers are compared as plain memory at a time.
const BLOCK: usize = 4096;
/// How many values are compared at a time, while as many more are fetched into the cache.
const RUN: usize = 8;

/// The elements that count, by ascending index.
pub(super) fn sorted_elements<'h, H: Heap<'h>>(
    heap: &mut H,
    rules: &Rules,
    body: &Body<'h, H>,
) -> Vec<(u32, H::Value)> {
    let mut elements = Vec::new();
    body.for_each_element(heap, |_, index, value| {
        if !rules.ignored_indices.contains(&index) {
            elements.push((index, value));
        }
        true
    });
    elements.sort_unstable_by_key(|&(index, _)| index);
    elements
}

/// How many items from `start` on lie in blocks that `is_same` accepts.
#[inline(always)]
fn same_run<T>(a: &[T], b: &[T], start: usize, is_same: impl Fn(&[T], &[T]) -> bool) -> usize {
    let (Some(a), Some(b)) = (a.get(start..), b.get(start..)) else { return 0 };
    let blocks = a.chunks(BLOCK).zip(b.chunks(BLOCK));
    blocks.take_while(|(a, b)| a.len() == b.len() && is_same(a, b)).map(|(a, _)| a.len()).sum()
}

impl<'h, H: Heap<'h>, const REPORT: bool> Walk<'_, 'h, H, REPORT> {
    /// Lists the elements from `start` on, until the kept stack reaches `full`. Returns the index
    /// to go on from, if any.
    #[inline(always)]
    pub(super) fn list_elements(
        &mut self,
        bodies: &[Body<'h, H>; 2],
        start: usize,
        full: u32,
    ) -> Result<Option<usize>, Stop> {
        match (bodies[0].elements(), bodies[1].elements()) {
            (Elements::Values([]), Elements::Values([])) => Ok(None),
            (Elements::Values(a), Elements::Values(b))
                if a.len() == b.len() && self.rules.ignored_indices.is_empty() =>
            {
                self.list_values([a, b], start, full)
            }
            (Elements::Scattered, _) | (_, Elements::Scattered) => {
                self.list_scattered(*bodies, start).map(|()| None)
            }
            (a, b) => {
                let run = self.same_numbers(a, b, start);
                self.state.work += run as u64 / 4;
                if start + run >= a.indexed_len().max(b.indexed_len()) {
                    return Ok(None);
                }
                self.list_mixed([a, b], start + run, full)
            }
        }
    }

    /// The same for two lists of one length.
    #[inline(always)]
    fn list_values(
        &mut self,
        [a, b]: [&[H::Value]; 2],
        start: usize,
        full: u32,
    ) -> Result<Option<usize>, Stop> {
        for first in (start..a.len()).step_by(RUN) {
            if self.heap.kept_len() >= full {
                return Ok(Some(first));
            }
            let run = first..a.len().min(first + RUN);
            let ahead = a[run.end..].iter().zip(&b[run.end..]).take(RUN);
            for (&a, &b) in ahead.clone() {
                self.heap.prefetch(a, 0);
                self.heap.prefetch(b, 0);
            }
            if self.may_skim() && self.skims_freely() {
                let plans = self.planner.size();
                self.skim_all(&a[run.clone()], &b[run])?;
                // After new shapes come more.
                if self.planner.size() != plans {
                    for (&a, &b) in ahead {
                        self.heap.prefetch_keys(a);
                        self.heap.prefetch_keys(b);
                    }
                }
                continue;
            }
            for index in run {
                self.state.work += 1;
                self.offer(a[index], b[index], |heap| heap.number(index as f64))?;
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn same_numbers(&self, a: Elements<H::Value>, b: Elements<H::Value>, start: usize) -> usize {
        match (a, b) {
            (Elements::Integers(a), Elements::Integers(b)) => same_run(a, b, start, |a, b| {
                a.iter().zip(b).fold(0, |bits, (a, b)| bits | (a.bits() ^ b.bits())) == 0
            }),
            (Elements::Doubles(a), Elements::Doubles(b)) if self.rules.nan_equals_nan() => {
                same_run(a, b, start, |a, b| a == b)
            }
            _ => 0,
        }
    }

    /// The same for any two representations, and for different lengths.
    #[inline(never)]
    fn list_mixed(
        &mut self,
        sides: [Elements<'h, H::Value>; 2],
        start: usize,
        full: u32,
    ) -> Result<Option<usize>, Stop> {
        for index in start..sides[0].indexed_len().max(sides[1].indexed_len()) {
            if self.heap.kept_len() >= full {
                return Ok(Some(index));
            }
            self.state.work += 1;
            // Comparing first spares making a value of every unboxed number.
            let [x, y] = sides.map(|side| self.number_at(side, index));
            let is_same = !x.is_nan() && self.rules.same_number(x, y);
            if !is_same && !self.rules.ignored_indices.contains(&(index as u32)) {
                let [a, b] = sides.map(|side| self.value_at(side, index));
                self.offer(a, b, |heap| heap.number(index as f64))?;
            }
        }
        Ok(None)
    }

    /// NaN for all that is not a number.
    #[inline(always)]
    fn number_at(&self, elements: Elements<H::Value>, index: usize) -> f64 {
        match elements {
            Elements::Doubles(doubles) => {
                doubles.get(index).map_or(f64::NAN, |&bits| f64::from_bits(bits))
            }
            Elements::Values(values) | Elements::Integers(values) => {
                match values.get(index).map(|&value| self.heap.view(value)) {
                    Some(View::Number(number)) => number,
                    _ => f64::NAN,
                }
            }
            Elements::Scattered => f64::NAN,
        }
    }

    fn value_at(&mut self, elements: Elements<H::Value>, index: usize) -> H::Value {
        let value = match elements {
            Elements::Doubles(doubles) => doubles.get(index).map(|&bits| self.heap.unpack(bits)),
            Elements::Values(values) | Elements::Integers(values) => values.get(index).copied(),
            Elements::Scattered => None,
        };
        value.unwrap_or(self.heap.absent())
    }

    #[inline(never)]
    fn list_scattered(&mut self, bodies: [Body<'h, H>; 2], start: usize) -> Step {
        let absent = self.heap.absent();
        let [mut a, mut b] = bodies.map(|body| {
            let elements = sorted_elements(&mut self.heap, self.rules, &body);
            self.state.work += elements.len() as u64;
            elements.into_iter().skip_while(move |&(index, _)| (index as usize) < start).peekable()
        });
        while let Some(index) = a.peek().into_iter().chain(b.peek()).map(|next| next.0).min() {
            let [x, y] = [&mut a, &mut b]
                .map(|side| side.next_if(|next| next.0 == index).map_or(absent, |next| next.1));
            self.offer(x, y, |heap| heap.number(index.into()))?;
        }
        Ok(())
    }

    /// Whether an array has an element that counts at every index.
    #[inline(never)]
    pub(super) fn is_filled(&mut self, array: Body<'h, H>) -> bool {
        let count = match array.elements() {
            Elements::Values(values) | Elements::Integers(values) => {
                let absent = self.heap.absent();
                values.iter().filter(|&&value| value != absent).count()
            }
            Elements::Doubles(doubles) => {
                let is_hole = |bits| {
                    f64::from_bits(bits).is_nan() && self.heap.unpack(bits) == self.heap.absent()
                };
                doubles.len() - doubles.iter().copied().map(is_hole).filter(|&hole| hole).count()
            }
            Elements::Scattered => sorted_elements(&mut self.heap, self.rules, &array).len(),
        };
        let length = array.length();
        count == length as usize && self.rules.ignored_indices.iter().all(|&index| index >= length)
    }
}
