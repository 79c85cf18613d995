//! What became of one suite.

use leafwise_util::format::{columns, count};
use serde::Serialize;

use crate::judge::{Check, Judged, Verdict, by_name};
use crate::model::Role;
use crate::suite::Suite;

/// A number that differs from its golden.
#[derive(Clone, Debug, Serialize)]
pub struct Difference {
    /// The field, the slice, the cells and the norm.
    pub place: String,
    /// The golden's value; zero stands for round-off.
    pub old: f64,
    /// This run's value.
    pub new: f64,
    /// (new − old) / old.
    pub change: f64,
}

impl Difference {
    /// The most that are shown for a suite. `summary.json` has them all.
    pub const SHOWN: usize = 10;
    /// The titles of [`Difference::cells`].
    pub const TITLES: [&str; 4] = ["number", "old", "new", "relative change"];

    /// Its row of a table of differences.
    pub fn cells(&self) -> Vec<String> {
        let [old, new] = [self.old, self.new].map(|value| format!("{value:.6e}"));
        vec![self.place.clone(), old, new, format!("{:+.2e}", self.change)]
    }

    /// The worst of `differences` as a table for a terminal; nothing if there are none.
    pub fn table(differences: &[Difference]) -> String {
        let titles = differences.first().map(|_| Difference::TITLES.map(str::to_owned).to_vec());
        let rows: Vec<_> = titles.into_iter().chain(differences.iter().take(Self::SHOWN).map(Self::cells)).collect();
        match differences.len().saturating_sub(Self::SHOWN) {
            0 => columns(&rows),
            more => format!("{}and {}\n", columns(&rows), count(more, "other", "others")),
        }
    }
}

/// The measurements and the checks of one suite.
#[derive(Debug)]
pub struct Outcome {
    /// The suite that was run.
    pub suite: Suite,
    /// Every field and residual on every slice, gated or not.
    pub judged: Vec<Judged>,
    /// Every check, passed or not.
    pub checks: Vec<Check>,
    /// What the checks do not rule out, and a reader should know.
    pub cautions: Vec<String>,
    /// What the solver wrote and nobody asked for.
    pub unread: Vec<String>,
    /// The numbers that differ from the golden, the worst first.
    pub differences: Vec<Difference>,
    /// The time that its rungs took, added up. A rung from the cache takes none.
    pub seconds: f64,
    /// The cells of the rungs that came from the cache.
    pub cached: Vec<usize>,
}

impl Outcome {
    /// The worst verdict of its checks.
    pub fn verdict(&self) -> Verdict {
        Verdict::worst(self.checks.iter().map(|check| check.verdict))
    }

    /// The checks that did not pass.
    pub fn problems(&self) -> impl Iterator<Item = &Check> {
        self.checks.iter().filter(|check| check.verdict != Verdict::Pass)
    }

    /// The slices of each field, or of each residual, in the order in which the solver gave them.
    pub fn by_name(&self, role: Role) -> Vec<(&str, Vec<&Judged>)> {
        by_name(&self.judged, role)
    }

    /// The names of the fields.
    pub fn fields(&self) -> Vec<&str> {
        self.by_name(Role::Field).into_iter().map(|(name, _)| name).collect()
    }

    /// The fields, or the residuals, that a rule gates.
    pub fn gated(&self, role: Role) -> impl Iterator<Item = &Judged> {
        self.judged.iter().filter(move |judged| judged.quantity.role == role && judged.main().gated)
    }

    /// The least and the greatest gated order. A worst error over time counts where the single times would not show it.
    pub fn rate_range(&self, role: Role) -> Option<[f64; 2]> {
        let is_telling = |worst: &&Judged| {
            let has_times = self.gated(role).any(|time| time.quantity.name == worst.quantity.name);
            role == Role::Field && (!has_times || worst.main().judgement.verdict != Verdict::Pass)
        };
        let counted = self.gated(role).chain(self.gated(Role::Worst(0)).filter(is_telling));
        let rates: Vec<f64> = counted.filter_map(|judged| judged.order(judged.main())).collect();
        Some([rates.iter().copied().reduce(f64::min)?, rates.into_iter().reduce(f64::max)?])
    }
}
