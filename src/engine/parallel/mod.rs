//! When threads are used, and how they start and end. They only read, and none outlives its call.

mod backoff;
mod prefix;

use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use backoff::Backoff;
pub(super) use backoff::time_on_core;
pub(super) use prefix::prefix_length;

const MAX_THREADS_BY_DEFAULT: usize = 4;
const MAX_THREADS: usize = 64;

/// A scan recurses to a fixed depth, which takes a small part of this. Left unset, the size would be
/// that of `RUST_MIN_STACK`, which another program's environment may have made too small.
const STACK_SIZE: usize = 2 << 20;

/// About as long as it takes to wake a core that has gone to sleep.
const MAX_SPIN: Duration = Duration::from_micros(50);

/// The work that has to be left for threads to pay: about 400 µs.
const MIN_WORK_FOR_THREADS: u64 = 1 << 16;
/// [`MIN_WORK_FOR_THREADS`], unless a test has lowered it to get threads whether they pay or not.
pub static THRESHOLD: AtomicU64 = AtomicU64::new(MIN_WORK_FOR_THREADS);
static BACKOFF: Backoff = Backoff::new();
/// For tests: the tasks that a thread other than the caller's has taken.
pub static TASKS_ON_OTHER_THREADS: AtomicU64 = AtomicU64::new(0);

pub(super) static THREAD_COUNT: LazyLock<usize> = LazyLock::new(|| {
    let wanted =
        std::env::var("NATIVE_DEEP_EQUAL_THREADS").ok().and_then(|count| count.parse().ok());
    let available =
        || thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS_BY_DEFAULT);
    wanted.unwrap_or_else(available).min(MAX_THREADS)
});

pub(super) fn may_use_threads() -> bool {
    *THREAD_COUNT > 1
        && (THRESHOLD.load(Relaxed) < MIN_WORK_FOR_THREADS || !BACKOFF.is_paused(Instant::now()))
}

/// Waits for `is_ready` without sleeping, for at most [`MAX_SPIN`].
pub(super) fn spin_until(is_ready: impl Fn() -> bool) {
    let start = Instant::now();
    while !is_ready() && start.elapsed() < MAX_SPIN {
        (0..32).for_each(|_| std::hint::spin_loop());
    }
}

/// Runs `lead` on this thread and `help` on each of the others, and returns the work of the others.
/// `lead` returns its work and its time on a core, and has to do whatever no helper does: a thread
/// may fail to start. `help` returns its work and the number of its tasks.
pub(super) fn run_with_helpers(
    lead: impl FnOnce() -> (u64, Duration),
    help: &(dyn Fn() -> (u64, u64) + Sync),
) -> u64 {
    let start = Instant::now();
    let (helped, time_alone) = thread::scope(|threads| {
        let spawn =
            |_| thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(threads, help).ok();
        let helpers: Vec<_> = (1..*THREAD_COUNT).map_while(spawn).collect();
        let ((own_work, own_time), mut helped) = (lead(), 0);
        // Unlike the end of the scope, this waits until a thread has left the addon's code.
        for helper in helpers {
            spin_until(|| helper.is_finished());
            let (work, tasks) =
                helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            TASKS_ON_OTHER_THREADS.fetch_add(tasks, Relaxed);
            helped += work;
        }
        (helped, own_time.mul_f64(1.0 + helped as f64 / own_work.max(1) as f64))
    });
    let end = Instant::now();
    BACKOFF.record(end, end - start, time_alone);
    helped
}
