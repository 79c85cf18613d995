//! Asking the controller less and less often, since all users of a cluster share it.

use std::time::{Duration, Instant};

const SHORTEST: Duration = Duration::from_secs(1);
const LONGEST: Duration = Duration::from_secs(60);

/// When to ask next.
pub struct Backoff {
    due: Instant,
    pause: Duration,
}

impl Backoff {
    pub fn new(now: Instant) -> Backoff {
        Backoff { due: now + SHORTEST, pause: SHORTEST }
    }

    pub fn is_due(&self, now: Instant) -> bool {
        now >= self.due
    }

    /// Waits twice as long as the last time.
    pub fn postpone(&mut self, now: Instant) {
        self.pause = (2 * self.pause).min(LONGEST);
        self.due = now + self.pause;
    }

    /// Starts again from the shortest pause, because there is news.
    pub fn hurry(&mut self, now: Instant) {
        (self.due, self.pause) = (self.due.min(now + SHORTEST), SHORTEST);
    }
}

#[test]
fn pauses_double_up_to_a_minute_and_news_shortens_them() {
    let start = Instant::now();
    let (mut backoff, mut asked) = (Backoff::new(start), Vec::new());
    for second in 0..205 {
        let now = start + Duration::from_secs(second);
        if second == 200 {
            backoff.hurry(now);
        }
        if backoff.is_due(now) {
            backoff.postpone(now);
            asked.push(second);
        }
    }
    assert_eq!(asked, [1, 3, 7, 15, 31, 63, 123, 183, 201, 203]);
}
