//! A field's errors across the rungs of a ladder.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::map::ErrorMap;
use super::norm::{Norm, Norms};

/// Errors below this fraction of the solution's size are round-off.
pub const ROUND_OFF: f64 = 1e-13;

/// How far rounding may have moved each number of a [`Step`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Doubt {
    pub h: f64,
    pub reference_h: f64,
    pub error: f64,
}

/// One error of a series.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    /// The spacing of the rung.
    pub h: f64,
    /// The spacing of the finer rung that it was compared with; 0 for the exact solution.
    pub reference_h: f64,
    /// Not negative.
    pub error: f64,
    /// Whether the error has the opposite sign to that of the step before.
    pub flipped: bool,
    pub doubt: Doubt,
}

/// Whether one of two signed errors is positive and the other negative.
pub fn opposite_signs(a: f64, b: f64) -> bool {
    a < 0.0 && b > 0.0 || a > 0.0 && b < 0.0
}

/// The errors of one field in one norm, from coarse to fine.
#[derive(Clone, Debug, Default)]
pub struct Series {
    pub steps: Vec<Step>,
    /// The size of the field itself, which sets the round-off floor. 0 if it is zero throughout.
    pub scale: f64,
    /// The most that writing too few digits has moved a value.
    pub rounding: f64,
    /// How much of the finest difference may come from interpolating between the rungs.
    pub transfer: f64,
}

impl Series {
    /// The size below which an error says nothing about the scheme.
    pub fn floor(&self) -> f64 {
        ROUND_OFF * self.scale
    }

    pub fn finest_error(&self) -> Option<f64> {
        self.steps.last().map(|step| step.error)
    }

    /// Whether the field is zero at every node of every rung.
    pub fn is_exact(&self) -> bool {
        self.scale == 0.0 && self.steps.iter().all(|step| step.error == 0.0)
    }

    /// Whether every error is at the floor.
    pub fn is_round_off(&self) -> bool {
        self.scale.is_finite() && self.steps.iter().all(|step| step.error <= self.floor())
    }

    /// Whether the last three errors are not all of one sign.
    pub fn changes_sign(&self) -> bool {
        self.steps.iter().rev().take(2).any(|step| step.flipped)
    }
}

/// What a solver's result is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Role {
    Field,
    /// How far an equation is from holding.
    Residual,
    /// A field over space and time together. It is not gated: only a golden of version 1 holds it.
    Unsliced,
    /// A field at whichever time is worst on each rung, for the rule with this index.
    Worst(usize),
}

/// Values that only the finest rung has, and that are wrong.
#[derive(Clone, Debug)]
pub struct Stray {
    /// How far the worst is from where its neighbours put it.
    pub size: f64,
    pub map: Option<ErrorMap>,
}

/// All that is known of one field, or one residual, on one slice.
#[derive(Clone, Debug)]
pub struct Quantity {
    pub name: String,
    pub slice: Option<f64>,
    pub role: Role,
    /// The cells of each step.
    pub cells: Vec<usize>,
    /// There always are those of l2 and linf.
    pub series: BTreeMap<Norm, Series>,
    /// The norms of the finest solution.
    pub size: Norms,
    /// The size against which it is measured, if the gate declares one.
    pub declared: Option<f64>,
    /// Whether it covers times that only some rungs have, so that no other quantity does.
    pub has_own_times: bool,
    /// The root mean square of the exact solution, if the solver gave that.
    pub exact: Option<f64>,
    /// The root mean square of the true solution, as well as it is known; `None` if that is zero.
    pub solution: Option<f64>,
    /// How far rounded coordinates leave the values in doubt.
    pub jitter: f64,
    /// Of the finest solution.
    pub moments: Option<[f64; 4]>,
    /// Against the next rung: the values of the last two, where the finest is largest.
    pub peak: Option<[f64; 2]>,
    /// The root mean square of the solution on the rung before the finest.
    pub size_before: f64,
    /// Where the finest error sits.
    pub map: Option<ErrorMap>,
    pub stray: Option<Stray>,
    /// What its rungs do not show.
    pub doubts: Vec<String>,
}

impl Quantity {
    /// A single number of this `size`, of which nothing is known but its errors.
    pub fn of_number(name: &str, series: Series, size: f64) -> Quantity {
        Quantity {
            name: name.to_owned(),
            slice: None,
            role: Role::Field,
            cells: Vec::new(),
            series: [(Norm::L2, series.clone()), (Norm::Linf, series)].into(),
            size: Norms { l1: None, l2: size, linf: size, h1: None },
            declared: None,
            has_own_times: false,
            exact: None,
            solution: None,
            jitter: 0.0,
            moments: None,
            peak: None,
            size_before: size,
            map: None,
            stray: None,
            doubts: Vec::new(),
        }
    }

    /// Has a field of at least this size set its round-off. A scale that is NaN stays so.
    pub fn raise_scale(&mut self, scale: f64) {
        self.series.values_mut().filter(|series| series.scale < scale).for_each(|series| series.scale = scale);
    }

    /// Takes the field to be at least as large as a declared `scale`.
    pub fn measure_against(&mut self, scale: f64) {
        self.raise_scale(scale);
        (self.declared, self.solution) = (Some(scale), Some(self.solution.unwrap_or(0.0).max(scale)));
    }

    pub fn l2(&self) -> &Series {
        &self.series[&Norm::L2]
    }

    /// The error of one step, if it was measured in this norm.
    pub fn error(&self, norm: Norm, step: usize) -> Option<f64> {
        Some(self.series.get(&norm)?.steps.get(step)?.error)
    }
}
