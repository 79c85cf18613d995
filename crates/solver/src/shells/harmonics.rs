//! Coefficients of real spherical harmonics, and the recurrences among them.
//!
//! A field is Σ P_ℓm(θ) (c cos mφ + s sin mφ), where ∫ P_ℓm² d cos θ = 1. A covector is ∇E + *∇B, and is kept as E and B.

use ndarray::{Array4, s};

use crate::number::coupling;

/// The largest degree ℓ and the largest order m.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Truncation {
    pub degree: usize,
    pub order: usize,
}

/// Coefficients by m, by cosine or sine, by field, and by ℓ. Those with ℓ < m are zero.
pub(super) type Modes = Array4<f64>;

/// Room for two more degrees, which two derivatives in θ bring.
pub(super) const SPARE: usize = 2;

impl Truncation {
    pub fn zeros(self, fields: usize) -> Modes {
        Modes::zeros((self.order + 1, 2, fields, self.degree + 1 + SPARE))
    }

    /// `modes` cut off or padded to this truncation.
    pub fn fit(self, modes: &Modes) -> Modes {
        let (orders, _, fields, degrees) = modes.dim();
        let shared = s![..orders.min(self.order + 1), .., .., ..(degrees - SPARE).min(self.degree + 1)];
        let mut fitted = self.zeros(fields);
        fitted.slice_mut(shared).assign(&modes.slice(shared));
        fitted
    }
}

/// The coefficients of one field, for one order and its cosine or sine.
pub(super) fn row(modes: &Modes, m: usize, part: usize, field: usize) -> &[f64] {
    let (_, _, fields, degrees) = modes.dim();
    &modes.as_slice().expect("modes are in standard order")[((2 * m + part) * fields + field) * degrees..][..degrees]
}

/// The coefficients of each of the `N` fields.
pub(super) fn rows<const N: usize>(modes: &mut Modes, m: usize, part: usize) -> [&mut [f64]; N] {
    let degrees = modes.dim().3;
    let all = modes.as_slice_mut().expect("modes are in standard order");
    let mut rows = all[(2 * m + part) * N * degrees..].chunks_exact_mut(degrees);
    std::array::from_fn(|_| rows.next().expect("there are N fields"))
}

/// T = sin θ ∂_θ on the coefficients of one order: T P_ℓ = ℓ ε_ℓ+1 P_ℓ+1 − (ℓ + 1) ε_ℓ P_ℓ−1.
pub(super) struct Slope {
    /// What ℓ gives to ℓ + 1, and what ℓ + 1 gives to ℓ.
    up: Vec<f64>,
    down: Vec<f64>,
}

impl Slope {
    pub fn new(m: usize, degrees: usize) -> Slope {
        let factors =
            |weight: fn(f64) -> f64| (0..degrees - 1).map(|l| weight(l as f64) * coupling(l + 1, m)).collect();
        Slope { up: factors(|l| l), down: factors(|l| -(l + 2.0)) }
    }

    /// Adds the coefficients of T f to `to`.
    pub fn add(&self, f: &[f64], to: &mut [f64]) {
        add_neighbours(&self.up, &self.down, f, to);
    }

    /// Adds ∫ g T P_ℓ to `to`, given ∫ g P_ℓ.
    pub fn add_transposed(&self, integrals: &[f64], to: &mut [f64]) {
        add_neighbours(&self.down, &self.up, integrals, to);
    }
}

fn add_neighbours(from_below: &[f64], from_above: &[f64], from: &[f64], to: &mut [f64]) {
    to[1..].iter_mut().zip(from_below).zip(from).for_each(|((to, factor), from)| *to += factor * from);
    to.iter_mut().zip(from_above).zip(&from[1..]).for_each(|((to, factor), from)| *to += factor * from);
}
