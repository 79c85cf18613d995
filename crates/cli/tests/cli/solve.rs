//! Points and files from one march.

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
#[case("--cells 33 --estimate-error", "even number")]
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
        assert_eq!(dataset.shape(), [leaves, 33, 33]);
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
