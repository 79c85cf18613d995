//! How far a run may be from its golden, and how each difference is told.

use super::project::{LINE, Line, golden_of};
use crate::golden::compare::Comparison;
use crate::golden::file::Golden;
use crate::outcome::Outcome;

/// The largest errors of [`LINE`] on its first and last rungs.
const COARSEST: f64 = 1.0 / 256.0;
const FINEST: f64 = 1.0 / 4096.0;

/// How `outcome` differs from its own golden of this `version`, after an `edit` of that golden.
fn after(outcome: &Outcome, version: u32, edit: impl FnOnce(&mut Golden)) -> Comparison {
    let mut golden = golden_of(outcome, version);
    edit(&mut golden);
    Comparison::new(&golden, outcome)
}

fn places(comparison: &Comparison) -> Vec<&str> {
    comparison.numbers.iter().map(|number| number.place.as_str()).collect()
}

/// Asserts that `edit` may move the number at `place` by a little less than `allowed`, and no further.
#[track_caller]
fn assert_allows(outcome: &Outcome, version: u32, place: &str, allowed: f64, edit: impl Fn(&mut Golden, f64)) {
    for sign in [1.0, -1.0] {
        let [within, beyond] =
            [0.95, 1.05].map(|part| after(outcome, version, |golden| edit(golden, sign * part * allowed)));
        assert_eq!(within.reasons, [""; 0]);
        assert_eq!(places(&beyond), [place]);
    }
}

#[test]
fn an_error_may_move_by_the_tolerance_and_ten_blessed_floors() {
    let outcome = LINE.outcome();
    let l2 = golden_of(&outcome, 2).rows[0].norms[0];
    for (index, place, error) in [(0, "u, 16 cells, l2", l2), (1, "u, 16 cells, linf", COARSEST)] {
        assert_allows(&outcome, 2, place, 1e-6 * error + 10.0 * 2e-10, |golden, shift| {
            golden.rows[0].floor = Some(2e-10);
            golden.rows[0].norms[index] += shift;
        });
    }
}

#[test]
fn a_moment_may_move_as_far_as_the_largest_error() {
    let mut outcome = LINE.outcome();
    outcome.suite.golden_tolerance = 1e-3;
    for (index, name) in ["mean", "tilt1", "tilt2", "probe"].into_iter().enumerate() {
        let place = format!("u, {name} of the finest rung");
        assert_allows(&outcome, 2, &place, 1e-3 * FINEST + 10.0 * 2e-8, |golden, shift| {
            golden.rows[2].floor = Some(2e-8);
            golden.rows[2].moments.as_mut().unwrap()[index] += shift;
        });
    }
}

#[test]
fn blessed_noise_may_grow_to_ten_floors_whatever_its_largest_error() {
    let outcome = LINE.outcome();
    let l2 = golden_of(&outcome, 2).rows[0].norms[0];
    let with_floor = |floor: f64| {
        after(&outcome, 2, |golden| (golden.rows[0].norms, golden.rows[0].floor) = ([0.0; 2], Some(floor)))
    };
    assert_eq!(with_floor(0.105 * l2).reasons, [""; 0]);
    assert_eq!(places(&with_floor(0.095 * l2)), ["u, 16 cells, l2"]);
}

#[test]
fn version_1_borrows_the_floor_of_the_run_up_to_a_thousandth_of_the_error() {
    let mut outcome = LINE.outcome();
    let l2 = golden_of(&outcome, 1).rows[0].norms[0];
    for (jitter, floor) in [(1e-8, 1e-8), (1.0, 1e-3 * l2)] {
        outcome.judged[0].quantity.jitter = jitter;
        let allowed = 1e-6 * COARSEST + 10.0 * floor;
        assert_allows(&outcome, 1, "u, 16 cells, linf", allowed, |golden, shift| golden.rows[0].norms[1] += shift);
    }
}

#[test]
fn noise_of_version_1_stays_below_ten_floors_and_ten_times_the_smallest_number() {
    let mut outcome = LINE.outcome();
    let mut with_noise_in = |row: usize, jitter: f64| {
        outcome.judged[0].quantity.jitter = jitter;
        after(&outcome, 1, |golden| golden.rows[row].norms = [0.0; 2])
    };
    // The first two errors are 16 and 4 times the last.
    assert_eq!(with_noise_in(1, 1.0).reasons, [""; 0]);
    assert_eq!(places(&with_noise_in(0, 1.0)), ["u, 16 cells, l2"]);
    assert_eq!(places(&with_noise_in(1, 1e-8)), ["u, 32 cells, l2"]);
}

#[test]
fn the_worst_difference_comes_first() {
    let outcome = Line { slice: Some(0.5), ..LINE }.outcome();
    let comparison = after(&outcome, 2, |golden| {
        golden.rows[0].norms[1] *= 0.8;
        golden.rows[2].norms[1] *= 4.0;
    });
    assert_eq!(comparison.reasons, ["2 numbers differ from the golden, by up to -7.50e-1 of the old value"]);
    assert_eq!(places(&comparison), ["u, z = 0.5, 64 cells, linf", "u, z = 0.5, 16 cells, linf"]);
    let worst = &comparison.numbers[0];
    assert_eq!([worst.old, worst.new, worst.change], [4.0 * FINEST, FINEST, -0.75]);
}

#[test]
fn an_error_that_is_not_a_number_matches_nothing() {
    let golden = golden_of(&LINE.outcome(), 2);
    let mut outcome = LINE.outcome();
    outcome.judged[0].quantity.series.values_mut().for_each(|series| series.steps[1].error = f64::NAN);
    assert_eq!(places(&Comparison::new(&golden, &outcome)), ["u, 32 cells, l2", "u, 32 cells, linf"]);
}

#[test]
fn changed_settings_are_quoted() {
    let comparison = after(&LINE.outcome(), 2, |golden| golden.settings[0] = "gate.order = 3".to_owned());
    let reason = "the suite has changed since its golden was blessed\nwas: gate.order = 3\nnow: gate.order = 2";
    assert_eq!(comparison.reasons, [reason]);
}

#[test]
fn rows_must_pair_up() {
    let outcome = LINE.outcome();
    let reasons = |edit: fn(&mut Golden)| after(&outcome, 2, edit).reasons;
    assert_eq!(reasons(|golden| golden.rows.reverse()), [""; 0]);
    assert_eq!(reasons(|golden| golden.rows.push(golden.rows[0].clone())), ["the golden has a row twice"]);
    assert_eq!(
        reasons(|golden| golden.rows.clear()),
        ["the golden has no rows", "3 rows of this run that the golden lacks, the first being u, 16 cells"]
    );
    assert_eq!(
        reasons(|golden| golden.rows[1].key[0] = "v".to_owned()),
        [
            "1 row of this run that the golden lacks, the first being u, 32 cells",
            "1 row of the golden that this run lacks, the first being v, 32 cells"
        ]
    );
}

#[test]
fn moments_must_stand_on_the_last_row() {
    let comparison = after(&LINE.outcome(), 2, |golden| golden.rows[0].moments = golden.rows[2].moments.take());
    assert_eq!(comparison.reasons, ["2 rows whose moments are missing or misplaced, the first being u, 16 cells"]);
}
