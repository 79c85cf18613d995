//! Geometric decay, told from algebraic decay and from round-off.

use rstest::rstest;

use super::{against_exact, series, with_rates};
use crate::judge::{Expected, Finding, Judgement, judge};
use crate::model::{Series, Step};

/// The judgement, whose finding must explain its verdict.
fn judge_exponential(series: &Series) -> Judgement {
    let judgement = judge(series, Expected::Exponential);
    assert_eq!(judgement.finding.verdict(), judgement.verdict, "{judgement:?}");
    judgement
}

fn finding(cells: &[u32], error: impl Fn(f64) -> f64) -> Finding {
    let step = |&cells: &u32| Step { h: f64::from(cells).recip(), error: error(cells.into()), ..Step::default() };
    judge_exponential(&Series { steps: cells.iter().map(step).collect(), scale: 1.0, ..Series::default() }).finding
}

#[rstest]
#[case::geometric(|n: f64| (-0.3 * n).exp(), Finding::Converges)]
#[case::with_a_factor(|n: f64| (-0.3 * n).exp() / n, Finding::Converges)]
#[case::with_a_large_factor(|n: f64| (-0.2 * n).exp() * n.powi(-3) * 1e2, Finding::Converges)]
#[case::faster(|n: f64| (-0.01 * n * n).exp(), Finding::Converges)]
#[case::to_round_off(|n: f64| (-n).exp() + 1e-17 * n * n, Finding::Converges)]
#[case::second_order(|n: f64| n.powi(-2), Finding::Algebraic)]
#[case::sixth_order(|n: f64| 10.0 * n.powi(-6), Finding::Algebraic)]
#[case::algebraic_tail(|n: f64| (-n).exp() + 1e-2 * n.powi(-3), Finding::Algebraic)]
#[case::algebraic_to_round_off(|n: f64| 0.5 * n.powi(-8), Finding::Algebraic)]
#[case::cube_root(|n: f64| (-4.0 * n.cbrt()).exp(), Finding::PreAsymptotic)]
#[case::stall(|n: f64| (-n).exp() + 4e-7, Finding::Plateau)]
#[case::stall_near_round_off(|n: f64| (-n).exp() + 2e-11, Finding::RoundOff)]
#[case::always_exact(|_| 1e-15, Finding::RoundOff)]
#[case::late_blow_up(|n: f64| if n > 40.0 { 1.0 } else { (-n).exp() }, Finding::Divergence)]
#[case::nan(|n: f64| if n < 9.0 { f64::NAN } else { (-n).exp() }, Finding::NotFinite)]
fn each_kind_of_decay_is_told_apart(#[case] error: fn(f64) -> f64, #[case] expected: Finding) {
    assert_eq!(finding(&[8, 16, 24, 32, 48], error), expected);
}

#[test]
fn no_order_passes_whatever_its_next_term() {
    for cells in [&[8, 16, 32][..], &[4, 8, 12], &[8, 12, 16, 24], &[16, 20, 24, 28, 32]] {
        for (order, term) in (1..=7).flat_map(|order| [-0.5, -0.2, 0.0, 1.0, 10.0].map(|term| (order, term))) {
            let error = |n: f64| n.powi(-order) * (1.0 + term * f64::from(cells[0]) / n);
            assert_ne!(finding(cells, error), Finding::Converges, "{cells:?}, {order}, {term}");
        }
    }
}

/// Rates at ratio 2 that end at `last`, with each of these growths from one to the next.
fn growing(growths: &[f64], last: f64, finest: f64) -> Series {
    let rates: Vec<f64> = (0..=growths.len()).map(|from| last / growths[from..].iter().sum::<f64>().exp2()).collect();
    with_rates(&rates, finest)
}

#[test]
fn the_growth_of_the_rates_decides() {
    for (growths, last, expected) in [
        (&[0.51][..], 4.6, Finding::Converges),
        (&[0.49], 4.6, Finding::PreAsymptotic),
        (&[0.31], 15.0, Finding::Converges),
        (&[0.29], 15.0, Finding::PreAsymptotic),
        (&[1.0], 4.4, Finding::PreAsymptotic),
        (&[1.2, 0.26], 5.0, Finding::Converges),
        (&[1.2, 0.24], 5.0, Finding::PreAsymptotic),
        (&[0.26], 5.0, Finding::PreAsymptotic),
        (&[0.24], 5.0, Finding::Algebraic),
        (&[0.0, 0.26], 5.0, Finding::PreAsymptotic),
        (&[0.0, 0.9], 5.0, Finding::PreAsymptotic),
        (&[-2.0, 0.51, 0.51], 5.0, Finding::Converges),
        (&[], 9.0, Finding::PreAsymptotic),
        (&[0.0], 0.51, Finding::Algebraic),
        (&[0.0], 0.49, Finding::Plateau),
        (&[0.0], -0.14, Finding::Plateau),
        (&[0.0], -0.16, Finding::Divergence),
    ] {
        assert_eq!(judge_exponential(&growing(growths, last, 1e-8)).finding, expected, "{growths:?} to {last}");
    }
}

#[test]
fn a_geometric_error_has_a_growth_of_one_at_any_ratios() {
    // The growths are 0.52 and 0.48: a rate is placed at the logarithmic mean of its two values of 1/h.
    for (part, expected) in [(0.52, Finding::Converges), (0.48, Finding::PreAsymptotic)] {
        let (coarse, fine) = (2.0 / 1.5_f64.ln(), 18.0 / 4_f64.ln());
        let rate = 6.0 * (coarse / fine).powf(part);
        let errors = [1.5_f64.powf(rate), 1.0, 4_f64.powi(-6)];
        assert_eq!(judge_exponential(&against_exact(&[1.0 / 4.0, 1.0 / 6.0, 1.0 / 24.0], &errors)).finding, expected);
    }
}

#[test]
fn near_round_off_nothing_fails() {
    let steady = |finest| judge_exponential(&growing(&[0.0], 3.0, finest)).finding;
    assert_eq!([steady(0.9e-10), steady(1.1e-10)], [Finding::RoundOff, Finding::Algebraic]);
    assert_eq!(judge_exponential(&growing(&[0.4], 3.0, 0.9e-10)).finding, Finding::PreAsymptotic);
}

#[test]
fn a_stall_at_the_rounding_of_the_values_needs_more_digits() {
    let stall = |rounding, finest| judge_exponential(&Series { rounding, ..with_rates(&[5.0, 0.1], finest) }).finding;
    assert_eq!([stall(1.1e-6, 1e-6), stall(0.9e-6, 1e-6)], [Finding::TooFewDigits, Finding::Plateau]);
}

#[test]
fn an_error_that_was_rounded_to_zero_has_not_reached_round_off() {
    let rounded = |errors: [f64; 3]| judge_exponential(&super::blurred(series(errors, 2.0), 5e-5)).finding;
    assert_eq!(rounded([0.8, 2e-4, 1e-15]), Finding::TooFewDigits);
    assert_eq!([rounded([8e-4, 2e-4, 0.0]), rounded([8e-3, 2e-3, 5e-4])], [Finding::TooFewDigits, Finding::Algebraic]);
}

#[test]
fn reaching_round_off_passes_from_well_above_it_and_at_no_steady_order() {
    for (errors, finding, words) in [
        (&[1.4e-9, 0.9e-12][..], Finding::Converges, "falls to round-off (errors 1.4e-9, 9.0e-13)"),
        (&[1.2e-9, 0.9e-12], Finding::RoundOff, "use coarser rungs"),
        (&[1e-3, 1.1e-12], Finding::PreAsymptotic, "add a finer rung"),
        (&[0.9e-10, 0.0], Finding::RoundOff, "at or near"),
        (&[0.1, 0.05, 0.0], Finding::RoundOff, "at or near"),
        (&[1e-3, 1e-9, 0.0], Finding::Converges, "falls to round-off"),
        (&[1e-3, 1e-14, 0.9e-10], Finding::Converges, "falls to round-off"),
        (&[1e-3, 1e-14, 1.1e-10], Finding::Divergence, "divergence"),
        (&[1e-3, 1e-14, 1e-9, 1e-9], Finding::Divergence, "divergence"),
        (&[0.9e-10, 1e-16], Finding::RoundOff, "at or near"),
        (&[1.0, 0.1, 1e-3, 1e-7], Finding::Converges, "falls geometrically"),
        (&[1e-3, 1e-6, 1e-9, 0.9e-12], Finding::Algebraic, "at order 9.97"),
        (&[1e-1, 1e-5, 1e-9, 1e-13], Finding::Algebraic, "at order 13.29"),
        (&[1e-2, 1e-3, 1e-4, 1e-16], Finding::Converges, "falls to round-off"),
        (&[1e-4, 1e-11, 1e-15], Finding::Converges, "falls to round-off"),
        (&[1e-7, 1e-8, 1e-10, 0.9e-12], Finding::Converges, "falls to round-off"),
        (&[1e-8, 1e-10, 0.9e-12], Finding::RoundOff, "at or near"),
    ] {
        let judgement = judge_exponential(&series(errors.to_vec(), 2.0));
        assert!(judgement.finding == finding && judgement.reason.contains(words), "{errors:?}: {judgement:?}");
    }
}

#[test]
fn an_order_with_scatter_all_but_never_passes() {
    let mut rng = fastrand::Rng::with_seed(1906);
    let ladders: [&[u32]; 4] = [&[32, 64, 96, 128], &[16, 48, 80, 112, 144], &[8, 12, 16, 24, 32], &[8, 16, 32, 64]];
    let mut passes = |cells: &[u32]| {
        let (order, term) = (rng.i32(2..=7), 2.7 * rng.f64() - 0.7);
        let scatter: Vec<f64> = cells.iter().map(|_| 0.85 + 0.3 * rng.f64()).collect();
        let at = |n: f64| scatter[cells.iter().position(|&cells| f64::from(cells) == n).unwrap()];
        finding(cells, |n| 1e4 * n.powi(-order) * (1.0 + term * f64::from(cells[0]) / n) * at(n)) == Finding::Converges
    };
    assert!((0..2000).filter(|index| passes(ladders[index % 4])).count() <= 2);
}
