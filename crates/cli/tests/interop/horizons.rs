//! NRPy's BHaHAHA, which finds apparent horizons in gridded data, on our exports.

use std::process::Command;

use crate::common::*;

/// The largest relative difference between BHaHAHA's area and ours.
const TOLERANCE: f64 = 2e-5;

/// The y of each hole of `space-spins.toml`, and roughly its horizon's coordinate radius.
const HOLES: [(f64, f64); 2] = [(5.0, 0.75), (-5.0, 0.5)];

/// The binary with spins, and a box round each hole.
fn spinning_binary() -> Project {
    let project = Project::new();
    project.copy("suites/space-spins.toml", "suites/a.toml");
    let boxes = HOLES.map(|(y, radius)| {
        format!("\n[[export.box]]\ncentre = [0, {y}, 0]\nhalf_width = {}\ncells = 64\n", 1.75 * radius)
    });
    project.write("suites/a.toml", project.read("suites/a.toml") + &boxes.concat());
    project
}

fn bhahaha(project: &Project, folder: &str, y: f64, radius: f64) -> Ran {
    let mut command = Command::new(workspace().join("target/python/nrpy/bin/python"));
    command.arg(workspace().join("interop/bhahaha_area.py")).arg(project.path(folder));
    Ran::of(command.args([0.0, y, 0.0, radius].map(|value| value.to_string())))
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn bhahaha_finds_our_areas_in_the_solved_data_and_others_in_the_unsolved() {
    let project = spinning_binary();
    project.run("solve a --cells 64 --out solved --summary summary.json").expect(0, &["Wrote"]);
    project.run("solve a --out unsolved --unsolved").expect(0, &["Wrote"]);
    let summary: serde_json::Value = serde_json::from_str(&project.read("summary.json")).unwrap();
    let ours: Vec<_> =
        summary["horizons"].as_array().unwrap().iter().filter(|horizon| horizon["kind"] == "hole").collect();
    assert_eq!(ours.len(), HOLES.len(), "{summary}");

    for (horizon, (y, radius)) in ours.into_iter().zip(HOLES) {
        let area = horizon["area"].as_f64().unwrap();
        let [solved, unsolved] = ["solved", "unsolved"].map(|folder| {
            let theirs = rows(&bhahaha(&project, folder, y, radius).expect(0, &[]).out).remove(0);
            (number(&theirs, "area") / area - 1.0).abs()
        });
        let found = format!("at y = {y} the areas differ by {solved:.1e}, and by {unsolved:.1e} unsolved");
        println!("{found}");
        assert!(solved < TOLERANCE && unsolved > 5.0 * TOLERANCE, "{found}");
    }

    // A shell that does not reach the horizon gives no area.
    assert_eq!(bhahaha(&project, "solved", 5.0, 0.3).expect(1, &["found no horizon"]).out, "");
}
