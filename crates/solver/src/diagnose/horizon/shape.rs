//! Surfaces x = c + R(n) F n over the unit vectors n.

use ndarray::s;

use super::basis::{Basis, Coefficients, value_along, zeros};
use crate::geometry::vectors::{Matrix, Vector, apply, inverse, length, moved, unit};

/// A surface that every ray from its centre meets once.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub(super) centre: Vector,
    /// F. It takes a sphere to roughly this shape, so that R needs few harmonics.
    pub(super) frame: Matrix,
    pub(super) radius: Coefficients,
}

/// The degree of a first guess.
pub(super) const FIRST_DEGREE: usize = 8;

impl Shape {
    /// About the surface with this R(n).
    pub fn new(centre: Vector, frame: Matrix, radius: impl Fn(Vector) -> f64) -> Shape {
        let basis = Basis::new(FIRST_DEGREE);
        Shape { centre, frame, radius: basis.series(|node| radius(basis.nodes[node].axes[0])) }
    }

    /// Whether `point` lies within it.
    pub fn encloses(&self, point: Vector) -> bool {
        let offset = apply(&inverse(&self.frame), moved(point, -1.0, self.centre));
        length(offset) == 0.0 || length(offset) < value_along(&self.radius, unit(offset))
    }

    /// Its point in a `direction` from its centre.
    pub fn point_towards(&self, direction: Vector) -> Vector {
        let n = unit(apply(&inverse(&self.frame), direction));
        self.point(n, value_along(&self.radius, n))
    }

    /// The point at `radius` on the ray of `n`.
    pub(super) fn point(&self, n: Vector, radius: f64) -> Vector {
        moved(self.centre, radius, apply(&self.frame, n))
    }

    /// The same, `factor` times as large and with room for harmonics up to a higher `degree`.
    pub(super) fn raised(&self, degree: usize, factor: f64) -> Shape {
        let mut radius = zeros(degree);
        radius.slice_mut(s![..self.radius.nrows(), ..self.radius.ncols()]).scaled_add(factor, &self.radius);
        Shape { radius, ..*self }
    }
}
