//! Points and files from one march.

use std::collections::BTreeMap;
use std::path::PathBuf;

use rstest::rstest;

use crate::common::*;

const HEADER: &str = "x,y,z,N,kx,ky,K,gxx,gxy,gxz,gyy,gyz,gzz,kxx,kxy,kxz,kyy,kyz,kzz\n";

/// Kerr without a ladder or a gate, in a box that ends at `bottom`.
fn kerr(bottom: &str) -> Project {
    Project::with(&replaced(&KERR[..KERR.find("[ladder]").unwrap()], "z = [1.5,", &format!("z = [{bottom},")))
}

#[test]
fn points_between_nodes_keep_the_schemes_accuracy() {
    let project = kerr("1");
    project.edit("suites/a.toml", "[domain]", "[scheme]\norder = 4\n[domain]");
    let out = project.run("solve suites/a.toml --cells 128 --at 0.7,0.4,1.3 --at 3,-1,4").expect(0, &["ADM mass"]).out;
    assert!(out.starts_with(HEADER));
    let mut reference =
        rows(&std::fs::read_to_string(workspace().join("crates/solver/tests/data/point_values.csv")).unwrap());
    reference.retain(|row| row["case"] == "kerr" && row["z"] != "0.5");
    assert_eq!(reference.len(), 2);
    for ((ours, exact), allowed) in rows(&out).iter().zip(&reference).zip([1e-6, 1e-12]) {
        for column in HEADER.trim().split(',') {
            assert!((number(ours, column) - number(exact, column)).abs() < allowed, "{column}");
        }
    }
    assert_eq!(out.lines().count(), 3);
}

#[rstest]
#[case("--at 0,0,9", "outside the box")]
#[case("--at -1,2", "three numbers")]
#[case("--cells 4", "limits")]
#[case("--cells 30000", "GB of memory")]
#[case("--out suites/a.toml", "cannot be written")]
fn bad_requests_are_refused(#[case] flags: &str, #[case] words: &str) {
    kerr("1").run(&format!("solve a {flags}")).expect(2, &[words]);
}

#[test]
fn the_estimate_is_close_to_the_true_error() {
    let project = Project::with(KERR);
    project.run("verify --no-golden").expect(0, &[]);
    let table = rows(&project.read("reports/verify/a/convergence.csv"));
    let truth = table.iter().find(|row| (&*row["field"], &*row["z"], &*row["cells"]) == ("N", "1.5", "64")).unwrap();
    let out = project.run("solve a --estimate-error").expect(0, &["error in N"]).out;
    let estimate: f64 = out.lines().last().unwrap().split_whitespace().nth(3).unwrap().parse().unwrap();
    assert!((estimate / number(truth, "l2") - 1.0).abs() < 0.05, "{out}");
}

#[rstest]
fn every_format_holds_the_same_leaves(#[values(("1.5", 0, 11), ("0.25", 1, 14))] case: (&str, i32, usize)) {
    let ((bottom, status, leaves), nodes) = (case, 33 * 33);
    let project = kerr(bottom);
    for format in ["csv", "npy", "hdf5"] {
        project.run(&format!("solve a --cells 32 --out data --format {format}")).expect(status, &["Wrote"]);
    }
    let table = rows(&project.read("data/data.csv"));
    let leaves = if status == 0 { leaves } else { table.len() / nodes };
    assert!(table.len() == leaves * nodes && leaves >= case.2 && table.is_sorted_by_key(|row| number(row, "z")));

    let file = rust_hdf5::H5File::open(project.path("data/admbase-data.h5")).unwrap();
    for (name, dataset) in [("kxz", "ADMBASE::kxz it=0 tl=0 rl=0 c=0"), ("N", "fields/N")] {
        let column: Vec<f64> = table.iter().map(|row| number(row, name)).collect();
        let (npy, dataset) =
            (std::fs::read(project.path(&format!("data/{name}.npy"))).unwrap(), file.dataset(dataset).unwrap());
        assert!(npy[128..] == *bytemuck::cast_slice::<_, u8>(&column) && dataset.read_raw::<f64>().unwrap() == column);
        assert_eq!(dataset.shape().unwrap(), [leaves as u64, 33, 33]);
    }
    let metadata: serde_json::Value = serde_json::from_str(&project.read("data/metadata.json")).unwrap();
    assert_eq!(
        (&metadata["complete"], &metadata["suite"]),
        (&(status == 0).into(), &project.read("suites/a.toml").into())
    );
    assert_eq!(metadata["origin"][2], number(&table[0], "z"));

    let node = &table[3 * nodes + 20 * 33 + 10];
    let point =
        rows(&project.run(&format!("solve a --cells 32 --at {},{},{}", node["x"], node["y"], node["z"])).out).remove(0);
    assert!(node.keys().all(|column| (number(node, column) - number(&point, column)).abs() < 1e-12));
}

#[test]
fn a_point_below_the_stop_is_not_printed() {
    let ran = kerr("0.25")
        .run("solve a --cells 32 --at 0,2,2 --at 0,2,0.3")
        .expect(1, &["did not reach (0, 2, 0.3)", "no longer resolves"]);
    assert_eq!(rows(&ran.out).len(), 1);
}

/// One hole in a box so large that 128 cells barely see it.
const COARSE_BOX: &str = r#"[problem]
metric = "kerr-schild"

[[problem.hole]]
mass = 0.5
position = [0.78125, 0.78125, 0]

[domain]
x = [-100, 100]
y = [-100, 100]
z = [1, 100]
"#;

#[rstest]
#[case("--at 0,0,1", 1, "error: at (x, y, z) = (0, 0, 1)")]
#[case("--at 0,0,60 --at 0,0,1", 1, "error: at (x, y, z) = (0, 0, 1)")]
#[case("--at 0,0,60 --out data", 1, "error: at")]
#[case("--at 0,0,60 --estimate-error", 0, "warning: an export of these leaves would fail")]
#[case("--threads 2", 0, "warning: an export of these leaves would fail")]
fn only_values_that_are_delivered_fail_a_run(#[case] flags: &str, #[case] status: i32, #[case] words: &str) {
    Project::with(COARSE_BOX).run(&format!("solve a {flags}")).expect(status, &[words, "use more cells"]);
}

#[test]
fn a_good_point_on_a_bad_grid_passes_in_silence() {
    let ran = Project::with(COARSE_BOX).run("solve a --at 0,0,60").expect(0, &["good"]);
    assert!(!ran.err.contains("warning"), "{}", ran.err);
}

#[test]
fn grids_that_both_miss_the_holes_are_not_believed() {
    // The holes lie between the nodes of every grid, and the point is just above one.
    let pair = "mass = 0.01\nposition = [2, 2, 0]\n[[problem.hole]]\nmass = 0.01\nposition = [2, 2.2, 0]";
    let suite = replaced(COARSE_BOX, "mass = 0.5\nposition = [0.78125, 0.78125, 0]", pair);
    let project = Project::with(&replaced(&suite, "[domain]", "[scheme]\nform = \"deviation\"\n[domain]"));
    project.run("solve a --cells 32 --at 2,2,1").expect(1, &["a hole is only 0.2 cells away", "use more cells"]);
}

#[test]
fn the_advised_cells_are_enough() {
    let project = kerr("1.5");
    let warned = project.run("solve a --cells 32 --out data").expect(0, &["warning: at"]).err;
    let cells = warned.rsplit_once("about ").unwrap().1.trim_end_matches(['.', '\n']);
    let ran = project.run(&format!("solve a --cells {cells} --out data")).expect(0, &[]);
    assert!(!ran.err.contains("warning") && cells.parse::<usize>().unwrap() < 200, "{cells}: {}", ran.err);
}

#[rstest]
fn any_number_of_cells_or_steps_gets_an_estimate(
    #[values(8, 9, 15, 33)] cells: usize,
    #[values("3.4", "3.9")] bottom: &str,
) {
    let flags = format!("--cells {cells} --at 1,1,{bottom} --out data --estimate-error");
    let ran = kerr(bottom).run(&format!("solve a {flags}")).expect(0, &["largest, relative", "at the points"]);
    assert!(!ran.err.contains("cannot be estimated"), "{}", ran.err);
}

#[test]
fn a_finer_march_takes_over_where_the_coarse_one_stops() {
    let project = kerr("0.6");
    project.run("solve a --cells 24").expect(1, &["the march stopped"]);
    let ran = project.run("solve a --cells 48 --at 3,0,0.6 --estimate-error").expect(0, &[]);
    assert!(!ran.err.contains("cannot be estimated"), "{}", ran.err);
}

#[test]
fn every_format_stores_the_estimate() {
    let project = kerr("1.5");
    for format in ["csv", "npy", "hdf5"] {
        project.run(&format!("solve a --cells 32 --out data --format {format}")).expect(0, &["warning"]);
    }
    let file = rust_hdf5::H5File::open(project.path("data/admbase-data.h5")).unwrap();
    let about = file.root_group().group("leafwise").unwrap();
    let errors = file.dataset("leafwise/estimated_error_by_leaf").unwrap().read_raw::<f64>().unwrap();
    // The lowest leaf is the worst, and the highest is given.
    assert!(errors.len() == 11 && errors[0] > 0.01 && errors[10] == 0.0, "{errors:?}");
    assert_eq!(about.attr("estimated_error").unwrap().read_numeric::<f64>().unwrap(), errors[0]);
    assert_eq!(about.attr_string("accuracy").unwrap(), "doubtful");
    for name in ["data/data.json", "data/metadata.json"] {
        let json: serde_json::Value = serde_json::from_str(&project.read(name)).unwrap();
        assert!(json["version"] == 1 && json["accuracy"] == "doubtful" && json["estimated_error"] == errors[0]);
        assert_eq!(json["estimated_error_by_leaf"], serde_json::json!(errors));
    }
}

/// The names and contents of the files of an export.
fn exported(project: &Project) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = std::fs::read_dir(project.path("data")).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.clone(), std::fs::read(path).unwrap())).collect()
}

#[rstest]
fn a_failed_run_replaces_nothing_better(#[values("hdf5", "npy", "csv")] format: &str) {
    let project = kerr("1.5");
    project.write("suites/stops.toml", replaced(&project.read("suites/a.toml"), "z = [1.5,", "z = [0.25,"));
    project.write("suites/first.toml", replaced(&project.read("suites/stops.toml"), "0.25, 4]", "0, 0.2]"));
    project.write("suites/coarse.toml", replaced(COARSE_BOX, "z = [1,", "z = [12,"));
    let (first_step, stops) = (("first --cells 8", 1), ("stops --cells 32", 1));
    let (coarser, coarse, good) = (("coarse --cells 16", 1), ("coarse --cells 20", 1), ("a --cells 32", 0));
    for ((run, status), replaces) in [
        (first_step, true),
        (stops, true),
        (first_step, false),
        (coarser, true),
        (stops, false),
        (coarse, true),
        (coarser, false),
        (good, true),
        (first_step, false),
        (stops, false),
        (coarse, false),
    ] {
        let before = project.path("data").exists().then(|| exported(&project));
        let words = if replaces { "Wrote" } else { "Kept the earlier" };
        project.run(&format!("solve {run} --out data --format {format}")).expect(status, &[words]);
        assert_eq!(before != Some(exported(&project)), replaces, "{run}");
    }
}

#[rstest]
#[case("hdf5", "admbase-data.h5", "unreadable")]
#[case("npy", "gxx.npy", "without its description")]
#[case("csv", "data.json", r#"{"version": 1, "complete": true, "shape": [11, 33, 33]}"#)]
fn a_failed_run_keeps_data_of_unknown_worth(#[case] format: &str, #[case] file: &str, #[case] contents: &str) {
    let project = Project::with(&replaced(COARSE_BOX, "z = [1,", "z = [12,"));
    project.write("data/data.csv", "x");
    project.write(&format!("data/{file}"), contents);
    project.run(&format!("solve a --cells 16 --out data --format {format}")).expect(1, &["Kept the earlier"]);
    assert_eq!(project.read(&format!("data/{file}")), contents);
}

#[cfg(unix)]
#[test]
fn the_export_is_saved_before_the_search_for_the_limit_which_a_signal_ends() {
    use std::process::Stdio;

    let hole = |k: i32| format!("[[problem.hole]]\nmass = 0.001\nposition = [{}, {}, 0]\n", k % 8, k / 8);
    let holes: String = (0..64).map(hole).collect();
    let domain = "[domain]\nx = [0, 8]\ny = [0, 8]\nz = [9, 10]\n";
    let project = Project::with(&format!("[problem]\nmetric = \"kerr-schild\"\n{holes}{domain}"));
    let mut command = project.command("solve a --cells 8 --out data --format csv --threads 1");
    let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    wait_for(|| project.path("data/data.json").exists());
    assert!(signal("TERM", child.id()));
    let output = child.wait_with_output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(130) && said.contains("Wrote data/data.json\ninterrupted"), "{said}");
}
