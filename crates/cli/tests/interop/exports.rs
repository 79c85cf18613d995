//! Other people's readers on our files.

use std::collections::HashMap;
use std::process::Command;

use leafwise_solver::{COMPONENTS, FIELDS};
use rstest::rstest;

use crate::common::*;

/// The one row that a script prints.
fn python(environment: &str, script: &str, project: &Project, args: &[&str]) -> HashMap<String, String> {
    let mut command = Command::new(workspace().join(format!("target/python/{environment}/bin/python")));
    command.arg(workspace().join("interop").join(script)).arg(project.path("data")).args(args);
    rows(&Ran::of(&mut command).expect(0, &[]).out).remove(0)
}

#[rstest]
#[case("kuibit", "read_kuibit.py", "hdf5")]
#[case("tools", "read_numpy.py", "npy")]
#[case("tools", "read_vtk.py", "hdf5")]
#[ignore = "needs `cargo xtask interop`"]
fn a_reader_finds_the_right_values_at_the_right_place(
    #[case] environment: &str,
    #[case] script: &str,
    #[case] format: &str,
    #[values(("z = [1.5, 4]", 0), ("z = [0.25, 4]", 1), ("z = [-4, -1.5]", 0))] march: (&str, i32),
) {
    // No two axes have the same spacing or origin, so no mix-up of them can pass.
    let project =
        Project::with(&replaced(&replaced(KERR, "z = [1.5, 4]", march.0), "y = [-1.5, 6.5]", "y = [-1, 5.1]"));
    project.run(&format!("solve a --cells 32 --out data --format {format}")).expect(march.1, &["Wrote"]);
    let names = if environment == "kuibit" { COMPONENTS.to_vec() } else { [&FIELDS[..], &COMPONENTS].concat() };
    let theirs = python(environment, script, &project, &[&["13", "22", "5"], &names[..]].concat());
    assert!(
        (number(&theirs, "x") + 0.75).abs() < 1e-12 && (number(&theirs, "y") - 3.19375).abs() < 1e-12,
        "{theirs:?}"
    );

    let ours =
        rows(&project.run(&format!("solve a --cells 32 --at {},{},{}", theirs["x"], theirs["y"], theirs["z"])).out)
            .remove(0);
    for name in names {
        assert!((number(&theirs, name) - number(&ours, name)).abs() < 1e-10, "{name}: {theirs:?} against {ours:?}");
    }
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn aurel_finds_the_binarys_constraints_falling_fourfold() {
    let project = Project::new();
    project.copy("suites/binary.toml", "suites/a.toml");
    project.edit("suites/a.toml", "z = [0.5, 10]", "z = [1, 10]");
    let [coarse, fine] = [80, 160].map(|cells| {
        project.run(&format!("solve a --cells {cells} --out data")).expect(0, &[]);
        python("tools", "aurel_residuals.py", &project, &[])
    });
    println!("{coarse:?}\n{fine:?}");
    for constraint in ["hamiltonian", "momentum"] {
        assert!((number(&coarse, constraint) / number(&fine, constraint) - 4.0).abs() < 0.5, "{coarse:?} {fine:?}");
    }
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn kuibit_finds_the_refinement_levels_of_all_of_space() {
    let project = Project::new();
    project.copy("suites/space-spins.toml", "suites/a.toml");
    project.run("solve a --cells 32 --out data").expect(0, &["Wrote"]);
    // A node that only the finest box round the second hole has.
    let place = ["0.5625", "-4.6875", "0.3125"];
    let theirs = python("kuibit", "read_levels.py", &project, &[&place[..], &COMPONENTS].concat());
    assert_eq!((&*theirs["levels"], &*theirs["finest_components"]), ("7", "2"));
    let ours = rows(&project.run(&format!("solve a --cells 32 --at {}", place.join(","))).out).remove(0);
    for name in COMPONENTS {
        assert!((number(&theirs, name) - number(&ours, name)).abs() < 1e-10, "{name}: {theirs:?} against {ours:?}");
    }
}

#[rstest]
#[case("kerr", 1.0)]
#[case("space-spins", 7.0)]
#[ignore = "needs `cargo xtask interop`"]
fn the_hdf5_library_finds_what_carpets_reader_asks_for(#[case] suite: &str, #[case] levels: f64) {
    let project = Project::new();
    project.copy(&format!("suites/{suite}.toml"), "suites/a.toml");
    project.run("solve a --cells 64 --out data").expect(0, &["admbase-data.par"]);
    let theirs = python("tools", "read_carpet.py", &project, &[]);
    assert_eq!(["levels", "time", "variables"].map(|name| number(&theirs, name)), [levels, 0.0, 12.0]);
}
