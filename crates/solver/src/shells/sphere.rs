//! Transforms between harmonics and the nodes of a leaf.
//!
//! Both halves are products of matrices. A ring has only a few dozen angles, so an FFT would have little to gain.

use std::f64::consts::TAU;

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, ArrayViewMut2, s};

use super::harmonics::{Modes, SPARE, Slope, Truncation, row, rows};
use crate::number::{eigenvalue, gauss_legendre, legendre};

/// There are this many nodes for each mode, each way, against aliasing.
const OVERSAMPLING: f64 = 1.3;
/// The rings come in whole vectors of the widest kind.
const RING_MULTIPLE: usize = 8;

/// Values by φ, and then by field and by ring.
pub(super) type Nodal = Array2<f64>;

/// The fields that [`Sphere::lapse`] gives: n, T n, Δ n, ∂_φ n, ∂_φ T n and ∂_φφ n, where T = sin θ ∂_θ.
pub(super) const LAPSE_FIELDS: usize = 6;
/// Those of [`Sphere::waves`]: δK, sin θ δk_θ, δk_φ and div δk, then T of each, then ∂_φ of each.
pub(super) const WAVE_FIELDS: usize = 12;

/// Gauss–Legendre rings of evenly spaced nodes.
pub(super) struct Sphere {
    pub truncation: Truncation,
    /// Of each ring.
    pub cos: Vec<f64>,
    pub sin: Vec<f64>,
    pub weights: Vec<f64>,
    /// cos φ and sin φ of each meridian.
    pub meridians: Vec<[f64; 2]>,
    /// For each m, P_ℓm by ℓ − m and by ring.
    pub legendre: Vec<Array2<f64>>,
    pub slopes: Vec<Slope>,
    /// cos mφ and sin mφ by meridian, and their first two derivatives.
    fourier: [Array2<f64>; 3],
    /// The inverse of the first.
    inverse: Array2<f64>,
}

impl Sphere {
    /// The numbers of rings and of meridians.
    pub fn nodes(Truncation { degree, order }: Truncation) -> (usize, usize) {
        let nodes = |modes: usize, multiple| ((OVERSAMPLING * modes as f64).ceil() as usize).next_multiple_of(multiple);
        (nodes(degree + 1, RING_MULTIPLE), if order == 0 { 1 } else { nodes(2 * order + 1, 2) })
    }

    pub fn new(truncation @ Truncation { degree, order }: Truncation) -> Sphere {
        let (rings, count) = Sphere::nodes(truncation);
        let (angles, weights): (Vec<f64>, _) = gauss_legendre(rings).into_iter().unzip();
        let (sin, cos): (Vec<f64>, Vec<f64>) = angles.iter().map(|theta| theta.sin_cos()).unzip();
        let phi = |meridian: usize| TAU * meridian as f64 / count as f64;

        let fourier = [0, 1, 2].map(|derivative| {
            Array2::from_shape_fn((count, 2 * (order + 1)), |(meridian, mode)| {
                let (sin, cos) = phi(meridian * (mode / 2) % count).sin_cos();
                ((mode / 2) as f64).powi(derivative) * [sin, cos, -sin, -cos][derivative as usize + 1 - mode % 2]
            })
        });
        let inverse = Array2::from_shape_fn((2 * (order + 1), count), |(mode, meridian)| {
            fourier[0][[meridian, mode]] * if mode < 2 { 1.0 } else { 2.0 } / count as f64
        });
        Sphere {
            truncation,
            legendre: (0..=order).map(|m| legendre(m, degree + SPARE, &cos, &sin)).collect(),
            slopes: (0..=order).map(|m| Slope::new(m, degree + 1 + SPARE)).collect(),
            meridians: (0..count).map(|meridian| [phi(meridian).cos(), phi(meridian).sin()]).collect(),
            cos,
            sin,
            weights,
            fourier,
            inverse,
        }
    }

    pub fn rings(&self) -> usize {
        self.cos.len()
    }

    pub fn nodal(&self, fields: usize) -> Nodal {
        Nodal::zeros((self.meridians.len(), fields * self.rings()))
    }

    /// The [`LAPSE_FIELDS`] of n.
    pub fn lapse(&self, n: &Modes, to: &mut Nodal) {
        let mut scalars = self.truncation.zeros(3);
        for (m, part) in self.parts() {
            let (from, [value, slope, laplacian]) = (row(n, m, part, 0), rows(&mut scalars, m, part));
            value.copy_from_slice(from);
            self.slopes[m].add(from, slope);
            set_laplacian(laplacian, from);
        }
        self.synthesise(&scalars, &[3, 2, 1], to);
    }

    /// The [`WAVE_FIELDS`] of δK and of the two potentials of δk.
    pub fn waves(&self, waves: &Modes, to: &mut Nodal) {
        let mut scalars = self.truncation.zeros(8);
        for (m, part) in self.parts() {
            let [trace, u, w, divergence, slopes @ ..] = rows::<8>(&mut scalars, m, part);
            set_laplacian(divergence, row(waves, m, part, 1));
            trace.copy_from_slice(row(waves, m, part, 0));
            // u = T E − ∂_φ B and w = T B + ∂_φ E.
            for (to, field, sign) in [(&mut *u, 1, -1.0), (&mut *w, 2, 1.0)] {
                self.slopes[m].add(row(waves, m, part, field), to);
                add_scaled(to, sign * turn(m, part), row(waves, m, 1 - part, 3 - field));
            }
            [trace, u, w, divergence].into_iter().zip(slopes).for_each(|(from, to)| self.slopes[m].add(from, to));
        }
        self.synthesise(&scalars, &[8, 4], to);
    }

    /// Writes the first `counts[k]` of the scalars' k-th derivatives by φ, one lot after another.
    fn synthesise(&self, scalars: &Modes, counts: &[usize], to: &mut Nodal) {
        let (fields, rings) = (counts[0], self.rings());
        let mut by_order = Array2::zeros((2 * fields * self.legendre.len(), rings));
        for (m, table) in self.legendre.iter().enumerate() {
            let mut values = by_order.slice_mut(s![2 * fields * m..2 * fields * (m + 1), ..]);
            general_mat_mul(1.0, &of_order(scalars, m).slice(s![.., m..]), table, 0.0, &mut values);
        }
        let by_order = by_order.into_shape_with_order((2 * self.legendre.len(), fields * rings)).expect("it is whole");
        let mut start = 0;
        for (matrix, width) in self.fourier.iter().zip(counts.iter().map(|count| count * rings)) {
            let mut values = to.slice_mut(s![.., start..start + width]);
            general_mat_mul(1.0, matrix, &by_order.slice(s![.., ..width]), 0.0, &mut values);
            start += width;
        }
    }

    /// The Fourier coefficients on each ring, by m and by cosine or sine.
    pub fn by_order(&self, values: &Nodal) -> Array2<f64> {
        self.inverse.dot(values).as_standard_layout().into_owned()
    }

    /// The sums over the rings of `weighted` values times each harmonic, spare degrees too.
    fn integrals(&self, weighted: &Nodal) -> Modes {
        let (fields, by_order) = (weighted.ncols() / self.rings(), self.by_order(weighted));
        let by_order =
            by_order.into_shape_with_order((2 * fields * self.legendre.len(), self.rings())).expect("it is whole");
        let mut modes = self.truncation.zeros(fields);
        for (m, table) in self.legendre.iter().enumerate() {
            let values = by_order.slice(s![2 * fields * m..2 * fields * (m + 1), ..]);
            general_mat_mul(1.0, &values, &table.t(), 0.0, &mut of_order_mut(&mut modes, m).slice_mut(s![.., m..]));
        }
        modes
    }

    /// The modes of a scalar, given its values times the weights.
    pub fn scalar(&self, weighted: &Nodal) -> Modes {
        let mut modes = self.integrals(weighted);
        modes.slice_mut(s![.., .., .., self.truncation.degree + 1..]).fill(0.0);
        modes
    }

    /// The modes of a scalar and of a covector V, given the scalar, V_θ / sin θ and V_φ / sin² θ, all times the weights.
    pub fn scalar_and_covector(&self, weighted: &Nodal) -> Modes {
        let (integrals, mut modes) = (self.integrals(weighted), self.truncation.zeros(3));
        for (m, part) in self.parts() {
            let [scalar, gradient, curl] = rows(&mut modes, m, part);
            scalar.copy_from_slice(row(&integrals, m, part, 0));
            for (to, field, sign) in [(gradient, 1, -1.0), (curl, 2, 1.0)] {
                self.slopes[m].add_transposed(row(&integrals, m, part, field), to);
                add_scaled(to, sign * turn(m, part), row(&integrals, m, 1 - part, 3 - field));
                to.iter_mut().enumerate().skip(1).for_each(|(l, to)| *to /= eigenvalue(l));
            }
        }
        modes.slice_mut(s![.., .., .., self.truncation.degree + 1..]).fill(0.0);
        modes
    }

    fn parts(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..=self.truncation.order).flat_map(|m| [(m, 0), (m, 1)])
    }
}

/// What ∂_φ multiplies the other part by, to give this `part`.
fn turn(m: usize, part: usize) -> f64 {
    if part == 0 { m as f64 } else { -(m as f64) }
}

fn set_laplacian(to: &mut [f64], from: &[f64]) {
    to.iter_mut().zip(from).enumerate().for_each(|(l, (to, from))| *to = -eigenvalue(l) * from);
}

fn add_scaled(to: &mut [f64], factor: f64, from: &[f64]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to += factor * from);
}

fn of_order(modes: &Modes, m: usize) -> ArrayView2<'_, f64> {
    let (_, _, fields, degrees) = modes.dim();
    modes.slice(s![m, .., .., ..]).into_shape_with_order((2 * fields, degrees)).expect("modes are in standard order")
}

fn of_order_mut(modes: &mut Modes, m: usize) -> ArrayViewMut2<'_, f64> {
    let (_, _, fields, degrees) = modes.dim();
    modes
        .slice_mut(s![m, .., .., ..])
        .into_shape_with_order((2 * fields, degrees))
        .expect("modes are in standard order")
}
