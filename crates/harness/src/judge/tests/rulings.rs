//! What a rule makes of a quantity, beyond the order of its errors.

use super::{
    BAND, BY_FIT, OR_HIGHER, assert_close, at, between_rungs, blurred, field, naming, on, rule, series, with_rates,
    zeros,
};
use crate::judge::Finding::{self, *};
use crate::judge::{Expected, Gate, Judged, Rule, by_name, judge_all};
use crate::model::{Norm, Quantity, Role, Series};

fn by(rule: Rule, quantity: Quantity) -> Judged {
    Judged::new(quantity, &Gate { residuals: Some(Expected::Order(OR_HIGHER)), ..Gate::new(vec![rule]) })
}

fn finding(quantity: Quantity) -> Finding {
    by(rule(), quantity).main().judgement.finding
}

/// A field of this size whose error stalls at a `part` of it.
fn noise(scale: f64, part: f64) -> Quantity {
    Quantity::of_number("u", Series { scale, ..with_rates(&[0.1, 0.1], part * scale) }, scale)
}

#[test]
fn the_first_rule_that_gates_a_field_stands_for_it() {
    let late = Rule { window: Some([1.0, 2.0]), norm: Norm::Linf, ..rule() };
    let gate = Gate::new(vec![naming("v"), late]);
    let mut inside = at(1.5, &[2.0]);
    inside.series.insert(Norm::Linf, with_rates(&[3.0], 0.5));
    let all = judge_all(vec![inside, at(0.0, &[2.0]), Quantity { role: Role::Unsliced, ..field("v", zeros()) }], &gate);
    let mains: Vec<_> = all.iter().map(|judged| (judged.main().norm, judged.main().gated)).collect();
    assert_eq!(mains, [(Norm::Linf, true), (Norm::L2, false), (Norm::L2, false)]);
    assert_eq!(all[0].series().finest_error(), Some(0.5));
}

#[test]
fn a_norm_that_was_not_measured_checks_nothing() {
    let judged = by(Rule { norm: Norm::H1, ..rule() }, at(0.0, &[2.0]));
    assert_eq!((judged.main().judgement.finding, judged.order(judged.main())), (NothingChecked, None));
}

#[test]
fn the_order_is_that_of_the_method() {
    for (expected, order, fitted) in [
        (Expected::Order(BAND), 2.02, Some(2.01)),
        (Expected::Order(BY_FIT), 1.706, Some(1.706)),
        (Expected::Exponential, 2.02, None),
    ] {
        let judged = by(Rule::new(expected), at(0.0, &[1.0, 2.0, 2.02]));
        assert_close(&[judged.order(judged.main()).unwrap()], &[order]);
        assert_close(judged.fit(judged.main()).map(|fit| fit.order).as_slice(), fitted.as_slice());
    }
}

#[test]
fn an_error_as_large_as_the_solution_never_passes() {
    let beside = |solution, rates: &[f64]| Quantity { solution: Some(solution), ..at(0.0, rates) };
    assert_eq!([finding(beside(1.1e-3, &[2.0])), finding(beside(1e-3, &[1.0]))], [Converges, OrderTooLow]);
    let judged = by(rule(), beside(1e-3, &[2.0]));
    let judgement = &judged.main().judgement;
    assert_eq!(judgement.finding, Unresolved);
    assert!(judgement.reason.starts_with("the error 1.0e-3 is as large as the solution, 1.0e-3"), "{judgement:?}");
}

#[test]
fn noise_is_zero_only_against_a_declared_scale() {
    let scaled = |rule| Rule { scales: [("u".to_owned(), 2.0)].into(), ..rule };
    let rightly_zero = |size| Quantity { exact: Some(0.0), ..noise(size, 0.5) };
    for (rule, quantity, expected) in [
        (rule(), rightly_zero(1e-16), Plateau),
        (scaled(rule()), rightly_zero(1.9e-13), Negligible),
        (scaled(naming("u")), noise(1.9e-13, 0.5), Negligible),
        (scaled(rule()), noise(2.1e-13, 0.5), RoundOff),
        (scaled(rule()), noise(1e-6, 0.5), Plateau),
        (scaled(rule()), Quantity { role: Role::Residual, ..noise(1e-16, 0.5) }, Plateau),
        (scaled(rule()), Quantity::of_number("u", with_rates(&[], 1e-16), 1e-16), TooFewRungs),
        (scaled(rule()), Quantity::of_number("u", series([1.0, 1e-16], 2.0), 1e-16), RoundOff),
        (scaled(rule()), Quantity::of_number("u", Series { scale: f64::NAN, ..zeros() }, 0.0), NotFinite),
        (scaled(rule()), Quantity { solution: Some(1e-3), ..at(0.0, &[2.0]) }, Converges),
    ] {
        let shown = format!("{quantity:?}");
        assert_eq!(by(rule, quantity).main().judgement.finding, expected, "{shown}");
    }
}

#[test]
fn a_field_without_error_passes_unless_the_gate_names_it_or_nothing_proves_it() {
    let exact = || Quantity { exact: Some(1.0), ..field("u", series([1e-15; 2], 2.0)) };
    for (rule, quantity, expected, is_exact) in [
        (rule(), exact(), Exact, true),
        (naming("v"), exact(), Exact, true),
        (naming("u"), exact(), RoundOff, false),
        (rule(), Quantity { exact: None, ..exact() }, RoundOff, false),
        (rule(), Quantity { exact: Some(0.0), ..field("u", zeros()) }, Exact, true),
        (naming("u"), field("u", zeros()), Zero, true),
        (naming("u"), at(0.0, &[2.0]), Converges, false),
        (naming("u"), field("u", blurred(zeros(), 1e-4)), TooFewDigits, false),
    ] {
        let judged = by(rule, quantity);
        assert_eq!((judged.main().judgement.finding, judged.is_exact()), (expected, is_exact));
    }
}

#[test]
fn beside_a_worst_error_a_time_counts_only_if_it_converges_or_falls_too_slowly() {
    let between = |errors: &[f64]| on(0.0, between_rungs(&[8.0, 4.0, 2.0, 1.0], errors));
    let tiny = on(0.0, Series { scale: 1e-16, ..with_rates(&[0.1, 0.1], 1e-16) });
    let exponential = || Rule::new(Expected::Exponential);
    for (rule, time, counts) in [
        (rule(), at(0.0, &[2.0, 2.0]), true),
        (rule(), at(0.0, &[4.0, 4.0]), false),
        (rule(), at(0.0, &[1.89]), true),
        (rule(), at(0.0, &[2.7, 1.0]), true),
        (rule(), at(0.0, &[2.9, 1.0]), false),
        (rule(), at(0.0, &[0.0, 1.91]), false),
        (rule(), on(0.0, Series { rounding: 1e-3, ..with_rates(&[0.0, 0.0], 1e-3) }), false),
        (rule(), tiny, false),
        (rule(), between(&[0.0, 0.0, 0.0]), false),
        (rule(), between(&[0.4, 0.1, 0.0]), true),
        (rule(), on(0.0, series([0.0, 0.0, 1e-3], 2.0)), true),
        (rule(), on(0.0, series([f64::NAN; 2], 2.0)), true),
        (rule(), Quantity { name: "v".to_owned(), ..at(0.0, &[4.0, 4.0]) }, true),
        (Rule::new(Expected::Order(BY_FIT)), at(0.0, &[1.0, 1.0]), true),
        (exponential(), at(0.0, &[2.0, 2.0]), true),
        (exponential(), at(0.0, &[2.0, 3.0]), false),
    ] {
        let (shown, worst) = (format!("{time:?}"), Quantity { role: Role::Worst(0), ..at(1.0, &[3.0, 3.0]) });
        let all = judge_all(vec![time, worst], &Gate::new(vec![rule]));
        assert_eq!([all[0].main().gated, all[1].main().gated], [counts, true], "{shown}");
    }
}

#[test]
fn a_slow_time_is_no_fault_in_a_dip_between_times_that_converge() {
    let time = |(rate, error): (f64, f64)| on(1.0, with_rates(&[rate, rate], error));
    for (before, after, counts) in [
        ((2.0, 2e-4), (2.0, 2e-4), false),
        ((2.0, 2e-4), (2.0, 1e-4), true),
        ((2.0, 0.5e-4), (2.0, 2e-4), true),
        ((3.0, 0.5e-4), (2.0, 2e-4), false),
        ((1.0, 0.5e-4), (2.0, 2e-4), true),
        ((2.0, 2e-4), (3.0, 2e-4), true),
    ] {
        let worst = Quantity { role: Role::Worst(0), ..at(1.0, &[2.0, 2.0]) };
        let all =
            judge_all(vec![time(before), time((1.0, 1e-4)), time(after), time(after), worst], &Gate::new(vec![rule()]));
        assert_eq!(all[1].main().gated, counts, "{before:?}, {after:?}");
    }
}

#[test]
fn quantities_are_grouped_in_the_order_of_first_appearance() {
    let residual = Quantity { role: Role::Residual, ..field("u", zeros()) };
    let quantities = vec![field("v", zeros()), residual, at(0.0, &[2.0]), field("v", zeros()), field("v", zeros())];
    let all = judge_all(quantities, &Gate::new(vec![rule()]));
    let sizes: Vec<_> = by_name(&all, Role::Field).into_iter().map(|(name, group)| (name, group.len())).collect();
    assert_eq!(sizes, [("v", 3), ("u", 1)]);
}
