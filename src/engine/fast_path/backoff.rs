//! Keeps threads off for a while after they have cost time.
//!
//! Where every core is busy, as under a test runner, the caller ends up waiting for a thread that the
//! system has not scheduled. No portable call tells that beforehand.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The pause is this many times the loss, which bounds the share of time that is lost.
const PAUSE_PER_LOSS: u32 = 40;
const LONGEST_PAUSE: Duration = Duration::from_secs(2);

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

    /// `loss` is how much longer a scan took than it would have on one thread.
    pub fn record(&self, now: Instant, loss: Duration) {
        let pause = (loss * PAUSE_PER_LOSS).min(LONGEST_PAUSE);
        *self.paused_until.lock().unwrap_or_else(PoisonError::into_inner) = Some(now + pause);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pauses_in_proportion_to_the_loss_but_not_for_good() {
        let (backoff, now, ms) = (Backoff::new(), Instant::now(), Duration::from_millis);
        for (loss, pause) in [(0, 0), (1, 40), (60_000, 2000)] {
            backoff.record(now, ms(loss));
            assert!(pause == 0 || backoff.is_paused(now + ms(pause - 1)));
            assert!(!backoff.is_paused(now + ms(pause)));
        }
    }
}
