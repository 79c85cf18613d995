//! Plain vectors and matrices in three dimensions.

use crate::number::{Real, each, sum};

pub(crate) type Vector = [f64; 3];
pub(crate) type Matrix = [[f64; 3]; 3];

pub(crate) fn identity() -> Matrix {
    each!(i, j in 3 => f64::from(i == j))
}

#[inline(always)]
pub(crate) fn dot3(u: Vector, v: Vector) -> f64 {
    sum!(i in 3 => u[i] * v[i])
}

pub(crate) fn length(v: Vector) -> f64 {
    v[0].hypot(v[1]).hypot(v[2])
}

pub(crate) fn cross(u: Vector, v: Vector) -> Vector {
    each!(i in 3 => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3])
}

/// `start` + `factor` `step`.
pub(crate) fn moved(start: Vector, factor: f64, step: Vector) -> Vector {
    each!(i in 3 => start[i] + factor * step[i])
}

pub(crate) fn unit(v: Vector) -> Vector {
    moved([0.0; 3], length(v).recip(), v)
}

pub(crate) fn apply(matrix: &Matrix, v: Vector) -> Vector {
    each!(i in 3 => dot3(matrix[i], v))
}

pub(crate) fn transposed(matrix: &Matrix) -> Matrix {
    each!(i, j in 3 => matrix[j][i])
}

pub(crate) fn product(p: &Matrix, q: &Matrix) -> Matrix {
    each!(i, j in 3 => sum!(k in 3 => p[i][k] * q[k][j]))
}

pub(crate) fn determinant<T: Real>(m: &[[T; 3]; 3]) -> T {
    sum!(i in 3 => m[0][i] * (m[1][(i + 1) % 3] * m[2][(i + 2) % 3] - m[1][(i + 2) % 3] * m[2][(i + 1) % 3]))
}

pub(crate) fn inverse(m: &Matrix) -> Matrix {
    let columns = each!(i in 3 => cross(m[(i + 1) % 3], m[(i + 2) % 3]));
    let determinant = dot3(m[0], columns[0]);
    each!(i, j in 3 => columns[j][i] / determinant)
}

/// The symmetric matrix with these xx, xy, xz, yy, yz and zz components.
pub(crate) fn unfolded(c: &[f64]) -> Matrix {
    [[c[0], c[1], c[2]], [c[1], c[3], c[4]], [c[2], c[4], c[5]]]
}

/// The positive square root of a positive matrix, by Denman and Beavers' iteration.
pub(crate) fn square_root(matrix: &Matrix) -> Matrix {
    let mean = |p: Matrix, q: Matrix| each!(i, j in 3 => 0.5 * (p[i][j] + q[i][j]));
    let step = |(root, other): (Matrix, Matrix), _| (mean(root, inverse(&other)), mean(other, inverse(&root)));
    (0..20).fold((*matrix, identity()), step).0
}
