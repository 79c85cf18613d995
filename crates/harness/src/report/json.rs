//! `summary.json`. Keys may be added within a version; none is renamed or removed.

use serde_json::json;

use super::notes::notes;
use super::summary::{Summary, VERSION};
use crate::model::Role;
use crate::outcome::Outcome;

pub fn document(summary: &Summary) -> String {
    let document = json!({
        "version": 1,
        "program": { "name": "leafwise", "version": VERSION },
        "machine": summary.machine,
        "verdict": summary.verdict(),
        "suites": summary.outcomes.iter().map(suite).collect::<Vec<_>>(),
        "checks": summary.others,
    });
    format!("{document:#}\n")
}

fn suite(outcome: &Outcome) -> serde_json::Value {
    let suite = &outcome.suite;
    json!({
        "name": suite.name,
        "file": suite.path.to_string_lossy(),
        "text": suite.text,
        "quick": suite.quick,
        "cells": suite.cells(),
        "reference": suite.reference,
        "expected": suite.gate.main().expected,
        "norm": suite.gate.main().norm,
        "window": suite.gate.main().window,
        "verdict": outcome.verdict(),
        "rates": outcome.rate_range(Role::Field),
        "constraint_rates": outcome.rate_range(Role::Residual),
        "checks": outcome.checks,
        "golden_differences": outcome.differences,
        "seconds": outcome.seconds,
        "cached_rungs": outcome.cached.len(),
        "cached_cells": outcome.cached,
        "cautions": outcome.cautions,
        "notes": notes(outcome),
    })
}
