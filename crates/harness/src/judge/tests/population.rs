//! The judge, measured on seeded ladders whose truth is known.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::{BAND, of, series};
use crate::judge::{Band, Method, Verdict};
use crate::model::Series;

/// The band of every ladder here.
const TOLERANCE: f64 = 0.15;

/// How errors are made. h is 1 on the coarsest rung, and each size is a part of the leading term.
#[derive(Clone, Copy)]
struct Kind {
    order: f64,
    /// The most that the terms one and two orders up amount to together on the coarsest rung, with either sign.
    higher: f64,
    /// A term of this order, whose size on the finest rung lies in this range, with either sign.
    hidden: Option<(f64, [f64; 2])>,
    /// The standard deviation of each error's logarithm.
    scatter: f64,
    /// The finest error keeps from one to three digits, and the others as many decimals.
    rounded: bool,
    rungs: [usize; 2],
    ratios: [f64; 2],
}

const SMOOTH: Kind =
    Kind { order: 2.0, higher: 0.1, hidden: None, scatter: 0.0, rounded: false, rungs: [3, 8], ratios: [1.3, 4.0] };

impl Kind {
    fn ladder(&self, rng: &mut Rng) -> Series {
        let mut between = |[low, high]: [f64; 2]| low * (high / low).powf(rng.f64());
        let (ratio, size, places) =
            (between(self.ratios), self.hidden.map(|(_, range)| between(range)), between([3.0, 1e3]));
        let mut signed = |size: f64| if rng.bool() { size } else { -size };
        let signs = [signed(1.0), signed(1.0), signed(size.unwrap_or(0.0))];
        let (rungs, total, share) = (rng.usize(self.rungs[0]..=self.rungs[1]), self.higher * rng.f64(), rng.f64());
        let finest = ratio.powi(1 - rungs as i32);

        let mut error = |rung: usize| {
            let h = ratio.powi(-(rung as i32));
            let higher = total * (signs[0] * share * h + signs[1] * (1.0 - share) * h * h);
            let hidden = self.hidden.map_or(0.0, |(order, _)| signs[2] * (h / finest).powf(order - self.order));
            let normal = (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (TAU * rng.f64()).cos();
            0.1 * h.powf(self.order) * (1.0 + higher + hidden).abs() * (self.scatter * normal).exp()
        };
        let mut ladder = series((0..rungs).map(&mut error).collect::<Vec<_>>(), ratio);
        if self.rounded {
            let unit = ladder.steps[rungs - 1].error / places;
            let offset = 1.0 + 0.3 * rng.f64();
            for step in &mut ladder.steps {
                (step.error, step.doubt.error) = ((offset * step.error / unit).round() * unit, 0.5 * unit);
            }
        }
        ladder
    }

    /// The shares of `count` ladders that pass, are inconclusive and fail, in per cent.
    fn shares(&self, method: Method, count: usize) -> [f64; 3] {
        let (mut rng, band) = (Rng::with_seed(1906), Band { tolerance: TOLERANCE, method, ..BAND });
        let judgements: Vec<_> = (0..count).map(|_| of(&self.ladder(&mut rng), band)).collect();
        assert!(judgements.iter().all(|judgement| judgement.finding.verdict() == judgement.verdict));
        let verdicts: Vec<Verdict> = judgements.iter().map(|judgement| judgement.verdict).collect();
        let share = |verdict| 100.0 * verdicts.iter().filter(|other| **other == verdict).count() as f64 / count as f64;
        [Verdict::Pass, Verdict::Inconclusive, Verdict::Fail].map(share)
    }
}

#[test]
fn a_fit_sees_through_scatter() {
    let scattered = Kind { higher: 0.0, scatter: 0.05, rungs: [5, 5], ratios: [2.0, 2.0], ..SMOOTH };
    let [right, wrong] = [2.0, 1.7].map(|order| Kind { order, ..scattered }.shares(Method::Fit, 20_000)[0]);
    assert!(right >= 97.0 && wrong <= 0.5, "{right}% and {wrong}% pass");
}

#[test]
fn smooth_ladders_show_their_order() {
    let smooth = Kind { rungs: [4, 8], ratios: [2.0, 2.0], ..SMOOTH };
    for method in [Method::Finest, Method::Fit] {
        let [right, wrong] = [2.0, 1.7].map(|order| Kind { order, ..smooth }.shares(method, 4000)[0]);
        assert!(right >= 99.0 && wrong <= 0.5, "{right}% and {wrong}% pass by {method:?}");
    }
}

#[test]
fn the_manual_has_the_measured_table() {
    let hidden = |order, sizes| Kind { hidden: Some((order, sizes)), ..SMOOTH };
    let five = Kind { higher: 0.0, scatter: 0.05, rungs: [5, 5], ratios: [2.0, 2.0], ..SMOOTH };
    let kinds = [
        ("Right: order 2", SMOOTH),
        ("Right: higher terms up to 60%", Kind { higher: 0.6, ..SMOOTH }),
        ("Right: 5% scatter", Kind { scatter: 0.05, ..SMOOTH }),
        ("Right: 5% scatter alone, five rungs at ratio 2", five),
        ("Right: rounded", Kind { rounded: true, ..SMOOTH }),
        ("Wrong: order 1", Kind { order: 1.0, ..SMOOTH }),
        ("Wrong: order 1.7", Kind { order: 1.7, ..SMOOTH }),
        ("Wrong: order 2.3", Kind { order: 2.3, ..SMOOTH }),
        ("Wrong: order 1.7, higher terms up to 60%", Kind { order: 1.7, higher: 0.6, ..SMOOTH }),
        ("Wrong: order 1.7, 5% scatter", Kind { order: 1.7, scatter: 0.05, ..SMOOTH }),
        ("Wrong: order 1.7, 5% scatter alone, five rungs at ratio 2", Kind { order: 1.7, ..five }),
        ("Wrong: order 1.7, 5% scatter alone, three rungs at ratio 2", Kind { order: 1.7, rungs: [3, 3], ..five }),
        ("Edge: order 1.85, 5% scatter alone, ten rungs at ratio 2", Kind { order: 1.85, rungs: [10, 10], ..five }),
        ("Wrong: order 1.7, rounded", Kind { order: 1.7, rounded: true, ..SMOOTH }),
        ("Wrong: a first-order term, 0.3 to 3 times the finest error", hidden(1.0, [0.3, 3.0])),
        ("Wrong: a constant, 0.3 to 3 times the finest error", hidden(0.0, [0.3, 3.0])),
        ("Wrong: a constant, 0.03 to 0.3 times the finest error", hidden(0.0, [0.03, 0.3])),
        ("Wrong: a constant, 0.003 to 0.03 times the finest error", hidden(0.0, [0.003, 0.03])),
    ];
    let row = |(name, kind): (&str, Kind)| {
        let shares =
            [Method::Finest, Method::Fit].map(|method| kind.shares(method, 2000).map(|share| format!("{share:.1}")));
        format!("| {name} | {} |\n", shares.map(|shares| shares.join(" | ")).join(" | "))
    };
    let table: String = kinds.into_iter().map(row).collect();
    // A packaged crate has no manual.
    let Ok(manual) = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/verdicts.md")) else {
        return;
    };
    assert!(manual.replace('\r', "").contains(&table), "docs/verdicts.md should have:\n{table}");
}
