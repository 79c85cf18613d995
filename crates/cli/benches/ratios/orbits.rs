//! Binaries on a circular orbit: what the whole command costs, and what spins cost.

use std::path::Path;
use std::process::Command;

use leafwise_solver::{Control, Hole, Metric, Orbit, Region, Simd, Slicing, Space};

use crate::Measured;
use crate::marches::{seconds, side_by_side};

/// The largest residual that a march may leave outside the horizons.
const GOAL: f64 = 1e-6;

fn space(holes: &[Hole]) -> Space {
    Space::sliced(Metric::KerrSchild, holes, Slicing::Static).expect("the holes are physical")
}

fn march_seconds(space: &Space, degree: usize) -> f64 {
    seconds(|| drop(space.solve(degree, Simd::Auto, &|_| true).expect("the march reaches its end")))
}

fn run(folder: &Path, words: &str) {
    let output = Command::new(env!("CARGO_BIN_EXE_leafwise")).current_dir(folder).args(words.split(' ')).output();
    assert!(output.expect("the program runs").status.success(), "{words}");
}

/// The holes and the degree of the last march, from the `summary`.
fn final_march(summary: &Path) -> Option<(Space, usize)> {
    let summary: serde_json::Value = serde_json::from_slice(&std::fs::read(summary).ok()?).ok()?;
    let hole = |given: &serde_json::Value| {
        let vector = |key: &str| serde_json::from_value(given[key].clone()).ok();
        Some(
            Hole::new(given["mass"].as_f64()?, vector("position")?)
                .moving(vector("velocity")?)
                .spinning(vector("spin")?),
        )
    };
    let holes: Option<Vec<Hole>> = summary["parameters"].as_array()?.iter().map(hole).collect();
    Some((space(&holes?), summary["degree"].as_u64()? as usize))
}

/// With its control, its orbit, its horizons and its export.
pub fn command() -> Measured {
    let folder = tempfile::tempdir().expect("a folder can be made");
    run(folder.path(), "init --binary --mass-ratio 1.5 --separation 12");
    let without_export = seconds(|| run(folder.path(), "solve orbit --summary summary.json"));
    let (space, degree) = final_march(&folder.path().join("summary.json")).expect("the summary is whole");
    let whole = || seconds(|| run(folder.path(), "solve orbit --out data"));
    let [whole, march] = side_by_side(5, whole, || march_seconds(&space, degree));
    (whole / march, format!("{whole:.2} s and {march:.2} s (degree {degree}); {without_export:.2} s without `--out`"))
}

/// Equal holes twelve masses apart with this spin S / m² along the axis, and the least degree that reaches the goal.
fn tuned(spin: f64) -> (Space, usize) {
    let hole = |side: f64| Hole::new(0.5, [6.0 * side, 0.0, 0.0]).spinning([0.0, 0.0, 0.5 * spin]);
    let control = Control::orbiting(&space(&[1.0, -1.0].map(hole)), Orbit::Circular, Simd::Auto, &|_| true);
    let space = control.expect("there is an orbit").space().clone();
    let is_enough = |&degree: &usize| {
        let data = space.solve(degree, Simd::Auto, &|_| true).expect("the march reaches its end");
        Region::ALL.iter().filter_map(|&region| data.residuals(region)).flatten().all(|residual| residual.linf <= GOAL)
    };
    let degree = (96..=*Space::DEGREES.end()).step_by(8).find(is_enough).expect("some degree reaches the goal");
    (space, degree)
}

pub fn spins() -> Measured {
    let [(spinning, high), (plain, low)] = [0.8, 0.0].map(tuned);
    let [with, without] = side_by_side(3, || march_seconds(&spinning, high), || march_seconds(&plain, low));
    (with / without, format!("{with:.2} s (degree {high}) and {without:.2} s (degree {low})"))
}
