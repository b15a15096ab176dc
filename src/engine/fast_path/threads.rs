//! A large scan on several threads: work sharing by lazy binary splitting (Tzannes and others).
//!
//! ```text
//! on each thread, for each task that it takes from the queue:
//!     until the task is done:
//!         if a known doubt lies before this place:  drop the task
//!         else if this place is a doubt:            make it the known doubt, and drop the task
//!         else if the queue is empty:               split, and queue the later part
//!         scan for a fixed amount of work
//! ```
//!
//! The caller's own scan is the first task, and [`super::split`] makes the others. A scan that has met
//! shared objects is not split, and one that runs out of fuel stops as at a doubt. Only what lies past a
//! doubt is dropped, so the doubt that remains is the first in document order, as on one thread. All
//! threads have ended when [`finish`] returns.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::Bounds;
use super::scan::{Pause, Scan};
use super::split::{Task, position};
use crate::engine::parallel::{
    THRESHOLD, may_use_threads, run_with_helpers, spin_until, time_on_core,
};
use crate::reader::{ShapeCache, View};

/// How often a thread looks at the queue in as much work as [`THRESHOLD`].
const CHECKPOINTS: u64 = 32;

/// The work after which a scan first asks whether threads would pay.
#[inline(always)]
pub(super) fn first_checkpoint() -> u64 {
    THRESHOLD.load(Relaxed) / 16
}

/// Runs a scan to its end or out of fuel, on threads if it proves large. `start` is its work when it began.
#[inline(never)]
pub(super) fn finish<'h, V: View<'h>>(
    scan: &mut Scan<'h, V>,
    shapes: &mut ShapeCache<'h, V>,
    bounds: Bounds<V::Value>,
    (start, wasted_starts): (u64, &mut u32),
) -> Pause<V::Value> {
    // Each time that threads have ended in a doubt, a scan has to run 8 times as long before the next.
    let min_done = first_checkpoint() << (3 * (*wasted_starts).min(10));
    loop {
        let done = scan.work - start;
        let Some(fuel @ 1..) = bounds.fuel.checked_sub(done) else { return Pause::Checkpoint };
        let is_large =
            done >= min_done && done as f64 * scan.share_left() >= THRESHOLD.load(Relaxed) as f64;
        if V::ALLOWS_THREADS && is_large && !scan.memo.has_sharing() && may_use_threads() {
            let bounds = Bounds { fuel: scan.work.saturating_add(fuel), ..bounds };
            let pause = divide(scan, shapes, bounds, THRESHOLD.load(Relaxed) / CHECKPOINTS);
            *wasted_starts += u32::from(matches!(pause, Pause::Doubt(_)));
            return pause;
        }
        match scan.run(shapes, bounds, scan.work + done.max(min_done).min(fuel)) {
            Pause::Checkpoint => {}
            pause => return pause,
        }
    }
}

struct Queue<'h, W> {
    tasks: Vec<Task<'h, W>>,
    busy_threads: usize,
    /// Where the earliest scan so far has stopped, and why. Only the task's place counts.
    first_doubt: Option<(Task<'h, W>, Pause<W>)>,
}

struct Shared<'h, W> {
    queue: Mutex<Queue<'h, W>>,
    has_changed: Condvar,
    /// The queue wants a task or has a doubt, so it is worth locking.
    needs_attention: AtomicBool,
    /// The work between two looks at `needs_attention`.
    interval: u64,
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

/// Runs the rest of a scan on all threads, and leaves it at the first doubt, where it can be read for
/// its trail but not resumed. Each thread stops once its own count of work reaches `bounds.fuel`.
pub(super) fn divide<'h, V: View<'h>>(
    scan: &mut Scan<'h, V>,
    shapes: &mut ShapeCache<'h, V>,
    bounds: Bounds<V::Value>,
    interval: u64,
) -> Pause<V::Value> {
    let shared = &Shared {
        queue: Mutex::new(Queue { tasks: Vec::new(), busy_threads: 1, first_doubt: None }),
        has_changed: Condvar::new(),
        needs_attention: AtomicBool::new(true),
        interval,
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
    // The work and the time that `lead` and `help` return decide whether threads are used again soon.
    let work_of_helpers = run_with_helpers(lead, &help);
    scan.work += work_of_helpers;
    let mut queue = shared.lock();
    debug_assert!(queue.tasks.is_empty() && queue.busy_threads == 0, "every task has been taken");
    let Some((place, pause)) = queue.first_doubt.take() else { return Pause::Done };
    (scan.levels, scan.at) = (place.levels, place.at);
    pause
}

impl<'h, V: View<'h>> Scan<'h, V> {
    /// Runs tasks until none is left. Returns their number, and their time on a core.
    fn take_tasks(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        bounds: Bounds<V::Value>,
        shared: &Shared<'h, V::Value>,
    ) -> (u64, Duration) {
        let (mut count, mut time) = (0, Duration::ZERO);
        while let Some((task, _busy)) = shared.take() {
            self.adopt(task);
            time += self.run_shared(shapes, bounds, shared);
            count += 1;
        }
        (count, time)
    }

    /// Runs one task, as in the module's pseudocode. Returns its time on a core.
    fn run_shared(
        &mut self,
        shapes: &mut ShapeCache<'h, V>,
        bounds: Bounds<V::Value>,
        shared: &Shared<'h, V::Value>,
    ) -> Duration {
        let (mut time, mut pause) = (Duration::ZERO, Pause::Checkpoint);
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
            pause = self.run(shapes, bounds, self.work + shared.interval);
            time += time_on_core(start.elapsed(), self.work - work_before);
        }
        time
    }
}
