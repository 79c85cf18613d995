//! The checks that a suite's rulings add up to.

use super::{BY_FIT, OR_HIGHER, at, field, naming, on, peak_at, rule, series, with_rates, zeros};
use crate::judge::Finding::{self, *};
use crate::judge::{Check, Expected, Gate, Rule, checks, judge_all};
use crate::model::{Norm, Quantity, Role, Stray};

fn of_gate(gate: &Gate, quantities: Vec<Quantity>) -> Vec<Check> {
    checks(gate, &judge_all(quantities, gate))
}

fn of(rule: Rule, quantities: Vec<Quantity>) -> Vec<Check> {
    of_gate(&Gate::new(vec![rule]), quantities)
}

#[track_caller]
fn assert_outline(checks: &[Check], expected: &[(&str, Finding, &[f64])]) {
    let names: Vec<String> = checks.iter().map(|check| check.subject.to_string()).collect();
    let found = checks.iter().zip(&names).map(|(check, name)| (name.as_str(), check.finding, &check.slices[..]));
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

fn windowed(low: f64, high: f64) -> Rule {
    Rule { window: Some([low, high]), ..rule() }
}

fn in_role(role: Role, quantity: Quantity) -> Quantity {
    Quantity { role, ..quantity }
}

#[test]
fn each_finding_of_each_rule_is_one_check() {
    let gate = Gate::new(vec![rule(), Rule { norm: Norm::Linf, ..windowed(0.0, 0.5) }]);
    let fields = [at(0.0, &[2.0]), at(1.0, &[1.0]), at(2.0, &[2.0])];
    let others = [Role::Residual, Role::Worst(1), Role::Unsliced].map(|role| in_role(role, at(0.0, &[0.1])));
    assert_outline(
        &of_gate(&gate, fields.into_iter().chain(others).collect()),
        &[
            ("order of u", Converges, &[0.0, 2.0]),
            ("order of u", OrderTooLow, &[1.0]),
            ("order of u in linf", Converges, &[0.0]),
            ("u constraint", Plateau, &[0.0]),
            ("order of u in linf", Plateau, &[0.0]),
        ],
    );
}

#[test]
fn outside_the_gate_only_nan_counts_and_only_once() {
    let gate = Gate::new(vec![windowed(0.0, 0.5), Rule { norm: Norm::Linf, ..windowed(0.0, 0.5) }]);
    assert_outline(
        &of_gate(&gate, vec![at(0.0, &[2.0]), at(1.0, &[1.0]), on(2.0, series([f64::NAN; 2], 2.0))]),
        &[
            ("order of u", Converges, &[0.0]),
            ("order of u", NotFinite, &[2.0]),
            ("order of u in linf", Converges, &[0.0]),
        ],
    );
}

#[test]
fn a_reason_is_that_of_the_worst_slice_and_says_how_far_it_extends() {
    let mapped = |quantity| Quantity { map: peak_at(0.5), ..quantity };
    for (quantities, reason) in [
        (vec![mapped(at(1.0, &[2.0]))], "rate 2.00, expected 2 ± 0.1 at z = 1"),
        (
            vec![at(3.0, &[1.2]), mapped(at(2.0, &[1.0])), at(1.0, &[1.1])],
            "the order is too low (rate 1.00, expected 2 ± 0.1) at z = 2, the worst of 3 slices from z = 1 to 3; \
             the error is largest near x = 0.5",
        ),
        (
            [1.0, 2.0].map(|slice| mapped(on(slice, series([f64::NAN; 2], 2.0)))).into(),
            "a value is NaN, infinite or empty on 2 slices from z = 1 to 2",
        ),
        (
            vec![at(1.0, &[1.0, 2.0, 2.0])],
            "rates 1.00, 2.00, 2.00, expected 2 ± 0.1 at z = 1; fitted order 2.00, 95% interval 2.00 to 2.00; \
             1 coarse rung (up to 8 cells) left out as pre-asymptotic",
        ),
    ] {
        assert_eq!(of(rule(), quantities)[0].reason, reason);
    }
}

#[test]
fn the_most_rungs_that_any_slice_leaves_out_are_named() {
    let reason = &of(rule(), vec![at(1.0, &[1.0, 1.0, 2.0, 2.0]), at(2.0, &[2.05; 4])])[0].reason;
    assert!(
        reason.ends_with("; 2 coarse rungs (up to 16 cells) left out as pre-asymptotic on some slices"),
        "{reason}"
    );
}

#[test]
fn a_fit_is_given_once() {
    let reason = &of(Rule::new(Expected::Order(BY_FIT)), vec![at(1.0, &[2.0; 3])])[0].reason;
    assert_eq!(reason.matches("fitted order").count(), 1, "{reason}");
}

#[test]
fn the_map_of_a_gradient_shows_the_error_in_value() {
    let mut quantity = Quantity { map: peak_at(0.5), ..at(1.0, &[2.0]) };
    quantity.series.insert(Norm::H1, with_rates(&[1.0], 1e-2));
    let reason = &of(Rule { norm: Norm::H1, ..rule() }, vec![quantity])[0].reason;
    assert!(reason.ends_with("; the error in value is largest near x = 0.5"), "{reason}");
}

#[test]
fn stray_values_fail_a_field_that_converges() {
    let straying = |slice, size| Quantity { stray: Some(Stray { size, map: peak_at(0.5) }), ..at(slice, &[2.0]) };
    let checks = of(rule(), vec![at(0.0, &[2.0]), straying(1.0, 0.3), straying(2.0, 0.1)]);
    assert_outline(&checks[1..], &[("values of u", StrayValues, &[1.0, 2.0])]);
    let reason = &checks[1].reason;
    assert!(reason.ends_with("3.0e-1 from where those nodes put it at z = 1; the worst is near x = 0.5"), "{reason}");
}

#[test]
fn a_ceiling_holds_for_the_largest_error_in_the_window() {
    let under = |ceiling, second| {
        let errors = [(0.0, 0.25), (1.0, second), (2.0, 0.375), (9.0, 7.0)];
        let fields = errors.map(|(slice, error)| on(slice, series([4.0 * error, error], 2.0)));
        of(Rule { ceilings: vec![(None, ceiling)], ..windowed(0.0, 2.0) }, fields.into()).pop().unwrap()
    };
    assert_outline(
        &[under(0.5, 0.5), under(0.25, 0.5), under(0.5, f64::NAN)],
        &[
            ("error of u", BelowCeiling, &[0.0, 1.0, 2.0]),
            ("error of u", AboveCeiling, &[1.0, 2.0]),
            ("error of u", AboveCeiling, &[1.0]),
        ],
    );
    assert_eq!(under(0.25, 0.5).reason, "the finest error 5.00e-1 at z = 1 is above the ceiling 2.50e-1");
}

#[test]
fn a_ceiling_is_for_the_field_that_it_names_and_for_its_worst_slice() {
    let rule = Rule { ceilings: vec![(Some("u".to_owned()), 2e-3)], ..rule() };
    let fields = || vec![at(0.0, &[2.0]), field("v", with_rates(&[2.0], 1.0))];
    assert_outline(&of(rule.clone(), fields())[2..], &[("error of u", BelowCeiling, &[0.0])]);
    let worst = Quantity { has_own_times: true, ..in_role(Role::Worst(0), on(0.7, with_rates(&[2.0], 3e-3))) };
    let checks = of(rule, fields().into_iter().chain([worst]).collect());
    assert_outline(&checks[3..], &[("error of u", AboveCeiling, &[0.7])]);
}

fn gaps(gate: &Gate, quantities: Vec<Quantity>) -> Vec<String> {
    let checks = of_gate(gate, quantities).into_iter();
    checks.filter(|check| check.finding == NothingChecked).map(|check| check.reason).collect()
}

#[test]
fn a_gate_that_checked_nothing_says_why() {
    let whole = || field("u", with_rates(&[2.0], 1e-3));
    for (rule, quantities, cause) in [
        (naming("u"), vec![], "there are no results to compare"),
        (
            windowed(1.0, 2.0),
            vec![whole()],
            "the gate has a window in z, but the results are not split into slices; leave the window out",
        ),
        (
            windowed(1.0, 2.0),
            vec![whole(), at(0.0, &[2.0])],
            "no slice that the rungs share lies in the window z = 1 to 2",
        ),
        (Rule { fields: Some(Vec::new()), ..rule() }, vec![whole()], "the gate chooses no field"),
        (rule(), vec![Quantity::of_number("u", zeros(), 0.0)], "every gated field is identically zero"),
    ] {
        assert_eq!(gaps(&Gate::new(vec![rule]), quantities), [format!("nothing was checked: {cause}")]);
    }
    assert_eq!(gaps(&Gate::new(vec![rule()]), vec![whole(), field("v", zeros())]), [""; 0]);
}

#[test]
fn exact_fields_alone_show_no_order() {
    let exact = || Quantity { exact: Some(1.0), ..field("u", series([1e-15; 2], 2.0)) };
    assert_outline(&of(rule(), vec![exact()]), &[("order of u", Exact, &[]), ("coverage", RoundOff, &[])]);
    assert_eq!(of(rule(), vec![exact(), field("v", with_rates(&[2.0], 1e-3))]).len(), 2);
}

#[test]
fn a_worst_error_is_a_check_unless_a_time_fails_alike() {
    let over_time = |time, worst| of(rule(), vec![at(1.0, &[time; 2]), in_role(Role::Worst(0), at(2.0, &[worst; 2]))]);
    assert_outline(&over_time(2.0, 2.0), &[("order of u", Converges, &[1.0]), ("order of u", Converges, &[2.0])]);
    assert_outline(&over_time(1.0, 1.0), &[("order of u", OrderTooLow, &[1.0])]);
    assert_outline(&over_time(3.0, 3.0), &[("order of u", OrderTooHigh, &[2.0])]);
    assert!(over_time(3.0, 3.0)[0].reason.starts_with("where each rung is worst: "));
}

#[test]
fn a_field_that_may_have_no_order_is_told_what_to_declare() {
    let stalled = |error| field("u", with_rates(&[0.1, 0.1], error));
    let constant = || field("u", series([1e-15; 2], 2.0));
    for (rule, quantity, expected) in [
        (rule(), constant(), [true, false]),
        (naming("u"), Quantity { exact: Some(1.0), solution: Some(1.0), ..constant() }, [false, false]),
        (rule(), in_role(Role::Residual, constant()), [false, false]),
        (rule(), stalled(0.5), [false, true]),
        (rule(), stalled(0.49), [false, false]),
        (rule(), Quantity { exact: Some(0.0), ..stalled(0.01) }, [false, true]),
        (rule(), Quantity { exact: Some(1.0), solution: Some(1.0), ..stalled(0.9) }, [false, false]),
        (rule(), Quantity { declared: Some(1.0), ..stalled(0.9) }, [false, false]),
        (rule(), in_role(Role::Residual, stalled(0.9)), [false, false]),
        (rule(), field("u", with_rates(&[2.0], 0.9)), [false, false]),
        (rule(), field("u", with_rates(&[], 0.9)), [false, false]),
    ] {
        let reason = &of(rule, vec![quantity])[0].reason;
        assert_eq!(["`gate.fields`", "`gate.scale.u`"].map(|key| reason.contains(key)), expected, "{reason}");
    }
}

#[test]
fn a_name_that_is_no_field_fails() {
    let rule = Rule { fields: Some(vec!["u".to_owned(), "rh".to_owned()]), ..rule() };
    assert_eq!(
        gaps(&Gate::new(vec![rule]), vec![at(0.0, &[2.0]), field("rho", zeros())]),
        ["the gate names `rh`, which is not a field; did you mean `rho`?"]
    );
}

#[test]
fn constraints_that_are_asked_for_must_be_checked() {
    let gate = |main| Gate { residuals: Some(Expected::Order(OR_HIGHER)), ..Gate::new(vec![main, rule()]) };
    let results = |slice| vec![at(1.0, &[2.0]), in_role(Role::Residual, at(slice, &[2.0]))];
    let gap = |place| [format!("the constraints were not checked: no slice in {place} has enough slices around it")];
    assert_eq!(gaps(&gate(windowed(1.0, 2.0)), results(1.0)), [""; 0]);
    assert_eq!(gaps(&gate(windowed(1.0, 2.0)), results(3.0)), gap("the window z = 1 to 2"));
    assert_eq!(gaps(&gate(rule()), vec![at(1.0, &[2.0])]), gap("the domain"));
}
