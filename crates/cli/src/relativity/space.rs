//! Black holes in all of space, checked.

use leafwise_harness::Residuals;
use leafwise_solver::{Metric, Simd, Slicing, Space};
use leafwise_util::{Document, Result, Value};

use super::setup::{Setup, holes, metric, residuals};
use super::tables::{self, Data, Superposition};

/// A cube of nodes to export.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cube {
    pub centre: [f64; 3],
    pub half_width: f64,
    pub cells: usize,
}

/// A problem on all of space, and what is wanted of it.
#[derive(Clone, Debug)]
pub struct SpaceSetup {
    pub space: Space,
    /// Whether the holes' masses and spins are those that their horizons are to have.
    pub control: bool,
    pub simd: Simd,
    /// Whether to check the constraints on the data as they are before solving, to see that check fail.
    pub unsolved: bool,
    pub residuals: Residuals,
    pub boxes: Vec<Cube>,
}

/// The keys that only a march on planes has, and why all of space takes none.
const OF_PLANES: [(&[&str], &str); 6] = [
    (&["domain", "x"], "all of space has no `x`; remove it, or `whole`"),
    (&["domain", "y"], "all of space has no `y`; remove it, or `whole`"),
    (&["domain", "z"], "all of space has no `z`; remove it, or `whole`"),
    (&["problem", "boundary_hole"], "all of space has no boundary for other holes to set"),
    (&["scheme"], "[scheme] is for the march on planes; on all of space the degree is the only choice"),
    (&["constraints", "margin"], "all of space has no walls to keep a margin from"),
];

impl SpaceSetup {
    /// `None` if the suite is about a box.
    pub fn read(document: &Document, simd: Simd) -> Result<Option<SpaceSetup>> {
        let root = document.root();
        if !root.optional::<tables::Domain>("domain")?.is_some_and(|domain| domain.whole) {
            return Ok(None);
        }
        for (keys, cause) in OF_PLANES {
            if let Some(value) = keys.iter().try_fold(root, |table, key| table.get(key)) {
                return Err(value.error(cause));
            }
        }
        let (table, place): (tables::Problem, _) = (root.need("problem")?, root.at("problem"));
        if matches!(table.superposition, Some(Superposition::FourMetric)) {
            let cause = "a sum of four-metrics does not exist between the holes; all of space adds h_ij and K_ij";
            return Err(place.at("superposition").error(cause));
        }
        let metric = metric(&table, place)?;
        let space = Space::sliced(metric, &holes(&table.hole, place, "hole")?, slicing(&table, metric, place)?);
        let space = space.map_err(|error| Setup::explain(document, &error).unwrap_or_else(|| place.error(&error)))?;
        let check: tables::Constraints = root.optional("constraints")?.unwrap_or_default();
        let (unsolved, boxes) = (check.data == Some(Data::Unsolved), boxes(document)?);
        Ok(Some(SpaceSetup { space, control: table.control, simd, unsolved, residuals: residuals(&check), boxes }))
    }
}

fn slicing(table: &tables::Problem, metric: Metric, place: Value<'_>) -> Result<Slicing> {
    match table.slicing {
        Some(tables::Slicing::Static) if metric == Metric::BrillLindquist => {
            Err(place.at("slicing").error("only Kerr–Schild holes have a choice of slicing"))
        }
        Some(tables::Slicing::Static) => Ok(Slicing::Static),
        _ => Ok(Slicing::KerrSchild),
    }
}

fn boxes(document: &Document) -> Result<Vec<Cube>> {
    let table: tables::Export = document.root().optional("export")?.unwrap_or_default();
    let cube = |(index, given): (usize, &tables::ExportBox)| {
        let cube = Cube { centre: given.centre, half_width: given.half_width.0, cells: given.cells.0 };
        let reach = cube.centre.iter().fold(0.0, |far, x| x.abs().max(far)) + cube.half_width;
        if reach < 1e150 && cube.spacing() > 1e-12 * reach {
            return Ok(cube);
        }
        Err(document.root().at("export").at("box").item(index).error("round-off would blur the nodes of this box"))
    };
    table.r#box.iter().enumerate().map(cube).collect()
}

impl Cube {
    pub fn spacing(&self) -> f64 {
        2.0 * self.half_width / self.cells as f64
    }

    /// The lowest x, y and z.
    pub fn origin(&self) -> [f64; 3] {
        self.centre.map(|centre| centre - self.half_width)
    }

    /// The coordinates of the nodes along one axis.
    pub fn nodes(&self, axis: usize) -> Vec<f64> {
        (0..=self.cells).map(|node| self.origin()[axis] + node as f64 * self.spacing()).collect()
    }
}
