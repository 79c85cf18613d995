//! Horizons, `control = true`, and what an evolution needs beside the data.

use crate::common::*;
use crate::space::{BOXES, HEAD_ON, LADDER, json};

fn controlled(suite: &str) -> String {
    replaced(suite, "[problem]", "[problem]\ncontrol = true")
}

fn conformal(separation: f64) -> String {
    replaced(&replaced(HEAD_ON, "kerr-schild", "brill-lindquist"), "[0, -5, 0]", &format!("[{separation}, 5, 0]"))
}

#[test]
fn the_holes_come_in_the_suites_order_and_then_the_common_horizon() {
    let project = Project::with(&replaced(&conformal(0.3), "mass = 0.5", "mass = 0.25"));
    project.run("solve a --summary s.json").expect(0, &["hole 1 ", "hole 2 ", "common "]);
    let summary = json(&project, "s.json");
    let of = |key: &str| [0, 1, 2].map(|index| summary["horizons"][index][key].clone());
    assert_eq!(of("kind"), ["hole", "hole", "common"]);
    let [light, heavy, common] = of("mass").map(|mass| mass.as_f64().unwrap());
    assert!(light < heavy && (0.749..0.75).contains(&common) && summary["horizons_not_found"] == serde_json::json!([]));
    assert!(of("centre")[0][0].as_f64().unwrap() < 0.01 && of("centre")[1][0].as_f64().unwrap() > 0.29);
}

#[test]
fn a_horizon_that_is_not_found_is_not_denied() {
    let project = Project::with(&conformal(3.0));
    let ran = project.run("solve a --summary s.json").expect(0, &["did not find a common horizon", "may still exist"]);
    let summary = json(&project, "s.json");
    assert!(summary["horizons"].as_array().unwrap().len() == 2 && !ran.err.contains("warning"));
    assert_eq!(summary["horizons_not_found"][0]["kind"], "common");

    // So deep within a common horizon, the holes' own are far smaller than any guess.
    let project = Project::with(&conformal(0.001));
    project.run("solve a --summary s.json").expect(0, &["warning: the search did not find the horizon of hole 2"]);
    let horizons = json(&project, "s.json")["horizons"].clone();
    assert!(horizons[1]["area"].is_null() && horizons[2]["kind"] == "common");
    Project::with(&controlled(&conformal(0.001))).run("solve a").expect(1, &["cannot be controlled", "hole 1"]);
}

#[test]
fn a_control_says_what_it_adjusted() {
    let project = Project::with(&controlled(&replaced(HEAD_ON, "mass = 0.5", "mass = 0.7\nvelocity = [0, 0.1, 0]")));
    project.run("solve a --cells 48 --summary s.json").expect(0, &["adjusted", "1     mass ", "2     velocity "]);
    let summary = json(&project, "s.json");
    let number = |pointer: &str| summary.pointer(pointer).unwrap().as_f64().unwrap();
    assert!((number("/horizons/0/mass") - 0.7).abs() < 1e-6 && (number("/horizons/1/mass") - 0.5).abs() < 1e-6);
    assert!(number("/adm/momentum/1").abs() < 1e-6 && number("/parameters/0/mass") < 0.6999);
    assert!((number("/parameters/0/velocity/1") - number("/parameters/1/velocity/1") - 0.1).abs() < 1e-12);
}

#[test]
fn a_ladder_solves_the_same_controlled_holes_on_every_rung() {
    let [plain, controlled] = [HEAD_ON.to_owned(), controlled(HEAD_ON)].map(|holes| {
        let project = Project::with(&format!("{holes}{LADDER}"));
        project.run("verify --no-golden").expect(0, &["exponential"]);
        project.read("reports/verify/a/convergence.csv")
    });
    assert_ne!(plain, controlled);
}

#[test]
fn planes_have_no_horizons_to_control() {
    Project::with(&controlled(KERR)).run("solve a").expect(2, &["a.toml:", "need all of space"]);
    Project::with(KERR).run("solve a --unsolved").expect(2, &["--unsolved is for data on all of space"]);
}

#[test]
fn unsolved_data_say_so_everywhere() {
    let project = Project::with(&format!("{HEAD_ON}{BOXES}"));
    project
        .run("solve a --unsolved --out d --format csv --summary s.json")
        .expect(0, &["do not solve the constraints"]);
    let summary = json(&project, "s.json");
    assert!(summary["accuracy"] == "unsolved" && json(&project, "d/data.json")["accuracy"] == "unsolved");
    assert!(
        summary["estimated_error"].is_null() && summary["residuals"]["near"]["hamiltonian"].as_f64().unwrap() > 1e-3
    );
}

#[test]
fn the_toolkits_parameters_give_the_reach_of_the_data_and_no_stray_text() {
    let project = Project::with(&format!("{}{BOXES}", conformal(3.0)));
    project.run("solve a --out d").expect(0, &["admbase-data.par"]);
    let text = project.read("d/admbase-data.par");
    assert!(text.contains("#   -8 <= x <= 8, -8 <= y <= 8, -8 <= z <= 8\n\n") && text.contains("read_variables = 12"));
    assert!(cfg!(windows) || text.contains("/d\"\n"), "{text}");
    project.run("solve a --out $parfile").expect(0, &[]);
    assert!(project.read("$parfile/admbase-data.par").contains("filereader_ID_dir = \"PUT THE FOLDER HERE\"\n"));

    // A finer box may reach beyond the coarsest.
    project.edit("suites/a.toml", "[0, -5, 0]\nhalf", "[0, -8, 0]\nhalf");
    project.run("solve a --out d").expect(0, &[]);
    assert!(project.read("d/admbase-data.par").contains("#   -1 <= x <= 1, -9 <= y <= -7, -1 <= z <= 1\n"));
}
