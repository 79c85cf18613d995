//! `summary.json`. Keys may be added within a version; none is renamed or removed.

use serde_json::json;

use super::against::{finest_error, orders};
use super::notes::notes;
use super::summary::{Summary, VERSION};
use crate::base::{Change, Changes, Ladder};
use crate::model::Role;
use crate::outcome::Outcome;

pub fn document(summary: &Summary) -> String {
    let mut document = json!({
        "version": 1,
        "program": { "name": "leafwise", "version": VERSION },
        "machine": summary.machine,
        "verdict": summary.verdict(),
        "suites": summary.outcomes.iter().map(suite).collect::<Vec<_>>(),
        "checks": summary.others.iter().chain(&summary.weakenings()).collect::<Vec<_>>(),
    });
    if let Some(changes) = &summary.base {
        document["base"] = base(changes);
    }
    format!("{document:#}\n")
}

fn base(changes: &Changes) -> serde_json::Value {
    let field = |ladder: &Ladder| json!({ "name": ladder.field, "rate": ladder.order, "errors": ladder.errors });
    let side = |ladders: &[Ladder]| {
        let fields: Vec<_> = ladders.iter().map(field).collect();
        json!({ "rates": orders(ladders), "finest_error": finest_error(ladders), "fields": fields })
    };
    let suite = |change: &Change| {
        json!({
            "name": change.name,
            "former_name": change.former_name,
            "ran": change.outcome.is_some(),
            "before": side(&change.before),
            "after": side(&change.after),
            "weakenings": change.weakenings,
        })
    };
    json!({
        "revision": changes.base.revision,
        "commit": changes.commit,
        "allow_weaker": changes.base.allow_weaker,
        "weaker": changes.weaker() > 0,
        "suites": changes.suites.iter().map(suite).collect::<Vec<_>>(),
    })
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
