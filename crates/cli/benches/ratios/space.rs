//! The orbiting binary on all of space: our time, memory and evaluation, and TwoPunctures beside them.

use std::hint::black_box;
use std::sync::LazyLock;

use leafwise_solver::{Hole, Metric, Region, Simd, Slicing, Space, SpaceData};

use crate::marches::seconds;
use crate::{Measured, peak_bytes, python_in, workspace};

/// Each hole of `suites/space-orbit.toml`, here in the static slicing: its mass, its distance from the middle, and its speed.
const MASS: f64 = 0.5;
const OFFSET: f64 = 5.0;
const SPEED: f64 = 0.15;

/// The largest Hamiltonian residual that either solver may leave outside the horizons.
const GOAL: f64 = 1e-6;

/// The least degree that reaches the goal, and its residual.
static DEGREE: LazyLock<(usize, f64)> = LazyLock::new(|| {
    let degrees = (64..=*Space::DEGREES.end()).step_by(4);
    let mut attempts = degrees.map(|degree| (degree, residual(&solve(degree))));
    attempts.find(|(_, residual)| *residual <= GOAL).expect("some degree reaches the goal")
});

fn solve(degree: usize) -> SpaceData {
    let holes = [1.0, -1.0].map(|side| Hole::new(MASS, [0.0, side * OFFSET, 0.0]).moving([-side * SPEED, 0.0, 0.0]));
    let space = Space::sliced(Metric::KerrSchild, &holes, Slicing::Static).expect("the holes are physical");
    space.solve(degree, Simd::Auto, &|_| true).expect("the march reaches its end")
}

/// The largest Hamiltonian residual of all regions.
fn residual(data: &SpaceData) -> f64 {
    let sizes = Region::ALL.iter().filter_map(|&region| data.residuals(region)).map(|both| both[0].linf);
    sizes.map(|size| if size.is_nan() { f64::INFINITY } else { size }).fold(0.0, f64::max)
}

/// The seconds of the quickest of three runs, which is how TwoPunctures is timed too.
fn quickest<T>(work: impl Fn() -> T) -> f64 {
    (0..3).map(|_| seconds(|| drop(black_box(work())))).fold(f64::INFINITY, f64::min)
}

pub fn two_punctures() -> Measured {
    let (threads, folder) = (rayon::current_num_threads(), workspace().join("target/two-punctures"));
    let [mass, offset, speed, goal] = [MASS, OFFSET, SPEED, GOAL].map(|number| number.to_string());
    let args = [&*folder.to_string_lossy(), &mass, &offset, &speed, &goal];
    let text = python_in("nrpy", threads, "two_punctures.py", &args);
    std::fs::write(folder.join("attempts.txt"), &text).expect("the script has made the folder");

    let attempts = (text.lines().map(|line| line.split(';').collect::<Vec<_>>())).map(|cells| {
        (cells[0], cells[1].parse::<f64>().expect("seconds"), cells[2].parse::<f64>().expect("a residual"))
    });
    let working = attempts.filter(|attempt| attempt.2 <= GOAL);
    let (name, theirs, their_residual) = working.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a set-up reaches the goal");

    let (degree, our_residual) = *DEGREE;
    let ours = quickest(|| solve(degree));
    (
        theirs / ours,
        format!(
            "{theirs:.2} s to {their_residual:.1e} ({name}) and {ours:.2} s to {our_residual:.1e} (degree {degree}); \
             threads: {threads}"
        ),
    )
}

pub fn memory() -> Measured {
    let (degree, _) = *DEGREE;
    let bytes = peak_bytes(|| drop(solve(degree))).unwrap_or(f64::NAN);
    (1e-9 * bytes, format!("{:.0} MB at degree {degree}", 1e-6 * bytes))
}

pub fn points() -> Measured {
    // The centres of the cells of a cube that holds both holes, as an evolution code would ask for them.
    const SIDE: usize = 100;
    let coordinate = |index: usize| 4.0 * OFFSET * (((index % SIDE) as f64 + 0.5) / SIDE as f64 - 0.5);
    let points: Vec<[f64; 3]> =
        (0..SIDE.pow(3)).map(|index| [index, index / SIDE, index / SIDE.pow(2)].map(coordinate)).collect();

    let (degree, _) = *DEGREE;
    let data = solve(degree);
    let (evaluating, solving) = (quickest(|| data.at(&points)), quickest(|| solve(degree)));
    (evaluating / solving, format!("{evaluating:.2} s and {solving:.2} s at degree {degree}"))
}
