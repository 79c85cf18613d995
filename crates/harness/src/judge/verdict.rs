//! Verdicts, and the checks that carry them.

use std::fmt;

use leafwise_util::format::printable;
use serde::{Serialize, Serializer};

use crate::model::Norm;

/// The answer to a check. Only a pass lets a run succeed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The evidence shows what was asked.
    Pass,
    /// The ladder cannot show whether the solver is right.
    Inconclusive,
    /// The evidence contradicts what was asked, or is missing.
    Fail,
}

impl Verdict {
    /// The worst of `verdicts`. None at all is a failure.
    pub(crate) fn worst(verdicts: impl Iterator<Item = Verdict>) -> Verdict {
        verdicts.max().unwrap_or(Verdict::Fail)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Verdict::Pass => "pass",
            Verdict::Inconclusive => "inconclusive",
            Verdict::Fail => "fail",
        })
    }
}

/// The kind of thing that a check found. The names are part of `summary.json`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Finding {
    /// The finest rate is the expected one.
    Converges,
    /// The field is zero, or the exact solution, at every node of every rung.
    Exact,
    /// The field is no more than round-off, against its declared scale.
    Negligible,
    /// The finest error is within its ceiling.
    BelowCeiling,
    /// Every number agrees with the golden.
    GoldenMatches,
    /// The rates are still on their way to the expected one.
    PreAsymptotic,
    /// The rates pass through the band, and will not stay.
    Crossing,
    /// The rates leave the expected one upward, faster and faster.
    Runaway,
    /// The errors scatter too much for their order to be told.
    Scatter,
    /// The error is too near round-off to show an order.
    RoundOff,
    /// The values were written with too few digits to show the error.
    TooFewDigits,
    /// The error is as large as the solution.
    Unresolved,
    /// The gate names a field that is zero, which can show no order.
    Zero,
    /// The errors go up and down, or change sign.
    Oscillation,
    /// A value is NaN, infinite or empty.
    NotFinite,
    /// There are not two errors to take a rate from.
    TooFewRungs,
    /// Different rungs give the same results.
    Identical,
    /// The error grows as the grid is refined.
    Divergence,
    /// The error stops falling.
    Plateau,
    /// The error falls, but too slowly.
    OrderTooLow,
    /// The error falls as a power of h, and should fall exponentially.
    Algebraic,
    /// The error falls faster than the scheme should allow.
    OrderTooHigh,
    /// The finest error is above its ceiling.
    AboveCeiling,
    /// A rung stopped, crashed or left no usable results.
    RungFailed,
    /// The rungs' grids or fields do not belong to one ladder.
    RungsDisagree,
    /// Values that only the finest rung has are wrong.
    StrayValues,
    /// The run ended before it had judged its suites.
    NoVerdict,
    /// The gate found nothing to check.
    NothingChecked,
    /// A golden is missing, damaged, out of date or different.
    GoldenDiffers,
    /// A suite or a golden asks less than it did at the base.
    Weaker,
    /// The same, in a run that allows it.
    WeakerButAllowed,
}

impl Finding {
    /// The verdict that this finding explains.
    pub fn verdict(self) -> Verdict {
        match self {
            Finding::Converges
            | Finding::Exact
            | Finding::Negligible
            | Finding::BelowCeiling
            | Finding::WeakerButAllowed
            | Finding::GoldenMatches => Verdict::Pass,
            Finding::PreAsymptotic | Finding::RoundOff | Finding::Oscillation | Finding::Scatter => {
                Verdict::Inconclusive
            }
            Finding::Runaway | Finding::Crossing => Verdict::Inconclusive,
            Finding::TooFewDigits | Finding::Unresolved | Finding::Zero => Verdict::Inconclusive,
            _ => Verdict::Fail,
        }
    }

    /// The name that `summary.json` uses.
    pub fn name(self) -> String {
        serde_json::json!(self).as_str().unwrap_or_default().to_owned()
    }
}

/// What a series of errors shows.
#[derive(Clone, Debug)]
pub struct Judgement {
    pub verdict: Verdict,
    pub finding: Finding,
    pub reason: String,
    /// How many of the coarsest errors were left out as pre-asymptotic.
    pub left_out: usize,
}

impl Judgement {
    pub fn new(finding: Finding, reason: impl Into<String>) -> Judgement {
        Judgement { verdict: finding.verdict(), finding, reason: reason.into(), left_out: 0 }
    }
}

/// What a check is about.
#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    /// The order of a field.
    Order(String, Norm),
    /// The size of its finest error.
    Error(String, Norm),
    /// Its values between those of the rung before.
    Values(String),
    /// The order of a residual.
    Residual(String),
    /// Whether the gate saw anything.
    Coverage,
    /// The rung with this many cells.
    Rung(usize),
    /// Whether the rungs fit together.
    Rungs,
    Golden,
    /// The suite with this name, beside the base's.
    Suite(String),
    /// The whole run.
    Run,
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let in_norm = |norm: &Norm| if *norm == Norm::L2 { String::new() } else { format!(" in {}", norm.name()) };
        f.write_str(&printable(&match self {
            Subject::Order(field, norm) => format!("order of {field}{}", in_norm(norm)),
            Subject::Error(field, norm) => format!("error of {field}{}", in_norm(norm)),
            Subject::Values(field) => format!("values of {field}"),
            Subject::Residual(name) => format!("{name} constraint"),
            Subject::Coverage => "coverage".to_owned(),
            Subject::Rung(cells) => format!("rung with {cells} cells"),
            Subject::Rungs => "rungs".to_owned(),
            Subject::Golden => "golden".to_owned(),
            Subject::Suite(name) => name.clone(),
            Subject::Run => "run".to_owned(),
        }))
    }
}

impl Serialize for Subject {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// One statement about a suite, with its verdict. It is part of `summary.json`.
#[derive(Clone, Debug, Serialize)]
pub struct Check {
    #[serde(rename = "name")]
    pub subject: Subject,
    pub verdict: Verdict,
    pub finding: Finding,
    /// In plain words.
    pub reason: String,
    /// Every slice that this is about.
    #[serde(rename = "leaves")]
    pub slices: Vec<f64>,
}

impl Check {
    /// A check about no slice in particular.
    pub fn new(subject: Subject, finding: Finding, reason: impl AsRef<str>) -> Check {
        Check { subject, verdict: finding.verdict(), finding, reason: printable(reason.as_ref()), slices: Vec::new() }
    }
}
