//! `leafwise solve`: one march, its summary, and its data.

mod export;
mod hdf5;
mod probes;
mod quality;

use leafwise_harness::Error;
use leafwise_harness::internal::format::{list, short};
use leafwise_harness::internal::{Document, Progress, Result, interrupt, machine, suite};
use leafwise_solver::{Charges, Grid, March, Problem, Simd};

use self::export::Export;
use self::probes::Probes;
use self::quality::Quality;
use crate::args::Solve;
use crate::relativity::{Setup, leaf_z};

/// The cells of a suite without a ladder.
const CELLS: usize = 128;

pub fn run(args: &Solve, simd: Simd) -> Result<bool> {
    let document = Document::read(&crate::verify::find(&args.suite)?)?;
    if let Some(external) = document.root().get("external") {
        return Err(external.error("`solve` runs the built-in solver; use `verify` for an external one"));
    }
    let setup = Setup::read(&document, simd)?;
    let (grid, coarse) = grids(args, &document, &setup)?;
    let mut probes = Probes::new(&setup.problem, grid, &args.at)?;
    let mut export = args.out.as_deref().map(|folder| Export::new(folder, grid)).transpose()?;
    let mut quality = Quality::new(&setup, grid, coarse);

    let progress = Progress::visible();
    let label = format!("{} cells, {} steps", grid.cells(), grid.steps());
    progress.say(&format!("solving {} with {label}", document.path.display()));
    let (task, mut march, mut solved) = (progress.start(&label), March::new(&setup.problem, &setup.scheme, grid), 0);
    let stop = loop {
        let leaf = match march.next_leaf() {
            Ok(Some(leaf)) => leaf,
            ending => break ending.err(),
        };
        probes.take(&leaf);
        quality.take(&leaf);
        export.as_mut().map(|export| export.take(&leaf)).transpose()?;
        solved += 1;
        task.set(leaf.index() as f64 / grid.steps() as f64);
        interrupt::check()?;
    };
    drop((task, march));

    let mut summary = parameters(&setup.problem);
    if solved > 0 {
        summary += &format!(
            "Solved from z = {} to {} with {label}.\n",
            short(leaf_z(grid, 0)),
            short(leaf_z(grid, solved - 1))
        );
        summary += &quality.table();
        for path in export.map(|export| export.finish(args.format, &document, stop)).transpose()?.unwrap_or_default() {
            summary += &format!("Wrote {}\n", path.display());
        }
    }
    if args.at.is_empty() {
        crate::print(&summary)?;
    } else {
        progress.say(summary.trim_end());
        let (table, unreached) = probes.finish(solved);
        crate::print(&table)?;
        unreached.iter().for_each(|point| progress.say(&format!("the march did not reach ({})", list(point))));
    }
    stop.inspect(|stop| progress.say(&format!("error: {stop}")));
    Ok(stop.is_none())
}

/// The grid to solve on, and the coarser one for an estimate of the error if that is asked for.
fn grids(args: &Solve, document: &Document, setup: &Setup) -> Result<(Grid, Option<Grid>)> {
    let ladder = document.root().optional("ladder", suite::read_cells)?;
    let cells = args.cells.or(ladder.and_then(|cells| cells.last().copied())).unwrap_or(CELLS);
    let blame =
        |cause: &dyn std::fmt::Display| match document.root().get("ladder").and_then(|ladder| ladder.get("cells")) {
            Some(line) if args.cells.is_none() => line.error(cause),
            _ => Error::new(format!("--cells: {cause}")),
        };
    if args.estimate_error && (cells % 2 == 1 || cells < 2 * Grid::MIN_CELLS) {
        return Err(blame(&format!("--estimate-error needs an even number of cells, {} or more", 2 * Grid::MIN_CELLS)));
    }
    let Setup { problem, scheme, .. } = setup;
    let grids = match args.estimate_error {
        true => Grid::ladder(problem, scheme, &[cells, cells / 2]).map(|(grids, _)| grids),
        false => Grid::new(problem, scheme, cells).map(|grid| vec![grid]),
    };
    let grids = grids.map_err(|error| Setup::explain(document, &error).unwrap_or_else(|| blame(&error)))?;
    match machine::refuse_memory(cells, grids.iter().map(|&grid| setup.memory(grid)).sum()) {
        Some(cause) => Err(blame(&cause)),
        None => Ok((grids[0], grids.get(1).copied())),
    }
}

/// What the parameters imply before anything is solved.
fn parameters(problem: &Problem) -> String {
    let number = |value: f64| format!("{:.6}", (value * 1e6).round() / 1e6 + 0.0);
    let number = |value: f64| {
        if value != 0.0 && value.abs() < 1e-4 * problem.holes()[0].mass.min(1.0) { short(value) } else { number(value) }
    };
    let (charges, limit) = (Charges::of(problem.holes()), problem.limit());
    let [x, y, z] = limit.place.map(|coordinate| format!("{:.3}", (coordinate * 1e3).round() / 1e3 + 0.0));
    format!(
        "ADM mass          {}\nADM momentum      {}\nangular momentum  {}\nhorizon radii     {}\n\
         The free data allow a march as far as z = {z}. There, at x = {x} and y = {y}, {}.\n",
        number(charges.energy),
        list(charges.momentum.map(number)),
        list(charges.angular_momentum.map(number)),
        list(problem.horizon_radii().into_iter().map(number)),
        limit.cause,
    )
}
