//! Richardson's limit, the GCI and the asymptotic ratio, against Roache's formulas evaluated with SciPy.

use super::{assert_close, between_rungs, field, flipped, rule};
use crate::estimate::Extrapolation;
use crate::judge::{Expected, Finding, Gate, Judged, Rule};
use crate::model::{Norms, Quantity, Series, opposite_signs};

fn extrapolate(h: &[f64], values: &[f64], expected: Option<f64>) -> Option<Extrapolation> {
    let changes: Vec<f64> = values.windows(2).map(|pair| pair[0] - pair[1]).collect();
    let mut series = between_rungs(h, &changes.iter().map(|change| change.abs()).collect::<Vec<_>>());
    for (step, pair) in series.steps[1..].iter_mut().zip(changes.windows(2)) {
        step.flipped = opposite_signs(pair[0], pair[1]);
    }
    let last @ [before, finest] = *values.last_chunk().unwrap();
    Quantity { peak: Some(last), size_before: before.abs(), ..Quantity::of_number("u", series, finest.abs()) }
        .limit(expected)
}

fn figures(limit: Extrapolation) -> [f64; 5] {
    [limit.order, limit.safety, limit.value, limit.gci.unwrap(), limit.asymptotic.unwrap()]
}

#[test]
fn three_grids_give_a_limit_and_an_index() {
    for (order, expected) in [
        (None, [1.786169592167, 1.25, 0.971300333333, 0.001030826035, 1.002023664485]),
        (Some(1.8), [1.786169592167, 1.25, 0.971300333333, 0.001030826035, 0.992463653191]),
        (Some(2.0), [2.0, 3.0, 0.971153333333, 0.002019577537, 0.863989792336]),
    ] {
        assert_close(&figures(extrapolate(&[4.0, 2.0, 1.0], &[0.96178, 0.96854, 0.9705], order).unwrap()), &expected);
    }
}

#[test]
fn without_an_expected_order_the_rate_before_checks_the_asymptotic_range() {
    for (order, ratio) in [(None, 0.885078714271), (Some(2.0), 0.884915121951)] {
        let limit = extrapolate(&[3.0, 2.0, 1.5, 0.6], &[6.9, 5.863, 5.5, 5.09], order).unwrap();
        assert_close(&figures(limit), &[1.907733549958, 1.25, 5.003562770625, 0.02122721743, ratio]);
    }
    // The rates are 0, 1, 2 and 3, so at order 2 the last difference is half of what it should be.
    let values = [216.0, 152.0, 88.0, 56.0, 48.0, 47.0];
    let limit = extrapolate(&[32.0, 16.0, 8.0, 4.0, 2.0, 1.0], &values, None).unwrap();
    assert_close(&[limit.asymptotic.unwrap()], &[2.0 * 47.0 / 48.0]);
}

#[test]
fn an_order_far_from_the_expected_one_gives_way_unless_its_index_is_larger() {
    // At order 2 with a factor of 3 the index is the difference itself, and so it is at order 1.17 with 1.25.
    for (observed, expected) in [
        (2.19, [2.19, 1.25]),
        (2.21, [2.0, 3.0]),
        (1.81, [1.81, 1.25]),
        (1.79, [2.0, 3.0]),
        (1.18, [2.0, 3.0]),
        (1.16, [1.16, 1.25]),
    ] {
        let h = [4.0, 2.0, 1.0];
        let limit = extrapolate(&h, &h.map(|h| 1.0 + h.powf(observed)), Some(2.0)).unwrap();
        assert_close(&[limit.order, limit.safety], &expected);
    }
}

#[test]
fn an_order_far_above_the_schemes_takes_its_index_from_the_range_of_the_values() {
    // From NASA's Turbulence Modeling Resource, which gives 4.1%.
    let drag = extrapolate(&[4.0, 2.0, 1.0], &[0.40277e-3, 0.3901868e-3, 0.3899917e-3], None).unwrap();
    assert_close(&[drag.gci.unwrap()], &[1.25 * (0.40277 - 0.3899917) / 0.3899917]);
    for (h, observed, expected, from_range) in [
        (&[4.0, 2.0, 1.0][..], 2.99, Some(2.0), false),
        (&[4.0, 2.0, 1.0], 3.01, Some(2.0), true),
        (&[4.0, 2.0, 1.0], 4.49, None, false),
        (&[4.0, 2.0, 1.0], 4.51, None, true),
        (&[4.0, 2.0, 1.0], 6.0, Some(6.0), false),
        (&[8.0, 4.0, 2.0, 1.0], 6.0, None, false),
    ] {
        let values: Vec<f64> = h.iter().map(|h: &f64| 1.0 + h.powf(observed)).collect();
        assert_eq!(extrapolate(h, &values, expected).unwrap().from_range, from_range, "{observed}, {expected:?}");
    }
    assert!(extrapolate(&[8.0, 4.0, 2.0, 1.0], &[8289.0, 97.0, 33.0, 32.0], None).unwrap().from_range);
}

#[test]
fn only_monotone_convergence_has_a_limit() {
    let h = [4.0, 2.0, 1.0];
    let turning = h.map(|h| 1.0 + 0.01 * (h * h - 0.42 * h * h * h));
    for values in [turning, [1.0, 2.0, 4.0], [1.0, 2.0, 3.0], [1.0, 2.0, 2.0]] {
        assert!(extrapolate(&h, &values, Some(2.0)).is_none(), "{values:?}");
    }
    assert!(extrapolate(&h[1..], &[2.0, 1.0], None).is_none());
}

#[test]
fn a_value_of_zero_has_a_limit_but_no_index() {
    let limit = extrapolate(&[4.0, 2.0, 1.0], &[15.0, 3.0, 0.0], None).unwrap();
    assert_close(&[limit.value], &[-1.0]);
    assert_eq!((limit.gci, limit.asymptotic), (None, None));
}

fn differences(errors: [f64; 3]) -> Series {
    between_rungs(&[8.0, 4.0, 2.0, 1.0], &errors)
}

fn with_peak(series: Series, rule: Rule) -> Judged {
    let size = Norms { l1: None, l2: 0.5, linf: 1.0, h1: None };
    Judged::new(
        Quantity { peak: Some([0.94, 0.97]), size, size_before: 0.5, ..field("u", series) },
        &Gate::new(vec![rule]),
    )
}

#[test]
fn a_field_has_its_limit_at_its_peak_and_its_index_from_its_norms() {
    let series = differences([0.096, 0.024, 0.006]);
    let limit = with_peak(series.clone(), rule()).limit().unwrap();
    assert_close(&figures(limit), &[2.0, 1.25, 0.98, 0.005, 1.0]);
    assert!(with_peak(series, Rule::new(Expected::Exponential)).limit().is_none());
    assert!(with_peak(differences([0.04, 0.02, 0.01]), rule()).limit().is_some());
}

#[test]
fn a_finding_that_denies_a_limit_stands_beside_none() {
    for (series, finding) in [
        (differences([0.0102, 0.0101, 0.01]), Finding::Plateau),
        (differences([0.01, 0.04, 0.01]), Finding::Oscillation),
        (flipped(differences([0.16, 0.04, 0.01]), 1), Finding::Oscillation),
        (differences([f64::NAN, 0.04, 0.01]), Finding::NotFinite),
    ] {
        let judged = with_peak(series, rule());
        assert_eq!((judged.main().judgement.finding, judged.limit().is_some()), (finding, false));
    }
}
