//! Suites that must be refused, and ways of saving one that must not matter.

use rstest::rstest;

use crate::common::*;

#[rstest]
#[case("velocity = [0.6, 0, 0]", "velocity = [0.6, 0.8, 0]", "a.toml:7:", "speed of light")]
#[case("spin = [0, 0, 0.15]", "spin = [0, 0.3, 0.4]", "a.toml:8:", "below the mass")]
#[case("mass = 0.5", "mass = 0", "a.toml:5:", "positive")]
#[case("mass = 0.5", "mass = nan", "a.toml:5:", "finite")]
#[case("mass = 0.5", "mass = \"0.5\"", "a.toml:5:", "without quotes")]
#[case("mass = 0.5\n", "", "a.toml:4:", "needs the key `mass`")]
#[case("x = [-4, 4]", "x = [4, 4]", "a.toml:11:", "empty")]
#[case("z = [1.5, 4]", "z = [-1, 4]", "a.toml:6:", "inside the box")]
#[case("z = [1.5, 4]", "z = [1,5, 4]", "a.toml:13:", "2 numbers")]
#[case("tolerance", "tolerence", "a.toml:21:", "did you mean `tolerance`?")]
#[case("[gate]", "[gates]", "a.toml:19:", "did you mean `gate`?")]
#[case("velocity", "velocty", "a.toml:7:", "did you mean `velocity`?")]
#[case("kerr-schild", "kerr-shild", "a.toml:2:", "did you mean `kerr-schild`?")]
#[case("kerr-schild", "brill-lindquist", "a.toml:7:", "neither velocity nor spin")]
#[case("[[problem.hole]]", "[problem.hole]", "a.toml:4:", "double brackets")]
#[case("order = 2", "order = 2\nOrder = 1", "a.toml:21:", "twice")]
#[case("order = 2", "order = = 2", "a.toml:20:", "not valid TOML")]
#[case("tolerance = 0.1", "tolerance = 5", "a.toml:21:", "never fall")]
#[case("[32, 64]", "[32, 32, 64]", "a.toml:16:", "twice")]
#[case("[32, 64]", "[2, 64]", "a.toml:16:", "limits")]
#[case("[32, 64]", "[32, 99999999]", "a.toml:16:", "limits")]
#[case("[32, 64]", "[32, 1e30]", "a.toml:16:", "limit")]
#[case("[32, 64]", "[32, 32768]", "a.toml:16:", "GB of memory")]
#[case("[ladder]", "[scheme]\nstep = 1e-9\n[ladder]", "a.toml:16:", "steps")]
#[case("[ladder]", "[scheme]\norder = 3\n[ladder]", "a.toml:16:", "2 or 4")]
#[case("[problem]", "version = 2\n[problem]", "a.toml:1:", "version 1")]
#[case("[ladder]", "[scheme]\nform = \"deviation\"\n[ladder]", "a.toml:19:", "exact by construction")]
#[case("[domain]", "[[problem.hole]]\nmass = 1\nposition = [2, 2, 0]\n[domain]", "a.toml:20:", "not an exact solution")]
#[case(
    "[domain]",
    "[[problem.boundary_hole]]\nmass = 1\nposition = [2, 2, 0]\n[domain]",
    "a.toml:20:",
    "not an exact solution"
)]
#[case("[domain]", "[[problem.hole]]\nmass = 1\nposition = [2, 2, 9]\n[domain]", "a.toml:12:", "both sides")]
fn a_bad_suite_is_refused_at_its_line(#[case] from: &str, #[case] to: &str, #[case] place: &str, #[case] cause: &str) {
    let project = Project::with(&replaced(KERR, from, to));
    assert_eq!(project.run("verify").expect(2, &[place, cause]).out, "");
    assert!(!project.path("reports").exists());
}

#[test]
fn the_limits_are_kept() {
    let holes = "[[problem.hole]]\nmass = 1\nposition = [0, 0, 0]\n".repeat(64) + "[domain]";
    Project::with(&replaced(KERR, "[domain]", &holes)).run("verify").expect(2, &["limit of 64"]);
    Project::with(&replaced(KERR, "[32, 64]", &format!("{:?}", (8..41).collect::<Vec<_>>())))
        .run("verify")
        .expect(2, &["32 rungs"]);
    Project::with(&("#".repeat(1 << 20) + "\n" + KERR)).run("verify").expect(2, &["limit of 1 MiB"]);
}

#[test]
fn how_a_suite_is_saved_does_not_matter() {
    let project = Project::with(KERR);
    project.run("verify --bless").expect(0, &[]);
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let variants = [
        format!("\u{feff}{}", KERR.replace('\n', "\r\n")).into_bytes(),
        utf16(&format!("\u{feff}{KERR}")),
        [b"# R\xe1cz\n", KERR.as_bytes()].concat(),
        KERR.to_uppercase().into_bytes(),
        KERR.replace("mass = 0.5", "mass=5e-1 # half").replace("[0, 2.5, 0]", "[0.0, 2.50, 0.0,]").into_bytes(),
    ];
    for variant in variants {
        project.write("suites/a.toml", variant);
        project.run("verify").expect(0, &["matches"]);
    }
}
