//! The associated Legendre functions P_ℓm, scaled so that ∫ P_ℓm² d cos θ = 1.

use ndarray::Array2;

/// ε_ℓm, for which cos θ P_ℓ = ε_ℓ+1 P_ℓ+1 + ε_ℓ P_ℓ−1.
pub(crate) fn coupling(l: usize, m: usize) -> f64 {
    if l <= m { 0.0 } else { (((l * l - m * m) as f64) / ((4 * l * l - 1) as f64)).sqrt() }
}

/// P_mm / sinᵐ θ.
pub(crate) fn first_factor(m: usize) -> f64 {
    (1..=m).fold(0.5, |square, m| square * (2 * m + 1) as f64 / (2 * m) as f64).sqrt()
}

/// ℓ (ℓ + 1).
pub(crate) fn eigenvalue(l: usize) -> f64 {
    (l * (l + 1)) as f64
}

/// P_ℓm on each ring, for ℓ from m to `degree`.
pub(crate) fn legendre(m: usize, degree: usize, cos: &[f64], sin: &[f64]) -> Array2<f64> {
    let mut table = Array2::zeros((degree + 1 - m, cos.len()));
    let couplings: Vec<f64> = (m..=degree + 1).map(|l| coupling(l, m)).collect();
    for (ring, mut column) in table.columns_mut().into_iter().enumerate() {
        let (mut before, mut value) = (0.0, first_factor(m) * sin[ring].powi(m as i32));
        for (entry, pair) in column.iter_mut().zip(couplings.windows(2)) {
            *entry = value;
            (before, value) = (value, (cos[ring] * value - pair[0] * before) / pair[1]);
        }
    }
    table
}
