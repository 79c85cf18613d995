//! The expansion Θ = D_i s^i + K_ij s^i s^j − K of a surface, in weak form.
//!
//! Let a be the area for a unit of solid angle, q the surface's metric, and h the metric in the basis F n, F e_θ, F e_φ.
//! Moving the surface by δR changes its area at the rate of its mean curvature, so
//!
//! ```text
//! ∮ Θ (s·δx) dA = ∮ (∂a/∂R − R² √h q^AB K_AB) δR + ∂a/∂R_A ∇_A δR  dΩ
//! ```
//!
//! That takes no second derivative of R, and derivatives of the data along the rays only.

use rayon::prelude::*;

use super::basis::{Basis, Node, Sloped};
use super::shape::Shape;
use crate::diagnose::pointwise::Data;
use crate::geometry::split::invert;
use crate::geometry::vectors::{Matrix, Vector, apply, determinant, product, transposed, unfolded};
use crate::number::{Jet, Real, each, sum};

/// The step of the differences along a ray, as a part of R.
const STEP: f64 = 2e-3;

/// The three factors of δR, ∇_θ δR and ∇_φ δR at a node, each with its derivatives by R, ∇_θ R and ∇_φ R.
pub(super) type Terms = [Jet<f64>; 3];

/// h_ij and K_ij in the basis of a node.
pub(super) fn in_basis(shape: &Shape, node: &Node, data: &[f64; 12]) -> [Matrix; 2] {
    let basis = node.axes.map(|axis| apply(&shape.frame, axis));
    [&data[..6], &data[6..]].map(|tensor| product(&basis, &product(&unfolded(tensor), &transposed(&basis))))
}

/// The tangents along θ and φ in the basis of a node.
pub(super) fn tangents<T: Real>([radius, along, round]: [T; 3]) -> [[T; 3]; 2] {
    let zero = radius.constant(0.0);
    [[along, radius, zero], [round, zero, radius]]
}

/// A tensor's components along the `tangents`.
pub(super) fn induced<T: Real>(tensor: &[[T; 3]; 3], tangents: &[[T; 3]; 2]) -> [[T; 2]; 2] {
    each!(a, b in 2 => sum!(i, j in 3 => tangents[a][i] * tensor[i][j] * tangents[b][j]))
}

/// The root of the determinant of a surface's metric.
pub(super) fn area_of<T: Real>(q: &[[T; 2]; 2]) -> T {
    (q[0][0] * q[1][1] - q[0][1].squared()).sqrt()
}

/// The terms at each node of a surface with these `radii`.
pub(super) fn terms(data: Data<'_>, shape: &Shape, basis: &Basis, radii: &[Sloped]) -> Vec<Terms> {
    let ray = |(node, radius): (&Node, &Sloped)| {
        [-2.0, -1.0, 0.0, 1.0, 2.0].map(|steps| shape.point(node.axes[0], radius[0] * (1.0 + steps * STEP)))
    };
    let values = data(&basis.nodes.iter().zip(radii).flat_map(ray).collect::<Vec<Vector>>());
    let at_node = |((values, node), radius): ((&[[f64; 12]], &Node), &Sloped)| {
        let step = STEP * radius[0];
        let combined = |weights: [f64; 5], scale: f64| {
            let component = |part: usize| (0..5).map(|at| weights[at] * values[at][part]).sum::<f64>() / scale;
            in_basis(shape, node, &std::array::from_fn(component))
        };
        let [h, k] = in_basis(shape, node, &values[2]);
        let [dh, dk] = combined([1.0, -8.0, 0.0, 8.0, -1.0], 12.0 * step);
        let [ddh, _] = combined([0.0, 1.0, -2.0, 1.0, 0.0], step * step);
        local_terms(*radius, &along_ray(&h, &dh), &along_ray(&dh, &ddh), &along_ray(&k, &dk))
    };
    values.par_chunks(5).zip(&basis.nodes).zip(radii).map(at_node).collect()
}

type Tensor = [[Jet<f64>; 3]; 3];

/// A tensor that changes with R alone.
fn along_ray(value: &Matrix, slope: &Matrix) -> Tensor {
    each!(i, j in 3 => Jet { value: value[i][j], d: [slope[i][j], 0.0, 0.0] })
}

fn local_terms(radius: Sloped, h: &Tensor, dh: &Tensor, k: &Tensor) -> Terms {
    let radius = each!(i in 3 => Jet { value: radius[i], d: each!(j in 3 => f64::from(i == j)) });
    let x = tangents(radius);
    let q = induced(h, &x);
    let (area, up) = (area_of(&q), invert(q));
    let trace = |tensor: [[Jet<f64>; 2]; 2]| sum!(a, b in 2 => up[a][b] * tensor[a][b]);
    // q^AB h(x_B, ·) on each vector of the basis.
    let dual = each!(a in 2 => each!(i in 3 => sum!(b in 2 => up[a][b] * sum!(j in 3 => x[b][j] * h[j][i]))));

    let growth = area * (trace(induced(dh, &x)) * 0.5 + dual[0][1] + dual[1][2]);
    let bending = radius[0].squared() * determinant(h).sqrt() * trace(induced(k, &x));
    [growth - bending, area * dual[0][0], area * dual[1][0]]
}
