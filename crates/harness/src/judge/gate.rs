//! What a ladder must show.

use std::collections::BTreeMap;

use super::band::Expected;
use crate::model::{Norm, Slicing, same_to_six_digits};

/// What the errors of some fields must show in one norm.
#[derive(Clone, Debug)]
pub struct Rule {
    pub expected: Expected,
    pub norm: Norm,
    /// The range of slices that is gated; `None` for all.
    pub window: Option<[f64; 2]>,
    /// The fields whose order is gated; `None` for all.
    pub fields: Option<Vec<String>>,
    /// Ceilings on the finest error, for one field or for every one.
    pub ceilings: Vec<(Option<String>, f64)>,
    /// For each field that should be zero, the size against which it is measured.
    pub scales: BTreeMap<String, f64>,
    /// How far apart the times may be at which the rungs end.
    pub end_tolerance: f64,
}

impl Rule {
    /// A rule for every field on every slice, without ceilings.
    pub fn new(expected: Expected) -> Rule {
        let (ceilings, scales) = (Vec::new(), BTreeMap::new());
        Rule { expected, norm: Norm::L2, window: None, fields: None, ceilings, scales, end_tolerance: 0.0 }
    }

    /// Whether this slice is gated. A result that lies on none always is.
    pub fn covers(&self, slice: Option<f64>) -> bool {
        let (Some(slice), Some([low, high])) = (slice, self.window) else { return true };
        (low..=high).contains(&slice) || same_to_six_digits(slice, low) || same_to_six_digits(slice, high)
    }

    pub fn chooses(&self, field: &str) -> bool {
        self.fields.as_ref().is_none_or(|fields| fields.iter().any(|name| name == field))
    }

    /// Whether it chooses this `field` by its name.
    pub fn asks_for(&self, field: &str) -> bool {
        self.fields.is_some() && self.chooses(field)
    }

    /// The fields that it names.
    pub fn names(&self) -> impl Iterator<Item = &String> {
        let capped = self.ceilings.iter().filter_map(|(name, _)| name.as_ref());
        self.fields.iter().flatten().chain(capped).chain(self.scales.keys())
    }
}

/// All the rules of a suite.
#[derive(Clone, Debug)]
pub struct Gate {
    /// There is at least one.
    pub rules: Vec<Rule>,
    /// How residuals must fall, if the solver has any.
    pub residuals: Option<Expected>,
    pub slicing: Slicing,
}

impl Gate {
    pub fn new(rules: Vec<Rule>) -> Gate {
        Gate { rules, residuals: None, slicing: Slicing::default() }
    }

    /// The rule that stands for the gate in a report, and whose window holds for residuals.
    pub fn main(&self) -> &Rule {
        &self.rules[0]
    }

    /// The rule for residuals.
    pub fn for_residuals(&self) -> Rule {
        Rule { window: self.main().window, ..Rule::new(self.residuals.unwrap_or(self.main().expected)) }
    }
}
