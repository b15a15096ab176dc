//! A large scan on several threads: work sharing by lazy binary splitting (Tzannes and others).
//!
//! Whenever the queue is empty, a busy thread gives away part of what is left at the outermost level
//! that has any. Only the first doubt in document order counts, and all that lies before it is
//! scanned, so the outcome is that of one thread. All threads have ended when this returns.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::Bounds;
use super::scan::{Cursor, Level, Pause, Scan};
use crate::engine::parallel::{
    THRESHOLD, may_use_threads, run_with_helpers, spin_until, time_on_core,
};
use crate::reader::{ShapeCache, View};

/// How much work lies between two looks at the queue, as a share of the threshold.
const CHECKPOINTS: u64 = 32;
/// Each task holds a copy of the levels above it, so deeper ones are not divided.
const MAX_DEPTH_TO_DIVIDE: usize = 64;

/// How much of a scan is done before it is asked whether threads would pay.
#[inline(always)]
pub(super) fn first_checkpoint() -> u64 {
    THRESHOLD.load(Relaxed) / 16
}

/// Takes a scan that began at `start` to its end or that of its fuel, on threads if it proves large.
#[inline(never)]
pub(super) fn finish<'h, V: View<'h>>(
    scan: &mut Scan<'h, V>,
    shapes: &mut ShapeCache<'h, V>,
    bounds: Bounds<V::Value>,
    (start, wasted_starts): (u64, &mut u32),
) -> Pause<V::Value> {
    // Where doubts keep coming, a scan has to prove itself for ever longer.
    let least_done = first_checkpoint() << (3 * (*wasted_starts).min(10));
    loop {
        let done = scan.work - start;
        let Some(fuel @ 1..) = bounds.fuel.checked_sub(done) else { return Pause::Checkpoint };
        let is_large =
            done >= least_done && done as f64 * scan.share_left() >= THRESHOLD.load(Relaxed) as f64;
        if V::ALLOWS_THREADS && is_large && !scan.memo.has_sharing() && may_use_threads() {
            let pause =
                divide(scan, shapes, Bounds { fuel: scan.work.saturating_add(fuel), ..bounds });
            *wasted_starts += u32::from(matches!(pause, Pause::Doubt(_)));
            return pause;
        }
        match scan.run(shapes, bounds, scan.work + done.max(least_done).min(fuel)) {
            Pause::Checkpoint => {}
            pause => return pause,
        }
    }
}

/// Some children of the last of `levels`; or, with the pause, the place where a scan stopped.
struct Task<'h, W> {
    levels: Vec<Level<'h, W>>,
    at: Cursor<'h, W>,
    gathered: Vec<[W; 2]>,
}

/// Orders places as the document does.
fn position<W>(levels: &[Level<W>], at: &Cursor<W>) -> impl Iterator<Item = usize> {
    levels.iter().map(|level| level.parent.taken).chain([at.taken])
}

struct Queue<'h, W> {
    tasks: Vec<Task<'h, W>>,
    busy_threads: usize,
    first_doubt: Option<(Task<'h, W>, Pause<W>)>,
}

struct Shared<'h, W> {
    queue: Mutex<Queue<'h, W>>,
    has_changed: Condvar,
    /// The queue wants a task or has a doubt, so it is worth locking.
    needs_attention: AtomicBool,
}

impl<'h, W> Shared<'h, W> {
    fn lock(&self) -> MutexGuard<'_, Queue<'h, W>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for a task, unless no thread is left that could give one.
    fn take(&self) -> Option<(Task<'h, W>, Busy<'_, 'h, W>)> {
        let is_early = |queue: &mut Queue<W>| queue.tasks.is_empty() && queue.busy_threads > 0;
        spin_until(|| self.queue.try_lock().is_ok_and(|mut queue| !is_early(&mut queue)));
        let mut queue = self
            .has_changed
            .wait_while(self.lock(), is_early)
            .unwrap_or_else(PoisonError::into_inner);
        let task = queue.tasks.pop()?;
        queue.busy_threads += 1;
        self.needs_attention.store(true, Relaxed);
        Some((task, Busy(self)))
    }
}

/// Counts a thread as busy until it is dropped, so that a panic leaves no other waiting.
struct Busy<'a, 'h, W>(&'a Shared<'h, W>);

impl<W> Drop for Busy<'_, '_, W> {
    fn drop(&mut self) {
        let mut queue = self.0.lock();
        queue.busy_threads -= 1;
        if queue.busy_threads == 0 {
            self.0.has_changed.notify_all();
        }
    }
}

/// Here the fuel in `bounds` is the count of work at which any one thread stops, as at a doubt.
fn divide<'h, V: View<'h>>(
    scan: &mut Scan<'h, V>,
    shapes: &mut ShapeCache<'h, V>,
    bounds: Bounds<V::Value>,
) -> Pause<V::Value> {
    let shared = &Shared {
        queue: Mutex::new(Queue { tasks: Vec::new(), busy_threads: 1, first_doubt: None }),
        has_changed: Condvar::new(),
        needs_attention: AtomicBool::new(true),
    };
    let (view, rules, scope) = (scan.view, scan.rules, shapes.scope());
    let follows_cycles = scan.open.is_some();
    let help = || {
        let mut scan = Scan::new(view, rules, Vec::new(), Vec::new());
        if follows_cycles {
            scan.follow_cycles();
        }
        let (tasks, _) =
            scan.take_tasks(&mut ShapeCache::new(view, scope, Box::default()), bounds, shared);
        (scan.work, tasks)
    };
    let busy = Busy(shared);
    let lead = || {
        let work_before = scan.work;
        let mut time = scan.run_shared(shapes, bounds, shared);
        drop(busy);
        time += scan.take_tasks(shapes, bounds, shared).1;
        (scan.work - work_before, time)
    };
    let work_of_helpers = run_with_helpers(lead, &help);
    scan.work += work_of_helpers;
    let Some((place, pause)) = shared.lock().first_doubt.take() else { return Pause::Done };
    (scan.levels, scan.at) = (place.levels, place.at);
    pause
}

impl<'h, V: View<'h>> Scan<'h, V> {
    /// For the cursor at a depth: its children that are left in lists, and those gathered.
    fn children_left(&self, depth: usize) -> (Cursor<'h, V::Value>, usize, usize) {
        let cursor =
            |depth| self.levels.get(depth).map_or(self.at, |level: &Level<_>| level.parent);
        let at = cursor(depth);
        let end =
            if depth < self.levels.len() { cursor(depth + 1).floor } else { self.gathered.len() };
        (at, at.lists[0].len().saturating_sub(at.taken), end - at.floor)
    }

    /// How many times as much is left as has been done, if siblings are of a size.
    fn share_left(&self) -> f64 {
        let done =
            (0..=self.levels.len().min(MAX_DEPTH_TO_DIVIDE)).rev().fold(1.0, |inner, depth| {
                let (at, listed, gathered) = self.children_left(depth);
                (at.taken as f64 - 1.0 + inner) / (at.taken + listed + gathered) as f64
            });
        // Sizes vary, so a scan that is far along is still thought to have as much again.
        ((1.0 - done) / done).max(1.0)
    }

    /// Gives away most of what is left at the outermost level that has any to spare.
    fn split(&mut self) -> Option<Task<'h, V::Value>> {
        // At an outer level it has the open pair to go on with. At the last it has to keep a child.
        let least_kept = |depth| usize::from(depth == self.levels.len());
        let (depth, (at, listed, gathered)) = (0..=self.levels.len().min(MAX_DEPTH_TO_DIVIDE))
            .map(|depth| (depth, self.children_left(depth)))
            .find(|&(depth, (_, listed, gathered))| listed.max(gathered) > least_kept(depth))?;
        // What lies past a doubt is scanned in vain, so threads stay close together.
        let least = least_kept(depth);
        let kept = |left: usize| (left / 2).min(at.taken / 4).max(least);
        let mut task =
            Task { levels: Vec::new(), at: Cursor { floor: 0, ..at }, gathered: Vec::new() };
        let (above, below) = self.levels.split_at_mut(depth);
        let outer = below.iter_mut().map(|level| &mut level.parent);
        let mut cursors = outer.chain([&mut self.at]);
        if gathered > 0 {
            let given = gathered - kept(gathered).min(gathered - 1);
            task.gathered.extend(self.gathered.drain(at.floor..at.floor + given));
            task.at.taken += listed + gathered - given;
            cursors.skip(1).for_each(|inner| inner.floor -= given);
        } else {
            task.at.taken += kept(listed);
            cursors.next()?.lists = at.lists.map(|list| &list[..task.at.taken]);
        }
        for level in above {
            level.is_divided = true;
            let parent = Cursor { lists: [&[]; 2], floor: 0, ..level.parent };
            task.levels.push(Level { parent, ..*level });
        }
        Some(task)
    }

    /// Returns their number, and their time on a core.
    fn take_tasks(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        bounds: Bounds<V::Value>,
        shared: &Shared<'h, V::Value>,
    ) -> (u64, Duration) {
        let (mut count, mut time) = (0, Duration::ZERO);
        while let Some((task, _busy)) = shared.take() {
            self.open.iter_mut().for_each(|open| open.clear());
            (self.levels, self.at, self.gathered) = (task.levels, task.at, task.gathered);
            self.enter_levels(0);
            time += self.run_shared(shapes, bounds, shared);
            count += 1;
        }
        (count, time)
    }

    /// Runs to the end of its task, or until that lies past a doubt. Returns its time on a core.
    fn run_shared(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        bounds: Bounds<V::Value>,
        shared: &Shared<'h, V::Value>,
    ) -> Duration {
        let (mut time, interval) = (Duration::ZERO, THRESHOLD.load(Relaxed) / CHECKPOINTS);
        let mut pause = Pause::Checkpoint;
        while !matches!(pause, Pause::Done) {
            let is_doubt = !matches!(pause, Pause::Checkpoint) || self.work >= bounds.fuel;
            if is_doubt || shared.needs_attention.load(Relaxed) {
                let mut queue = shared.lock();
                let here = position(&self.levels, &self.at);
                if queue
                    .first_doubt
                    .as_ref()
                    .is_some_and(|(first, _)| position(&first.levels, &first.at).lt(here))
                {
                    break;
                }
                if is_doubt {
                    let levels = std::mem::take(&mut self.levels);
                    queue.first_doubt =
                        Some((Task { levels, at: self.at, gathered: Vec::new() }, pause));
                    shared.needs_attention.store(true, Relaxed);
                    break;
                }
                // A shared graph would be scanned over again by each thread.
                if queue.tasks.is_empty()
                    && !self.memo.has_sharing()
                    && let Some(task) = self.split()
                {
                    queue.tasks.push(task);
                    shared.has_changed.notify_one();
                }
                shared
                    .needs_attention
                    .store(queue.tasks.is_empty() || queue.first_doubt.is_some(), Relaxed);
            }
            let (start, work_before) = (Instant::now(), self.work);
            pause = self.run(shapes, bounds, self.work + interval);
            time += time_on_core(start.elapsed(), self.work - work_before);
        }
        time
    }
}
