//! The solved corrections, between the leaves and between the nodes.

use rayon::prelude::*;

use super::harmonics::{Modes, SPARE, row};
use super::spheroids::Place;
use crate::number::{Isa, Lanes, coupling, each, eigenvalue, first_factor, vectorised};

/// Every so many leaves one is kept, and so many of those are interpolated.
pub(super) const STRIDE: usize = 2;
const STENCIL: usize = 10;
/// Nearer to the segment than this the start of the march shows, so the corrections are continued as powers of s.
const NEAREST: f64 = 1e-4;
/// The most points that one thread takes at a time.
const TASK: usize = 512;

/// The corrections at one point.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Correction {
    pub lapse: f64,
    /// δk_θ and δk_φ / sin θ.
    pub covector: [f64; 2],
    /// div δk.
    pub divergence: f64,
    /// δK, and its mean over the leaf.
    pub trace: f64,
    pub mean: f64,
}

/// n, δK and the two potentials of δk on the kept leaves.
#[derive(Debug)]
pub(super) struct Corrections {
    leaves: Vec<Modes>,
    /// The [`abscissa`] of each.
    abscissae: Vec<f64>,
    /// The s of the last.
    last: f64,
}

/// The leaves of one stencil, mode by mode.
struct Window {
    /// For each m, and each ℓ from there: the recurrence's two factors, and each leaf's four fields by cosine and sine.
    orders: Vec<Vec<Mode>>,
}

struct Mode {
    recurrence: [f64; 2],
    eigenvalue: f64,
    values: [[[f64; 4]; 2]; STENCIL],
}

impl Corrections {
    /// Keeps `leaves`, which lie at every [`STRIDE`]-th of `all`.
    pub fn new(all: &[f64], leaves: Vec<Modes>) -> Corrections {
        let abscissae = all.iter().step_by(STRIDE).take(leaves.len()).map(|&s| abscissa(s)).collect();
        Corrections { abscissae, last: all[(leaves.len() - 1) * STRIDE], leaves }
    }

    /// The corrections at each of `places`.
    pub fn at(&self, isa: Isa, places: &[Place]) -> Vec<Correction> {
        let locate = |place: &Place| {
            let x = abscissa(place.s.clamp(NEAREST, self.last));
            let first = self.abscissae.partition_point(|&leaf| leaf <= x).saturating_sub(STENCIL / 2);
            (x, first.min(self.leaves.len() - STENCIL))
        };
        let located: Vec<(f64, usize)> = places.par_iter().map(locate).collect();
        let first = |index: usize| located[index].1;
        let mut order: Vec<usize> = (0..places.len()).collect();
        order.par_sort_unstable_by_key(|&index| first(index));

        let tasks: Vec<&[usize]> =
            order.chunk_by(|&a, &b| first(a) == first(b)).flat_map(|alike| alike.chunks(TASK)).collect();
        let evaluate = |task: &[usize]| {
            let (first, mut found) = (first(task[0]), Vec::with_capacity(task.len()));
            let window = Window::new(&self.leaves[first..first + STENCIL]);
            let points: Vec<_> = task
                .iter()
                .map(|&index| (places[index], weights(&self.abscissae[first..], located[index].0)))
                .collect();
            vectorised!(isa, |zero| window.sum(zero, &points, &mut found));
            found
        };
        let found: Vec<Correction> = tasks.into_par_iter().flat_map_iter(evaluate).collect();
        let mut corrections = vec![Correction::default(); places.len()];
        for (index, correction) in order.into_iter().zip(found) {
            corrections[index] = self.continued(correction, places[index].s);
        }
        corrections
    }

    /// Carries a correction on from the nearest leaf that is good, by the leading power of the distance.
    fn continued(&self, near: Correction, s: f64) -> Correction {
        let (inward, outward) = ((s / NEAREST).min(1.0), (self.last - s).exp().min(1.0));
        let [along, round] = near.covector;
        Correction {
            lapse: near.lapse * inward * inward * outward,
            covector: [along * inward * outward, round * inward * inward * outward],
            divergence: near.divergence * inward * outward,
            trace: near.trace * inward * outward * outward,
            mean: near.mean * inward * outward * outward,
        }
    }
}

/// The variable of the interpolation, in which the leaves are spaced smoothly from the segment to infinity.
fn abscissa(s: f64) -> f64 {
    s.sinh().ln()
}

/// Lagrange's weights of the first `nodes` at `x`.
fn weights(nodes: &[f64], x: f64) -> [f64; STENCIL] {
    std::array::from_fn(|node| {
        let others = || (0..STENCIL).filter(move |&other| other != node).map(|other| nodes[other]);
        others().map(|other| x - other).product::<f64>() / others().map(|other| nodes[node] - other).product::<f64>()
    })
}

impl Window {
    fn new(leaves: &[Modes]) -> Window {
        let degree = leaves.iter().map(|leaf| leaf.dim().3).max().unwrap_or(0) - 1 - SPARE;
        let orders = leaves.iter().map(|leaf| leaf.dim().0).max().unwrap_or(0);
        Window { orders: (0..orders).map(|m| Window::modes(leaves, m, degree)).collect() }
    }

    /// The modes of the order `m`. A leaf that lacks one has zero there.
    fn modes(leaves: &[Modes], m: usize, degree: usize) -> Vec<Mode> {
        let couplings: Vec<f64> = (m..=degree + 1).map(|l| coupling(l, m)).collect();
        let empty = |(l, pair): (usize, &[f64])| Mode {
            recurrence: [pair[1].recip(), -pair[0] / pair[1]],
            eigenvalue: eigenvalue(l),
            values: [[[0.0; 4]; 2]; STENCIL],
        };
        let mut modes: Vec<Mode> = (m..).zip(couplings.windows(2)).map(empty).collect();
        for (index, leaf) in leaves.iter().enumerate().filter(|(_, leaf)| m < leaf.dim().0) {
            let rows = each!(part in 2 => each!(f in 4 => &row(leaf, m, part, f)[m..]));
            for (l, mode) in modes.iter_mut().enumerate().take(rows[0][0].len()) {
                mode.values[index] = each!(part in 2 => each!(f in 4 => rows[part][f][l]));
            }
        }
        modes
    }

    /// Sums the harmonics at `points`, each with its weights of the leaves, a lane for each.
    #[inline(always)]
    fn sum<V: Lanes>(&self, zero: V, points: &[(Place, [f64; STENCIL])], found: &mut Vec<Correction>) {
        for points in points.chunks(V::LEN) {
            let mut numbers = [[0.0; 8]; STENCIL + 4];
            for (lane, (place, weights)) in points.iter().enumerate() {
                let own = place.theta.iter().chain(&place.phi).chain(weights);
                numbers.iter_mut().zip(own).for_each(|(lanes, number)| lanes[lane] = *number);
            }
            let mut weights = [zero; STENCIL];
            for (weight, lanes) in weights.iter_mut().zip(&numbers[4..]) {
                *weight = zero.load(lanes);
            }
            let sums = self.sum_lanes(each!(k in 4 => zero.load(&numbers[k])), &weights);
            each!(f in 5 => sums[f].store(&mut numbers[f]));
            for (lane, (_, weights)) in points.iter().enumerate() {
                let mean: f64 =
                    self.orders[0][0].values.iter().zip(weights).map(|(leaf, weight)| weight * leaf[0][1]).sum();
                let [lapse, trace, along, round, divergence] = each!(f in 5 => numbers[f][lane]);
                found.push(Correction {
                    lapse,
                    covector: [along, round],
                    divergence,
                    trace,
                    mean: mean * first_factor(0),
                });
            }
        }
    }

    /// n, δK, δk_θ, δk_φ / sin θ and div δk. The sums are over P_ℓm / sinᵐ θ, so that nothing is divided by sin θ on the axis.
    #[inline(always)]
    fn sum_lanes<V: Lanes>(&self, [cos, sin, cos_phi, sin_phi]: [V; 4], weights: &[V; STENCIL]) -> [V; 5] {
        let (zero, one) = (cos.constant(0.0), cos.constant(1.0));
        // m sinᵐ⁻¹ θ and sinᵐ θ, and the cosine and sine of mφ.
        let (mut totals, mut lower, mut power, mut wave) = ([zero; 5], zero, one, [one, zero]);
        for (m, modes) in self.orders.iter().enumerate() {
            // The sums of the four fields, of the potentials' derivatives by cos θ, and of the first one's Laplacian.
            let (mut sums, mut slopes, mut curved) = ([[zero; 4]; 2], [[zero; 2]; 2], [zero; 2]);
            let (mut p, mut dp) = ([zero, zero.constant(first_factor(m))], [zero; 2]);
            for Mode { recurrence: [rise, keep], eigenvalue, values } in modes {
                let mut here = [[zero; 4]; 2];
                for (weight, leaf) in weights.iter().zip(values) {
                    here = each!(part in 2 => each!(f in 4 => weight.scaled_plus(leaf[part][f], here[part][f])));
                }
                sums = each!(part in 2 => each!(f in 4 => here[part][f].times_plus(p[1], sums[part][f])));
                slopes = each!(part, f in 2 => here[part][2 + f].times_plus(dp[1], slopes[part][f]));
                curved = each!(part in 2 => here[part][2].times_plus(p[1] * -eigenvalue, curved[part]));
                dp = [dp[1], dp[0].scaled_plus(*keep, cos.times_plus(dp[1], p[1]) * *rise)];
                p = [p[1], p[0].scaled_plus(*keep, cos * p[1] * *rise)];
            }
            let value = each!(f in 4 => sums[0][f] * wave[0] + sums[1][f] * wave[1]);
            let along = each!(f in 2 => lower * cos * value[2 + f] - power * sin * (slopes[0][f] * wave[0] + slopes[1][f] * wave[1]));
            let round = each!(f in 2 => lower * (sums[1][2 + f] * wave[0] - sums[0][2 + f] * wave[1]));
            let terms = [
                power * value[0],
                power * value[1],
                along[0] - round[1],
                round[0] + along[1],
                power * (curved[0] * wave[0] + curved[1] * wave[1]),
            ];
            totals = each!(f in 5 => totals[f] + terms[f]);
            (lower, power) = (power * (m + 1) as f64, power * sin);
            wave = [wave[0] * cos_phi - wave[1] * sin_phi, wave[1] * cos_phi + wave[0] * sin_phi];
        }
        totals
    }
}
