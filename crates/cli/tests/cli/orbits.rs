//! `init --binary`, the keys `slicing` and `orbit`, and the excess of energy in the summary and as a gate.

use rstest::rstest;

use crate::common::*;
use crate::space::{HEAD_ON, json};

/// The project's own suite, with a ladder that is too short for its order to be of any account.
fn circular() -> String {
    let suite = std::fs::read_to_string(workspace().join("suites/circular.toml")).unwrap();
    replaced(&suite, "[32, 47, 71, 107, 160]", "[16, 24, 32, 48]")
}

/// The same without `orbit`, and with the velocities that it finds but for this `factor` on the tangential one.
fn stated(factor: f64) -> String {
    let suite = replaced(&circular(), "orbit = \"circular\"", "");
    suite.replace("0.003, ", "0.00265, ").replace("0.121, ", &format!("{}, ", 0.1208 * factor))
}

fn at(summary: &serde_json::Value, pointer: &str) -> f64 {
    summary.pointer(pointer).unwrap().as_f64().unwrap()
}

#[test]
fn a_stated_binary_gets_its_masses_its_spins_and_an_orbit() {
    let project = Project::new();
    let words = ["first guess", "leafwise solve suites/orbit.toml"];
    project.run("init --binary --mass-ratio 1.5 --spin2 -0.2,0,0.1 --separation 12").expect(0, &words);
    let words = ["binding energy", "orbital frequency", "not known, since a spin is not along"];
    project.run("solve orbit --cells 40 --summary s.json").expect(0, &words);
    let summary = json(&project, "s.json");
    let number = |pointer: &str| at(&summary, pointer);
    assert!((number("/horizons/0/mass") - 0.6).abs() < 1e-6 && (number("/horizons/1/spin/0") + 0.032).abs() < 1e-6);
    assert!((0..3).all(|axis| number(&format!("/adm/momentum/{axis}")).abs() < 1e-6));
    // Post-Newtonian theory gives 0.979 for the orbit, and the spin adds 0.016.
    assert!((number("/binary/angular_momentum") / 0.995 - 1.0).abs() < 0.005, "{}", summary["binary"]);
    assert!(summary["binary"]["excess"].is_null() && summary["binary"]["no_excess"].is_string());
}

#[test]
fn the_summary_describes_the_orbit() {
    let project = Project::with(&circular());
    let ran = project.run("solve a --cells 48 --summary s.json").expect(0, &["excess over a circular orbit  2."]);
    assert!(!ran.err.contains("circular"), "{}", ran.err);
    let summary = json(&project, "s.json");
    let number = |key: &str| at(&summary, &format!("/binary/{key}"));
    assert!((number("binding_energy") - (at(&summary, "/adm/energy") - 1.0)).abs() < 1e-6);
    assert!((number("angular_momentum") - at(&summary, "/adm/angular_momentum/2")).abs() < 1e-9);
    assert!((number("orbital_frequency") - 0.01045).abs() < 2e-5);
    assert!((1e-6..3e-6).contains(&number("excess")) && (1.3e-6..3e-6).contains(&number("excess_uncertainty")));
}

#[test]
fn only_two_solved_holes_are_a_binary() {
    let project = Project::with(HEAD_ON);
    project.run("solve a --unsolved --summary s.json").expect(0, &[]);
    assert!(json(&project, "s.json")["binary"].is_null());
    project.run("solve a --cells 32 --summary s.json").expect(0, &["no stable circular orbit has so little"]);
    assert!(json(&project, "s.json")["binary"]["orbital_frequency"].is_null());
}

#[rstest]
#[case::kerr_schild(circular().replace("slicing = \"static\"", "").replace("10, 0, 0", "5, 0, 0"), Some("Use `slicing"))]
#[case::as_init_once_wrote_it(stated(1.0).replace("slicing = \"static\"", ""), Some("For a circular one"))]
#[case::tilted(stated(1.0).replace("slicing = \"static\"", "").replacen("mass = 0.5", "mass = 0.5\nspin = [0.1, 0, 0]", 1), Some("eccentricity of"))]
#[case::plunging(stated(0.5).replace("slicing = \"static\"", ""), Some("so little angular momentum. For"))]
#[case::eccentric_on_purpose(stated(1.2), None)]
fn a_binary_that_was_to_orbit_and_is_far_from_circular_earns_a_warning(
    #[case] suite: String,
    #[case] advice: Option<&str>,
) {
    let ran = Project::with(&suite).run("solve a --cells 48").expect(0, advice.as_slice());
    assert_eq!(ran.err.contains("warning: this binary is far from a circular orbit"), advice.is_some(), "{}", ran.err);
}

#[test]
fn without_a_stable_orbit_nothing_is_written() {
    let project = Project::new();
    project.run("init --binary --separation 4").expect(0, &[]);
    project.run("solve orbit --summary s.json").expect(1, &["there is no stable circular orbit"]);
    assert!(!project.path("s.json").exists());
}

#[rstest]
#[case::found(circular(), None)]
#[case::too_fast(stated(1.03), Some("of the total mass"))]
#[case::too_slow(stated(0.97), Some("of the total mass"))]
#[case::too_uncertain(replaced(&circular(), "7e-6", "3e-6"), Some("of the total mass"))]
#[case::kerr_schild(replaced(&circular(), "slicing = \"static\"", ""), Some("of the total mass"))]
#[case::tilted(replaced(&stated(1.0), "mass = 0.5", "mass = 0.5\nspin = [0.1, 0, 0]"), Some("cannot be checked"))]
fn the_excess_is_gated(#[case] suite: String, #[case] words: Option<&str>) {
    let project = Project::with(&suite);
    let ran = Ran::of(&mut project.command("verify --no-golden"));
    let said = ran.out.clone() + &ran.err;
    assert_eq!(said.contains("`constraints.max_excess`"), words.is_some(), "{said}");
    if let Some(words) = words {
        ran.expect(1, &["FAIL", words]);
    }
}

/// The rung of degree 48 is cached from a ladder on which it was not the finest, and so was not gated.
#[test]
fn a_cached_rung_does_not_escape_the_gate() {
    let project = Project::with(&replaced(&stated(1.03), "32, 48]", "32, 48, 52]"));
    project.run("verify --no-golden").expect(1, &["max_excess"]);
    project.edit("suites/a.toml", "48, 52]", "48]");
    project.run("verify --no-golden").expect(1, &["max_excess"]);
}

#[rstest]
#[case(replaced(&circular(), "control = true", ""), "needs `control = true`")]
#[case(replaced(&circular(), "\"circular\"", "\"elliptic\""), "inspiral")]
#[case(replaced(HEAD_ON, "\"kerr-schild\"", "\"brill-lindquist\"\nslicing = \"static\""), "only Kerr–Schild holes")]
#[case(replaced(HEAD_ON, "\"kerr-schild\"", "\"brill-lindquist\"\ncontrol = true\norbit = \"circular\""), "takes two")]
#[case(replaced(KERR, "[problem]", "[problem]\nslicing = \"static\""), "needs all of space")]
#[case(replaced(KERR, "[problem]", "[problem]\norbit = \"circular\""), "needs all of space")]
#[case(format!("{KERR}\n[constraints]\nmax_excess = 1e-5\n"), "needs all of space")]
fn keys_that_cannot_hold_are_refused(#[case] suite: String, #[case] words: &str) {
    Project::with(&suite).run("solve a").expect(2, &["a.toml:", words]);
}

#[rstest]
#[case("--separation 5", Some("no circular orbit is stable"))]
#[case("--separation 7 --spin1 0,0,-0.8", Some("no circular orbit is stable"))]
#[case("--spin2 0,0.6,0.6", Some("may miss 1e-6"))]
#[case("--mass-ratio 4 --spin1 0,0,0.8", None)]
fn a_doubtful_binary_earns_a_caution(#[case] args: &str, #[case] words: Option<&str>) {
    let ran = Project::new().run(&format!("init --binary {args}")).expect(0, words.as_slice());
    assert_eq!(ran.out.contains("caution"), words.is_some());
}

#[rstest]
#[case("--binary --mass-ratio 0.5", "between 1 and 100")]
#[case("--binary --separation NaN", "--separation")]
#[case("--binary --spin1 0.8,0,0.6", "below 1")]
#[case("--binary --spin2 0.5", "three numbers")]
#[case("--separation 12", "--binary")]
#[case("--binary --external", "cannot be used with")]
fn a_binary_that_cannot_be_is_refused(#[case] args: &str, #[case] words: &str) {
    let project = Project::new();
    project.run(&format!("init {args}")).expect(2, &[words]);
    assert!(!project.path("suites/orbit.toml").exists());
}
