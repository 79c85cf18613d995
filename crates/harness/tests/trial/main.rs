//! The whole gate, tried on real solvers with seeded bugs.

mod solvers;

use leafwise_harness::{Field, Reference, Report, Study, Verdict};

use self::solvers::{SCHEMES, Scheme};

/// The first is well resolved. The others are those of someone in a hurry: short, coarse, or at uneven ratios.
const LADDERS: [&[usize]; 4] = [&[16, 32, 64, 128], &[8, 16, 32], &[10, 20, 40, 80], &[12, 18, 30, 48]];
const REFERENCES: [Reference; 2] = [Reference::Exact, Reference::Richardson];

fn report(scheme: &Scheme, bug: &str, cells: &[usize], reference: Reference) -> Report {
    let report = Study::new(cells.iter().copied(), reference, scheme.order).run(|cells, out| {
        for snapshot in (scheme.solve)(cells, bug) {
            let exact: Vec<f64> = snapshot.x.iter().map(|&x| (scheme.exact)(x, snapshot.time.unwrap_or(0.0))).collect();
            let field = Field::new("u", &snapshot.u).axis("x", &snapshot.x).exact(&exact);
            out.record(snapshot.time.into_iter().fold(field, Field::at))?;
        }
        Ok(())
    });
    report.unwrap()
}

/// Each of the `bugs` of each scheme on each ladder, in words, with its verdict.
fn trial(bugs: fn(&Scheme) -> Vec<&str>, references: &[Reference]) -> Vec<(String, Verdict)> {
    let mut runs = Vec::new();
    for (scheme, bug) in SCHEMES.iter().flat_map(|scheme| bugs(scheme).into_iter().map(move |bug| (scheme, bug))) {
        for (cells, &reference) in LADDERS.iter().flat_map(|cells| references.iter().map(move |it| (cells, it))) {
            let report = report(scheme, bug, cells, reference);
            runs.push((format!("{} {bug}, {reference:?}\n{report}\n", scheme.name), report.verdict()));
        }
    }
    runs
}

#[track_caller]
fn assert_all(runs: &[(String, Verdict)], holds: fn(Verdict) -> bool) {
    let count = |verdict| runs.iter().filter(|run| run.1 == verdict).count();
    println!("pass, inconclusive, fail: {:?}", [Verdict::Pass, Verdict::Inconclusive, Verdict::Fail].map(count));
    let wrong: String = runs.iter().filter(|run| !holds(run.1)).map(|run| &*run.0).collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn a_right_solver_passes_once_it_has_the_finer_rungs_that_it_is_told_to_add() {
    for (scheme, reference) in SCHEMES.iter().flat_map(|scheme| REFERENCES.map(|reference| (scheme, reference))) {
        let ladders = (3..=6).map(|rungs| (0..rungs).map(|rung| 8 << rung).collect::<Vec<_>>());
        let mut verdicts = ladders.map(|cells| report(scheme, "", &cells, reference).verdict());
        let first = verdicts.find(|verdict| *verdict != Verdict::Inconclusive);
        assert_eq!(first, Some(Verdict::Pass), "{}, {reference:?}", scheme.name);
    }
}

#[test]
fn a_right_solver_never_fails() {
    assert_all(&trial(|_| vec![""], &REFERENCES), |verdict| verdict != Verdict::Fail);
}

#[test]
fn a_bug_that_lowers_the_order_never_passes() {
    assert_all(&trial(|scheme| scheme.slips.to_vec(), &REFERENCES), |verdict| verdict != Verdict::Pass);
}

#[test]
fn a_wrong_answer_never_passes_against_an_exact_solution() {
    let runs = trial(|scheme| vec![scheme.misprint], &[Reference::Exact]);
    assert_all(&runs, |verdict| verdict != Verdict::Pass);
}
