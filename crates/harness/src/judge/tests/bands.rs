//! Which orders pass, and how that is written.

use serde_json::json;

use super::{BAND, OR_HIGHER, assert_close};
use crate::judge::{Band, Expected, Method};
use crate::solver::Residuals;

#[test]
fn a_band_that_could_not_fail_is_refused() {
    for order in [0.0, -1.0, f64::INFINITY, f64::NAN] {
        assert!(Band::new(order, 0.1, false).unwrap_err().starts_with("the order must be positive"), "{order}");
    }
    for tolerance in [0.0, -0.1, 2.0, 3.0, f64::NAN] {
        assert!(Band::new(2.0, tolerance, false).unwrap_err().contains("must lie between"), "{tolerance}");
    }
    assert_eq!(Band::new(2.0, 0.1, true), Ok(OR_HIGHER));
}

#[test]
fn a_band_includes_its_edges() {
    let band = Band { order: 3.0, tolerance: 0.25, ..BAND };
    let open = Band { allow_higher: true, ..band };
    assert_eq!([band.lowest(), band.highest(), open.lowest(), open.highest()], [2.75, 3.25, 2.75, f64::INFINITY]);
    let rates = [2.74, 2.75, 3.25, 3.26];
    assert_eq!(rates.map(|rate| band.holds(rate)), [false, true, true, false]);
    assert_eq!(rates.map(|rate| open.holds(rate)), [false, true, true, true]);
}

#[test]
fn no_tolerance_takes_in_a_stall() {
    let lowest = |order: f64| Band { order, tolerance: 0.99 * order, ..BAND }.lowest();
    assert_eq!([1.0, 2.0, 4.0].map(lowest), [0.25, 0.5, 0.5]);
    assert_eq!([Method::Finest, Method::Fit].map(Method::confidence), [95, 90]);
}

#[test]
fn a_rate_is_only_far_from_what_is_expected_of_it() {
    let all = [Expected::Order(BAND), Expected::Order(OR_HIGHER), Expected::Exponential];
    assert_eq!(all.map(|expected| expected.distance(0.5)), [1.5, 1.5, 0.0]);
    assert_eq!(all.map(|expected| expected.distance(5.0)), [3.0, 0.0, 0.0]);
}

#[test]
fn expectations_are_written_for_people_and_for_programs() {
    let all = [Expected::Order(BAND), Expected::Order(OR_HIGHER), Expected::Exponential];
    assert_eq!(all.map(|expected| expected.to_string()), ["2 ± 0.1", "≥ 1.9", "exponential"]);
    assert_eq!(json!(all[0]), json!({"order": 2.0, "tolerance": 0.1, "allow_higher": false, "method": "finest"}));
    assert_eq!(json!(all[2]), json!({"order": "exponential"}));
}

#[test]
fn residuals_get_more_room_and_any_higher_order() {
    let of = |order, tolerance| Expected::Order(Band { order, tolerance, ..BAND });
    for (fields, order, tolerance, expected) in [
        (of(2.0, 0.1), None, None, [2.0, 0.25]),
        (of(2.0, 0.4), None, None, [2.0, 0.4]),
        (of(0.4, 0.1), None, None, [0.4, 0.2]),
        (of(2.0, 0.1), Some(3.0), Some(0.05), [3.0, 0.05]),
        (Expected::Exponential, Some(4.0), None, [4.0, 0.25]),
    ] {
        let band = Residuals { order, tolerance }.expected(fields).unwrap().band().unwrap();
        assert_close(&[band.order, band.tolerance], &expected);
        assert!(band.allow_higher && band.any_higher);
    }
    assert_eq!(Residuals::default().expected(Expected::Exponential), Ok(Expected::Exponential));
    assert!(Residuals { order: None, tolerance: Some(2.0) }.expected(of(2.0, 0.1)).is_err());
}
