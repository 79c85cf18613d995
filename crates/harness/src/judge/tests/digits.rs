//! What rounding, round-off and interpolation leave open about the finest rate.

use super::{BAND, between_rungs, blurred, of, with_rates, zeros};
use crate::judge::Finding::{self, *};
use crate::model::Series;

fn finding(series: Series) -> Finding {
    of(&series, BAND).finding
}

#[test]
fn a_rate_that_rounding_could_move_across_an_edge_is_inconclusive() {
    // A doubt of 1% of the finest error moves the rate by about 0.018.
    for (rate, expected) in [
        (1.87, OrderTooLow),
        (1.89, TooFewDigits),
        (1.91, TooFewDigits),
        (1.93, Converges),
        (2.07, Converges),
        (2.09, TooFewDigits),
        (2.11, TooFewDigits),
        (2.13, OrderTooHigh),
    ] {
        assert_eq!(finding(blurred(with_rates(&[rate, rate], 1e-3), 1e-5)), expected, "{rate}");
    }
    assert_eq!(finding(blurred(with_rates(&[2.24, 2.13], 1e-3), 1e-5)), TooFewDigits);
}

#[test]
fn the_number_that_moves_the_rate_most_is_blamed() {
    // The finest h is a quarter, and counts twice at order 2.
    for (of_h, transfer, words) in [
        (0.013, 0.0, "moves h by up to 1.3e-2"),
        (0.012, 0.9e-4, "moves the error 1.0e-3 by up to 1.0e-4"),
        (0.012, 1.1e-4, "interpolating between the rungs errs by about 1.1e-4"),
    ] {
        let mut errors = blurred(Series { transfer, ..with_rates(&[2.0, 2.0], 1e-3) }, 1e-4);
        errors.steps[2].doubt.h = of_h;
        let reason = of(&errors, BAND).reason;
        assert!(reason.contains(words), "{reason}");
    }
}

#[test]
fn the_worst_that_noise_can_do_prevents_a_failure_and_spoils_no_pass() {
    // Noise of 0.366 of the finest error takes a rate of 1 to 1.9.
    for (rate, part, is_excused) in [(1.0, 0.37, true), (1.0, 0.36, false), (1.0, 2.0, true), (2.0, 2.0, false)] {
        let errors = with_rates(&[rate, rate], 1e-3);
        let otherwise = finding(errors.clone());
        for (noisy, excuse) in [
            (Series { rounding: part * 1e-3, ..errors.clone() }, TooFewDigits),
            (Series { transfer: part * 1e-3, ..errors.clone() }, Unresolved),
            (Series { scale: part * 1e7, ..errors.clone() }, RoundOff),
        ] {
            assert_eq!(finding(noisy), if is_excused { excuse } else { otherwise }, "{rate}, {part}");
        }
    }
}

#[test]
fn noise_is_not_blamed_for_rates_that_have_not_settled() {
    assert_eq!(finding(blurred(with_rates(&[1.4, 1.7], 1e-3), 1e-6)), PreAsymptotic);
    assert_eq!(finding(blurred(with_rates(&[1.4, 1.7], 1e-3), 1e-3)), TooFewDigits);
}

#[test]
fn rounding_is_blamed_once_it_blurs_the_rate_by_the_width_of_the_band() {
    // The finest rate is blurred by 0.19, and then by 0.21.
    let unsettled = |doubt| finding(blurred(with_rates(&[1.0, 1.5], 1e-3), doubt));
    assert_eq!([unsettled(4.85e-5), unsettled(5.4e-5)], [PreAsymptotic, TooFewDigits]);
}

#[test]
fn more_digits_do_not_help_near_the_floor() {
    let errors = with_rates(&[2.0, 2.0], 3e-13);
    assert_eq!([2e-13, 4e-13].map(|doubt| finding(blurred(errors.clone(), doubt))), [RoundOff, TooFewDigits]);
}

#[test]
fn rounding_explains_a_last_difference_of_zero_but_not_all_of_them() {
    let rounded = |errors: &[f64]| finding(blurred(between_rungs(&[8.0, 4.0, 2.0, 1.0], errors), 1e-4));
    assert_eq!([rounded(&[0.4, 0.09, 0.0]), rounded(&[0.4, 0.11, 0.0])], [TooFewDigits, Identical]);
    assert_eq!(rounded(&[0.0, 0.0, 0.0]), Identical);
    assert_eq!(finding(blurred(zeros(), 1e-4)), TooFewDigits);
}
