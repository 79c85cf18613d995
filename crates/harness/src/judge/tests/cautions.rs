//! What a pass says that it does not rule out.

use super::{at, field, naming, on, peak_at, rule, series, with_rates, zeros};
use crate::judge::{Expected, Gate, Rule, cautions, judge_all};
use crate::model::{Norm, Quantity, Role};

const NONE: [&str; 0] = [];

fn of(rules: Vec<Rule>, quantities: Vec<Quantity>) -> Vec<String> {
    let gate = Gate::new(rules);
    cautions(&gate, &judge_all(quantities, &gate))
}

/// A field of second order, whose largest error has this `rate`.
fn peaked(slice: f64, rate: f64) -> Quantity {
    let mut quantity = Quantity { map: peak_at(0.5), ..at(slice, &[2.0, 2.0]) };
    quantity.series.insert(Norm::Linf, with_rates(&[rate, rate], 1e-2));
    quantity.series.insert(Norm::L1, with_rates(&[2.0, 2.0], 1e-3));
    quantity
}

#[test]
fn a_gated_pass_on_one_rate_says_so() {
    let with = |name, rates: &[f64]| field(name, with_rates(rates, 1e-3));
    let fields = || vec![with("u", &[2.0]), with("v", &[2.0, 2.0]), with("w", &[2.0]), with("p", &[1.0])];
    assert_eq!(of(vec![rule()], fields()), ["one rate is all the evidence for u, w; another rung would confirm it"]);
    assert_eq!(of(vec![naming("v")], fields()), NONE);
    assert_eq!(of(vec![rule()], vec![Quantity { role: Role::Residual, ..with("u", &[2.0]) }]), NONE);
    assert_eq!(of(vec![Rule::new(Expected::Exponential)], vec![field("u", series([1e-3, 5e-13], 2.0))]), NONE);
}

#[test]
fn exponential_rates_that_level_off_say_so() {
    let with = |rates: &[f64], finest, role| {
        of(vec![Rule::new(Expected::Exponential)], vec![Quantity { role, ..field("u", with_rates(rates, finest)) }])
    };
    let caution = "the rates of u level off at 5.60, as those of a high order would; a finer rung would tell";
    assert_eq!(with(&[1.0, 4.0, 5.6], 1e-5, Role::Field), [caution]);
    assert_eq!(with(&[4.0, 13.0, 15.8], 1e-5, Role::Field).len(), 1);
    for (rates, finest, role) in [
        ([1.0, 4.0, 5.7], 1e-5, Role::Field),
        ([4.0, 13.0, 16.0], 1e-5, Role::Field),
        ([4.0, 4.0, 4.0], 1e-5, Role::Field),
        ([1.0, 4.0, 5.6], 1e-11, Role::Field),
        ([1.0, 4.0, 5.6], 1e-5, Role::Residual),
    ] {
        assert_eq!(with(&rates, finest, role), NONE, "{rates:?}");
    }
}

#[test]
fn the_slowest_peak_is_named_if_it_would_fail_the_gate() {
    let caution = "the largest error of u at z = 1 has order 1.89 only, and sits near x = 0.5";
    assert_eq!(of(vec![rule()], vec![peaked(0.0, 2.0), peaked(1.0, 1.89)]), [caution]);
    for rate in [1.91, 3.0] {
        assert_eq!(of(vec![rule()], vec![peaked(1.0, rate)]), NONE);
    }
    let mut slows_down = peaked(1.0, 2.0);
    slows_down.series.insert(Norm::Linf, with_rates(&[3.0, 1.0, 1.0], 1e-2));
    assert_eq!(of(vec![Rule::new(Expected::Order(super::BY_FIT))], vec![slows_down]).len(), 1);
    let worst = Quantity { role: Role::Worst(0), ..peaked(1.0, 1.89) };
    assert_eq!(of(vec![rule()], vec![peaked(0.0, 2.0), worst]), [caution]);
}

#[test]
fn a_slow_peak_needs_no_caution_where_l1_or_linf_is_gated() {
    for norm in [Norm::L1, Norm::Linf] {
        let count = |second: Rule| of(vec![rule(), Rule { norm, ..second }], vec![peaked(1.0, 1.0)]).len();
        assert_eq!([count(naming("u")), count(naming("v"))], [0, 1]);
    }
}

#[test]
fn a_field_that_turns_to_zeros_is_named_where_it_first_does() {
    let dying = || vec![on(0.0, zeros()), at(1.0, &[2.0, 2.0]), on(2.0, zeros()), on(3.0, zeros())];
    assert_eq!(of(vec![rule()], dying()), ["u is identically zero at z = 2, and was not before"]);
    assert_eq!(of(vec![Rule { window: Some([0.0, 1.0]), ..rule() }], dying()), NONE);
    let other = Rule { fields: Some(vec!["v".to_owned()]), ..rule() };
    assert_eq!(of(vec![other], dying()), NONE);
    let rightly = dying().into_iter().map(|quantity| Quantity { exact: Some(0.0), ..quantity }).collect();
    assert_eq!(of(vec![rule()], rightly), NONE);
}

#[test]
fn a_doubt_about_the_rungs_is_given_once_and_only_with_a_pass() {
    let doubted = |rate, doubt: &str| Quantity { doubts: vec![doubt.to_owned()], ..at(0.0, &[rate, rate]) };
    assert_eq!(
        of(vec![rule()], vec![doubted(2.0, "y\tstays"), doubted(2.0, "y\tstays"), doubted(1.0, "x")]),
        ["y stays"]
    );
}
