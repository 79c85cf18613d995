//! Solvers with known faults, through the public API: each must get its own verdict and reason.

use leafwise_harness::{Field, Goldens, Reference, Report, Study, Verdict};
use proptest::prelude::*;
use rstest::rstest;

use self::Reference::{Exact, Richardson};
use self::Verdict::{Fail, Inconclusive, Pass};

/// Studies sin 3x on [0, 1], solved with an error of `error(h)` cos x, at nodes `offset` cells in.
fn study(study: &Study, offset: f64, error: impl Fn(f64) -> f64 + Sync) -> Report {
    let solve = |cells: usize, out: &mut leafwise_harness::Recorder<'_>| {
        let h = 1.0 / cells as f64;
        let x: Vec<f64> = (0..cells + usize::from(offset == 0.0)).map(|i| (i as f64 + offset) * h).collect();
        let exact: Vec<f64> = x.iter().map(|x| (3.0 * x).sin()).collect();
        let u: Vec<f64> = x.iter().zip(&exact).map(|(x, exact)| exact + error(h) * x.cos()).collect();
        out.record(Field::new("u", &u).axis("x", &x).exact(&exact))
    };
    study.run(solve).unwrap()
}

#[track_caller]
fn expect(report: &Report, verdict: Verdict, words: &str) {
    assert!(report.verdict() == verdict && report.to_string().contains(words), "\n{report}");
}

const LADDER: [usize; 5] = [16, 32, 64, 128, 256];

#[rstest]
#[case::second_order(|h: f64| h * h, Pass, "PASS")]
#[case::coarse_rung_far_off(|h: f64| if h > 0.05 { 9.0 } else { h * h }, Pass, "left out as pre-asymptotic")]
#[case::first_order(|h: f64| h, Fail, "too low")]
#[case::third_order(|h: f64| h.powi(3), Fail, "above the expected")]
#[case::plateau(|h: f64| 1e-3 + 1e-4 * h.powf(0.1), Fail, "plateau")]
#[case::divergence(|h: f64| 1e-6 / h, Fail, "divergence")]
#[case::late_blow_up(|h: f64| if h < 0.005 { 1e200 } else { h * h }, Fail, "FAIL order of u")]
#[case::nan_on_the_finest(|h: f64| if h < 0.005 { f64::NAN } else { h * h }, Fail, "NaN")]
#[case::infinity_on_the_coarsest(|h: f64| if h > 0.05 { f64::INFINITY } else { h * h }, Fail, "NaN")]
#[case::round_off(|h: f64| h.powi(9), Inconclusive, "round-off")]
#[case::not_yet_settled(|h: f64| h * h + 90.0 * h.powi(3), Inconclusive, "add a finer rung")]
fn each_fault_is_told_apart(
    #[values(Exact, Richardson)] reference: Reference,
    #[case] error: fn(f64) -> f64,
    #[case] verdict: Verdict,
    #[case] words: &str,
) {
    expect(&study(&Study::new(LADDER, reference, 2.0), 0.0, error), verdict, words);
}

#[rstest]
#[case::up_and_down(Exact, |h: f64| h * h * if h == 1.0 / 64.0 { 0.1 } else { 1.0 }, Inconclusive, "oscillation")]
#[case::changing_sign(Richardson, |h: f64| h * h * (-1.0_f64).powf(h.log2()), Inconclusive, "oscillation")]
#[case::one_lucky_rate(Exact, |h: f64| if h > 0.01 { 1e3 * h } else { h * h }, Inconclusive, "errors cancel")]
#[case::converging_to_something_else(Exact, |h: f64| h * h + 0.01, Fail, "plateau")]
#[case::the_same_on_every_rung(Richardson, |_| 0.01, Fail, "identical results on every rung")]
#[case::resolution_capped(Richardson, |h: f64| h.max(1.0 / 128.0).powi(2), Fail, "two finest")]
#[case::exact_by_construction(Exact, |_| 0.0, Inconclusive, "cannot show an order")]
fn other_faults(
    #[case] reference: Reference,
    #[case] error: fn(f64) -> f64,
    #[case] verdict: Verdict,
    #[case] words: &str,
) {
    expect(&study(&Study::new(LADDER, reference, 2.0), 0.0, error), verdict, words);
}

#[rstest]
#[case(&[16], Exact)]
#[case(&[16], Richardson)]
#[case(&[16, 32], Richardson)]
fn too_few_rungs_fail(#[case] cells: &[usize], #[case] reference: Reference) {
    expect(&study(&Study::new(cells.to_vec(), reference, 2.0), 0.0, |h| h * h), Fail, "too few rungs");
}

#[test]
fn a_higher_order_passes_only_if_allowed() {
    let lenient = Study::new(LADDER, Exact, 2.0).allow_higher();
    expect(&study(&lenient, 0.0, |h| h.powi(3)), Pass, "PASS");
    expect(&study(&lenient, 0.0, |h| h), Fail, "too low");
}

#[test]
fn a_ceiling_catches_a_regression_that_keeps_the_order() {
    let capped = Study::new(LADDER, Exact, 2.0).max_error(2e-5);
    expect(&study(&capped, 0.0, |h| h * h), Pass, "PASS");
    expect(&study(&capped, 0.0, |h| 2.0 * h * h), Fail, "above the ceiling");
}

#[test]
fn a_run_that_checks_nothing_fails() {
    let study = Study::new([1, 2], Exact, 2.0);
    expect(&study.run(|_, _| Ok(())).unwrap(), Fail, "nothing was checked");
    expect(&study.run(|_, out| out.record(Field::new("u", &[0.0]).exact(&[0.0]))).unwrap(), Fail, "identically zero");
}

#[test]
fn a_field_that_is_zero_is_exact_beside_one_that_converges() {
    let report = Study::new([8, 16], Exact, 2.0).run(|cells, out| {
        out.record(Field::new("zero", &[0.0]).exact(&[0.0]))?;
        out.record(Field::new("u", &[1.0 + (cells as f64).powi(-2)]).exact(&[1.0]))
    });
    expect(&report.unwrap(), Pass, "exact (identically zero): zero");
}

#[test]
fn a_tiny_error_is_not_taken_for_zero() {
    let report = Study::new([8, 16], Exact, 2.0)
        .run(|cells, out| out.record(Field::new("u", &[1e-200 / cells as f64]).exact(&[0.0])));
    expect(&report.unwrap(), Fail, "too low");
}

#[test]
fn every_failure_is_reported() {
    let report = Study::new([8, 16, 32], Exact, 2.0).run(|cells, out| {
        let value = [1.0 + 1.0 / cells as f64];
        out.record(Field::new("a", &value).exact(&[1.0]))?;
        out.record(Field::new("b", &value).exact(&[1.0]))?;
        if cells > 8 {
            out.record(Field::new("c", &value).exact(&[1.0]))?;
        }
        if cells == 32 { Err("out of fuel".into()) } else { Ok(()) }
    });
    for words in ["order of a", "order of b", "8 cells has no `c`", "32 cells: out of fuel"] {
        expect(report.as_ref().unwrap(), Fail, words);
    }
}

#[rstest]
#[case(Field::new("u", &[1.0, 2.0]).exact(&[1.0, 2.0]), "2 values for a grid of 1")]
#[case(Field::new("u", &[1.0]), "needs an exact solution")]
#[case(Field::new("u", &[1.0, 2.0]).axis("x", &[1.0, 0.0]), "not increasing")]
#[case(Field::new("u", &[]).axis("x", &[]), "missing")]
#[case(Field::new("good", &[1.0]).exact(&[1.0]), "recorded twice")]
fn a_bad_field_fails_even_if_its_error_is_dropped(#[case] field: Field<'static>, #[case] words: &str) {
    let report = Study::new([8, 16], Exact, 2.0).run(|cells, out| {
        out.record(Field::new("good", &[1.0 + (cells as f64).powi(-2)]).exact(&[1.0]))?;
        drop(out.record(field.clone()));
        Ok(())
    });
    expect(&report.unwrap(), Fail, words);
}

#[rstest]
#[case(Study::new([], Exact, 2.0), "rungs")]
#[case(Study::new([8, 16], Exact, 2.0).golden("../up", Goldens::Ignore), "plain name")]
#[case(Study::new([8, 8, 16], Exact, 2.0), "twice")]
#[case(Study::new([8, 16], Exact, f64::NAN), "order")]
#[case(Study::new([8, 16], Exact, 2.0).tolerance(2.0), "never fall")]
#[case(Study::new([8, 16], Exact, 2.0).max_error(f64::NAN), "ceiling")]
fn a_study_that_cannot_fail_is_refused(#[case] study: Study, #[case] words: &str) {
    assert!(study.run(|_, _| Ok(())).unwrap_err().to_string().contains(words));
}

#[test]
#[should_panic(expected = "the order is too low")]
fn assert_pass_panics_with_the_reason() {
    study(&Study::new(LADDER, Exact, 2.0), 0.0, |h| h).assert_pass();
}

#[test]
fn cell_centres_in_three_dimensions_keep_fourth_order() {
    let report = Study::new([12, 18, 30], Richardson, 4.0).tolerance(0.05).run(|cells, out| {
        let x: Vec<f64> = (0..cells).map(|i| (i as f64 + 0.5) / cells as f64).collect();
        let point = |node: usize| [x[node % cells], x[node / cells % cells], x[node / cells / cells]];
        let u: Vec<f64> =
            (0..cells.pow(3)).map(point).map(|[x, y, z]| (x + 2.0 * y - z).sin() + (cells as f64).powi(-4)).collect();
        out.record(Field::new("u", &u).axis("x", &x).axis("y", &x).axis("z", &x))
    });
    let (report, folder) = (report.unwrap(), tempfile::tempdir().unwrap());
    report.assert_pass();
    report.write(folder.path()).unwrap();
    assert_eq!(folder.path().join("study/error-map.png").is_file(), cfg!(feature = "plots"));
}

#[test]
fn a_study_has_a_golden_of_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let with =
        |goldens: fn(_) -> Goldens| Study::new(LADDER, Richardson, 2.0).golden("wave", goldens(folder.path().into()));
    expect(&study(&with(Goldens::Compare), 0.0, |h| h * h), Fail, "wave.csv is missing");
    expect(&study(&with(Goldens::Bless), 0.0, |h| h), Fail, "Nothing was blessed");
    expect(&study(&with(Goldens::Bless), 0.0, |h| h * h), Pass, "blessed");
    expect(&study(&with(Goldens::Compare), 0.0, |h| h * h), Pass, "matches");
    expect(&study(&with(Goldens::Compare), 0.0, |h| h * h + 1e-6), Fail, "mean of the finest rung");
    expect(&study(&with(Goldens::Bless).golden_tolerance(0.1), 0.0, |h| h * h), Pass, "loosens");
    expect(&study(&with(Goldens::Compare).golden_tolerance(0.1), 0.0, |h| 1.05 * h * h), Pass, "matches");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1906),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_ratios_give_the_true_order(order in 0.8..4.0_f64, gaps in [8..40_usize, 8..60], centred: bool, exact: bool) {
        let cells = [24, 24 + gaps[0], 24 + gaps[0] + gaps[1]];
        let verdict = |expected| {
            let ladder = Study::new(cells, if exact { Exact } else { Richardson }, expected);
            study(&ladder, 0.5 * f64::from(centred), |h| h.powf(order)).verdict()
        };
        prop_assert_eq!(verdict(order), Pass);
        prop_assert_ne!(verdict(order + 0.2), Pass);
        prop_assert_ne!(verdict(order - 0.2), Pass);
    }
}
