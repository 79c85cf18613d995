//! Judging by a fit. The order is 2 ± 0.1 unless a test says otherwise.

use super::{BAND, BY_FIT, assert_findings, blurred, of, series, with_rates};
use crate::judge::Band;
use crate::judge::Finding::*;

const OR_HIGHER: Band = Band { allow_higher: true, ..BY_FIT };

#[test]
fn the_interval_passes_inside_the_band_and_fails_outside() {
    assert_findings(
        BY_FIT,
        &[
            (&[2.0], TooFewRungs),
            (&[2.0, 2.0], Converges),
            (&[1.91; 4], Converges),
            (&[1.89; 4], OrderTooLow),
            (&[2.09; 4], Converges),
            (&[2.11; 4], OrderTooHigh),
            (&[2.15, 1.85, 2.15, 1.85], Converges),
            (&[2.05, 1.8, 2.05, 1.8], Scatter),
            (&[2.2, 1.95, 2.2, 1.95], Scatter),
            (&[0.1; 4], Plateau),
            (&[-1.0; 4], Divergence),
        ],
    );
}

#[test]
fn a_fit_does_not_fail_a_finest_rate_that_is_in_the_band() {
    assert_findings(BY_FIT, &[(&[1.2, 1.2, 1.2, 1.2, 1.89], OrderTooLow), (&[1.2, 1.2, 1.2, 1.2, 1.91], Scatter)]);
}

#[test]
fn the_window_holds_every_rung_after_the_last_that_blew_up() {
    for (rates, finding, left_out) in [
        (&[2.0, 2.0, 2.0, 2.0][..], Converges, 0),
        (&[5.0, 2.0, 2.0, 2.0], Scatter, 0),
        (&[9.0, 2.0, 2.0, 2.0], Converges, 1),
        (&[2.0, 9.0, 2.0, 2.0], Converges, 2),
        (&[2.0, 2.0, 9.0, 2.0], Unresolved, 0),
        (&[-40.0, 2.0, 2.0], Converges, 1),
    ] {
        let judgement = of(&with_rates(rates, 1e-3), BY_FIT);
        assert_eq!((judgement.finding, judgement.left_out), (finding, left_out), "{rates:?}");
    }
}

#[test]
fn a_reason_gives_the_interval() {
    let reason = |rates: &[f64]| of(&with_rates(rates, 1e-3), BY_FIT).reason;
    assert_eq!(reason(&[2.0; 3]), "fitted order 2.00, 90% interval 2.00 to 2.00, expected 2 ± 0.1");
    assert!(reason(&[1.0; 3]).starts_with("the order is too low (fitted order 1.00, 90% interval 1.00 to 1.00"));
}

#[test]
fn the_finest_rate_may_leave_the_band_only_as_far_as_the_others_scatter() {
    // The first seven errors of the zigzags scatter enough to move a rate by 0.152.
    let zigzag = |finest: f64| [2.05, 1.95, 2.05, 1.95, 2.05, 1.95, finest];
    assert_findings(
        BY_FIT,
        &[
            (&[2.0, 2.0, 2.0, 2.0, 2.0, 1.91], Converges),
            (&[2.0, 2.0, 2.0, 2.0, 2.0, 1.89], PreAsymptotic),
            (&zigzag(1.82), Converges),
            (&zigzag(1.8), PreAsymptotic),
            (&zigzag(2.18), Converges),
            (&zigzag(2.2), PreAsymptotic),
            (&[1.9, 2.1, 1.9, 2.04, 2.02, 1.97, 1.89], PreAsymptotic),
            (&[1.9, 2.1, 1.9, 2.08, 2.02, 1.97, 1.89], Converges),
        ],
    );
}

#[test]
fn steep_coarse_rungs_do_not_make_up_for_slow_fine_ones() {
    let first_order = (0..7).map(|rung| 0.5_f64.powi(rung)).map(|h| h.powi(4) + 7e-4 * h);
    assert_eq!(of(&series(first_order, 2.0), OR_HIGHER).finding, PreAsymptotic);
    assert_findings(
        OR_HIGHER,
        &[
            (&[3.0; 4], Converges),
            (&[4.0, 3.5, 2.7, 2.0], PreAsymptotic),
            (&[2.2, 1.85, 2.2, 1.85, 2.2, 1.85], Converges),
            (&[2.45, 1.85, 2.45, 1.85, 2.45, 1.85], PreAsymptotic),
        ],
    );
}

#[test]
fn rounding_that_could_move_the_fit_across_an_edge_is_inconclusive() {
    // A doubt of 1% of the finest error moves a fit through three errors by about 0.008, and the finest rate by 0.018.
    for (rate, expected) in [
        (1.88, OrderTooLow),
        (1.89, TooFewDigits),
        (1.91, TooFewDigits),
        (1.92, Converges),
        (2.08, Converges),
        (2.09, TooFewDigits),
        (2.11, TooFewDigits),
        (2.12, OrderTooHigh),
    ] {
        assert_eq!(of(&blurred(with_rates(&[rate; 2], 1e-3), 1e-5), BY_FIT).finding, expected, "{rate}");
    }
    for (rate, expected) in [(1.91, TooFewDigits), (2.0, Converges), (2.09, TooFewDigits)] {
        let mut long = with_rates(&[rate; 5], 1e-3);
        long.steps[0].doubt.error = 0.1 * long.steps[0].error;
        assert_eq!(of(&long, BY_FIT).finding, expected, "{rate}");
    }
    for (rate, expected) in [(1.85, TooFewDigits), (2.15, TooFewDigits), (1.7, OrderTooLow), (2.3, OrderTooHigh)] {
        let mut coarse_in_doubt = with_rates(&[rate; 2], 1e-3);
        coarse_in_doubt.steps[0].doubt.error = 0.1 * coarse_in_doubt.steps[0].error;
        assert_eq!(of(&coarse_in_doubt, BY_FIT).finding, expected, "{rate}");
    }
}

#[test]
fn a_fit_through_noise_fails_no_solver() {
    let noise = |finest: f64| of(&series([1.2, 1.1, 1.05, 1.0].map(|part| part * finest), 2.0), BY_FIT).finding;
    assert_eq!([noise(1e-10), noise(1e-9)], [RoundOff, Plateau]);
}

#[test]
fn a_fit_is_advised_only_where_the_rates_go_up_and_down_and_it_would_pass() {
    assert_findings(
        BAND,
        &[
            (&[2.15, 1.85, 2.15, 1.85], Scatter),
            (&[2.15, 1.55, 2.15, 1.55], PreAsymptotic),
            (&[2.06, 2.055, 2.05, 2.0, 1.92], Crossing),
        ],
    );
    let reason = of(&with_rates(&[2.15, 1.85, 2.15, 1.85], 1e-3), BAND).reason;
    assert!(reason.contains("--method fit"), "{reason}");
}
