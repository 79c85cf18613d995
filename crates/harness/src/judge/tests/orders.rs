//! Each part of the rule, from just inside and just outside. The order is 2 ± 0.1 unless a test says otherwise.

use rstest::rstest;

use super::{BAND, OR_HIGHER, assert_findings, between_rungs, flipped, of, series, with_rates, zeros};
use crate::judge::Finding::*;
use crate::judge::{Band, Method, Verdict, defect};
use crate::model::{ROUND_OFF, Series};

#[test]
fn the_finest_rate_and_its_mean_with_the_one_before_must_lie_in_the_band() {
    assert_findings(
        BAND,
        &[
            (&[1.91], Converges),
            (&[2.09], Converges),
            (&[2.11], PreAsymptotic),
            (&[2.1, 2.19, 2.0], Converges),
            (&[2.1, 2.21, 2.0], Crossing),
            (&[1.9, 1.81, 2.0], Converges),
            (&[1.9, 1.79, 2.0], Crossing),
            (&[2.0, 1.91], Converges),
            (&[2.0, 1.89], PreAsymptotic),
            (&[2.0, 2.11], Runaway),
            (&[9.0, 2.0, 2.0], Converges),
        ],
    );
}

#[test]
fn rates_whose_changes_grow_must_stay_in_the_band_for_half_a_change_more() {
    assert_findings(
        BAND,
        &[
            (&[1.99, 2.0, 2.06], Converges),
            (&[1.99, 2.0, 2.07], Runaway),
            (&[1.92, 2.0, 2.07], Converges),
            (&[2.01, 2.0, 2.07], Converges),
            (&[2.01, 2.0, 1.93], Crossing),
        ],
    );
}

#[test]
fn rates_that_close_in_pass_if_all_their_limits_lie_in_the_band() {
    assert_findings(
        BAND,
        &[
            (&[2.24, 2.13], Converges),
            (&[2.21, 2.13], PreAsymptotic),
            (&[2.35, 2.13], Converges),
            (&[2.37, 2.13], PreAsymptotic),
            (&[1.7, 1.86], Converges),
            (&[1.64, 1.84], PreAsymptotic),
            (&[2.42, 2.24, 2.13], Converges),
            (&[2.4, 2.24, 2.13], PreAsymptotic),
            (&[2.29, 2.0], Converges),
            (&[2.31, 2.0], Crossing),
            (&[9.0, 2.31, 2.0], Crossing),
            (&[2.34, 2.24, 2.13], PreAsymptotic),
            (&[2.2, 2.24, 2.13], PreAsymptotic),
        ],
    );
    // At a ratio of 1.5 the limits lie 0.8 and 2 changes ahead.
    let closing = |before: f64| of(&series([1.5_f64.powf(before + 2.13), 1.5_f64.powf(2.13), 1.0], 1.5), BAND).finding;
    assert_eq!([2.16, 2.17, 2.24, 2.25].map(closing), [PreAsymptotic, Converges, Converges, PreAsymptotic]);
}

#[test]
fn a_failure_is_further_from_the_band_than_the_rates_still_move() {
    assert_findings(
        BAND,
        &[
            (&[1.64, 1.7], OrderTooLow),
            (&[1.63, 1.7], PreAsymptotic),
            (&[2.0, 1.51, 1.7], OrderTooLow),
            (&[2.0, 1.49, 1.7], PreAsymptotic),
            (&[1.89, 1.7], OrderTooLow),
            (&[1.91, 1.7], PreAsymptotic),
            (&[2.11, 2.3], OrderTooHigh),
            (&[2.09, 2.3], Runaway),
            (&[2.9, 2.55, 2.44], OrderTooHigh),
            (&[2.9, 2.56, 2.44], PreAsymptotic),
            (&[2.0, 2.56, 2.44], OrderTooHigh),
            (&[0.51, 0.51], OrderTooLow),
            (&[0.49, 0.49], Plateau),
            (&[-0.14, -0.14], Plateau),
            (&[-0.16, -0.16], Divergence),
        ],
    );
    // Between closer rungs the rates have further to go, and between wider ones no less than one change.
    for (ratio, change, expected) in
        [(1.25, 0.049, OrderTooLow), (1.25, 0.051, PreAsymptotic), (4.0, 0.21, PreAsymptotic)]
    {
        let errors = [3.4 - change, 1.7, 0.0].map(|fall| 1e-3 * f64::powf(ratio, fall));
        assert_eq!(of(&series(errors, ratio), BAND).finding, expected, "{ratio}, {change}");
    }
}

#[test]
fn a_rate_that_does_not_rise_fails_once_the_order_is_beyond_its_reach() {
    assert_findings(
        BAND,
        &[
            (&[1.23], OrderTooLow),
            (&[1.24], PreAsymptotic),
            (&[7.0], PreAsymptotic),
            (&[2.0, 0.46], Plateau),
            (&[2.0, 0.47], PreAsymptotic),
            (&[0.1, 1.0], PreAsymptotic),
            (&[2.0, -3.0], Divergence),
            (&[7.0, -3.0], PreAsymptotic),
        ],
    );
    assert_findings(Band { order: 3.0, ..BAND }, &[(&[2.23], OrderTooLow), (&[2.24], PreAsymptotic)]);
    assert_findings(Band { order: 1.0, ..BAND }, &[(&[0.56], OrderTooLow), (&[0.57], PreAsymptotic)]);
}

#[test]
fn a_higher_order_must_be_a_steady_one() {
    assert_findings(
        OR_HIGHER,
        &[
            (&[2.04, 2.14, 2.71], Runaway),
            (&[3.04, 3.2, 4.1], Runaway),
            (&[2.0, 2.09], Converges),
            (&[2.0, 2.11], Runaway),
            (&[2.64, 3.0], Converges),
            (&[2.62, 3.0], Runaway),
            (&[3.36, 3.0], Converges),
            (&[4.0, 3.0], Converges),
            (&[4.2, 3.0], Crossing),
            (&[7.9, 7.9], Converges),
            (&[8.1, 7.9], Unresolved),
            (&[8.1, 7.9, 7.9], Converges),
        ],
    );
    assert_findings(Band { any_higher: true, ..OR_HIGHER }, &[(&[2.0, 3.0], Converges), (&[4.5, 2.0], Converges)]);
    for h in [&[4.0, 2.0, 1.0][..], &[8.0, 4.0, 2.0, 1.0]] {
        assert_eq!(of(&series(h.iter().map(|h| 1e-3 * (h - 0.83)), 2.0), OR_HIGHER).finding, Runaway);
    }
}

#[rstest]
#[case::plateau(&[2.0, 2.0, 2.0, 2.0, 2.0, 2.0, 0.3])]
#[case::slow(&[0.4, 0.4, 0.4])]
#[case::blown_up(&[20.0, 19.0, 19.0])]
fn no_setting_passes_these(
    #[case] rates: &[f64],
    #[values(0.1, 0.8, 1.9)] tolerance: f64,
    #[values(false, true)] allow_higher: bool,
    #[values(Method::Finest, Method::Fit)] method: Method,
) {
    let judgement = of(&with_rates(rates, 1e-8), Band { tolerance, allow_higher, method, ..BAND });
    assert_ne!(judgement.verdict, Verdict::Pass);
    assert!(
        !["allow", "--method", "tolerance"].iter().any(|advice| judgement.reason.contains(advice)),
        "{judgement:?}"
    );
}

#[test]
fn some_errors_give_no_rate() {
    let exact = |errors: &[f64]| series(errors.to_vec(), 2.0);
    let between = |errors: &[f64]| between_rungs(&[8.0, 4.0, 2.0, 1.0], errors);
    for (errors, finding, words) in [
        (exact(&[f64::NAN, 0.4, 0.1]), NotFinite, "NaN"),
        (Series { scale: f64::INFINITY, ..exact(&[0.4, 0.1]) }, NotFinite, "NaN"),
        (exact(&[0.1]), TooFewRungs, "too few rungs"),
        (zeros(), Exact, "zero at every node"),
        (exact(&[0.1, 0.1, 0.1]), Identical, "on every rung"),
        (between(&[0.0, 0.0]), Identical, "on every rung"),
        (between(&[1.1e-10, 0.0]), Identical, "on the two finest"),
        (between(&[1e3 * ROUND_OFF, 0.0]), RoundOff, "at or near"),
        (between(&[0.1, 1e-14]), RoundOff, "at or near"),
        (exact(&[0.1, 0.0]), RoundOff, "at or near"),
        (exact(&[0.0, 0.0]), RoundOff, "on every rung"),
        (exact(&[1e-14, 0.9e-10]), RoundOff, "at or near"),
        (exact(&[ROUND_OFF, 1.1e-10]), Divergence, "grows from 1.0e-13 to 1.1e-10"),
    ] {
        let judgement = of(&errors, BAND);
        assert!(judgement.finding == finding && judgement.reason.contains(words), "{errors:?}: {judgement:?}");
    }
    for errors in [exact(&[0.2, 0.1, 0.1]), between(&[0.1, 0.1]), exact(&[8e-13, 2e-13])] {
        assert!(defect(&errors).is_none(), "{errors:?}");
    }
}

#[test]
fn errors_zigzag_if_they_have_lately_turned_down_again() {
    for (rates, expected) in [
        (&[-1.0, 2.0][..], true),
        (&[2.0, 0.0, 2.0], true),
        (&[-1.0, 2.0, -1.0], true),
        (&[2.0, 2.0, -1.0], false),
        (&[2.0, -1.0], false),
        (&[-1.0, 2.0, 2.0], false),
    ] {
        assert_eq!(with_rates(rates, 1e-3).zigzags(), expected, "{rates:?}");
    }
    assert_findings(BAND, &[(&[-1.0, 2.0], Oscillation), (&[-0.001, 0.001], Plateau)]);
}

#[test]
fn a_change_of_sign_counts_among_the_last_three_errors() {
    assert_eq!([1, 2, 3].map(|step| flipped(with_rates(&[2.0; 3], 1e-3), step).changes_sign()), [false, true, true]);
    for (rate, expected) in [(2.0, Oscillation), (0.1, Oscillation), (0.0, Plateau), (-1.0, Divergence)] {
        for method in [Method::Finest, Method::Fit] {
            assert_eq!(of(&flipped(with_rates(&[2.0, 2.0, rate], 1e-3), 3), Band { method, ..BAND }).finding, expected);
        }
    }
}

#[test]
fn a_pass_leaves_out_the_rungs_before_its_rates_settle() {
    let runs: [&[f64]; 5] =
        [&[2.0, 2.0, 2.0], &[1.0, 2.0, 2.0], &[2.0, 1.0, 1.7, 2.0, 2.0], &[2.24, 2.13], &[3.0, 1.0, 1.0]];
    assert_eq!(runs.map(|rates| of(&with_rates(rates, 1e-3), BAND).left_out), [0, 1, 3, 0, 0]);
}

#[test]
fn a_fit_is_advised_only_for_rates_that_turn() {
    let (turning, drifting) =
        ([2.05, 1.95, 2.05, 1.95, 2.05, 1.95, 2.15], [1.98, 1.99, 1.995, 2.0, 2.01, 2.05, 2.07, 2.11]);
    assert_findings(
        BAND,
        &[(&turning, Scatter), (&drifting, Runaway), (&[1.7, 1.5, 1.97], Crossing), (&[2.3, 2.5, 2.08], Crossing)],
    );
}

/// Errors that are powers of two have exact rates, as made-up tables do.
#[test]
fn an_edge_counts_for_the_solver() {
    let band = |order, tolerance, allow_higher| Band { order, tolerance, allow_higher, ..BAND };
    for (powers, ratio, band, verdict, finding) in [
        (&[4, 2, -2][..], 2.0, band(11.0, 1.0, false), Verdict::Inconclusive, PreAsymptotic),
        (&[4, 2, -2], 2.0, band(1.5, 0.5, false), Verdict::Inconclusive, Runaway),
        (&[4, 2, -2], 2.0, band(3.0, 1.0, true), Verdict::Pass, Converges),
        (&[8, 0, -8], 2.0, OR_HIGHER, Verdict::Pass, Converges),
        (&[2, 1, -1, -4], 2.0, band(2.75, 0.25, false), Verdict::Pass, Converges),
        (&[2, 1, 0], 4.0, BAND, Verdict::Fail, OrderTooLow),
    ] {
        let errors = Series { scale: 0.0, ..series(powers.iter().map(|&power| 2_f64.powi(power)), ratio) };
        let judgement = of(&errors, band);
        assert_eq!((judgement.verdict, judgement.finding), (verdict, finding), "{powers:?}, {band}");
    }
}

#[test]
fn a_reason_gives_the_cause_and_then_the_evidence() {
    for (rates, reason) in [
        (&[2.0][..], "rate 2.00, expected 2 ± 0.1"),
        (&[1.0, 1.0], "the order is too low (rates 1.00, 1.00, expected 2 ± 0.1)"),
        (&[3.0, 3.0], "the order is above the expected one, which passes only if allowed (rates"),
        (&[2.6, 3.0], "the order is above the expected one (rates"),
        (&[1.6, 2.05], "the rates have not settled, and may only cross the band;"),
        (&[0.1], "plateau: the error stops falling at 1.0e-3 (rate"),
        (&[1.4, 1.7], "pre-asymptotic"),
        (&[1.7], "one rate outside"),
    ] {
        let found = of(&with_rates(rates, 1e-3), BAND).reason;
        assert!(found.starts_with(reason), "{rates:?}: {found}");
    }
}
