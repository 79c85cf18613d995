//! Outputs that lack a part, or hold a wrong one, where no rate would show it.

use rstest::rstest;

use crate::common::*;
use crate::measuring::{project, vertices};

const IN_TIME: &str = "coordinates = ['t', 'x']\nexact.u = 'sin(x + t)'";

/// Second-order rows of t, x and u at these `times`, on the first `part(t)` of the nodes.
fn series(n: f64, times: impl Iterator<Item = f64>, part: impl Fn(f64) -> f64) -> Vec<Vec<f64>> {
    let row = |t: f64, x: f64| vec![t, x, (x + t).sin() + n.powi(-2)];
    times
        .flat_map(|t| vertices(n).map(move |x| (t, x)))
        .filter(|&(t, x)| x <= part(t))
        .map(|(t, x)| row(t, x))
        .collect()
}

#[test]
fn a_time_that_only_one_rung_has_may_not_be_cut_short() {
    for (part, status, words) in [(1.0, 0, "the others count only towards the worst error"), (0.5, 1, "fewer values")] {
        let rows = |n: f64| series(n, vertices(n), |t| if t == 1.0 / 96.0 { part } else { 1.0 });
        project(IN_TIME, "exact", 2, "t,x,u", rows).run("verify --no-golden").expect(status, &[words]);
    }
}

#[rstest]
#[case::last_step_overshoots(1.0, "", "order = 2\nt = [0, 1]", 1, "holds only the start of the run")]
#[case::window_for_the_start(1.0, "", "order = 2\nt = [0, 0]", 0, "outside the window")]
#[case::no_step(0.0, "", "order = 2", 1, "did the solver take no step")]
#[case::start_selected(0.0, "table.select.t = 0", "order = 2", 0, "not selected")]
fn initial_data_alone_pass_only_if_they_are_asked_for(
    #[case] end: f64,
    #[case] keys: &str,
    #[case] gate: &str,
    #[case] status: i32,
    #[case] words: &str,
) {
    let rows = |n: f64| series(n, [0.0, end + 1.0 / n].into_iter().take(1 + end as usize), |_| 1.0);
    let project = project(&format!("{IN_TIME}\n{keys}"), "exact", 2, "t,x,u", rows);
    project.edit("suites/a.toml", "order = 2", gate);
    project.run("verify --no-golden").expect(status, &[words]);
}

#[test]
fn a_late_clock_excuses_no_early_stop() {
    let rows = |n: f64| series(n, [6e4, 6e4 + if n == 96.0 { 0.95 } else { 1.0 }].into_iter(), |_| 1.0);
    project(IN_TIME, "exact", 2, "t,x,u", rows).run("verify --no-golden").expect(1, &["did the solver stop early"]);
}

#[test]
fn time_as_an_axis_must_end_alike_too() {
    let rows = |n: f64| vertices(n).take(n as usize).map(|t| vec![t, t.sin() + n.powi(-2)]).collect();
    let project = project("coordinates = ['t']\nexact.u = 'sin(t)'", "exact", 2, "t,u", rows);
    project.run("verify --no-golden").expect(1, &["did the solver stop early"]);
    project.edit("suites/a.toml", "order = 2", "order = 2\nend_tolerance = 0.1");
    project.run("verify --no-golden").expect(0, &[]);
}

#[rstest]
#[case::lines_of_a_grid("", "is an output truncated")]
#[case::a_fixed_probe("samples = 'fixed'", "fewer samples with 96 cells")]
fn nodes_may_not_be_missing_from_the_middle(#[case] keys: &str, #[case] words: &str) {
    let rows = |n: f64| {
        let nodes = vertices(if keys.is_empty() { n } else { 20.0 }).filter(|x| n < 96.0 || !(0.5..0.54).contains(x));
        nodes.map(|x| vec![x, x.sin() + n.powi(-2)]).collect()
    };
    let keys = format!("coordinates = ['x']\nexact.u = 'sin(x)'\n{keys}");
    project(&keys, "exact", 2, "x,u", rows).run("verify --no-golden").expect(1, &[words]);
}

#[test]
fn nan_in_one_of_two_fields_at_the_centres_is_no_staggering() {
    let rows = |n: f64| {
        let centres = vertices(n).skip(1).map(|x| x - 0.5 / n);
        let centres =
            centres.map(|x| vec![x, f64::NAN, x + n.powi(-2), if x < 0.5 { x + n.powi(-2) } else { f64::NAN }]);
        vertices(n).map(|x| vec![x, x + n.powi(-2), f64::NAN, f64::NAN]).chain(centres).collect()
    };
    let project = project("coordinates = ['x']\nexact = { u = 'x', p = 'x', c = 'x' }", "exact", 2, "x,u,p,c", rows);
    project.run("verify --no-golden").expect(1, &["`c` is NaN"]);
}

#[rstest]
#[case(1, 1, "must count along a side")]
#[case(2, 0, "h is taken from `cells`")]
fn points_that_refine_in_one_direction_do_not_double_the_order(
    #[case] order: i32,
    #[case] status: i32,
    #[case] words: &str,
) {
    let rows = |n: f64| {
        let shell = vertices(n).flat_map(|angle| vertices(4.0).map(move |depth| (angle, 1.0 + 0.004 * depth)));
        shell.map(|(angle, r)| vec![r * angle.cos(), r * angle.sin(), 1.0 + n.powi(-order)]).collect()
    };
    let project = project("coordinates = ['x', 'y']\nexact.u = '1'", "exact", 2, "x,y,u", rows);
    project.run("verify --no-golden").expect(status, &[words]);
}

/// A `.pvd` series for each rung, at the `times` for its cells, whose error is `error(cells, t)`.
fn frames(keys: &str, times: fn(f64) -> Vec<f64>, error: fn(f64, f64) -> f64) -> Project {
    let project = Project::with(&format!(
        "[external]\noutput = '{{cells}}.pvd'\ncoordinates = ['x']\nexact.u = '1 + x'\n{keys}\n\
         [ladder]\ncells = [12, 24, 48]\nreference = 'exact'\n[gate]\norder = 2\n"
    ));
    for n in [12.0, 24.0, 48.0] {
        let mut list = String::new();
        for t in times(n) {
            let values: String = vertices(n).map(|x| format!("{:e}\n", 1.0 + x + error(n, t))).collect();
            let (nodes, h) = (n + 1.0, 1.0 / n);
            let grid = format!("DIMENSIONS {nodes} 1 1\nORIGIN 0 0 0\nSPACING {h} 1 1\nPOINT_DATA {nodes}");
            let head = format!("# vtk DataFile Version 3.0\nu\nASCII\nDATASET STRUCTURED_POINTS\n{grid}");
            project.write(
                &format!("suites/{n}-{t}.vtk"),
                format!("{head}\nSCALARS u double\nLOOKUP_TABLE default\n{values}"),
            );
            list += &format!("<DataSet timestep='{t}' file='{n}-{t}.vtk'/>");
        }
        let series = format!("<VTKFile type='Collection'><Collection>{list}</Collection></VTKFile>");
        project.write(&format!("suites/{n}.pvd"), series);
    }
    project
}

#[rstest]
#[case::right("", |_| vec![1.0, 0.5, 0.0], |n: f64, _| n.powi(-2), 0, "PASS")]
#[case::stops_early("", |n| vec![1.0, 0.5, f64::from(n == 48.0) / 4.0], |n: f64, _| n.powi(-2), 1, "stop early")]
#[case::last_is_the_earliest("table.select.t = 'last'", |_| vec![1.0, 0.0], |n: f64, t: f64| n.powf(-1.0 - t), 1, "too low")]
#[case::nan_on_one_rung("", |n| vec![1.0, 1.0 / n, 0.0], |n: f64, t| if t == 1.0 / 24.0 { f64::NAN } else { n.powi(-2) }, 1, "with 24 cells, `u`")]
#[case::selected_by_nothing("table.select.phase = 1", |_| vec![1.0, 0.0], |n: f64, _| n.powi(-2), 1, "no coordinate `phase`")]
fn a_series_may_run_backward(
    #[case] keys: &str,
    #[case] times: fn(f64) -> Vec<f64>,
    #[case] error: fn(f64, f64) -> f64,
    #[case] status: i32,
    #[case] words: &str,
) {
    frames(keys, times, error).run("verify --no-golden").expect(status, &[words]);
}

#[cfg(unix)]
#[test]
fn files_that_the_run_did_not_write_are_refused_in_a_series_and_named_beside_it() {
    let project = frames(
        "command = ['touch', '{cells}.pvd', '{cells}-0.vtk', '{cells}-1.vtk']",
        |_| vec![0.0, 1.0],
        |n, _| n.powi(-2),
    );
    let age = |name: &str| {
        let file = std::fs::File::options().write(true).open(project.path(name)).unwrap();
        file.set_modified(std::time::UNIX_EPOCH).unwrap();
    };
    project.edit("suites/a.toml", "output = '{cells}.pvd'", "output = '{cells}*.pvd'");
    project.write("suites/48-old.pvd", "");
    age("suites/48-old.pvd");
    project.run("verify --no-golden").expect(0, &["48-old.pvd (older than the run)"]);
    project.edit("suites/a.toml", ", '{cells}-1.vtk'", "");
    age("suites/24-1.vtk");
    project.run("verify --no-golden").expect(1, &["24-1.vtk", "stale"]);
}
