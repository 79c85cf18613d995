//! Orthonormal real spherical harmonics of every order, and nodes on the unit sphere to sum them at.

use std::f64::consts::{PI, TAU};

use ndarray::{Array2, s};

use crate::geometry::vectors::{Matrix, Vector};
use crate::number::{coupling, eigenvalue, gauss_legendre, legendre};

/// By ℓ within each row. Row 2m is for cos mφ and row 2m + 1 for sin mφ.
pub(super) type Coefficients = Array2<f64>;

/// A function's value at a node, and its slopes along the unit vectors of θ and φ.
pub(super) type Sloped = [f64; 3];

/// A point of the unit sphere.
pub(super) struct Node {
    /// The unit vectors outward, along θ and along φ.
    pub axes: Matrix,
    /// Its share of the solid angle.
    pub weight: f64,
}

/// The harmonics up to a degree, on Gauss–Legendre rings.
pub(super) struct Basis {
    pub degree: usize,
    /// By meridian, and then by ring.
    pub nodes: Vec<Node>,
    cos: Vec<f64>,
    sin: Vec<f64>,
    /// For each m, P_ℓm and its derivative by θ, each by ℓ − m and by ring.
    legendre: Vec<[Array2<f64>; 2]>,
    /// The factor in φ and its derivative, each by meridian and by row.
    fourier: [Array2<f64>; 2],
}

/// The factor in φ of the harmonics in `row`, and its derivative.
fn wave(row: usize, phi: f64) -> [f64; 2] {
    let m = (row / 2) as f64;
    let ((sin, cos), scale) = ((m * phi).sin_cos(), if row < 2 { TAU } else { PI }.sqrt().recip());
    if row.is_multiple_of(2) { [scale * cos, -scale * m * sin] } else { [scale * sin, scale * m * cos] }
}

/// Zero, with room for every harmonic up to `degree`.
pub(super) fn zeros(degree: usize) -> Coefficients {
    Coefficients::zeros((2 * (degree + 1), degree + 1))
}

/// The row and the ℓ of every harmonic up to `degree`.
pub(super) fn modes(degree: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..2 * (degree + 1)).filter(|&row| row != 1).flat_map(move |row| (row / 2..=degree).map(move |l| (row, l)))
}

/// The sum of a series in one unit `direction`.
pub(super) fn value_along(series: &Coefficients, [x, y, z]: Vector) -> f64 {
    let (degree, phi) = (series.ncols() - 1, y.atan2(x));
    let of_order = |m: usize| {
        let table = legendre(m, degree, &[z], &[x.hypot(y)]);
        [2 * m, 2 * m + 1].map(|row| wave(row, phi)[0] * series.slice(s![row, m..]).dot(&table.column(0)))
    };
    (0..=degree).flat_map(of_order).sum()
}

impl Basis {
    pub fn new(degree: usize) -> Basis {
        // Half as many nodes again as modes, against aliasing.
        let rings = gauss_legendre(3 * degree / 2 + 2);
        let count = 2 * rings.len();
        let (sin, cos): (Vec<f64>, Vec<f64>) = rings.iter().map(|(theta, _)| theta.sin_cos()).unzip();
        let phi = |meridian: usize| TAU * meridian as f64 / count as f64;
        let node = |index: usize| {
            let (theta, weight) = rings[index % rings.len()];
            let ((sin, cos), (y, x)) = (theta.sin_cos(), phi(index / rings.len()).sin_cos());
            let axes = [[sin * x, sin * y, cos], [cos * x, cos * y, -sin], [-y, x, 0.0]];
            Node { axes, weight: weight * TAU / count as f64 }
        };
        let fourier = [0, 1].map(|derivative| {
            Array2::from_shape_fn((count, 2 * (degree + 1)), |(meridian, row)| wave(row, phi(meridian))[derivative])
        });
        let legendre = (0..=degree).map(|m| with_slopes(m, degree, &cos, &sin)).collect();
        Basis { degree, nodes: (0..count * rings.len()).map(node).collect(), cos, sin, legendre, fourier }
    }

    /// The sum of a series of this degree at each node.
    pub fn sum(&self, series: &Coefficients) -> Vec<Sloped> {
        let [values, slopes] = [0, 1].map(|derivative| {
            let mut by_ring = Array2::zeros((series.nrows(), self.sin.len()));
            for (m, tables) in self.legendre.iter().enumerate() {
                let own = series.slice(s![2 * m..2 * m + 2, m..]).dot(&tables[derivative]);
                by_ring.slice_mut(s![2 * m..2 * m + 2, ..]).assign(&own);
            }
            by_ring
        });
        let [plain, turned] = &self.fourier;
        let (value, along, round) = (plain.dot(&values), plain.dot(&slopes), turned.dot(&values));
        value.indexed_iter().map(|(at, &value)| [value, along[at], round[at] / self.sin[at.1]]).collect()
    }

    /// For each harmonic Y, the integral of f₀ Y + f₁ ∇_θ Y + f₂ ∇_φ Y, given f at each node.
    pub fn integrals(&self, f: impl Fn(usize) -> Sloped) -> Coefficients {
        let (rings, f): (_, Vec<Sloped>) = (self.sin.len(), (0..self.nodes.len()).map(f).collect());
        let [value, along, round] = [0, 1, 2].map(|part| {
            Array2::from_shape_fn((2 * rings, rings), |(meridian, ring)| {
                let index = meridian * rings + ring;
                self.nodes[index].weight * f[index][part] / if part == 2 { self.sin[ring] } else { 1.0 }
            })
        });
        let [plain, turned] = &self.fourier;
        let (of_values, of_slopes) = (plain.t().dot(&value) + turned.t().dot(&round), plain.t().dot(&along));
        let mut series = zeros(self.degree);
        for (m, [values, slopes]) in self.legendre.iter().enumerate() {
            let rows = s![2 * m..2 * m + 2, ..];
            let own = of_values.slice(rows).dot(&values.t()) + of_slopes.slice(rows).dot(&slopes.t());
            series.slice_mut(s![2 * m..2 * m + 2, m..]).assign(&own);
        }
        series
    }

    /// The series of a function, given its value at each node.
    pub fn series(&self, f: impl Fn(usize) -> f64) -> Coefficients {
        self.integrals(|index| [f(index), 0.0, 0.0])
    }

    /// One harmonic at one node, and its second covariant derivatives on the unit sphere.
    pub fn harmonic(&self, (row, l): (usize, usize), node: usize) -> (Sloped, [[f64; 2]; 2]) {
        let (m, meridian, ring) = (row / 2, node / self.sin.len(), node % self.sin.len());
        let [p, dp] = self.legendre[m].each_ref().map(|table| table[[l - m, ring]]);
        let [wave, turn] = self.fourier.each_ref().map(|table| table[[meridian, row]]);
        let (sin, cot) = (self.sin[ring], self.cos[ring] / self.sin[ring]);
        let round = wave * (cot * dp - (m * m) as f64 * p / (sin * sin));
        let mixed = turn * (dp - cot * p) / sin;
        ([p * wave, dp * wave, p * turn / sin], [[-eigenvalue(l) * p * wave - round, mixed], [mixed, round]])
    }
}

/// P_ℓm, and its derivative from sin θ ∂_θ P_ℓ = ℓ ε_ℓ+1 P_ℓ+1 − (ℓ + 1) ε_ℓ P_ℓ−1.
fn with_slopes(m: usize, degree: usize, cos: &[f64], sin: &[f64]) -> [Array2<f64>; 2] {
    let table = legendre(m, degree + 1, cos, sin);
    let slopes = Array2::from_shape_fn((degree + 1 - m, cos.len()), |(index, ring)| {
        let (l, below) = (m + index, table[[index.saturating_sub(1), ring]]);
        (l as f64 * coupling(l + 1, m) * table[[index + 1, ring]] - (l + 1) as f64 * coupling(l, m) * below) / sin[ring]
    });
    [table.slice(s![..-1, ..]).to_owned(), slopes]
}
