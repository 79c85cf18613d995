//! Both libraries as a user builds them: from a crate outside the workspace, without our profiles.

use std::process::Command;

use crate::common::*;

/// Every scheme and the constraint window, each on a thread of its own.
const EVERY_SCHEME: &str = r#"
use leafwise_solver::*;

fn main() {
    let domain = Domain { x: [-4.0, 4.0], y: [-4.0, 4.0], z: [4.0, 8.0] };
    let holes = [-1.0, 1.0].map(|y| Hole::new(0.25, [0.0, y, 0.0]));
    let solve = move |metric, order, form| {
        let problem = Problem::new(metric, &holes, &holes[..1], domain).unwrap();
        let mut scheme = Scheme::default();
        (scheme.order, scheme.form) = (order, form);
        let grid = Grid::new(&problem, &scheme, 10).unwrap();
        let (mut march, mut window) = (March::new(&problem, &scheme, grid), ConstraintWindow::new(grid, 0.25, Simd::Auto));
        while let Some(leaf) = march.next_leaf().unwrap() {
            window.push(&leaf);
        }
        assert!(window.residuals().unwrap()[0].l2 < 0.1);
        assert!(problem.unsolved_fields([0.0, 0.0, 5.0])[0] > 1.0);
    };
    for metric in [Metric::KerrSchild, Metric::KerrSchildAdm, Metric::BrillLindquist] {
        for order in [Order::Second, Order::Fourth] {
            for form in [Form::Direct, Form::Deviation] {
                std::thread::spawn(move || solve(metric, order, form)).join().unwrap();
            }
        }
    }
}
"#;

/// The first example in a crate's documentation, as a program.
fn example(name: &str) -> String {
    let source = std::fs::read_to_string(workspace().join(format!("crates/{name}/src/lib.rs"))).unwrap();
    let lines = source.lines().filter_map(|line| line.strip_prefix("//!")).map(str::trim);
    let code = lines.skip_while(|line| *line != "```").skip(1).take_while(|line| *line != "```");
    let body: Vec<_> = code.map(|line| line.trim_start_matches("# ")).collect();
    assert!(body.len() > 5, "{name} has no example");
    format!("fn main() {{ (|| {{\n{}\n}})().unwrap() }}", body.join("\n"))
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn the_examples_run_in_a_plain_debug_build() {
    let project = Project::new();
    let dependency = |name| format!("leafwise-{name} = {{ path = {:?} }}\n", workspace().join("crates").join(name));
    let package = "[workspace]\n[package]\nname = \"outside\"\nedition = \"2024\"\n[dependencies]\n";
    project.write("Cargo.toml", format!("{package}{}{}", dependency("solver"), dependency("harness")));
    project.copy("Cargo.lock", "Cargo.lock");
    let programs = [("solver", example("solver")), ("harness", example("harness")), ("schemes", EVERY_SCHEME.into())];
    let target = workspace().join("target/outside");
    for (name, code) in programs {
        project.write(&format!("src/bin/{name}.rs"), code);
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--offline", "--bin", name]).current_dir(project.path(""));
        Ran::of(cargo.env("CARGO_TARGET_DIR", &target)).expect(0, &["unoptimized"]);
        // Half of Rust's usual stack, so that some is left for a user's own frames.
        Ran::of(Command::new(target.join("debug").join(name)).env("RUST_MIN_STACK", "1048576")).expect(0, &[]);
    }
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn the_tutorials_test_passes_without_the_readers_and_the_plots() {
    let (project, harness) = (Project::new(), workspace().join("crates/harness"));
    let dependency = format!("leafwise-harness = {{ path = {harness:?}, default-features = false }}");
    project.write(
        "Cargo.toml",
        format!("[workspace]\n[package]\nname = \"lean\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n"),
    );
    project.copy("Cargo.lock", "Cargo.lock");
    let tutorial = std::fs::read_to_string(workspace().join("docs/tutorial.md")).unwrap();
    project.write("src/lib.rs", tutorial.split("```rust").nth(1).unwrap().split("```").next().unwrap());
    let cargo = |args: &str| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(args.split(' ')).current_dir(project.path(""));
        Ran::of(cargo.env("CARGO_TARGET_DIR", workspace().join("target/outside")))
    };
    cargo("test --offline").expect(0, &["1 passed"]);
    let tree = cargo("tree --offline").expect(0, &["leafwise-read"]).out;
    assert!(["plot", "hdf5", "calamine", "npyz", "png"].iter().all(|name| !tree.contains(name)), "{tree}");
}
