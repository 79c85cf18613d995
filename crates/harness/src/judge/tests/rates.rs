//! Rates and fits, against SciPy's `brentq`, `linregress` and `t.ppf`.

use super::{against_exact, assert_close, between_rungs, blurred, flipped, series};
use crate::estimate::Fit;
use crate::model::{Doubt, ROUND_OFF, Series};

fn scattered() -> Series {
    against_exact(&[0.5, 0.3, 0.2, 0.11, 0.05], &[0.081, 0.0262, 0.0127, 0.0035, 0.00079])
}

fn uneven() -> Series {
    between_rungs(&[0.9, 0.6, 0.3, 0.24, 0.1], &[0.47, 0.26, 0.034, 0.046])
}

fn interval(fit: Fit) -> [f64; 3] {
    [fit.order, fit.low, fit.high]
}

#[test]
fn a_rate_is_a_slope_on_logarithmic_axes_and_keeps_its_sign() {
    let errors = against_exact(&[0.9, 0.3, 0.15, 0.1], &[0.81, 0.09, 0.18, 0.12]);
    assert_close(&errors.last_rates(), &[2.0, -1.0, 1.0]);
    assert_eq!([errors.rate(0), errors.rate(4), series([], 2.0).finest_rate()], [None; 3]);
}

#[test]
fn with_one_ratio_no_rate_is_too_steep_to_be_told() {
    assert_close(&between_rungs(&[1.21, 1.1, 1.0], &[1.1_f64.powi(70), 1.0]).last_rates(), &[70.0]);
}

#[test]
fn uneven_differences_are_solved_for_their_order() {
    assert_close(&uneven().last_rates(), &[2.1634628255819, 1.8362480206407, 2.1911279992981]);
    for h in [[0.9, 0.6, 0.15], [0.9, 0.3, 0.24]] {
        for order in [-1.5, -0.05, 0.05, 0.5, 4.0] {
            let [a, b, c] = h.map(|h: f64| h.powf(order));
            assert_close(&between_rungs(&h, &[(a - b).abs(), (b - c).abs()]).last_rates(), &[order]);
            assert_close(&flipped(between_rungs(&h, &[a + b, b + c]), 1).last_rates(), &[order]);
        }
    }
}

#[test]
fn errors_at_the_floor_or_not_finite_break_the_run_of_rates() {
    for gap in [0.0, ROUND_OFF, f64::INFINITY, f64::NAN] {
        let broken = series([1.0, 0.5, gap, 0.08, 0.02, 0.01], 2.0);
        assert_close(&broken.last_rates(), &[2.0, 1.0]);
        assert_eq!([2, 3].map(|left_out| broken.fit(left_out, 90).map(|fit| fit.points)), [None, Some(3)]);
    }
    assert_close(&series([4.4e-13, 1.1e-13], 2.0).last_rates(), &[2.0]);
}

#[test]
fn a_fit_has_students_interval() {
    for (left_out, points, confidence, expected) in [
        (0, 5, 95, [2.0074694759, 1.8993823983, 2.1155565534]),
        (0, 5, 90, [2.0074694759, 1.9275409707, 2.087397981]),
        (1, 4, 90, [1.9748402038, 1.8509644965, 2.0987159111]),
        (2, 3, 95, [1.9974282391, 1.0390690393, 2.9557874388]),
        (4, 3, 95, [1.9974282391, 1.0390690393, 2.9557874388]),
    ] {
        let fit = scattered().fit(left_out, confidence).unwrap();
        assert_close(&interval(fit), &expected);
        assert_eq!((fit.points, fit.confidence), (points, confidence));
    }
    assert_close(&[scattered().fit(0, 90).unwrap().scatter], &[0.235237168782]);
    assert!(series([1.0, 0.25], 2.0).fit(0, 90).is_none());
}

#[test]
fn a_fit_of_uneven_differences_divides_out_their_shares() {
    assert_close(&interval(uneven().fit(0, 90).unwrap()), &[2.0142973337, 1.9126651693, 2.1159294981]);
}

#[test]
fn rounding_moves_a_fit_by_the_weight_of_each_point() {
    let mut rounded = blurred(scattered(), 5e-6);
    rounded.steps.iter_mut().for_each(|step| step.doubt.h = 0.002);
    assert_close(&[rounded.fit(0, 90).unwrap().doubt], &[0.0453035091441]);
}

#[test]
fn rounding_leaves_a_range_of_rates() {
    let mut errors = against_exact(&[0.5, 0.3], &[0.081, 0.0262]);
    errors.steps[0].doubt = Doubt { h: 0.01, reference_h: 0.0, error: 0.0005 };
    errors.steps[1].doubt = Doubt { h: 0.005, reference_h: 0.0, error: 0.0002 };
    assert_close(&errors.unrounded_rates(0.0).unwrap(), &[2.0365749760339, 2.4098752805116]);

    let mut differences = between_rungs(&[0.9, 0.6, 0.3], &[0.47, 0.26]);
    differences.steps[0].doubt = Doubt { h: 0.01, reference_h: 0.005, error: 0.005 };
    differences.steps[1].doubt = Doubt { h: 0.005, reference_h: 0.002, error: 0.003 };
    assert_close(&differences.unrounded_rates(0.0).unwrap(), &[1.9605542444513, 2.379567631719]);
}

#[test]
fn spacings_that_may_be_equal_allow_any_rate() {
    for (step, doubt) in
        [(0, Doubt { h: 0.4, ..Doubt::default() }), (1, Doubt { reference_h: 0.4, ..Doubt::default() })]
    {
        let mut differences = between_rungs(&[0.9, 0.6, 0.3], &[0.47, 0.26]);
        differences.steps[step].doubt = doubt;
        assert_eq!(differences.unrounded_rates(0.0), Some([f64::NEG_INFINITY, f64::INFINITY]));
    }
    assert_eq!(series([1.0], 2.0).unrounded_rates(0.0), None);
}
