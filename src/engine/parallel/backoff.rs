//! Keeps threads off for a while after they have not paid.
//!
//! Where every core is busy, as under a test runner, the caller ends up waiting for a thread that the
//! system has not scheduled. No portable call tells that beforehand.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The pause is this many times the loss, which bounds the share of time that is lost.
const PAUSE_PER_LOSS: u32 = 40;
const MAX_PAUSE: Duration = Duration::from_secs(2);

/// Scanning one value takes less than this, even from cold memory.
const MAX_NANOS_PER_VALUE: u64 = 100;

/// The time that some work took, less most of what the thread must have spent waiting for a core.
pub(in crate::engine) fn time_on_core(elapsed: Duration, work: u64) -> Duration {
    elapsed.min(Duration::from_nanos(work * MAX_NANOS_PER_VALUE))
}

pub(super) struct Backoff {
    paused_until: Mutex<Option<Instant>>,
}

impl Backoff {
    pub const fn new() -> Self {
        Self { paused_until: Mutex::new(None) }
    }

    pub fn is_paused(&self, now: Instant) -> bool {
        let until = self.paused_until.lock().unwrap_or_else(PoisonError::into_inner);
        until.is_some_and(|until| now < until)
    }

    /// Sets the pause after a run on threads, from the time that it `took` and its estimated time `alone`.
    pub fn record(&self, now: Instant, took: Duration, alone: Duration) {
        // Threads that gain next to nothing still slow the other processes down.
        let loss = took.saturating_sub(alone - alone / 8);
        let pause = (loss * PAUSE_PER_LOSS).min(MAX_PAUSE);
        *self.paused_until.lock().unwrap_or_else(PoisonError::into_inner) = Some(now + pause);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pauses_in_proportion_to_the_loss_but_not_for_good() {
        let (backoff, now, ms) = (Backoff::new(), Instant::now(), Duration::from_millis);
        for (took, pause) in [(4, 0), (8, 40), (60_000, 2000)] {
            backoff.record(now, ms(took), ms(8));
            assert!(pause == 0 || backoff.is_paused(now + ms(pause - 1)));
            assert!(!backoff.is_paused(now + ms(pause)));
        }
    }
}
