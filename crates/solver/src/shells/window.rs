//! Summing the harmonics of the corrections at points that lie among the same few leaves.

use super::harmonics::{Modes, SPARE, Truncation, row};
use crate::number::{Lanes, coupling, each, eigenvalue, first_factor, gather, packed, scatter};

/// So many leaves are interpolated.
pub(super) const STENCIL: usize = 10;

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

/// Part of one harmonic of n, of δK and of the two potentials of δk.
///
/// In general the cosines have one part and the sines the next. With a mirror at φ = 0 one part holds all that does not
/// vanish, which is the first three cosines and the last sine. That halves the time of a sum.
pub(super) type Part = [f64; 4];

/// One of the leaves that are kept.
#[derive(Debug)]
pub(super) struct Leaf {
    /// ln sinh s, in which the leaves are spaced smoothly from the segment to infinity.
    pub abscissa: f64,
    /// No later leaf has more harmonics.
    pub truncation: Truncation,
    /// For each m, and each ℓ from there. Zeros pad them to the size of any leaf that shares a stencil with this one.
    pub orders: Vec<Vec<Part>>,
}

/// P_ℓ+1 = `rise` cos θ P_ℓ + `keep` P_ℓ−1.
#[derive(Debug)]
pub(super) struct Recurrence {
    rise: f64,
    keep: f64,
    eigenvalue: f64,
}

/// The parts of `modes` for each m, and each ℓ from there.
pub(super) fn by_mode(modes: &Modes, is_mirrored: bool) -> Vec<Vec<Part>> {
    let (orders, _, _, degrees) = modes.dim();
    let of_order = |m: usize| {
        let [cosines, sines] = each!(part in 2 => each!(f in 4 => row(modes, m, part, f)));
        let parts = if is_mirrored { &[[cosines[0], cosines[1], cosines[2], sines[3]]][..] } else { &[cosines, sines] };
        let mut all = Vec::with_capacity(parts.len() * (degrees - SPARE - m));
        all.extend((m..degrees - SPARE).flat_map(|l| parts.iter().map(move |rows| rows.map(|row| row[l]))));
        all
    };
    (0..orders).map(of_order).collect()
}

/// Those of the order `m`, from ℓ = m to `degree`.
pub(super) fn recurrences(m: usize, degree: usize) -> Vec<Recurrence> {
    let of_degree = |l: usize| {
        let rise = coupling(l + 1, m).recip();
        Recurrence { rise, keep: -coupling(l, m) * rise, eigenvalue: eigenvalue(l) }
    };
    (m..=degree).map(of_degree).collect()
}

/// The leaves of one stencil.
pub(super) struct Window<'a> {
    leaves: &'a [Leaf; STENCIL],
    is_mirrored: bool,
    /// The factor of each leaf's polynomial of Lagrange.
    scales: [f64; STENCIL],
    recurrences: &'a [Vec<Recurrence>],
}

/// The sums over ℓ of one part, for one order.
#[derive(Clone, Copy)]
struct Sums<V> {
    /// Of the four fields.
    values: [V; 4],
    /// Of the potentials' derivatives by cos θ.
    slopes: [V; 2],
    /// Of the first potential's Laplacian.
    curved: V,
}

impl<V: Lanes> Sums<V> {
    /// Those of the cosines and of the sines, from those of a mirror's one part.
    #[inline(always)]
    fn unfolded(self, zero: V) -> [Sums<V>; 2] {
        let Sums { values: [lapse, trace, gradient, curl], slopes, curved } = self;
        [
            Sums { values: [lapse, trace, gradient, zero], slopes: [slopes[0], zero], curved },
            Sums { values: [zero, zero, zero, curl], slopes: [zero, slopes[1]], curved: zero },
        ]
    }
}

impl<'a> Window<'a> {
    /// The first of `leaves`.
    pub fn new(leaves: &'a [Leaf], is_mirrored: bool, recurrences: &'a [Vec<Recurrence>]) -> Window<'a> {
        let leaves: &[Leaf; STENCIL] = leaves.first_chunk().expect("the stencil lies among the leaves");
        let scale = |own: usize| {
            let others = (0..STENCIL).filter(|&other| other != own);
            others.map(|other| leaves[own].abscissa - leaves[other].abscissa).product::<f64>().recip()
        };
        Window { leaves, is_mirrored, scales: std::array::from_fn(scale), recurrences }
    }

    /// Sums the harmonics at `targets`, a lane for each.
    #[inline(always)]
    pub fn sum<V: Lanes>(&self, zero: V, targets: &[Target<f64>]) -> Vec<Correction<f64>> {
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
        for m in 0..=self.leaves[0].truncation.order {
            let [cosines, sines] = match self.is_mirrored {
                true => self.sum_order::<V, 1>(m, cos, &weights)[0].unfolded(zero),
                false => self.sum_order::<V, 2>(m, cos, &weights),
            };
            let value = each!(f in 4 => cosines.values[f] * wave[0] + sines.values[f] * wave[1]);
            let slope = each!(f in 2 => cosines.slopes[f] * wave[0] + sines.slopes[f] * wave[1]);
            let along = each!(f in 2 => lower * cos * value[2 + f] - power * sin * slope[f]);
            let round = each!(f in 2 => lower * (sines.values[2 + f] * wave[0] - cosines.values[2 + f] * wave[1]));
            let terms = [
                power * value[0],
                power * value[1],
                along[0] - round[1],
                round[0] + along[1],
                power * (cosines.curved * wave[0] + sines.curved * wave[1]),
            ];
            totals = each!(f in 5 => totals[f] + terms[f]);
            (lower, power) = (power * (m + 1) as f64, power * sin);
            wave = [wave[0] * cos_phi - wave[1] * sin_phi, wave[1] * cos_phi + wave[0] * sin_phi];
        }
        let mut mean = zero;
        for (weight, leaf) in weights.iter().zip(self.leaves) {
            mean = weight.scaled_plus(leaf.orders[0][0][1] * first_factor(0), mean);
        }
        let [lapse, trace, along, round, divergence] = totals;
        Correction { lapse, covector: [along, round], divergence, trace, mean }
    }

    #[inline(always)]
    fn sum_order<V: Lanes, const PARTS: usize>(&self, m: usize, cos: V, weights: &[V; STENCIL]) -> [Sums<V>; PARTS] {
        let (zero, count) = (cos.constant(0.0), self.leaves[0].truncation.degree + 1 - m);
        let leaves: [&[[Part; PARTS]]; STENCIL] =
            each!(leaf in 10 => &self.leaves[leaf].orders[m].as_chunks().0[..count]);
        let recurrences = &self.recurrences[m][..count];
        let mut all = [Sums { values: [zero; 4], slopes: [zero; 2], curved: zero }; PARTS];
        let (mut p, mut dp) = ([zero, zero.constant(first_factor(m))], [zero; 2]);
        for l in 0..count {
            let Recurrence { rise, keep, eigenvalue } = recurrences[l];
            for (part, Sums { values, slopes, curved }) in all.iter_mut().enumerate() {
                let mut here = [zero; 4];
                each!(leaf in 10 => here = each!(f in 4 => weights[leaf].scaled_plus(leaves[leaf][l][part][f], here[f])));
                *values = each!(f in 4 => here[f].times_plus(p[1], values[f]));
                *slopes = each!(f in 2 => here[2 + f].times_plus(dp[1], slopes[f]));
                *curved = here[2].times_plus(p[1] * -eigenvalue, *curved);
            }
            dp = [dp[1], dp[0].scaled_plus(keep, cos.times_plus(dp[1], p[1]) * rise)];
            p = [p[1], p[0].scaled_plus(keep, cos * p[1] * rise)];
        }
        all
    }
}
