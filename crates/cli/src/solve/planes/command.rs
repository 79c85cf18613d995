//! The steps of `solve` on planes: march, save, estimate, report, judge.

use std::path::Path;

use leafwise_solver::{Grid, March, Probes, Stop};
use leafwise_util::format::{list, short};
use leafwise_util::{Document, Error, ErrorKind, Progress, Result, Whole, interrupt, machine};

use super::comparison::memory;
use super::export::Export;
use super::leaves::{Estimator, LeafError};
use super::quality::Quality;
use super::{points, survey};
use crate::args::Solve;
use crate::console::print;
use crate::relativity::{Setup, leaf_z};
use crate::solve::accuracy::{self, Accuracy, Estimate};
use crate::solve::layout::Saved;

/// The cells of a suite without a ladder.
const CELLS: usize = 128;

/// All that is gathered from the leaves of a march.
struct Gathered {
    probes: Probes,
    export: Option<Export>,
    quality: Quality,
    /// One for each leaf, if whole leaves are assessed.
    errors: Vec<LeafError>,
    solved: usize,
    stop: Option<Stop>,
}

pub fn run(args: &Solve, document: &Document, setup: &Setup, places: &[[f64; 3]]) -> Result<bool> {
    let grid = grid(args, document, setup)?;
    let progress = Progress::visible();

    let Gathered { probes, export, quality, errors, solved, stop } =
        march(args, document.path(), places, setup, grid, &progress)?;
    let samples = probes.samples();
    let leaves: Vec<Estimate> = errors.iter().map(|error| error.worst).collect();
    let save = |export: Export| {
        let volume = export.describe(document, stop, &leaves);
        export.finish(args.format, &volume)
    };
    let saved = export.filter(|_| solved > 0).map(save).transpose()?;
    let interrupted = |error: Error| {
        saved.iter().for_each(|saved| progress.say(saved.fate().trim_end()));
        error
    };

    let points = points::assess(setup, grid, places, &samples).map_err(interrupted)?;
    let limit =
        survey::limit(&setup.problem).ok_or_else(|| interrupted(Error::new(ErrorKind::Interrupted, "interrupted")))?;

    let mut summary = survey::charges(&setup.problem) + &limit;
    if solved > 0 {
        let [first, last] = [0, solved - 1].map(|index| short(leaf_z(grid, index)));
        summary += &format!("Solved from z = {first} to {last} with {}.\n{}", label(grid), quality.table(&errors));
    }
    if !points.is_empty() {
        summary += &points::errors(&points);
    }
    summary += &saved.as_ref().map(Saved::fate).unwrap_or_default();
    if places.is_empty() {
        print(&summary)?;
    } else {
        progress.say(summary.trim_end());
        print(&points::values(&points))?;
    }
    for (place, _) in places.iter().zip(samples).filter(|(_, sample)| sample.is_none()) {
        progress.say(&format!("the march did not reach ({})", list(place)));
    }

    let at_points: Vec<Estimate> = points.iter().map(|point| point.estimate).collect();
    let points_pass = judge(&at_points, true, grid, &progress);
    let leaves_pass = judge(&leaves, args.out.is_some(), grid, &progress);
    stop.inspect(|stop| progress.say(&format!("error: {stop}")));
    Ok(points_pass && leaves_pass && stop.is_none())
}

/// The grid to solve on.
fn grid(args: &Solve, document: &Document, setup: &Setup) -> Result<Grid> {
    let ladder = document.root().get("ladder").map(|ladder| ladder.need::<Vec<Whole<1, 1_000_000_000>>>("cells"));
    let finest = ladder.transpose()?.and_then(|rungs| rungs.iter().map(|cells| cells.0).max());
    let cells = args.cells.or(finest).unwrap_or(CELLS);
    let blame =
        |cause: &dyn std::fmt::Display| match document.root().get("ladder").and_then(|ladder| ladder.get("cells")) {
            Some(line) if args.cells.is_none() => line.error(cause),
            _ => Error::usage(format!("--cells: {cause}")),
        };
    // That flag also asks for a grid whose every other leaf is one of a march with half the cells.
    let halves = args.estimate_error && cells.is_multiple_of(2) && cells >= 2 * Grid::MIN_CELLS;
    let grid = match halves {
        true => Grid::ladder(&setup.problem, &setup.scheme, &[cells, cells / 2]).map(|(grids, _)| grids[0]),
        false => Grid::new(&setup.problem, &setup.scheme, cells),
    };
    let grid = grid.map_err(|error| Setup::explain(document, &error).unwrap_or_else(|| blame(&error)))?;
    machine::refuse_memory(cells, memory(setup, grid)).map_or(Ok(grid), |cause| Err(blame(&cause)))
}

fn label(grid: Grid) -> String {
    format!("{} cells, {} steps", grid.cells(), grid.steps())
}

fn march(
    args: &Solve,
    suite: &Path,
    places: &[[f64; 3]],
    setup: &Setup,
    grid: Grid,
    progress: &Progress,
) -> Result<Gathered> {
    let mut gathered = Gathered {
        probes: points::probes(setup, grid, places)?,
        export: args.out.as_deref().map(|folder| Export::new(folder, grid)).transpose()?,
        quality: Quality::new(setup, grid),
        errors: Vec::new(),
        solved: 0,
        stop: None,
    };
    let whole_leaves = args.out.is_some() || places.is_empty() || args.estimate_error;
    let mut estimator = whole_leaves.then(|| Estimator::new(setup, grid));

    progress.say(&format!("solving {} with {}", suite.display(), label(grid)));
    let (task, mut march) = (progress.start(&label(grid)), March::new(&setup.problem, &setup.scheme, grid));
    gathered.stop = loop {
        let leaf = match march.next_leaf() {
            Ok(Some(leaf)) => leaf,
            ending => break ending.err(),
        };
        gathered.probes.push(&leaf);
        gathered.quality.take(&leaf);
        if let Some(export) = &mut gathered.export {
            export.take(&leaf)?;
        }
        if let Some(estimator) = &mut estimator {
            gathered.errors.push(estimator.assess(&leaf)?);
        }
        gathered.solved += 1;
        task.set(leaf.index() as f64 / grid.steps() as f64);
        interrupt::check()?;
    };
    Ok(gathered)
}

/// Says what is wrong with `estimates`, and whether the run passes. Values that are not `delivered`
/// to the user cannot fail it.
fn judge(estimates: &[Estimate], delivered: bool, grid: Grid, progress: &Progress) -> bool {
    let Some(complaint) = accuracy::complaint(estimates, grid.cells(), Grid::MAX_CELLS, short) else { return true };
    let bad = accuracy::worst(estimates) == Accuracy::Bad;
    progress.say(&match (bad, delivered) {
        (true, true) => format!("error: {complaint}"),
        (true, false) => format!("warning: an export of these leaves would fail: {complaint}"),
        (false, _) => format!("warning: {complaint}"),
    });
    !(bad && delivered)
}
