//! Progress on standard error: bars on a terminal, plain lines anywhere else.

use std::io::{IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};

use crate::format::printable;

/// Where progress goes. The default is nowhere.
#[derive(Clone, Debug, Default)]
pub enum Progress {
    #[default]
    /// Nowhere.
    Silent,
    /// A line for each event.
    Lines,
    /// The same lines, above a bar for each task.
    Bars(MultiProgress),
}

/// A piece of work under way. Its bar goes when it is dropped.
#[derive(Debug)]
pub struct Task {
    bar: ProgressBar,
    /// Without bars, the label of a task that is followed in lines, and when its next line is due.
    lines: Option<(String, Mutex<Instant>)>,
}

impl Progress {
    const TICKS: u64 = 1000;
    /// The time between the lines that stand in for a bar.
    const PAUSE: Duration = Duration::from_secs(5);

    /// What suits standard error.
    pub fn visible() -> Progress {
        let bars = MultiProgress::new();
        if std::io::stderr().is_terminal() && !bars.is_hidden() { Progress::Bars(bars) } else { Progress::Lines }
    }

    /// Shows a line that stays.
    pub fn say(&self, line: &str) {
        // Progress that cannot be shown is no reason to stop.
        let _ = match self {
            Progress::Silent => Ok(()),
            Progress::Lines => writeln!(std::io::stderr(), "{}", printable(line)),
            Progress::Bars(bars) => bars.println(printable(line)),
        };
    }

    /// Shows a bar for a new task, if bars are shown at all.
    pub fn start(&self, label: &str) -> Task {
        let Progress::Bars(bars) = self else { return Task { bar: ProgressBar::hidden(), lines: None } };
        let style = ProgressStyle::with_template("{msg:36!} [{bar:30}] {elapsed}").expect("the template is valid");
        let bar = ProgressBar::new(Self::TICKS).with_style(style.progress_chars("=> ")).with_message(printable(label));
        Task { bar: bars.add(bar), lines: None }
    }

    /// The same, but where there are only lines, a long task has one every few seconds.
    pub fn follow(&self, label: &str) -> Task {
        let mut task = self.start(label);
        if matches!(self, Progress::Lines) {
            task.lines = Some((label.to_owned(), Mutex::new(Instant::now() + Progress::PAUSE)));
        }
        task
    }
}

impl Task {
    /// Shows the fraction that is done.
    pub fn set(&self, fraction: f64) {
        self.bar.set_position((fraction * Progress::TICKS as f64) as u64);
        if let Some(line) = self.line(fraction, Instant::now()) {
            Progress::Lines.say(&line);
        }
    }

    /// The line that is due `now`, if one is.
    fn line(&self, fraction: f64, now: Instant) -> Option<String> {
        let (label, due) = self.lines.as_ref()?;
        let mut due = due.lock().ok().filter(|due| now >= **due)?;
        *due = now + Progress::PAUSE;
        Some(format!("{label}: {:.0}%", 100.0 * fraction))
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_long_task_that_is_followed_has_lines() {
        let (task, start) = (Progress::Lines.follow("degree 200"), Instant::now());
        let after = |seconds: u64| start + Duration::from_secs(seconds);
        assert_eq!(task.line(0.1, after(0)), None);
        assert_eq!(task.line(0.4, after(60)).as_deref(), Some("degree 200: 40%"));
        assert_eq!(task.line(0.5, after(61)), None);
        assert!(task.line(0.9, after(66)).is_some());
        assert_eq!(Progress::Silent.follow("a").line(0.5, after(60)), None);
        assert_eq!(Progress::Lines.start("a").line(0.5, after(60)), None);
    }
}
