//! The solved corrections, between the leaves and between the nodes.

use rayon::prelude::*;

use super::harmonics::{Modes, SPARE, Truncation, row};
use super::spheroids::Place;
use crate::number::{Isa, Lanes, coupling, each, eigenvalue, first_factor, gather, packed, scatter, vectorised};

/// Every so many leaves one is kept, and so many of those are interpolated.
pub(super) const STRIDE: usize = 2;
const STENCIL: usize = 10;
/// Nearer to the segment than this sinh s the start of the march shows, so the corrections are continued as its powers.
const NEAREST: f64 = 1e-4;
/// The most points that one thread takes at a time.
const TASK: usize = 512;

packed! {
    /// The corrections at one point.
    #[derive(Default)]
    struct Correction<T> {
        lapse: T,
        /// δk_θ and δk_φ / sin θ.
        covector: [T; 2],
        /// div δk.
        divergence: T,
        /// δK, and its mean over the leaf.
        trace: T,
        mean: T,
    }
}

packed! {
    /// Where the harmonics are summed.
    struct Target<T> {
        abscissa: T,
        theta: [T; 2],
        phi: [T; 2],
    }
}

/// One harmonic of n, of δK and of the two potentials of δk: their cosine parts, and their sine parts.
type Mode = [[f64; 4]; 2];

/// The corrections on the kept leaves.
#[derive(Debug)]
pub(super) struct Corrections {
    leaves: Vec<Leaf>,
    /// For each m, and each ℓ from there.
    recurrences: Vec<Vec<Recurrence>>,
}

#[derive(Debug)]
struct Leaf {
    /// ln sinh s, in which the leaves are spaced smoothly from the segment to infinity.
    abscissa: f64,
    /// No later leaf has more harmonics.
    truncation: Truncation,
    /// For each m, and each ℓ from there. Zeros pad them to the size of any leaf that shares a stencil with this one.
    orders: Vec<Vec<Mode>>,
}

/// P_ℓ+1 = `rise` cos θ P_ℓ + `keep` P_ℓ−1.
#[derive(Debug)]
struct Recurrence {
    rise: f64,
    keep: f64,
    eigenvalue: f64,
}

impl Corrections {
    /// Keeps `kept`, which lie at every [`STRIDE`]-th of the leaves `all`.
    pub fn new(all: &[f64], kept: Vec<Modes>) -> Corrections {
        let size = |modes: &Modes| Truncation { degree: modes.dim().3 - 1 - SPARE, order: modes.dim().0 - 1 };
        let sizes: Vec<Truncation> = kept.iter().map(size).collect();
        let leaf = |(index, modes): (usize, Modes)| Leaf {
            abscissa: all[index * STRIDE].sinh().ln(),
            truncation: sizes[index],
            orders: by_mode(&sizes[index.saturating_sub(STENCIL - 1)].fit(&modes)),
        };
        let Truncation { degree, order } = sizes[0];
        let recurrences = (0..=order).map(|m| recurrences(m, degree)).collect();
        Corrections { leaves: kept.into_iter().enumerate().map(leaf).collect(), recurrences }
    }

    /// The corrections at each of `places`. That at one place does not depend on the others, to the last bit.
    pub fn at(&self, isa: Isa, places: &[Place]) -> Vec<Correction<f64>> {
        let farthest = self.leaves[self.leaves.len() - 1].abscissa.exp();
        let locate = |(index, place): (usize, &Place)| {
            let abscissa = place.sinh.clamp(NEAREST, farthest).ln();
            let first = self.leaves.partition_point(|leaf| leaf.abscissa <= abscissa).saturating_sub(STENCIL / 2);
            (first.min(self.leaves.len() - STENCIL), index, abscissa)
        };
        let mut located: Vec<(usize, usize, f64)> = places.par_iter().enumerate().map(locate).collect();
        located.par_sort_unstable_by_key(|&(first, ..)| first);

        let tasks: Vec<_> = located.chunk_by(|a, b| a.0 == b.0).flat_map(|alike| alike.chunks(TASK)).collect();
        let evaluate = |task: &[(usize, usize, f64)]| {
            let target = |&(_, index, abscissa): &(usize, usize, f64)| {
                let Place { theta, phi, .. } = places[index];
                Target { abscissa, theta, phi }
            };
            let (window, targets) = (self.window(task[0].0), task.iter().map(target).collect::<Vec<_>>());
            vectorised!(isa, |zero| window.sum(zero, &targets))
        };
        let found: Vec<Correction<f64>> = tasks.into_par_iter().flat_map_iter(evaluate).collect();
        let mut corrections = vec![Correction::default(); places.len()];
        for ((_, index, _), correction) in located.into_iter().zip(found) {
            corrections[index] = continued(correction, places[index].sinh, farthest);
        }
        corrections
    }

    fn window(&self, first: usize) -> Window<'_> {
        let leaves: &[Leaf; STENCIL] = self.leaves[first..].first_chunk().expect("the stencil lies among the leaves");
        let scale = |own: usize| {
            let others = (0..STENCIL).filter(|&other| other != own);
            others.map(|other| leaves[own].abscissa - leaves[other].abscissa).product::<f64>().recip()
        };
        Window {
            leaves,
            truncation: leaves[0].truncation,
            scales: std::array::from_fn(scale),
            recurrences: &self.recurrences,
        }
    }
}

fn by_mode(modes: &Modes) -> Vec<Vec<Mode>> {
    let (orders, _, _, degrees) = modes.dim();
    let of_order = |m: usize| {
        let rows = each!(part in 2 => each!(f in 4 => row(modes, m, part, f)));
        (m..degrees - SPARE).map(|l| each!(part in 2 => each!(f in 4 => rows[part][f][l]))).collect()
    };
    (0..orders).map(of_order).collect()
}

fn recurrences(m: usize, degree: usize) -> Vec<Recurrence> {
    let of_degree = |l: usize| {
        let rise = coupling(l + 1, m).recip();
        Recurrence { rise, keep: -coupling(l, m) * rise, eigenvalue: eigenvalue(l) }
    };
    (m..=degree).map(of_degree).collect()
}

/// Carries a correction on to `sinh` from the nearest leaf that is good, by the leading power of the distance.
fn continued(near: Correction<f64>, sinh: f64, farthest: f64) -> Correction<f64> {
    let (inward, outward) = ((sinh / NEAREST).min(1.0), (farthest / sinh).min(1.0));
    let [along, round] = near.covector;
    Correction {
        lapse: near.lapse * inward * inward * outward,
        covector: [along * inward * outward, round * inward * inward * outward],
        divergence: near.divergence * inward * outward,
        trace: near.trace * inward * outward * outward,
        mean: near.mean * inward * outward * outward,
    }
}

/// The leaves of one stencil.
struct Window<'a> {
    leaves: &'a [Leaf; STENCIL],
    truncation: Truncation,
    /// The factor of each leaf's polynomial of Lagrange.
    scales: [f64; STENCIL],
    recurrences: &'a [Vec<Recurrence>],
}

/// The sums over ℓ for one order, each by cosine and sine.
struct Sums<V> {
    /// Of the four fields.
    values: [[V; 4]; 2],
    /// Of the potentials' derivatives by cos θ.
    slopes: [[V; 2]; 2],
    /// Of the first potential's Laplacian.
    curved: [V; 2],
}

impl Window<'_> {
    /// Sums the harmonics at `targets`, a lane for each.
    #[inline(always)]
    fn sum<V: Lanes>(&self, zero: V, targets: &[Target<f64>]) -> Vec<Correction<f64>> {
        let mut found = Vec::with_capacity(targets.len());
        for targets in targets.chunks(V::LEN) {
            scatter::<V, _, _>(self.sum_lanes(gather(zero, targets)), targets.len(), &mut found);
        }
        found
    }

    /// Lagrange's weights of the leaves.
    #[inline(always)]
    fn weights<V: Lanes>(&self, abscissa: V) -> [V; STENCIL] {
        let mut weights = [abscissa; STENCIL];
        let (mut below, mut above) = (abscissa.constant(1.0), abscissa.constant(1.0));
        for ((weight, leaf), scale) in weights.iter_mut().zip(self.leaves).zip(self.scales) {
            (*weight, below) = (below * scale, below * (abscissa + -leaf.abscissa));
        }
        for (weight, leaf) in weights.iter_mut().zip(self.leaves).rev() {
            (*weight, above) = (*weight * above, above * (abscissa + -leaf.abscissa));
        }
        weights
    }

    /// The sums are over P_ℓm / sinᵐ θ, so that nothing is divided by sin θ on the axis.
    #[inline(always)]
    fn sum_lanes<V: Lanes>(&self, target: Target<V>) -> Correction<V> {
        let (weights, [cos, sin], [cos_phi, sin_phi]) = (self.weights(target.abscissa), target.theta, target.phi);
        let (zero, one) = (cos.constant(0.0), cos.constant(1.0));
        // m sinᵐ⁻¹ θ and sinᵐ θ, and the cosine and sine of mφ.
        let (mut totals, mut lower, mut power, mut wave) = ([zero; 5], zero, one, [one, zero]);
        for m in 0..=self.truncation.order {
            let Sums { values, slopes, curved } = self.sum_order(m, cos, &weights);
            let value = each!(f in 4 => values[0][f] * wave[0] + values[1][f] * wave[1]);
            let slope = each!(f in 2 => slopes[0][f] * wave[0] + slopes[1][f] * wave[1]);
            let along = each!(f in 2 => lower * cos * value[2 + f] - power * sin * slope[f]);
            let round = each!(f in 2 => lower * (values[1][2 + f] * wave[0] - values[0][2 + f] * wave[1]));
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
        let mut mean = zero;
        for (weight, leaf) in weights.iter().zip(self.leaves) {
            mean = weight.scaled_plus(leaf.orders[0][0][0][1] * first_factor(0), mean);
        }
        let [lapse, trace, along, round, divergence] = totals;
        Correction { lapse, covector: [along, round], divergence, trace, mean }
    }

    #[inline(always)]
    fn sum_order<V: Lanes>(&self, m: usize, cos: V, weights: &[V; STENCIL]) -> Sums<V> {
        let (zero, count) = (cos.constant(0.0), self.truncation.degree + 1 - m);
        let mut leaves: [&[Mode]; STENCIL] = [&[]; STENCIL];
        for (modes, leaf) in leaves.iter_mut().zip(self.leaves) {
            *modes = &leaf.orders[m][..count];
        }
        let (mut values, mut slopes, mut curved) = ([[zero; 4]; 2], [[zero; 2]; 2], [zero; 2]);
        let (mut p, mut dp) = ([zero, zero.constant(first_factor(m))], [zero; 2]);
        for (l, &Recurrence { rise, keep, eigenvalue }) in self.recurrences[m][..count].iter().enumerate() {
            let mut here = [[zero; 4]; 2];
            for (weight, modes) in weights.iter().zip(&leaves) {
                here = each!(part in 2 => each!(f in 4 => weight.scaled_plus(modes[l][part][f], here[part][f])));
            }
            values = each!(part in 2 => each!(f in 4 => here[part][f].times_plus(p[1], values[part][f])));
            slopes = each!(part, f in 2 => here[part][2 + f].times_plus(dp[1], slopes[part][f]));
            curved = each!(part in 2 => here[part][2].times_plus(p[1] * -eigenvalue, curved[part]));
            dp = [dp[1], dp[0].scaled_plus(keep, cos.times_plus(dp[1], p[1]) * rise)];
            p = [p[1], p[0].scaled_plus(keep, cos * p[1] * rise)];
        }
        Sums { values, slopes, curved }
    }
}
