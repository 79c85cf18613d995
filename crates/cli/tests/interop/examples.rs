//! The external solvers that the documentation offers.

use std::process::Command;

use crate::common::*;

/// Runs the program with the tools' Python first on the path.
fn with_python(project: &Project, args: &str) -> Ran {
    let path = format!("{}:{}", workspace().join("target/python/tools/bin").display(), std::env::var("PATH").unwrap());
    Ran::of(project.command(args).env("PATH", path))
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn py_pde_is_of_second_order() {
    let project = Project::new();
    for file in ["diffusion.py", "diffusion.toml"] {
        project.copy(&format!("examples/py-pde/{file}"), &format!("suites/{file}"));
    }
    with_python(&project, "verify --no-golden").expect(0, &["PASS"]);
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn the_template_passes_as_written() {
    let project = Project::new();
    project.run("init --external").expect(0, &[]);
    with_python(&project, "verify").expect(0, &["matches"]);
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn a_first_order_wall_fails_and_the_map_shows_where() {
    let project = Project::new();
    for file in ["heat.c", "heat.toml", "heat-first-order.toml"] {
        project.copy(&format!("examples/c/{file}"), &format!("suites/{file}"));
    }
    let flags = "-O2 -Wall -Wextra -Werror heat.c -o heat -lm".split(' ');
    Ran::of(Command::new("cc").args(flags).current_dir(project.path("suites"))).expect(0, &[]);
    project.run("verify heat --no-golden").expect(0, &[]);
    project
        .run("verify heat-first-order --no-golden")
        .expect(1, &["the order is too low", "largest near (x, y) = (0.5, 1)"]);
}
