//! The solution at points between nodes and leaves.
//!
//! Only its departure from the metric's own fields is interpolated. Those fields, and the free
//! data, are evaluated exactly at the point.

use leafwise_harness::Error;
use leafwise_harness::internal::format::{csv, exact, list};
use leafwise_harness::internal::{POINTS, Result, weights};
use leafwise_solver::{COMPONENTS, FIELDS, Grid, Leaf, Problem};

/// The columns of a table of the solution.
pub fn columns() -> Vec<&'static str> {
    ["x", "y", "z"].into_iter().chain(FIELDS).chain(COMPONENTS).collect()
}

struct Probe {
    point: [f64; 3],
    /// Its place in the grid, in nodes and leaves.
    index: [f64; 3],
    /// The departure at its x and y on each leaf near it, with that leaf's index.
    column: Vec<(usize, [f64; 4])>,
}

/// The points that were asked for.
pub struct Probes<'a> {
    problem: &'a Problem,
    grid: Grid,
    probes: Vec<Probe>,
}

impl<'a> Probes<'a> {
    pub fn new(problem: &'a Problem, grid: Grid, points: &[[f64; 3]]) -> Result<Probes<'a>> {
        let domain = problem.domain();
        for point in points {
            for ((name, [low, high]), value) in
                [("x", domain.x), ("y", domain.y), ("z", domain.z)].into_iter().zip(point)
            {
                if !(low..=high).contains(value) {
                    return Err(Error::new(format!(
                        "--at: ({}) is outside the box, where {name} runs from {low} to {high}",
                        list(point)
                    )));
                }
            }
        }
        let probe = |&point: &[f64; 3]| Probe {
            point,
            index: [0, 1, 2].map(|axis| grid.index(axis, point[axis])),
            column: Vec::new(),
        };
        Ok(Probes { problem, grid, probes: points.iter().map(probe).collect() })
    }

    pub fn take(&mut self, leaf: &Leaf<'_>) {
        let mut departure = None;
        // A full stencil on either side, since the march may end before the leaves that would centre it.
        for probe in
            self.probes.iter_mut().filter(|probe| (probe.index[2] - leaf.index() as f64).abs() <= POINTS as f64)
        {
            let departure = departure.get_or_insert_with(|| leaf.departure());
            let [across, along] =
                [0, 1].map(|axis| weights(self.grid.cells() + 1, |node| node as f64, probe.index[axis]));
            let row = |field, j| {
                across.0.clone().zip(&across.1).map(|(i, weight)| weight * departure[[field, j, i]]).sum::<f64>()
            };
            let values =
                [0, 1, 2, 3].map(|field| along.0.clone().zip(&along.1).map(|(j, weight)| weight * row(field, j)).sum());
            probe.column.push((leaf.index(), values));
        }
    }

    /// The table of the points within the first `solved` leaves, and the other points.
    pub fn finish(self, solved: usize) -> (String, Vec<[f64; 3]>) {
        let (reached, others): (Vec<_>, Vec<_>) =
            self.probes.iter().partition(|probe| probe.index[2] <= solved as f64 - 1.0 + 1e-9);
        let rows = reached.into_iter().map(|Probe { point, index, column }| {
            let (leaves, weights) = weights(column.len(), |k| column[k].0 as f64, index[2]);
            let mut fields = self.problem.unsolved_fields(*point);
            for ((_, departure), weight) in column[leaves].iter().zip(weights) {
                fields.iter_mut().zip(departure).for_each(|(field, departure)| *field += weight * departure);
            }
            point.iter().copied().chain(fields).chain(self.problem.reconstruct(*point, fields)).map(exact).collect()
        });
        (csv(&columns(), rows), others.iter().map(|probe| probe.point).collect())
    }
}
