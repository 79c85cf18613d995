//! How good one solution is: its constraint residuals, and an estimate of its error.

use std::collections::BTreeMap;

use leafwise_harness::internal::Norms;
use leafwise_harness::internal::format::{columns, short};
use leafwise_solver::{ConstraintWindow, FIELDS, Grid, Leaf, March, Order, Residual};
use ndarray::s;

use crate::relativity::{CONSTRAINTS, Setup, leaf_z, plane};

/// About how many leaves the table shows.
const ROWS: usize = 8;

#[derive(Default)]
struct Row {
    residuals: Option<[Residual; 2]>,
    errors: Option<[f64; 4]>,
}

/// Measurements on a few leaves of a march.
pub struct Quality {
    grid: Grid,
    window: ConstraintWindow,
    /// A march with half the cells and steps, kept level with the real one.
    coarse: Option<March>,
    /// What the difference between the two is, in units of the finer one's error.
    gain: f64,
    rows: BTreeMap<usize, Row>,
}

impl Quality {
    pub fn new(setup: &Setup, grid: Grid, coarse: Option<Grid>) -> Quality {
        // Counted back from the last leaf that has a residual, in steps that the coarse march shares.
        let (last, lag) = (grid.steps(), ConstraintWindow::LAG);
        let shown = (lag..=last.saturating_sub(lag)).rev().step_by(last.div_ceil(2 * ROWS) * 2).chain([last]);
        Quality {
            grid,
            window: ConstraintWindow::new(grid, setup.margin, setup.scheme.simd),
            coarse: coarse.map(|grid| March::new(&setup.problem, &setup.scheme, grid)),
            gain: if setup.scheme.order == Order::Fourth { 15.0 } else { 3.0 },
            rows: shown.map(|index| (index, Row::default())).collect(),
        }
    }

    pub fn take(&mut self, leaf: &Leaf<'_>) {
        let (index, lag) = (leaf.index(), ConstraintWindow::LAG);
        if self.rows.range(index.saturating_sub(lag)..=index + lag).next().is_some() {
            self.window.push(leaf);
        }
        if let Some(row) = index.checked_sub(lag).and_then(|middle| self.rows.get_mut(&middle)) {
            row.residuals = self.window.residuals();
        }
        // If the coarse march stops first, the estimates end there.
        let coarse = self.coarse.as_mut().filter(|_| index % 2 == 0).and_then(|march| march.next_leaf().ok().flatten());
        if let Some((coarse, row)) = coarse.zip(self.rows.get_mut(&index)) {
            let difference = coarse.fields() - leaf.fields().slice(s![.., ..;2, ..;2]);
            row.errors = Some([0, 1, 2, 3].map(|field| Norms::of(plane(&difference, field)).l2 / self.gain));
        }
    }

    /// The measurements, with a line that introduces them.
    pub fn table(&self) -> String {
        let estimated = if self.coarse.is_some() { FIELDS.len() } else { 0 };
        let errors = FIELDS[..estimated].iter().map(|name| format!("error in {name}"));
        let mut rows =
            vec![std::iter::once("z").chain(CONSTRAINTS).map(str::to_owned).chain(errors).collect::<Vec<_>>()];
        for (&index, row) in self.rows.iter().filter(|(_, row)| row.residuals.is_some() || row.errors.is_some()) {
            let residuals = (0..2).map(|k| row.residuals.map(|residuals| residuals[k].l2));
            let numbers = residuals.chain((0..estimated).map(|k| row.errors.map(|errors| errors[k])));
            let cells = numbers.map(|number| number.map_or("-".to_owned(), |number| format!("{number:.2e}")));
            rows.push(std::iter::once(short(leaf_z(self.grid, index))).chain(cells).collect());
        }
        if rows.len() == 1 {
            return "Too few leaves were solved to evaluate the constraint residuals.\n".to_owned();
        }
        let also = if estimated > 0 { ", and errors estimated from half the cells" } else { "" };
        format!("Root-mean-square constraint residuals away from the walls{also}:\n{}", columns(&rows))
    }
}
