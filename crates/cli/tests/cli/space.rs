//! `solve` and `verify` on all of space.

use leafwise_solver::COMPONENTS;
use rstest::rstest;

use crate::common::*;

/// Axial symmetry makes it cheap.
pub const HEAD_ON: &str = r#"[problem]
metric = "kerr-schild"

[[problem.hole]]
mass = 0.5
position = [0, 5, 0]

[[problem.hole]]
mass = 0.5
position = [0, -5, 0]

[domain]
whole = true
"#;
pub const LADDER: &str =
    "[ladder]\ncells = [16, 32, 64, 96, 128]\nreference = \"richardson\"\n[gate]\norder = \"exponential\"\n";
pub const BOXES: &str = "[[export.box]]\ncentre = [1, 4, 0.5]\nhalf_width = 1\ncells = 4\n\
                     [[export.box]]\ncentre = [0, 0, 0]\nhalf_width = 8\ncells = 16\n\
                     [[export.box]]\ncentre = [0, -5, 0]\nhalf_width = 1\ncells = 4\n";

pub fn json(project: &Project, name: &str) -> serde_json::Value {
    serde_json::from_str(&project.read(name)).unwrap()
}

#[test]
fn without_cells_the_residuals_reach_a_millionth() {
    let project = Project::with(HEAD_ON);
    let ran = project
        .run("solve a --summary s.json")
        .expect(0, &["ADM energy        0.980055", "unsolved Hamiltonian", "axis"]);
    assert!(!ran.err.contains("warning"), "{}", ran.err);
    let summary = json(&project, "s.json");
    assert!((summary["adm"]["energy"].as_f64().unwrap() - 0.980055).abs() < 1e-6 && summary["version"] == 1);
    for (region, residuals) in summary["residuals"].as_object().unwrap() {
        assert!(residuals["hamiltonian"].as_f64().unwrap() < 1e-6 && residuals["momentum"].as_f64().unwrap() < 1e-6);
        assert!(summary["unsolved_residuals"][region]["hamiltonian"].as_f64().unwrap() > 1e-5);
    }
}

#[test]
fn a_goal_that_is_missed_is_named() {
    let project = Project::with(&replaced(HEAD_ON, "mass = 0.5", "mass = 0.03"));
    project.run("solve a").expect(0, &["warning: the residuals got down to", "at degree 320"]);
}

#[rstest]
#[case::header("z,note,X,y\n3,a,1,2\n0,b,0,5\n")]
#[case::none("1 2 3\n0 5 0\n")]
fn a_file_of_points_gives_what_the_flags_do(#[case] points: &str) {
    let project = Project::with(HEAD_ON);
    project.write("p", points);
    let listed = project.run("solve a --cells 24 --points p").expect(0, &[]).out;
    assert_eq!(listed, project.run("solve a --cells 24 --at 1,2,3 --at 0,5,0").out);
    assert!(listed.starts_with(&format!("x,y,z,{}\n1,2,3,1.", COMPONENTS.join(","))));
    assert!(listed.ends_with("\n0,5,0,6,0,0,6,0,6,0,0,0,0,0,0\n"));
}

#[test]
fn every_format_holds_the_values_of_its_nodes() {
    let project = Project::with(&format!("{HEAD_ON}{BOXES}"));
    for format in ["hdf5", "npy", "csv"] {
        project.run(&format!("solve a --cells 24 --out d --format {format}")).expect(0, &["Wrote"]);
    }
    // The node with the indices 3, 1 and 4 along x, y and z.
    let (wanted, node) = (rows(&project.run("solve a --cells 24 --at 1.5,3.5,1.5").out).remove(0), 3 + 5 * (1 + 5 * 4));
    let file = rust_hdf5::H5File::open(project.path("d/admbase-data.h5")).unwrap();
    let table = rows(&project.read("d/data.csv"));
    assert_eq!((table.len(), &*table[125]["box"]), (2 * 125 + 17 * 17 * 17, "1"));
    for name in COMPONENTS {
        let of_hdf5 = file.dataset(&format!("ADMBASE::{name} it=0 tl=0 rl=1 c=0")).unwrap().read_raw::<f64>().unwrap();
        let bytes = std::fs::read(project.path(&format!("d/box0-{name}.npy"))).unwrap();
        let of_npy: Vec<f64> = npyz::NpyFile::new(&bytes[..]).unwrap().into_vec().unwrap();
        assert_eq!([of_hdf5[node], of_npy[node], number(&table[node], name)], [number(&wanted, name); 3]);
    }
    assert_eq!(file.dataset("ADMBASE::gxx it=0 tl=0 rl=0 c=0").unwrap().shape().unwrap(), [17; 3]);
    assert_eq!(file.dataset("ADMBASE::gxx it=0 tl=0 rl=1 c=1").unwrap().shape().unwrap(), [5; 3]);
    assert_eq!(json(&project, "d/metadata.json")["boxes"][0]["origin"], serde_json::json!([0.0, 3.0, -0.5]));
}

#[test]
fn the_chosen_boxes_nest_and_resolve_each_hole() {
    let holes = replaced(&replaced(HEAD_ON, "kerr-schild", "brill-lindquist"), "[0, -5, 0]", "[0.3, -2.1, 0.7]");
    let project = Project::with(&holes);
    project.run("solve a --out d --format npy").expect(0, &["need no march"]);
    let boxes = json(&project, "d/metadata.json")["boxes"].as_array().unwrap().clone();
    let ends = |cube: &serde_json::Value, axis: usize| {
        let [origin, delta, nodes] = ["origin", "delta", "shape"].map(|key| cube[key][axis].as_f64().unwrap());
        (origin, origin + delta * (nodes - 1.0), delta)
    };
    for cube in boxes.iter().filter(|cube| cube["level"] != 0) {
        let holds = |parent: &serde_json::Value| {
            (0..3).map(|axis| (ends(parent, axis), ends(cube, axis))).all(|(outer, inner)| {
                outer.0 < inner.0
                    && inner.1 < outer.1
                    && outer.2 == 2.0 * inner.2
                    && (inner.0 - outer.0) % outer.2 == 0.0
            })
        };
        assert!(boxes.iter().any(holds), "{cube}");
    }
    let finest: Vec<_> = boxes.iter().filter(|cube| cube["level"] == boxes[boxes.len() - 1]["level"]).collect();
    assert!(finest.len() == 2 && ends(finest[0], 0).2 < 0.25 / 8.0 && ends(&boxes[0], 0).1 > 40.0);
}

#[test]
fn data_that_are_hardly_solved_fail_and_replace_nothing() {
    let project = Project::with(&format!("{}{BOXES}", replaced(HEAD_ON, "mass = 0.5", "mass = 0.05")));
    project.write("d/data.csv", "earlier");
    let words = ["error: the residuals got down to", "Use more cells", "Kept the earlier"];
    project.run("solve a --cells 8 --out d --format csv").expect(1, &words);
    assert_eq!(project.read("d/data.csv"), "earlier");
    project.run("solve a --cells 8").expect(0, &["warning: the residuals"]);
    project.run("solve a --cells 8 --summary s.json").expect(1, &["error: the residuals"]);
    assert_eq!(json(&project, "s.json")["accuracy"], "bad");
}

#[test]
fn an_error_above_a_hundredth_earns_a_warning() {
    let project = Project::with(&replaced(HEAD_ON, "[0, -5, 0]", "[0, 3.8, 0]"));
    project.run("solve a --cells 8 --at 0,5.8,0").expect(0, &["warning: at (x, y, z)", "Use more cells, such as 32"]);
}

#[test]
fn a_march_that_cannot_go_on_says_where_and_why() {
    let holes =
        replaced(HEAD_ON, "position = [0, 5, 0]", "position = [0, -2, 0]\nspin = [0, 0, 0.49]\nvelocity = [0.9, 0, 0]");
    Project::with(&holes).run("solve a --at 0,0,0").expect(1, &["stopped at (x, y, z)", "K* is not positive"]);
}

#[rstest]
#[case(
    "[domain]",
    "[[problem.hole]]\nmass = 1\nposition = [9, 0, 0]\n[domain]",
    "solve a",
    "at most two Kerr–Schild holes"
)]
#[case("[0, -5, 0]", "[0, 5, 0]", "solve a", "a.toml:10: two holes are at the same place")]
#[case("whole = true", "whole = true\nz = [1, 2]", "solve a", "all of space has no `z`")]
#[case("whole = true", "whole = false", "solve a", "needs the key `x`, or `whole = true`")]
#[case("whole = true", "whole = true\n[scheme]\norder = 4", "solve a", "for the march on planes")]
#[case("[[problem.hole]]", "superposition = \"four-metric\"\n[[problem.hole]]", "solve a", "does not exist between")]
#[case("[domain]", "[[problem.boundary_hole]]\nmass = 1\nposition = [9, 0, 0]\n[domain]", "solve a", "no boundary")]
#[case("true", "true\n[[export.box]]\nhalf_width = 1\ncells = 0", "solve a", "a.toml:16")]
#[case("true", "true", "solve a --cells 4", "from 8 to 320")]
#[case("true", "true", "solve a --points suites/a.toml", "a.toml")]
#[case("\"richardson\"", "\"exact\"", "verify", "no exact solution")]
#[case("128]", "1280]", "verify", "from 8 to 320")]
#[case("kerr-schild", "brill-lindquist", "verify", "a ladder proves nothing")]
fn anything_else_is_refused(#[case] from: &str, #[case] to: &str, #[case] args: &str, #[case] words: &str) {
    Project::with(&replaced(&format!("{HEAD_ON}{LADDER}"), from, to)).run(args).expect(2, &[words]);
}

#[test]
fn the_solved_data_pass_the_gate_and_the_unsolved_fail_it() {
    let project = Project::with(&format!("{HEAD_ON}{LADDER}"));
    project.run("verify --no-golden").expect(0, &["exponential"]);
    project.edit("suites/a.toml", "[gate]", "[constraints]\ndata = \"unsolved\"\n[gate]");
    let failures = ["horizons", "between", "axis", "far"].map(|region| format!("FAIL {region} constraint"));
    project.run("verify --no-golden").expect(1, &failures.each_ref().map(String::as_str));
}
