//! The steps of `solve` on all of space: march, estimate, deliver, report, judge.

use leafwise_solver::{Region, Slicing, Space};
use leafwise_util::files::{Batch, folder_of};
use leafwise_util::format::{list, short};
use leafwise_util::{Document, Error, Progress, Result, interrupt, machine};

use super::binary::Binary;
use super::boxes::nested;
use super::export::{self, AT_ONCE, Export, csv_header, csv_rows};
use super::horizons::Horizons;
use super::marches;
use super::solution::{GOAL, Solution, largest, worse};
use super::summary::Summary;
use crate::args::Solve;
use crate::console::print;
use crate::relativity::{Cube, SpaceSetup, refuse_degree};
use crate::solve::accuracy::{Accuracy, percent};
use crate::solve::files::About;

/// The most nodes along a side of a box at which its error is estimated.
const SAMPLED: usize = 24;

/// A relative error, and where it is.
type Worst = (f64, [f64; 3]);

pub fn run(args: &Solve, document: &Document, setup: &SpaceSetup, places: &[[f64; 3]]) -> Result<bool> {
    check_degree(setup, args.cells)?;
    // A folder that cannot be written should not cost a march.
    let folders = args.out.as_deref().into_iter().chain(args.summary.as_deref().map(folder_of));
    folders.into_iter().try_for_each(|folder| Batch::default().open(folder))?;
    let progress = Progress::visible();
    let solution = match args.unsolved {
        true => Ok(Solution::superposed(&setup.space)),
        false => marches::solve(setup, args.cells, &progress),
    };
    interrupt::check()?;
    let solution = match solution {
        Ok(solution) => solution,
        Err(stop) => {
            progress.say(&format!("error: {stop}"));
            return Ok(false);
        }
    };

    let data = &solution.rung.data;
    let checked: Vec<_> = Region::ALL.iter().flat_map(|&region| data.points_of(region)).collect();
    let everywhere = solution.error(&checked, &data.at(&checked));
    let measure = || {
        let (charges, horizons) = (data.charges(), Horizons::find(data, solution.space.holes().len()));
        (Binary::new(&solution, &horizons, &charges, setup.simd, &progress), charges, horizons)
    };
    // Neither writing nor searching keeps every thread busy.
    let (delivery, (binary, charges, horizons)) =
        rayon::join(|| deliver(args, document, setup, &solution, places, &checked), measure);
    let (delivered, fate) = delivery?;
    interrupt::check()?;

    let summary = Summary {
        solution: &solution,
        charges,
        horizons,
        binary,
        stated: (setup.control && !args.unsolved).then(|| setup.space.holes()),
        error: worse(everywhere, delivered).0,
    };
    args.summary.iter().try_for_each(|path| Batch::write_one(path, summary.json()))?;
    match places.is_empty() {
        true => print(&(summary.text() + &fate))?,
        false => progress.say((summary.text() + &fate).trim_end()),
    }
    let of_orbit = summary.binary.as_ref().and_then(|binary| orbit_warning(binary, setup));
    summary.horizons.warnings().chain(of_orbit).for_each(|warning| progress.say(&format!("warning: {warning}")));
    if solution.is_unsolved() {
        return Ok(true);
    }
    let is_delivered = args.out.is_some() || args.summary.is_some() || !places.is_empty();
    let delivered = if args.summary.is_some() { worse(everywhere, delivered) } else { delivered };
    let passes = !is_delivered || Accuracy::of(delivered.0).max(solution.accuracy()) != Accuracy::Bad;
    let of_values = complaint(if passes { worse(everywhere, delivered) } else { delivered }, solution.rung.degree);
    for complaint in of_residuals(&solution, args.cells.is_none()).into_iter().chain(of_values) {
        progress.say(&format!("{}: {complaint}", if passes { "warning" } else { "error" }));
    }
    Ok(passes)
}

/// Prints the data at `places` and exports any boxes. Returns their worst error, and what became of the files.
fn deliver(
    args: &Solve,
    document: &Document,
    setup: &SpaceSetup,
    solution: &Solution,
    places: &[[f64; 3]],
    checked: &[[f64; 3]],
) -> Result<(Worst, String)> {
    let (printed, data) = (print_points(solution, places)?, &solution.rung.data);
    let Some(folder) = &args.out else { return Ok((printed, String::new())) };
    let boxes = if setup.boxes.is_empty() { nested(solution.space.holes(), data) } else { setup.boxes.clone() };
    let worst = boxes.iter().map(|cube| error_in(solution, cube, checked)).fold((0.0, [0.0; 3]), worse);
    let about = About::new(document, Accuracy::of(worst.0).max(solution.accuracy()), worst.0);
    Ok((worse(printed, worst), Export { data, boxes: &boxes, about }.save(folder, args.format)?.fate()))
}

/// What is wrong with the orbit, if one was asked for. A control in Kerr and Schild's slicing counts as asking, since that
/// is how `init --binary` used to state one, and its holes fall together at a speed that nobody wrote.
fn orbit_warning(binary: &Binary, setup: &SpaceSetup) -> Option<String> {
    let advice = match (setup.orbit, setup.slicing) {
        (Some(_), Slicing::Static) => "Move the holes apart.",
        (Some(_), _) => "Use `slicing = \"static\"`.",
        (None, Slicing::KerrSchild) if setup.control => {
            "For a circular one, use `slicing = \"static\"` and `orbit = \"inspiral\"`."
        }
        (None, _) => return None,
    };
    Some(format!("{}. {advice}", binary.warning()?))
}

fn check_degree(setup: &SpaceSetup, degree: Option<usize>) -> Result<()> {
    let Some(degree) = degree.filter(|_| !setup.space.is_exact()) else { return Ok(()) };
    // The second march adds up to a half. Data that allow no march are left for the march to explain.
    let too_large = || machine::refuse_memory(degree, setup.space.memory(degree).ok()? * 3 / 2);
    refuse_degree(degree).or_else(too_large).map_or(Ok(()), |cause| Err(Error::usage(format!("--cells: {cause}"))))
}

/// Prints the data at `places`, and returns their worst error.
fn print_points(solution: &Solution, places: &[[f64; 3]]) -> Result<Worst> {
    if !places.is_empty() {
        print(&(csv_header() + "\n"))?;
    }
    places.chunks(AT_ONCE).try_fold((0.0, [0.0; 3]), |worst, places| {
        let values = solution.rung.data.at(places);
        print(&csv_rows(places, &values, "\n"))?;
        interrupt::check()?;
        Ok(worse(worst, solution.error(places, &values)))
    })
}

/// The worst error among some nodes of `cube`, and the `checked` points within it, which crowd where errors are largest.
fn error_in(solution: &Solution, cube: &Cube, checked: &[[f64; 3]]) -> Worst {
    let stride = (cube.cells + 1).div_ceil(SAMPLED);
    let is_within = |point: &&[f64; 3]| (0..3).all(|axis| (point[axis] - cube.centre[axis]).abs() <= cube.half_width);
    let mut points = export::points(cube, (0..=cube.cells).step_by(stride), stride);
    points.extend(checked.iter().filter(is_within));
    solution.error(&points, &solution.rung.data.at(&points))
}

/// What is to be said of the residuals, if they have hardly fallen or the degree was `chosen` for them.
fn of_residuals(solution: &Solution, chosen: bool) -> Option<String> {
    let (degree, reached) = (solution.rung.degree, largest(&solution.rung.residuals));
    let left = solution.left()?;
    let got = format!("the residuals got down to {reached:.1e} at degree {degree}");
    if solution.accuracy() != Accuracy::Good {
        Some(format!("{got}, which is still {} of the unsolved data's. Use more cells.", percent(left)))
    } else {
        (chosen && reached > GOAL)
            .then(|| format!("{got}, and not to {GOAL:e}. --cells can ask for more, up to {}.", Space::DEGREES.end()))
    }
}

/// What is wrong with an error, and what may mend it. `None` if it is good.
fn complaint((error, place): Worst, degree: usize) -> Option<String> {
    let size =
        if error.is_finite() { format!("is about {}", percent(error)) } else { "cannot be estimated".to_owned() };
    let advice = format!("Use more cells, such as {}.", (2 * degree).clamp(32, *Space::DEGREES.end()));
    (Accuracy::of(error) != Accuracy::Good)
        .then(|| format!("at (x, y, z) = ({}) the error {size}. {advice}", list(place.map(short))))
}
