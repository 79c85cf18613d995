//! The march on planes as a solver of the harness.

use std::hash::{DefaultHasher, Hash, Hasher};

use leafwise_harness::{Failure, Field, Plan, Recorder, Reference, Reuse, Slicing, Solver, Solvers, Suite};
use leafwise_solver::{ConstraintWindow, FIELDS, Form, Grid, Leaf, March, Simd};
use leafwise_util::{Document, Result};
use ndarray::Array3;

use super::setup::{CONSTRAINTS, DEFAULTS, Setup, TABLES};
use super::space::SpaceSetup;
use super::space_adapter::OnSpheroids;

/// Reads the suites of black-hole problems.
#[derive(Debug)]
pub struct BlackHoles(pub Simd);

impl Solvers for BlackHoles {
    fn tables(&self) -> &[&str] {
        TABLES
    }

    fn read(&self, document: &Document, suite: &Suite) -> Result<Box<dyn Solver>> {
        Ok(match SpaceSetup::read(document, self.0)? {
            Some(setup) => Box::new(OnSpheroids::new(setup, document, suite)?),
            None => Box::new(BuiltIn::read(document, suite, self.0)?),
        })
    }

    fn simd(&self) -> &'static str {
        self.0.name()
    }

    fn defaults(&self) -> &[&str] {
        DEFAULTS
    }
}

/// The relativity solver on one ladder.
struct BuiltIn {
    setup: Setup,
    grids: Vec<Grid>,
    /// The z of the leaves that every rung has, without the first, where the data are given.
    shared: Vec<f64>,
    exact: bool,
}

/// The coordinates of a grid's nodes along x (0) or y (1).
pub fn nodes(grid: Grid, axis: usize) -> Vec<f64> {
    (0..=grid.cells()).map(|index| grid.coordinate(axis, index as f64)).collect()
}

/// The values of one quantity of a leaf, x running fastest.
fn plane(array: &Array3<f64>, index: usize) -> &[f64] {
    array.index_axis(ndarray::Axis(0), index).to_slice().expect("a leaf's arrays are in standard order")
}

/// The z of a leaf, without the round-off that would differ from grid to grid.
pub fn leaf_z(grid: Grid, index: usize) -> f64 {
    let (z, depth) = (grid.coordinate(2, index as f64), (grid.spacing()[2] * grid.steps() as f64).abs());
    let decimals = (12.0 - depth.log10()).clamp(0.0, 300.0) as usize;
    format!("{z:.decimals$}").parse::<f64>().unwrap_or(z) + 0.0
}

impl BuiltIn {
    fn read(document: &Document, suite: &Suite, simd: Simd) -> Result<BuiltIn> {
        let setup = Setup::read(document, simd)?;
        let exact = suite.reference() == Reference::Exact;
        let reference = document.root().at("ladder").at("reference");
        if exact && !setup.problem.is_exact() {
            let cause = "these data are not an exact solution: only one Kerr–Schild hole or Brill–Lindquist holes, without other boundary holes, are";
            return Err(reference.error(format!("{cause}; use reference = \"richardson\"")));
        }
        if setup.problem.is_exact() && setup.scheme.form == Form::Deviation {
            let cause = "on an exact solution the deviation form is exact by construction, so a ladder proves nothing";
            return Err(reference.error(format!("{cause}; use form = \"direct\"")));
        }
        let (grids, count) = Grid::ladder(&setup.problem, &setup.scheme, &suite.cells())
            .map_err(|error| Setup::explain(document, &error).unwrap_or_else(|| suite.blame_cells(document, &error)))?;
        if count > MAX_SHARED {
            return Err(suite.blame_cells(
                document,
                format!("the rungs would share {count} leaves, and the limit is {MAX_SHARED}; use longer steps"),
            ));
        }
        let shared = (1..=count).map(|k| leaf_z(grids[0], k * grids[0].steps() / count)).collect();
        Ok(BuiltIn { setup, grids, shared, exact })
    }

    fn grid(&self, cells: usize) -> Grid {
        *self.grids.iter().find(|grid| grid.cells() == cells).expect("the harness asks only for the suite's rungs")
    }

    fn record(
        &self,
        leaf: &Leaf<'_>,
        z: f64,
        [x, y]: &[Vec<f64>; 2],
        out: &mut Recorder<'_>,
    ) -> std::result::Result<(), Failure> {
        let (fields, errors) = (leaf.fields(), self.exact.then(|| leaf.departure()));
        for (index, name) in FIELDS.into_iter().enumerate() {
            let field = Field::new(name, plane(&fields, index)).axis("x", x).axis("y", y).at(z);
            out.record(errors.iter().fold(field, |field, errors| field.error(plane(errors, index))))?;
        }
        Ok(())
    }
}

/// The most leaves that the rungs of a ladder may share.
const MAX_SHARED: usize = 10_000;

impl Solver for BuiltIn {
    fn solve(&self, cells: usize, out: &mut Recorder<'_>) -> std::result::Result<(), Failure> {
        let (Setup { problem, scheme, margin, unsolved, .. }, grid) = (&self.setup, self.grid(cells));
        let (axes, stride) = ([0, 1].map(|axis| nodes(grid, axis)), grid.steps() / self.shared.len());
        let shared =
            |index: usize| (index > 0 && index.is_multiple_of(stride)).then(|| self.shared[index / stride - 1]);
        // Second differences make the terms of a residual, and their round-off, this large.
        let scale = grid.spacing().map(|h| h.powi(-2)).into_iter().fold(0.0, f64::max);

        let (mut march, mut window) =
            (March::new(problem, scheme, grid), ConstraintWindow::new(grid, *margin, scheme.simd));
        while let Some(leaf) = march.next_leaf()? {
            let index = leaf.index();
            if let Some(z) = shared(index) {
                self.record(&leaf, z, &axes, out)?;
            }
            if (index + ConstraintWindow::LAG) % stride <= 2 * ConstraintWindow::LAG {
                window.push(&if *unsolved { leaf.unsolved() } else { leaf });
            }
            if let Some(z) = index.checked_sub(ConstraintWindow::LAG).and_then(shared) {
                for (name, residual) in CONSTRAINTS.into_iter().zip(window.residuals().into_iter().flatten()) {
                    let place = Field::new(name, &[]).axis("x", &axes[0]).axis("y", &axes[1]).at(z);
                    out.residual(place, residual.l2, residual.linf, scale)?;
                }
            }
            out.progress(index as f64 / grid.steps() as f64)?;
        }
        Ok(())
    }

    fn plan(&self, cells: usize) -> Plan {
        let grid = self.grid(cells);
        let mut plan = Plan::default();
        plan.memory = self.setup.memory(grid);
        // The work at a node is roughly in proportion to what is stored there.
        plan.cost = plan.memory as f64 * grid.steps() as f64;
        (plan.slicing, plan.slices) = (Slicing::new("z", "leaf", "leaves"), self.shared.clone());
        plan.residuals = Some(self.setup.residuals);
        // Beyond the suite's tables, the other rungs decide the steps, and the machine the arithmetic.
        let mut rest = DefaultHasher::new();
        (grid.steps(), self.setup.scheme.simd.name()).hash(&mut rest);
        plan.reuse = Reuse::Always(rest.finish().into());
        plan
    }
}
