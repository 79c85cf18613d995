//! The ADM charges of any data, from integrals over large spheres.
//!
//! ```text
//! E = ∮ (∂_j h_ij − ∂_i h_jj) dS^i / 16π      P_i = ∮ √h (K_i^j − δ_i^j K) dS_j / 8π      J = ∮ x × dP
//! ```
//!
//! By the divergence theorem on the sphere, E needs only the derivative along its normal n: with t = h_ii and q = h_nn, the
//! integrand is (3q − t) / r + ∂_r (q − t).
//!
//! Kerr–Schild slices lack the parity that makes J indifferent to the form of its integrand. This form is the conserved one.

use std::f64::consts::{PI, TAU};

use super::charges::Charges;
use super::pointwise::{Data, nodes_along, slope};
use crate::geometry::vectors::{Vector, apply, cross, determinant, dot3, inverse, moved, product, unfolded};
use crate::number::{each, gauss_legendre, sum};

/// The spheres' radii in units of the holes' extent, and the weights that take their integrals to 1/r = 0.
const SPHERES: [(f64, f64); 3] = [(140.0, 1.0 / 3.0), (280.0, -2.0), (560.0, 8.0 / 3.0)];
/// The rings for holes at rest. Speed flattens a hole's field into a disc, which takes more of them and shorter differences.
const RINGS: f64 = 24.0;
const MOST_RINGS: f64 = 128.0;

/// The charges of data whose holes lie within `size` of `centre`, with Lorentz factors up to `gamma`. The angular
/// momentum is about the origin.
pub(crate) fn charges_at_infinity(data: Data<'_>, centre: Vector, size: f64, gamma: f64) -> Charges {
    let (mut total, rings) = (Charges::default(), (0.8 * gamma * RINGS).clamp(RINGS, MOST_RINGS) as usize);
    for (radius, weight) in SPHERES {
        let on_sphere = charges_within(data, centre, radius * size, rings);
        total.energy += weight * on_sphere.energy;
        total.momentum = moved(total.momentum, weight, on_sphere.momentum);
        total.angular_momentum = moved(total.angular_momentum, weight, on_sphere.angular_momentum);
    }
    Charges { angular_momentum: moved(total.angular_momentum, 1.0, cross(centre, total.momentum)), ..total }
}

/// The integrals over one sphere, with the angular momentum about its centre.
fn charges_within(data: Data<'_>, centre: Vector, radius: f64, rings: usize) -> Charges {
    let (meridians, step) = (2 * rings, radius / 50.0 * RINGS / rings as f64);
    let ring = |(theta, weight): (f64, f64)| {
        let normal = move |phi: f64| [theta.sin() * phi.cos(), theta.sin() * phi.sin(), theta.cos()];
        let area = weight * radius * radius * TAU / meridians as f64;
        (0..meridians).map(move |meridian| (normal(TAU * meridian as f64 / meridians as f64), area))
    };
    let patches: Vec<(Vector, f64)> = gauss_legendre(rings).into_iter().flat_map(ring).collect();
    let nodes = |&(normal, _): &(Vector, f64)| {
        let point = moved(centre, radius, normal);
        std::iter::once(point).chain(nodes_along(point, step, normal))
    };
    let values = data(&patches.iter().flat_map(nodes).collect::<Vec<_>>());

    let mut total = Charges::default();
    for (&(normal, area), values) in patches.iter().zip(values.chunks(values.len() / patches.len())) {
        let (h, k) = (unfolded(&values[0][..6]), unfolded(&values[0][6..]));
        let d_h = unfolded(&each!(part in 6 => slope(&values[1..], part, step)));
        let [(q, t), (d_q, d_t)] = [h, d_h].map(|h| (dot3(normal, apply(&h, normal)), sum!(i in 3 => h[i][i])));
        total.energy += area / (16.0 * PI) * ((3.0 * q - t) / radius + d_q - d_t);

        let (up, volume) = (inverse(&h), determinant(&h).sqrt());
        let mixed = product(&k, &up);
        let flux = moved(apply(&mixed, normal), -sum!(i in 3 => mixed[i][i]), normal).map(|part| volume * part);
        total.momentum = moved(total.momentum, area / (8.0 * PI), flux);
        total.angular_momentum = moved(total.angular_momentum, area * radius / (8.0 * PI), cross(normal, flux));
    }
    total
}
