//! A black-hole problem in a box, checked.

use leafwise_harness::Residuals;
use leafwise_solver::{
    ConstraintWindow, Domain, Form, Grid, Hole, Input, InputError, March, Metric, Order, Problem, Scheme, Simd, Walls,
};
use leafwise_util::{Document, Error, Result, Value};

use super::tables::{self, Data, Family, Superposition};

/// The tables of a suite that describe one.
pub const TABLES: &[&str] = &["problem", "domain", "scheme", "constraints", "export"];
/// The settings of those tables that say what holds without them.
pub const DEFAULTS: &[&str] = &[
    "problem.superposition = \"four-metric\"",
    "problem.control = false",
    "problem.slicing = \"kerr-schild\"",
    "problem.hole.velocity = [0, 0, 0]",
    "problem.hole.spin = [0, 0, 0]",
    "problem.boundary_hole.velocity = [0, 0, 0]",
    "problem.boundary_hole.spin = [0, 0, 0]",
    "domain.whole = false",
    "scheme.order = 2",
    "scheme.form = \"direct\"",
    "scheme.walls = \"characteristic\"",
    "scheme.step = 1",
    "constraints.margin = 0.25",
    "constraints.data = \"solved\"",
];
/// The names of the residuals, in the order in which the solver gives them.
pub const CONSTRAINTS: [&str; 2] = ["Hamiltonian", "momentum"];
/// The most holes in either list.
const MAX_HOLES: usize = 64;
/// The fraction of the box at each wall that the constraint check leaves out, unless a suite says otherwise.
const MARGIN: f64 = 0.25;
const MAX_MARGIN: f64 = 0.45;
const WHOLE: &str = "all of space: `whole = true` in [domain]";

/// A problem, how to solve it, and how to check the result.
#[derive(Clone, Debug)]
pub struct Setup {
    pub problem: Problem,
    pub scheme: Scheme,
    pub margin: f64,
    /// Whether to check the constraints on the metric as it is before solving, to see that check fail.
    pub unsolved: bool,
    pub residuals: Residuals,
}

impl Setup {
    pub fn read(document: &Document, simd: Simd) -> Result<Setup> {
        let root = document.root();
        if let Some(export) = root.get("export") {
            return Err(export.error(
                "boxes are exported from all of space, with `whole = true`; a march on planes exports its leaves",
            ));
        }
        let (problem, mut scheme) = (problem(document)?, scheme(document)?);
        scheme.simd = simd;
        let check: tables::Constraints = root.optional("constraints")?.unwrap_or_default();
        if check.max_excess.is_some() {
            return Err(root.at("constraints").at("max_excess").error(format!("the energy needs {WHOLE}")));
        }
        let margin = check.margin.map_or(MARGIN, |margin| margin.0);
        if margin > MAX_MARGIN {
            let cause = format!("a margin above {MAX_MARGIN} of the box would leave almost nothing to check");
            return Err(root.at("constraints").at("margin").error(cause));
        }
        Ok(Setup {
            problem,
            scheme,
            margin,
            unsolved: check.data == Some(Data::Unsolved),
            residuals: residuals(&check),
        })
    }

    /// The solver's `error` at the line of the input that it blames, if the suite has one.
    pub fn explain(document: &Document, error: &InputError) -> Option<Error> {
        let root = document.root();
        let value = match error.input {
            Input::Hole { boundary, index, property } => {
                root.at("problem").at(if boundary { "boundary_hole" } else { "hole" }).item(index).get(property)
            }
            Input::Holes => root.at("problem").get("hole"),
            Input::Axis(axis) => root.at("domain").get(axis),
            Input::Step => root.at("scheme").get("step"),
            _ => None,
        };
        Some(value?.error(error))
    }

    /// The bytes that a march on `grid` needs, with its constraint check and copies of one leaf.
    pub fn memory(&self, grid: Grid) -> u64 {
        let copies = 16 * 8 * (grid.cells() as u64 + 1).pow(2);
        March::memory(&self.problem, &self.scheme, grid) + ConstraintWindow::memory(grid, self.margin) + copies
    }
}

/// How the residuals must fall.
pub(super) fn residuals(check: &tables::Constraints) -> Residuals {
    let mut residuals = Residuals::default();
    (residuals.order, residuals.tolerance) = (check.order.map(|order| order.0), check.tolerance.map(|room| room.0));
    residuals
}

/// The metric of the problem at `place`.
pub(super) fn metric(table: &tables::Problem, place: Value<'_>) -> Result<Metric> {
    match (&table.metric, &table.superposition) {
        (Family::KerrSchild, Some(Superposition::Adm)) => Ok(Metric::KerrSchildAdm),
        (Family::KerrSchild, _) => Ok(Metric::KerrSchild),
        (Family::BrillLindquist, Some(Superposition::Adm)) => {
            Err(place.at("superposition").error("only Kerr–Schild holes have an ADM superposition"))
        }
        (Family::BrillLindquist, _) => Ok(Metric::BrillLindquist),
    }
}

/// The holes under `key` of the problem at `place`.
pub(super) fn holes(given: &[tables::Hole], place: Value<'_>, key: &str) -> Result<Vec<Hole>> {
    if given.len() > MAX_HOLES {
        return Err(place.at(key).item(MAX_HOLES).error(format!("there are more holes than the limit of {MAX_HOLES}")));
    }
    Ok(given.iter().map(|hole| Hole::new(hole.mass, hole.position).moving(hole.velocity).spinning(hole.spin)).collect())
}

fn problem(document: &Document) -> Result<Problem> {
    let (table, place): (tables::Problem, _) = (document.root().need("problem")?, document.root().at("problem"));
    if table.control {
        let cause = format!("masses and spins are controlled on horizons, which need {WHOLE}");
        return Err(place.at("control").error(cause));
    }
    if table.slicing == Some(tables::Slicing::Static) {
        return Err(place.at("slicing").error(format!("the static slicing needs {WHOLE}")));
    }
    if table.orbit.is_some() {
        return Err(place.at("orbit").error(format!("an orbit is found from the energy, which needs {WHOLE}")));
    }
    let metric = metric(&table, place)?;
    let (free, boundary) = (holes(&table.hole, place, "hole")?, holes(&table.boundary_hole, place, "boundary_hole")?);
    let domain: tables::Domain = document.root().need("domain")?;
    let range = |key: &str, given: Option<[f64; 2]>| {
        given.ok_or_else(|| {
            document.root().at("domain").error(format!("`domain` needs the key `{key}`, or `whole = true`"))
        })
    };
    let (x, y, z) = (range("x", domain.x)?, range("y", domain.y)?, range("z", domain.z)?);
    Problem::new(metric, &free, &boundary, Domain { x, y, z })
        .map_err(|error| Setup::explain(document, &error).unwrap_or_else(|| place.error(&error)))
}

fn scheme(document: &Document) -> Result<Scheme> {
    let (table, mut scheme) =
        (document.root().optional::<tables::Scheme>("scheme")?.unwrap_or_default(), Scheme::default());
    scheme.order = match table.order {
        None | Some(2.0) => Order::Second,
        Some(4.0) => Order::Fourth,
        Some(other) => {
            return Err(document
                .root()
                .at("scheme")
                .at("order")
                .error(format!("the scheme's order is 2 or 4, not {other}")));
        }
    };
    scheme.form = if table.form == Some(tables::Form::Deviation) { Form::Deviation } else { Form::Direct };
    scheme.walls = if table.walls == Some(tables::Walls::Dirichlet) { Walls::Dirichlet } else { Walls::Characteristic };
    scheme.step = table.step.map_or(scheme.step, |step| step.0);
    Ok(scheme)
}
