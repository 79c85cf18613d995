//! Solving the stiff equation for n on a leaf.
//!
//! Averaged over φ, its derivative terms leave each order m to itself, and are inverted exactly. Anderson's mixing takes
//! care of the rest.

use nalgebra::{DMatrix, DVectorViewMut, Dyn, LU};
use ndarray::{Array2, s};
use rayon::prelude::*;

use super::background::Background;
use super::harmonics::{Modes, rows};
use super::rates::INNER_DIFFUSION;
use super::sphere::Sphere;
use crate::number::eigenvalue;

/// 1 − `step` × the mean operator, factorised for each order.
pub(super) struct Preconditioner(Vec<LU<f64, Dyn, Dyn>>);

impl Preconditioner {
    pub fn new(sphere: &Sphere, background: &Background, step: f64) -> Preconditioner {
        // The factors of Δ, of T and of ∂_φφ on each ring, with its weight.
        let mut factors = vec![[0.0; 3]; sphere.rings()];
        for (_, ring, node) in background.each() {
            let (coefficients, lapse) = (node.coefficients, node.own.value[0]);
            let (weight, parabolic) =
                (node.outside * coefficients.expansion / node.expansion, coefficients.parabolic(lapse));
            let [along, _, round] = coefficients.inverse.map(|inverse| weight * parabolic.diffusivity * inverse);
            let drift = weight * parabolic.drift[0] + 2.0 * along * node.own.d[0][0] / lapse;
            let (cos, sin) = (sphere.cos[ring], sphere.sin[ring]);
            let laplacian = along + (1.0 - node.outside) * INNER_DIFFUSION;
            let own = [laplacian, (drift - along * cos / sin) / sin, round - along / (sin * sin)];
            let share = step * sphere.weights[ring] / sphere.meridians.len() as f64;
            factors[ring].iter_mut().zip(own).for_each(|(total, own)| *total += share * own);
        }
        Preconditioner((0..sphere.legendre.len()).into_par_iter().map(|m| factorise(sphere, &factors, m)).collect())
    }

    /// Applies the inverse.
    pub fn solve(&self, modes: &mut Modes) {
        for (m, factors) in self.0.iter().enumerate() {
            for part in 0..2 {
                let ([row], size) = (rows(modes, m, part), factors.lu_internal().nrows());
                factors.solve_mut(&mut DVectorViewMut::from_slice(&mut row[m..m + size], size));
            }
        }
    }
}

fn factorise(sphere: &Sphere, factors: &[[f64; 3]], m: usize) -> LU<f64, Dyn, Dyn> {
    let (table, size) = (&sphere.legendre[m], sphere.truncation.degree + 1 - m);
    let mut images = Array2::zeros((size, sphere.rings()));
    let (mut values, mut slopes) = (vec![0.0; m + table.nrows()], vec![0.0; m + table.nrows()]);
    for (ring, &[laplacian, drift, round]) in factors.iter().enumerate() {
        values[m..].iter_mut().zip(table.column(ring)).for_each(|(to, from)| *to = *from);
        slopes.fill(0.0);
        sphere.slopes[m].add_transposed(&values, &mut slopes);
        for (l, image) in (m..).zip(images.column_mut(ring)) {
            *image = drift * slopes[l] - (laplacian * eigenvalue(l) + round * (m * m) as f64) * values[l];
        }
    }
    let operator = table.slice(s![..size, ..]).dot(&images.t());
    DMatrix::from_fn(size, size, |row, column| f64::from(row == column) - operator[[row, column]]).lu()
}
