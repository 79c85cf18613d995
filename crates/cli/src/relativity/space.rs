//! Black holes in all of space, checked.

use leafwise_harness::Residuals;
use leafwise_solver::{Control, ControlError, Metric, Orbit, Simd, Slicing, Space};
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
    pub slicing: Slicing,
    /// The motion that the control is to find.
    pub orbit: Option<Orbit>,
    pub simd: Simd,
    /// Whether to check the constraints on the data as they are before solving, to see that check fail.
    pub unsolved: bool,
    pub residuals: Residuals,
    /// How far the energy may be from that of a circular orbit, as a part of the total mass.
    pub max_excess: Option<f64>,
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
        let slicing = slicing(&table, metric, place)?;
        let space = Space::sliced(metric, &holes(&table.hole, place, "hole")?, slicing);
        let space = space.map_err(|error| Setup::explain(document, &error).unwrap_or_else(|| place.error(&error)))?;
        let check: tables::Constraints = root.optional("constraints")?.unwrap_or_default();
        Ok(Some(SpaceSetup {
            control: table.control,
            slicing,
            orbit: orbit(&table, &space, place)?,
            space,
            simd,
            unsolved: check.data == Some(Data::Unsolved),
            residuals: residuals(&check),
            max_excess: check.max_excess.map(|ceiling| ceiling.0),
            boxes: boxes(document)?,
        }))
    }

    /// The control after its marches of low degree, if one is wanted.
    pub fn control(&self, go_on: &(dyn Fn(f64) -> bool + Sync)) -> std::result::Result<Option<Control>, ControlError> {
        match self.orbit {
            Some(orbit) => Control::orbiting(&self.space, orbit, self.simd, go_on).map(Some),
            None => self.control.then(|| Control::new(&self.space, self.simd, go_on)).transpose(),
        }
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

fn orbit(table: &tables::Problem, space: &Space, place: Value<'_>) -> Result<Option<Orbit>> {
    let refuse = |cause| Err(place.at("orbit").error(cause));
    match table.orbit {
        None => Ok(None),
        Some(_) if space.is_exact() => refuse("an orbit takes two Kerr–Schild holes"),
        Some(_) if !table.control => refuse("the control finds an orbit's velocities, so this needs `control = true`"),
        Some(tables::Orbit::Circular) => Ok(Some(Orbit::Circular)),
        Some(tables::Orbit::Inspiral) => Ok(Some(Orbit::Inspiral)),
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
