//! Our energy of a circular orbit against SEOBNRv5 as NRPy generates it.

use std::process::Command;

use crate::common::*;

#[path = "../../../solver/src/diagnose/circular.rs"]
mod circular;

/// Two masses, two spins S / m², and J.
type Case = [f64; 5];

/// Mass ratios up to 20 either way, any spins, and angular momenta from below the last stable orbit to far out.
fn cases() -> Vec<Case> {
    let case = |index: u32| {
        let [a, b, c, d, e] = [2_f64, 3.0, 5.0, 7.0, 11.0].map(|prime| (f64::from(index) * prime.sqrt()).fract());
        let (first, second) = (0.5 + a, (0.5 + a) * 20_f64.powf(2.0 * b - 1.0));
        let (spins, orbital) = ([c, d].map(|part| 1.9 * part - 0.95), 2.8 * 8_f64.powf(e * e));
        [
            first,
            second,
            spins[0],
            spins[1],
            orbital * first * second + spins[0] * first * first + spins[1] * second * second,
        ]
    };
    (1..=400).map(case).collect()
}

#[test]
#[ignore = "needs `cargo xtask interop`"]
fn the_energies_are_those_of_nrpys_hamiltonian() {
    let (project, cases) = (Project::new(), cases());
    project.write(
        "cases",
        cases.iter().map(|case| case.map(|part| part.to_string()).join(" ") + "\n").collect::<String>(),
    );
    let mut command = Command::new(workspace().join("target/python/nrpy/bin/python"));
    command.args(["-m", "orbits.seob"]).env("PYTHONPATH", workspace().join("interop"));
    let ran = Ran::of(command.stdin(std::fs::File::open(project.path("cases")).unwrap())).expect(0, &[]);
    assert_eq!(ran.out.lines().count(), cases.len());

    let (mut worst, mut stable) = (0.0_f64, 0);
    for (case @ [first, second, chi1, chi2, total], line) in cases.iter().copied().zip(ran.out.lines()) {
        let ours =
            circular::Circular::new([(first, chi1 * first * first), (second, chi2 * second * second)]).energy(total);
        let theirs: Option<f64> = line.split(' ').next().unwrap().parse().ok();
        assert_eq!(ours.is_some(), theirs.is_some(), "{case:?}: {ours:?} and {line}");
        if let Some((ours, theirs)) = ours.zip(theirs) {
            assert!((ours / theirs - 1.0).abs() < 1e-11, "{case:?}: {ours} and {theirs}");
            (worst, stable) = (worst.max((ours / theirs - 1.0).abs()), stable + 1);
        }
    }
    println!("{stable} orbits agree to {worst:.0e}");
    assert!((200..380).contains(&stable), "{stable}");
}
