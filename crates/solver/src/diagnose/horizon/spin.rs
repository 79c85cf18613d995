//! The spin of a horizon, from approximate Killing vectors (Cook and Whiting 2007; Lovelace, Owen, Pfeiffer and Chu 2008).
//!
//! A field φ^A = ε^AB ∇_B z has no divergence, and its shear is the trace-free part of ∇_A ∇_B z. The three z with the least
//! shear for their ∮ |∇z|² are the nearest things to rotations. Scaled as on Kerr, to ∮ (z − z̄)² dA = A³ / 48π², each gives
//!
//! ```text
//! S_k = ∮ φ^i s^j K_ij dA / 8π
//! ```
//!
//! The spin's size is the root of Σ S_k². It points along the dipole of Σ S_k z_k over the directions n.

use std::f64::consts::PI;

use nalgebra::DMatrix;
use ndarray::{Array1, Array2};

use super::basis::{Basis, Sloped, modes};
use super::expansion::{area_of, induced, tangents};
use crate::geometry::split::invert;
use crate::geometry::vectors::{Matrix, Vector, apply, cross, dot3, inverse, length, moved};
use crate::number::{each, sum};

/// The largest degree of z. Its error enters the spin only squared, or times as fine a part of K_ij.
const DEGREE: usize = 16;
/// The most rounds of inverse iteration. On a sphere each gains a factor of five.
const ROUNDS: usize = 60;

type Pair = [[f64; 2]; 2];

/// A horizon at one node, along the unit sphere's vectors of θ and φ.
pub(super) struct Patch {
    metric: Pair,
    /// For a unit of solid angle.
    pub area: f64,
    /// K_Aj s^j.
    rotation: [f64; 2],
}

impl Patch {
    pub fn new([h, k]: [Matrix; 2], radius: Sloped) -> Patch {
        let x = tangents(radius);
        let (metric, across) = (induced(&h, &x), cross(x[0], x[1]));
        let normal = apply(&inverse(&h), across);
        let pull = apply(&k, normal).map(|part| part / dot3(normal, across).sqrt());
        Patch { metric, area: area_of(&metric), rotation: x.map(|tangent| dot3(tangent, pull)) }
    }
}

/// Each harmonic of z, in a column, at each node, in a row or two. Each row has the root of its node's area.
struct Columns {
    values: Array2<f64>,
    gradients: Array2<f64>,
    shears: Array2<f64>,
}

pub(super) fn spin(basis: &Basis, patches: &[Patch]) -> Vector {
    let modes: Vec<(usize, usize)> = modes(basis.degree.min(DEGREE)).filter(|&(_, l)| l > 0).collect();
    let roots: Array1<f64> = basis.nodes.iter().zip(patches).map(|(node, at)| (node.weight * at.area).sqrt()).collect();
    let (area, columns) = (roots.dot(&roots), Columns::new(basis, patches, &modes, &roots));
    // The harmonics that go as x, y and z.
    let dipoles = [2, 3, 0].map(|row| modes.iter().position(|&mode| mode == (row, 1)).expect("the degree is above 0"));

    let of_modes = basis.integrals(|node| [0.0, -patches[node].rotation[1], patches[node].rotation[0]]);
    let of_modes: Array1<f64> = modes.iter().map(|&mode| of_modes[mode] / (8.0 * PI)).collect();
    let means = columns.values.t().dot(&roots);
    let spread = |a: &Array1<f64>, b: &Array1<f64>| {
        columns.values.dot(a).dot(&columns.values.dot(b)) - means.dot(a) * means.dot(b) / area
    };
    let potentials = orthonormal(least_sheared(&columns, dipoles, area), spread);

    let spins = potentials.each_ref().map(|z| of_modes.dot(z) * area * (area / 48.0).sqrt() / PI);
    let axis = (0..3).fold([0.0; 3], |axis, k| moved(axis, spins[k], dipoles.map(|mode| potentials[k][mode])));
    axis.map(|part| if length(axis) == 0.0 { 0.0 } else { part / length(axis) * length(spins) })
}

/// Three z that span those of least shear, by inverse iteration from the `dipoles`.
fn least_sheared(columns: &Columns, dipoles: [usize; 3], area: f64) -> [Array1<f64>; 3] {
    let (count, gradient) = (columns.values.ncols(), columns.gradients.t().dot(&columns.gradients));
    // The shift keeps an exact Killing vector from making the matrix singular.
    let shifted = columns.shears.t().dot(&columns.shears) * (area / (4.0 * PI)) + &gradient;
    let factors = DMatrix::from_fn(count, count, |row, column| shifted[[row, column]]).lu();
    let next = |z: Array1<f64>| {
        let mut image = gradient.dot(&z).to_vec();
        factors.solve_mut(&mut nalgebra::DVectorViewMut::from_slice(&mut image, count));
        Array1::from(image)
    };
    let start = dipoles.map(|dipole| Array1::from_shape_fn(count, |mode| f64::from(mode == dipole)));
    (0..ROUNDS).fold(start, |three, _| orthonormal(three.map(next), |a, b| a.dot(b)))
}

fn orthonormal(mut three: [Array1<f64>; 3], product: impl Fn(&Array1<f64>, &Array1<f64>) -> f64) -> [Array1<f64>; 3] {
    for index in 0..3 {
        let (earlier, [own, ..]) = three.split_at_mut(index) else { continue };
        for known in earlier {
            let overlap = product(known, own);
            own.scaled_add(-overlap, known);
        }
        *own /= product(own, own).sqrt();
    }
    three
}

impl Columns {
    fn new(basis: &Basis, patches: &[Patch], modes: &[(usize, usize)], roots: &Array1<f64>) -> Columns {
        let zeros = |rows: usize| Array2::zeros((rows * patches.len(), modes.len()));
        let mut columns = Columns { values: zeros(1), gradients: zeros(2), shears: zeros(2) };
        for (node, (patch, connection)) in patches.iter().zip(connections(basis, patches)).enumerate() {
            let [u, v] = patch.unit_vectors();
            for (column, &mode) in modes.iter().enumerate() {
                let ([value, slopes @ ..], bends) = basis.harmonic(mode, node);
                let hessian = each!(a, b in 2 => bends[a][b] - sum!(c in 2 => connection[c][a][b] * slopes[c]));
                let bend = |p: [f64; 2], q: [f64; 2]| sum!(a, b in 2 => p[a] * hessian[a][b] * q[b]);
                let shears = [bend(u, u) - bend(v, v), 2.0 * bend(u, v)];
                columns.values[[node, column]] = roots[node] * value;
                for (part, unit) in [u, v].into_iter().enumerate() {
                    columns.gradients[[2 * node + part, column]] = roots[node] * sum!(a in 2 => unit[a] * slopes[a]);
                    columns.shears[[2 * node + part, column]] = roots[node] * shears[part];
                }
            }
        }
        columns
    }
}

impl Patch {
    /// Two that are orthonormal on the horizon.
    fn unit_vectors(&self) -> Pair {
        let [[along, mixed], _] = self.metric;
        [[along.sqrt().recip(), 0.0], [-mixed, along].map(|part| part / (along.sqrt() * self.area))]
    }
}

/// At each node, the horizon's Christoffel symbols less the unit sphere's.
fn connections(basis: &Basis, patches: &[Patch]) -> Vec<[Pair; 2]> {
    // The metric's Cartesian components are smooth at the poles, and their slopes give its covariant derivative.
    let tangent = |node: usize, a: usize, i: usize| basis.nodes[node].axes[1 + a][i];
    let cartesian = [0, 1, 2].map(|i| {
        [0, 1, 2].map(|j| {
            let at = |n: usize| sum!(a, b in 2 => patches[n].metric[a][b] * tangent(n, a, i) * tangent(n, b, j));
            basis.sum(&basis.series(at))
        })
    });
    let at_node = |n: usize| {
        let slope = |c: usize, a: usize, b: usize| sum!(i, j in 3 => cartesian[i][j][n][1 + c] * tangent(n, a, i) * tangent(n, b, j));
        let (up, lowered) = (invert(patches[n].metric), |d, a, b| slope(a, b, d) + slope(b, a, d) - slope(d, a, b));
        [0, 1].map(|c| each!(a, b in 2 => 0.5 * (0..2).map(|d| up[c][d] * lowered(d, a, b)).sum::<f64>()))
    };
    (0..patches.len()).map(at_node).collect()
}
