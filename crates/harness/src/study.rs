//! Gating a solver from a test.

use std::collections::BTreeMap;

use leafwise_util::{Error, Result};

use crate::golden::Goldens;
use crate::judge::{Band, Expected, Method, Rule};
use crate::model::{Failure, Reference};
use crate::report::Report;
use crate::run::Case;
use crate::solver::Solver;
use crate::store::Recorder;
use crate::suite::{GOLDEN_TOLERANCE, Suite, refuse_cells};
use crate::verification::Verification;

/// A resolution ladder, and the order that a solver must show on it.
#[derive(Clone, Debug)]
pub struct Study {
    cells: Vec<usize>,
    reference: Reference,
    band: Band,
    ceiling: Option<f64>,
    scales: BTreeMap<String, f64>,
    name: String,
    goldens: Goldens,
    golden_tolerance: f64,
}

impl Study {
    /// A study whose rungs have these numbers of cells along a side.
    ///
    /// Every field must converge at `order`, to within 0.1, between the finest rungs.
    pub fn new(cells: impl IntoIterator<Item = usize>, reference: Reference, order: f64) -> Study {
        let mut cells: Vec<_> = cells.into_iter().collect();
        cells.sort_unstable();
        let band =
            Band { order, tolerance: Band::TOLERANCE, allow_higher: false, method: Method::Finest, any_higher: false };
        let (name, goldens) = ("study".to_owned(), Goldens::Ignore);
        Study {
            cells,
            reference,
            band,
            ceiling: None,
            scales: BTreeMap::new(),
            name,
            goldens,
            golden_tolerance: GOLDEN_TOLERANCE,
        }
    }

    /// Sets how far the observed order may be from the expected one.
    pub fn tolerance(self, tolerance: f64) -> Study {
        Study { band: Band { tolerance, ..self.band }, ..self }
    }

    /// Lets an order above the expected one pass.
    pub fn allow_higher(self) -> Study {
        Study { band: Band { allow_higher: true, ..self.band }, ..self }
    }

    /// Sets what of the errors must show the order.
    pub fn method(self, method: Method) -> Study {
        Study { band: Band { method, ..self.band }, ..self }
    }

    /// Sets a ceiling on every field's finest root-mean-square error.
    pub fn max_error(self, ceiling: f64) -> Study {
        Study { ceiling: Some(ceiling), ..self }
    }

    /// Says that `field` should be zero, and gives the size against which its round-off is measured.
    pub fn scale(mut self, field: &str, size: f64) -> Study {
        self.scales.insert(field.to_owned(), size);
        self
    }

    /// Names the study, and compares it with the golden of that `name`, or blesses that.
    pub fn golden(self, name: &str, goldens: Goldens) -> Study {
        Study { name: name.to_owned(), goldens, ..self }
    }

    /// Sets how far a number may be from its golden, as a part of it.
    pub fn golden_tolerance(self, golden_tolerance: f64) -> Study {
        Study { golden_tolerance, ..self }
    }

    /// Runs `solve` for each rung, in parallel, and judges what it records.
    ///
    /// # Errors
    /// If the study makes no sense, or a temporary file cannot be written. A solver that fails gives
    /// a report that fails.
    pub fn run(
        &self,
        solve: impl Fn(usize, &mut Recorder<'_>) -> std::result::Result<(), Failure> + Sync,
    ) -> Result<Report> {
        self.run_solver(&Closure(solve))
    }

    /// [`Study::run`] for a type that implements [`Solver`].
    ///
    /// # Errors
    /// As for [`Study::run`].
    pub fn run_solver(&self, solver: &dyn Solver) -> Result<Report> {
        let verification = Verification { goldens: self.goldens.clone(), ..Verification::default() };
        verification.run_cases(&[Case { suite: &self.suite()?, solver }], None, None)
    }

    fn suite(&self) -> Result<Suite> {
        Band::new(self.band.order, self.band.tolerance, self.band.allow_higher).map_err(Error::usage)?;
        if let Some(cause) = refuse_cells(&self.cells) {
            return Err(Error::usage(cause));
        }
        if let Some(ceiling) = self.ceiling.filter(|ceiling| !(*ceiling > 0.0 && ceiling.is_finite())) {
            return Err(Error::usage(format!("the ceiling on the error must be positive and finite, not {ceiling}")));
        }
        if let Some((field, size)) = self.scales.iter().find(|(_, size)| !(**size > 0.0 && size.is_finite())) {
            return Err(Error::usage(format!("the scale of {field} must be positive and finite, not {size}")));
        }
        if !(self.golden_tolerance > 0.0 && self.golden_tolerance < 1.0) {
            return Err(Error::usage("the tolerance of a golden must lie between 0 and 1"));
        }
        let ceilings = self.ceiling.map(|ceiling| (None, ceiling)).into_iter().collect();
        let rule = Rule { ceilings, scales: self.scales.clone(), ..Rule::new(Expected::Order(self.band)) };
        Suite::of_study(&self.name, &self.cells, self.reference, self.band, rule, self.golden_tolerance)
    }
}

struct Closure<F>(F);

impl<F: Fn(usize, &mut Recorder<'_>) -> std::result::Result<(), Failure> + Sync> Solver for Closure<F> {
    fn solve(&self, cells: usize, out: &mut Recorder<'_>) -> std::result::Result<(), Failure> {
        self.0(cells, out)
    }
}
