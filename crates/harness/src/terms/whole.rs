//! All that a suite asks on one of its ladders.

use leafwise_util::format::{exact, list};
use leafwise_util::{Document, Result};

use super::gates;
use super::others::Others;
use crate::model::{Parameters, Reference};
use crate::solver::Residuals;
use crate::suite::{SHARED, Suite, from_lines};

/// All that a suite asks on one of its ladders.
#[derive(Debug)]
pub struct Terms {
    pub suite: Suite,
    others: Others,
}

impl Terms {
    /// Those of the full ladder in `document`, or of its `quick` one. `defaults` are the built-in solver's.
    pub fn read(document: &Document, quick: bool, defaults: &[&str]) -> Result<Terms> {
        let (mut suite, root) = (Suite::read(document, quick)?, document.root());
        if root.children().any(|table| !is_harnesses(table.key())) {
            let given = |key| root.get("constraints").map_or(Ok(None), |table| table.optional(key));
            let residuals = Residuals { order: given("order")?, tolerance: given("tolerance")? };
            let expected = residuals.expected(suite.gate.main().expected);
            suite.gate.residuals = Some(expected.map_err(|cause| root.at("constraints").error(cause))?);
        }
        // A rung also has the values that come from [slurm], which only say where it runs unless the solver is told them.
        let text = suite.text.clone();
        let counts = |name: &str| {
            let is_listed = ["ladder", "quick"].iter().any(|key| root.at(key).at("values").get(name).is_some());
            is_listed || name != "cells" && text.contains(&format!("{{{name}}}"))
        };
        suite.rungs.iter_mut().for_each(|rung| rung.named.retain(|(name, _)| counts(name)));
        Ok(Terms { suite, others: Others::read(document, defaults) })
    }

    /// Those that a golden holds as these `lines`.
    pub fn of_golden(lines: &[String], defaults: &[&str]) -> Result<Terms> {
        Terms::read(&from_lines(lines)?, true, defaults)
    }

    /// In plain words, each way in which `new` may let pass what these do not. `fields` are the solver's, if known.
    pub fn weakenings(&self, new: &Terms, fields: &[&str]) -> Vec<String> {
        let (was, now) = (&self.suite, &new.suite);
        let reference = (was.reference != now.reference).then(|| {
            let [was, now] = [was, now].map(|suite| suite.reference.name());
            format!("errors are measured against another reference: it was {was} and is {now}")
        });
        let tolerance = (now.golden_tolerance > was.golden_tolerance).then(|| {
            let [was, now] = [was, now].map(|suite| exact(suite.golden_tolerance));
            format!("numbers further from the golden now match: `golden.tolerance` was {was} and is {now}")
        });
        // The scale of a field that was not read at all excuses nothing.
        let mut gate = now.gate.clone();
        gate.rules[0].scales.retain(|name, _| self.others.may_read(name));
        let mut found = gates::weakenings(&was.gate, &gate, fields);
        found.extend([lost_rungs(was, now), closer_rungs(was, now), other_values(was, now)].into_iter().flatten());
        found.extend(reference.into_iter().chain(tolerance));
        found.extend(self.others.weakenings(&new.others, was.reference));
        found
    }
}

fn is_harnesses(table: &str) -> bool {
    SHARED.iter().chain(&["external"]).any(|known| known.eq_ignore_ascii_case(table))
}

fn lost_rungs(was: &Suite, now: &Suite) -> Option<String> {
    let lost: Vec<_> = was.cells().into_iter().filter(|cells| !now.cells().contains(cells)).collect();
    (!lost.is_empty()).then(|| format!("the ladder no longer has a rung with {} cells", list(lost)))
}

/// Differences between rungs shrink when the rungs move closer, whatever the solver does.
fn closer_rungs(was: &Suite, now: &Suite) -> Option<String> {
    let old = was.cells();
    let span = *old.first()?..*old.last()?;
    let between = now.cells().into_iter().find(|cells| span.contains(cells) && !old.contains(cells))?;
    (now.reference == Reference::Richardson)
        .then(|| format!("a rung with {between} cells has come between the others, so their differences are smaller"))
}

fn other_values(was: &Suite, now: &Suite) -> Option<String> {
    let values = |rung: &Parameters| match rung.named.is_empty() {
        true => "no values".to_owned(),
        false => list(rung.named.iter().map(|(name, text)| format!("{name} = {text:?}"))),
    };
    let pairs = was.rungs.iter().flat_map(|old| now.rungs.iter().map(move |new| (old, new)));
    let (old, new) = pairs.into_iter().find(|(old, new)| old.cells == new.cells && values(old) != values(new))?;
    Some(format!("the rung with {} cells is another: it had {} and has {}", old.cells, values(old), values(new)))
}
