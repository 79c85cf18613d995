//! The CSV files of one suite.

use leafwise_util::format::{csv, exact, inert, optional};

use crate::judge::{Judged, Ruling};
use crate::model::{Norm, Role};
use crate::outcome::Outcome;

const ERRORS: [&str; 10] = ["field", "z", "cells", "h", "l2", "linf", "rate", "note", "l1", "h1"];
const ORDERS: [&str; 14] = [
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
    "norm",
    "asymptotic",
];

/// The name and the text of each file.
pub fn files(outcome: &Outcome) -> [(&'static str, String); 3] {
    let all = |role| outcome.by_name(role).into_iter().flat_map(|(_, group)| group);
    [
        ("convergence.csv", csv(&ERRORS, all(Role::Field).flat_map(errors))),
        ("constraints.csv", csv(&ERRORS, all(Role::Residual).flat_map(errors))),
        ("orders.csv", csv(&ORDERS, all(Role::Field).chain(all(Role::Residual)).flat_map(orders))),
    ]
}

fn errors(judged: &Judged) -> impl Iterator<Item = Vec<String>> {
    let (quantity, series) = (&judged.quantity, judged.series());
    quantity.l2().steps.iter().zip(&quantity.cells).enumerate().map(|(index, (step, cells))| {
        let note = if quantity.l2().is_exact() {
            "exact"
        } else if step.error <= quantity.l2().floor() {
            "round-off"
        } else if index < judged.main().judgement.left_out {
            "pre-asymptotic"
        } else {
            ""
        };
        let error = |norm| optional(quantity.error(norm, index));
        let place = [inert(&quantity.name), optional(quantity.slice), cells.to_string(), exact(step.h)];
        let [l1, l2, linf, h1] = Norm::ALL.map(error);
        [&place[..], &[l2, linf, optional(series.rate(index)), note.to_owned(), l1, h1]].concat()
    })
}

/// A row for the gate, and one for each further check that applies.
fn orders(judged: &Judged) -> impl Iterator<Item = Vec<String>> {
    let rulings = judged.rulings.iter().enumerate().filter(|(index, ruling)| *index == 0 || ruling.gated);
    rulings.map(|(_, ruling)| order(judged, ruling))
}

fn order(judged: &Judged, ruling: &Ruling) -> Vec<String> {
    let quantity = &judged.quantity;
    let (fit, limit) = (judged.fit(ruling), judged.limit());
    let names =
        [inert(&quantity.name), optional(quantity.slice), ruling.gated.to_string(), ruling.judgement.finding.name()];
    let rates = [
        judged.series_of(ruling).finest_rate(),
        fit.map(|fit| fit.order),
        fit.map(|fit| fit.low),
        fit.map(|fit| fit.high),
    ];
    let limits = [
        limit.and(quantity.peak).map(|[_, finest]| finest),
        limit.map(|limit| limit.value),
        limit.and_then(|limit| limit.gci),
    ];
    [
        &names[..],
        &rates.map(optional),
        &[ruling.judgement.left_out.to_string()],
        &limits.map(optional),
        &[ruling.norm.name().to_owned(), optional(limit.and_then(|limit| limit.asymptotic))],
    ]
    .concat()
}
