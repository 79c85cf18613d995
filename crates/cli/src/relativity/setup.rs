//! The tables of a suite that describe a black-hole problem.

use leafwise_harness::Error;
use leafwise_harness::internal::{Document, Result, Value, suite};
use leafwise_solver::{
    ConstraintWindow, Domain, Form, Grid, Hole, Input, InputError, March, Metric, Order, Problem, Scheme, Simd, Walls,
};

/// The most holes in either list.
const MAX_HOLES: usize = 64;
/// The fraction of the box at each wall that the constraint check leaves out, unless a suite says otherwise.
const MARGIN: f64 = 0.25;

/// A problem, how to solve it, and how to check the result.
#[derive(Clone, Debug)]
pub struct Setup {
    pub problem: Problem,
    pub scheme: Scheme,
    pub margin: f64,
    /// Whether to check the constraints on the metric as it is before solving, to see that check fail.
    pub unsolved: bool,
}

impl Setup {
    pub fn read(document: &Document, simd: Simd) -> Result<Setup> {
        let root = suite::root(document)?;
        let table = root.need("problem")?.table(&["metric", "superposition", "hole", "boundary_hole"])?;
        let family = table
            .need("metric")?
            .choice(&[("kerr-schild", Metric::KerrSchild), ("brill-lindquist", Metric::BrillLindquist)])?;
        let adm = table.optional("superposition", |value| value.choice(&[("four-metric", false), ("adm", true)]))?;
        let metric = match (family, adm) {
            (Metric::KerrSchild, Some(true)) => Metric::KerrSchildAdm,
            (_, Some(true)) => {
                return Err(table.need("superposition")?.error("only Kerr–Schild holes have an ADM superposition"));
            }
            _ => family,
        };
        let (holes, boundary_holes) =
            (holes(table.need("hole")?)?, table.optional("boundary_hole", holes)?.unwrap_or_default());

        let ranges = root.need("domain")?.table(&["x", "y", "z"])?;
        let range = |axis| ranges.need(axis)?.numbers();
        let domain = Domain { x: range("x")?, y: range("y")?, z: range("z")? };
        let problem = Problem::new(metric, &holes, &boundary_holes, domain)
            .map_err(|error| Setup::explain(document, &error).unwrap_or_else(|| table.error(&error)))?;

        let mut setup = Setup {
            problem,
            scheme: root.optional("scheme", scheme)?.unwrap_or_default(),
            margin: MARGIN,
            unsolved: false,
        };
        setup.scheme.simd = simd;
        if let Some(table) =
            root.optional("constraints", |table| table.table(&["margin", "order", "tolerance", "data"]))?
        {
            setup.margin = table.optional("margin", Value::positive)?.unwrap_or(MARGIN);
            if setup.margin > 0.45 {
                return Err(table
                    .need("margin")?
                    .error("a margin above 0.45 of the box would leave almost nothing to check"));
            }
            setup.unsolved = table
                .optional("data", |value| value.choice(&[("solved", false), ("unsolved", true)]))?
                .unwrap_or(false);
        }
        Ok(setup)
    }

    /// The solver's `error` at the line of the input that it blames, if the suite has one.
    pub fn explain(document: &Document, error: &InputError) -> Option<Error> {
        let root = document.root();
        let value = match error.input {
            Input::Hole { boundary, index, property } => root
                .get("problem")?
                .get(if boundary { "boundary_hole" } else { "hole" })?
                .list()
                .ok()?
                .get(index)?
                .get(property),
            Input::Holes => root.get("problem")?.get("hole"),
            Input::Axis(axis) => root.get("domain")?.get(axis),
            Input::Step => root.get("scheme")?.get("step"),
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

fn holes(list: Value<'_>) -> Result<Vec<Hole>> {
    let tables = list.list()?;
    if let Some(extra) = tables.get(MAX_HOLES) {
        return Err(extra.error(format!("there are more holes than the limit of {MAX_HOLES}")));
    }
    let hole = |table: Value<'_>| {
        table.table(&["mass", "position", "velocity", "spin"])?;
        let vector = |key| Ok(table.optional(key, Value::numbers)?.unwrap_or([0.0; 3]));
        Ok(Hole::new(table.need("mass")?.number()?, table.need("position")?.numbers()?)
            .moving(vector("velocity")?)
            .spinning(vector("spin")?))
    };
    tables.into_iter().map(hole).collect()
}

fn scheme(table: Value<'_>) -> Result<Scheme> {
    table.table(&["order", "form", "walls", "step"])?;
    let order = |value: Value<'_>| match value.number()? {
        2.0 => Ok(Order::Second),
        4.0 => Ok(Order::Fourth),
        other => Err(value.error(format!("the scheme's order is 2 or 4, not {other}"))),
    };
    let form = |value: Value<'_>| value.choice(&[("direct", Form::Direct), ("deviation", Form::Deviation)]);
    let walls =
        |value: Value<'_>| value.choice(&[("characteristic", Walls::Characteristic), ("dirichlet", Walls::Dirichlet)]);
    let mut scheme = Scheme::default();
    scheme.order = table.optional("order", order)?.unwrap_or(scheme.order);
    scheme.form = table.optional("form", form)?.unwrap_or(scheme.form);
    scheme.walls = table.optional("walls", walls)?.unwrap_or(scheme.walls);
    scheme.step = table.optional("step", Value::positive)?.unwrap_or(scheme.step);
    Ok(scheme)
}
