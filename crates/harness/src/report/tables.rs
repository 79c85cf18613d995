//! The CSV files of one suite.

use crate::analysis::series::Series;
use crate::format::{csv, exact, inert, optional};
use crate::outcome::Outcome;

/// The name and the text of each file.
pub fn files(outcome: &Outcome) -> [(&'static str, String); 3] {
    let errors = |residual: bool| {
        let groups = outcome.by_name(residual);
        csv(
            &["field", "z", "cells", "h", "l2", "linf", "rate", "note"],
            groups.iter().flat_map(|(_, group)| group).flat_map(|series| rows(series)),
        )
    };
    let header = [
        "field",
        "z",
        "gated",
        "finding",
        "rate",
        "fit",
        "fit_low",
        "fit_high",
        "left_out",
        "peak",
        "extrapolated",
        "gci",
    ];
    let groups = [false, true].into_iter().flat_map(|residual| outcome.by_name(residual));
    let orders = csv(&header, groups.flat_map(|(_, group)| group).map(order));
    [("convergence.csv", errors(false)), ("constraints.csv", errors(true)), ("orders.csv", orders)]
}

fn rows(series: &Series) -> impl Iterator<Item = Vec<String>> {
    series.ladder.steps.iter().zip(&series.rows).enumerate().map(|(index, (step, (cells, linf)))| {
        let note = if series.is_exact() {
            "exact"
        } else if step.error <= series.ladder.floor() {
            "round-off"
        } else if index < series.judgement.left_out {
            "pre-asymptotic"
        } else {
            ""
        };
        let numbers =
            [exact(step.h), exact(step.error), exact(*linf), optional(series.ladder.rate(index)), note.to_owned()];
        [inert(&series.name), optional(series.z), cells.to_string()].into_iter().chain(numbers).collect()
    })
}

fn order(series: &Series) -> Vec<String> {
    let (fit, peak) = (series.fit(), series.peak);
    let rates =
        [series.ladder.finest_rate(), fit.map(|fit| fit.order), fit.map(|fit| fit.low), fit.map(|fit| fit.high)];
    let limits =
        [peak.map(|(peak, _)| peak), peak.map(|(_, limit)| limit.value), peak.and_then(|(_, limit)| limit.gci)];
    let names = [inert(&series.name), optional(series.z), series.gated.to_string(), series.judgement.finding.name()];
    names
        .into_iter()
        .chain(rates.map(optional))
        .chain([series.judgement.left_out.to_string()])
        .chain(limits.map(optional))
        .collect()
}
