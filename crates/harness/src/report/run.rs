//! The result of a run, as a library's user has it.

use std::fmt;
use std::path::Path;

use leafwise_util::Result;
use leafwise_util::files::Batch;
use leafwise_util::machine::Machine;
use rayon::prelude::*;

#[cfg(feature = "plots")]
use super::plots::render;
use super::summary::Summary;
use super::{html, json, junit, markdown, tables, terminal};
use crate::base::Changes;
use crate::judge::{Check, Verdict};
use crate::model::Role;
use crate::outcome::Outcome;

/// The result of a run. Its `Display` gives the verdict with every reason.
#[derive(Debug)]
#[must_use = "a report gates nothing until its verdict is checked"]
pub struct Report {
    summary: Summary,
    /// What was blessed, or what to do next.
    advice: String,
}

impl Report {
    pub(crate) fn new(
        outcomes: Vec<Outcome>,
        others: Vec<Check>,
        base: Option<Changes>,
        advice: String,
        simd: Option<&'static str>,
    ) -> Report {
        let machine = Machine::detect(simd.unwrap_or("unknown"));
        Report { summary: Summary { outcomes, others, base, machine }, advice }
    }

    /// The worst verdict of any check.
    pub fn verdict(&self) -> Verdict {
        self.summary.verdict()
    }

    /// Ends a test unless the run passed.
    ///
    /// # Panics
    /// With the report as its message, unless the verdict is [`Verdict::Pass`].
    #[track_caller]
    pub fn assert_pass(&self) {
        assert!(self.verdict() == Verdict::Pass, "\n{self}");
    }

    /// Each slice of a field, gated or not, with the rate between its finest rungs if there is one.
    pub fn rates(&self, field: &str) -> Vec<(Option<f64>, Option<f64>)> {
        let all = self.summary.outcomes.iter().flat_map(|outcome| &outcome.judged);
        let named = all.filter(|judged| judged.quantity.role == Role::Field && judged.quantity.name == field);
        named.map(|judged| (judged.quantity.slice, judged.series().finest_rate())).collect()
    }

    /// Writes the files that `leafwise verify` writes, `index.html` among them, into `folder`.
    ///
    /// # Errors
    /// If a file cannot be written.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        let mut batch = Batch::default();
        self.stage(folder.as_ref(), &mut batch)?;
        batch.commit()
    }

    /// Stages every file for the folder `out`.
    pub(crate) fn stage(&self, out: &Path, batch: &mut Batch) -> Result<()> {
        batch.open(out)?;
        let summary = &self.summary;
        let files =
            |(index, outcome)| rayon::join(|| tables::files(outcome), || render(outcome, summary.change(index)));
        let (tables, pictures): (Vec<_>, Vec<_>) = summary.outcomes.par_iter().enumerate().map(files).unzip();
        for ((outcome, tables), pictures) in summary.outcomes.iter().zip(tables).zip(&pictures) {
            let folder = out.join(&outcome.suite.name);
            tables.into_iter().try_for_each(|(name, text)| batch.add(folder.join(name), text))?;
            pictures.files.iter().try_for_each(|(name, bytes)| batch.add(folder.join(name), bytes))?;
        }
        batch.add(out.join("index.html"), html::page(summary, &pictures))?;
        batch.add(out.join("junit.xml"), junit::document(summary)?)?;
        batch.add(out.join("summary.md"), markdown::page(summary))?;
        batch.add(out.join("summary.json"), json::document(summary))
    }
}

#[cfg(not(feature = "plots"))]
fn render(_: &Outcome, _: Option<&crate::base::Change>) -> super::pictures::Pictures {
    super::pictures::Pictures::default()
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", terminal::text(&self.summary), self.advice)
    }
}
