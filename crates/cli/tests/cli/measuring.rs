//! Averages, staggered fields, probes and times, on files with known errors.

use std::f64::consts::PI;

use rstest::rstest;

use crate::common::*;

const CELLS: [u32; 4] = [12, 24, 48, 96];

/// A project with a file for each rung: the `header`, and then the `rows` for its cells.
pub fn project(keys: &str, reference: &str, order: u32, header: &str, rows: impl Fn(f64) -> Vec<Vec<f64>>) -> Project {
    let project = Project::with(&format!(
        "[external]\noutput = '{{cells}}.csv'\n{keys}\n[ladder]\ncells = {CELLS:?}\nreference = '{reference}'\n[gate]\norder = {order}\n"
    ));
    let cell = |value: &f64| if value.is_nan() { String::new() } else { format!("{value:e}") };
    for cells in CELLS {
        let lines: Vec<String> =
            rows(cells.into()).iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join(",")).collect();
        project.write(&format!("suites/{cells}.csv"), format!("{header}\n{}\n", lines.join("\n")));
    }
    project
}

/// The ends of `cells` cells in [0, 1].
pub fn vertices(cells: f64) -> impl Iterator<Item = f64> + Clone {
    (0..=cells as u32).map(move |k| f64::from(k) / cells)
}

#[rstest]
fn averages_show_fourth_order_and_only_as_averages(
    #[values("exact", "richardson")] reference: &str,
    #[values(0.0, 0.3)] grading: f64,
) {
    let rows = |n: f64| {
        let faces: Vec<f64> = vertices(n).map(|s| s + grading * s * (1.0 - s)).collect();
        let mean = |a: f64, b: f64| ((3.0 * a).cos() - (3.0 * b).cos()) / (3.0 * (b - a));
        faces.windows(2).map(|f| vec![0.5 * (f[0] + f[1]), mean(f[0], f[1]) + 20.0 * f[0].cos() / n.powi(4)]).collect()
    };
    let project = project("coordinates = ['x']\nvalues = 'averages'\nexact.u = 'sin(3*x)'", reference, 4, "x,u", rows);
    project.run("verify --no-golden").expect(0, &[]);
    project.edit("suites/a.toml", "'averages'", "'points'");
    project.run("verify --no-golden").expect(1, &["order of u"]);
}

#[rstest]
fn staggered_fields_each_have_their_own_grid(
    #[values("exact", "richardson")] reference: &str,
    #[values(1, 2)] order: i32,
) {
    let rows = |n: f64| {
        let on_faces = vertices(n).map(|x| vec![x, x.sin() + n.powi(-2), f64::NAN]);
        let in_cells = vertices(n).skip(1).map(|x| x - 0.5 / n).map(|x| vec![x, f64::NAN, x.exp() + n.powi(-order)]);
        on_faces.chain(in_cells).collect()
    };
    let project = project("coordinates = ['x']\nexact = { u = 'sin(x)', p = 'exp(x)' }", reference, 2, "x,u,p", rows);
    project.run("verify --no-golden").expect(2 - order, if order == 1 { &["order of p"] } else { &[] });
}

#[rstest]
fn an_axis_that_does_not_refine_leaves_h_alone(#[values("exact", "richardson")] reference: &str) {
    let rows =
        |n: f64| vertices(200.0).flat_map(|y| vertices(n).map(move |x| vec![x, y, x.exp() + y + n.powi(-2)])).collect();
    let project = project("coordinates = ['x', 'y']\nexact.u = 'exp(x) + y'", reference, 2, "x,y,u", rows);
    project.run("verify --no-golden").expect(0, &["y has 201 nodes on every rung"]);
}

#[rstest]
fn coordinates_of_six_digits_hide_no_small_error(#[values("exact", "richardson")] reference: &str) {
    let six = |x: f64| format!("{x:.5e}").parse().unwrap();
    let rows = |n: f64| vertices(n).map(|x| vec![six(PI * x), (PI * x).sin() + 10.0 * n.powi(-4)]).collect();
    project("coordinates = ['x']\nexact.u = 'sin(x)'", reference, 4, "x,u", rows)
        .run("verify --no-golden")
        .expect(0, &[]);
}

#[rstest]
fn a_time_series_at_fixed_times_passes_the_three_level_test(#[values(3, 4)] order: i32) {
    let rows = |n: f64| vertices(30.0).map(|t| vec![t, (9.0 * t).sin() + t * n.powi(-order)]).collect();
    let project = project("coordinates = ['t']\nsamples = 'fixed'", "richardson", 4, "t,psi", rows);
    project.run("verify --no-golden").expect(4 - order, &[]);
    project.edit("suites/a.toml", "samples = 'fixed'", "");
    project.run("verify --no-golden").expect(1, &["fixed"]);
}

#[test]
fn probes_that_move_between_rungs_are_not_compared() {
    let rows =
        |n: f64| [(0.1, 0.7), (0.4, 0.2), (0.8, 0.5 + 1.0 / n)].map(|(x, y)| vec![x, y, 1.0 + n.powi(-2)]).to_vec();
    let project = project("coordinates = ['x', 'y']\nsamples = 'fixed'", "richardson", 2, "x,y,u", rows);
    project.run("verify --no-golden").expect(1, &["probes"]);
}

/// A run with twice as many steps as cells, whose order drops to 1 at the time `bad`.
fn evolution(keys: &str, reference: &str, bad: f64) -> Project {
    let rows = |n: f64| {
        let order = |t: f64| if t == bad { 1 } else { 2 };
        let row = move |t: f64, x: f64| vec![t, x, (x - t).cos() + t * n.powi(-order(t))];
        vertices(2.0 * n).flat_map(|t| vertices(n).map(move |x| row(t, x))).collect()
    };
    project(&format!("{keys}\nexact.u = 'cos(x - t)'"), reference, 2, "t,x,u", rows)
}

#[rstest]
fn output_for_many_times_is_gated_at_each(
    #[values("coordinates = ['t', 'x']", "coordinates = ['x']")] keys: &str,
    #[values("exact", "richardson")] reference: &str,
) {
    evolution(keys, reference, -1.0).run("verify --no-golden").expect(0, &[]);
    let project = evolution(keys, reference, 0.25);
    project.run("verify --no-golden").expect(1, &["t = 0.25"]);
    project.edit("suites/a.toml", "order = 2", "order = 2\nt = [0.5, 1]");
    project.run("verify --no-golden").expect(0, &[]);
}

#[rstest]
#[case("'last'", 0, "PASS")]
#[case("0.25", 1, "too low")]
#[case("0.26", 1, "the nearest is")]
fn one_time_can_be_selected(#[case] pick: &str, #[case] status: i32, #[case] words: &str) {
    let project = evolution(&format!("coordinates = ['x']\ntable.select.t = {pick}"), "exact", 0.25);
    project.run("verify --no-golden").expect(status, &[words]);
}

#[test]
fn a_run_that_stops_early_fails() {
    let project = evolution("coordinates = ['t', 'x']", "exact", -1.0);
    let kept: Vec<String> =
        project.read("suites/96.csv").lines().take(1 + 97 * 97).map(|line| format!("{line}\n")).collect();
    project.write("suites/96.csv", kept.concat());
    project.run("verify --no-golden").expect(1, &["truncated"]);
}

#[rstest]
fn a_temperature_is_not_a_time(#[values("t", "T")] name: &str) {
    let rows = |n: f64| vertices(n).map(|x| vec![x, x.exp() + n.powi(-2), x.sin() + 1.0 / n]).collect();
    let project = project("coordinates = ['x']", "richardson", 2, &format!("x,u,{name}"), rows);
    project.run("verify --no-golden").expect(1, &[&format!("order of {name}:")]);
}

#[test]
fn columns_that_nobody_asked_for_are_left_alone_and_named() {
    let rows = |n: f64| vertices(n).map(|x| vec![x, x.exp() + n.powi(-2), f64::INFINITY, 7.0]).collect();
    let project = project("coordinates = ['x']\nexact.u = 'exp(x)'", "exact", 2, "x,u,junk,label", rows);
    for cells in CELLS {
        project.write(
            &format!("suites/{cells}.csv"),
            project.read(&format!("suites/{cells}.csv")).replace(",7e0\n", ",fluid\n"),
        );
    }
    project.run("verify --no-golden").expect(0, &["not read: junk, label"]);
}

#[test]
fn each_field_and_norm_has_its_own_order_and_ceiling() {
    // The error of v is 1/n at one node, so it has order 2 in l1, 1.5 in l2 and 1 in linf.
    let rows = |n: f64| vertices(n).map(|x| vec![x, 1.0 + n.powi(-2), 1.0 + f64::from(x == 0.5) / n]).collect();
    let project = project("coordinates = ['x']\nexact = { u = 1, v = 1 }", "exact", 2, "x,u,v", rows);
    let checks = [("l1", 2.0), ("l2", 1.5), ("linf", 1.0)]
        .map(|(norm, order)| format!("[[gate.check]]\nfields = ['v']\nnorm = '{norm}'\norder = {order}\n"));
    project.write(
        "suites/a.toml",
        project.read("suites/a.toml") + "fields = ['u']\n" + &checks.concat() + "max_error = 0.011\n",
    );
    project.run("verify --no-golden").expect(0, &[]);
    project.edit("suites/a.toml", "0.011", "0.01");
    project.run("verify --no-golden").expect(1, &["linf"]);
    project.edit("suites/a.toml", "order = 1.5", "order = 2");
    project.run("verify --no-golden").expect(1, &["too low"]);
}

/// The rungs have 13, 25, 49 and 97 steps, so they share only the start and the end.
fn with_own_steps(reference: &str, error: fn(f64, f64) -> f64) -> Project {
    let rows = |n: f64| {
        let row = move |t: f64, x: f64| vec![t, x, (x - t).cos() + error(t, n)];
        vertices(n + 1.0).flat_map(|t| vertices(n).map(move |x| row(t, x))).collect()
    };
    project("coordinates = ['t', 'x']\nexact.u = 'cos(x - t)'", reference, 2, "t,x,u", rows)
}

#[rstest]
#[case::right(|t, n| t / (n * n), 0, "PASS")]
#[case::first_order_between(|t, n| t / (n * n) + t * (1.0 - t) / n, 1, "where each rung is worst")]
#[case::wrong_between(|t, n| t / (n * n) + t * (1.0 - t), 1, "where each rung is worst")]
fn times_that_the_rungs_do_not_share_are_gated_too(
    #[case] error: fn(f64, f64) -> f64,
    #[case] status: i32,
    #[case] words: &str,
) {
    with_own_steps("exact", error).run("verify --no-golden").expect(status, &[words]);
    with_own_steps("richardson", error).run("verify --no-golden").expect(0, &["only 2 of up to 98 times"]);
}

#[test]
fn the_ceiling_and_the_golden_hold_at_every_time() {
    let project = with_own_steps("exact", |t, n| t / (n * n));
    project.edit("suites/a.toml", "order = 2", "order = 2\nmax_error = 2e-4");
    project.run("verify --bless").expect(0, &[]);
    let changed = with_own_steps("exact", |t, n| (t + 9.0 * t * (1.0 - t)) / (n * n));
    for cells in CELLS {
        project.write(&format!("suites/{cells}.csv"), changed.read(&format!("suites/{cells}.csv")));
    }
    project.run("verify").expect(1, &["above the ceiling", "t = worst"]);
}

#[test]
fn a_wave_passes_where_its_phase_error_vanishes_and_with_times_of_six_digits() {
    let rows = |n: f64| {
        let six = |t: f64| format!("{t:.5e}").parse().unwrap();
        let row = move |t: f64, x: f64| vec![six(t), x, (PI * x).sin() * (PI * t * (1.0 + 0.1 / (n * n))).cos()];
        vertices(6.0).flat_map(|t| vertices(n).map(move |x| row(t, x))).collect()
    };
    let project = project("coordinates = ['t', 'x']\nexact.u = 'sin(pi*x) * cos(pi*t)'", "exact", 2, "t,x,u", rows);
    project.run("verify --no-golden").expect(0, &["within the worst error over time: u at t = 1"]);
}

#[rstest]
fn a_few_probes_may_be_written_at_every_step(#[values(1, 2)] order: i32) {
    let rows = |n: f64| {
        let row = move |t: f64, (x, y): (f64, f64)| vec![t, x, y, (x + y - t).cos() + t * n.powi(-order)];
        vertices(n).flat_map(|t| [(0.1, 0.7), (0.4, 0.2), (0.8, 0.5)].map(|probe| row(t, probe))).collect()
    };
    let project = project("coordinates = ['t', 'x', 'y']\nsamples = 'fixed'", "richardson", 2, "t,x,y,u", rows);
    project.run("verify --no-golden").expect(2 - order, if order == 1 { &["too low"] } else { &[] });
}

#[test]
fn our_own_interpolation_is_not_blamed_on_the_solver() {
    let rows = |n: f64| vertices(n + 1.0).map(|x| vec![x, (12.0 * x).sin() + n.powi(-10)]).collect();
    project("coordinates = ['x']", "richardson", 10, "x,u", rows)
        .run("verify --no-golden")
        .expect(1, &["INCONCLUSIVE", "nodes nest"]);
}

#[test]
fn bare_values_take_a_range_in_formulas_and_end_at_a_footer() {
    let rows = |n: f64| vertices(n).map(|x| vec![(2.0 * PI * x).sin() + n.powi(-2)]).collect();
    let project = project("coordinates = ['x']\ngrid.x = [0, '2*pi']\nexact.u = 'sin(x)'", "exact", 2, "u", rows);
    project.write("suites/96.csv", project.read("suites/96.csv") + "Done in 0.1 s\n7\n");
    project.run("verify --no-golden").expect(1, &["96.csv:99"]);
    project.edit("suites/a.toml", "exact.u", "table.stop = 'Done'\nexact.u");
    project.run("verify --no-golden").expect(0, &[]);
}
