//! The 2+1 split of (h_ij, K_ij) along the planes z = const, and its inverse.
//!
//! Indices a, b, c run over x and y.
//!
//! ```text
//! γ_ab = h_ab       N^a = γ^ab h_zb       N² = h_zz − N^a h_za       n^i = (−N^a, 1) / N
//! κ = K_ij n^i n^j      k_a = K_aj n^j      K = γ^ab K_ab      K°_ab = K_ab − ½ γ_ab K
//! ```

use crate::number::{Real, dot, each, sum, symmetric};

/// The names of the solved fields: the lapse N of the leaves, k_x, k_y and the trace K.
pub const FIELDS: [&str; 4] = ["N", "kx", "ky", "K"];

/// The names of the components of h_ij and of K_ij.
pub const COMPONENTS: [&str; 12] = ["gxx", "gxy", "gxz", "gyy", "gyz", "gzz", "kxx", "kxy", "kxz", "kyy", "kyz", "kzz"];

/// The index of z.
pub(crate) const Z: usize = 2;

/// The part of the data that is chosen freely.
#[derive(Clone, Copy)]
pub(crate) struct Free<T> {
    /// γ^ab.
    pub inverse: [[T; 2]; 2],
    /// N^a.
    pub shift: [T; 2],
    pub kappa: T,
    /// K°_ab.
    pub tracefree: [[T; 2]; 2],
}

/// The inverse of a symmetric 2×2 matrix.
#[inline(always)]
pub(crate) fn invert<T: Real>(m: [[T; 2]; 2]) -> [[T; 2]; 2] {
    let per_determinant = (m[0][0] * m[1][1] - m[0][1].squared()).recip();
    let off_diagonal = -(m[0][1] * per_determinant);
    [[m[1][1] * per_determinant, off_diagonal], [off_diagonal, m[0][0] * per_determinant]]
}

/// γ^ab, N^a and N.
#[inline(always)]
pub(crate) fn split_metric<T: Real>(h: &[[T; 3]; 3]) -> ([[T; 2]; 2], [T; 2], T) {
    let inverse = invert(symmetric!(a, b in 2 => h[a][b]));
    let shift = each!(a in 2 => dot!(b in 2 => inverse[a][b], h[Z][b]));
    (inverse, shift, (h[Z][Z] - dot!(a in 2 => shift[a], h[Z][a])).sqrt())
}

/// The free data, and the constrained fields (N, k_x, k_y, K).
#[inline(always)]
pub(crate) fn split<T: Real>(h: &[[T; 3]; 3], k: &[[T; 3]; 3]) -> (Free<T>, [T; 4]) {
    let (inverse, shift, lapse) = split_metric(h);
    let per_lapse = lapse.recip();
    let normal = each!(i in 3 => (k[i][Z] - dot!(b in 2 => k[i][b], shift[b])) * per_lapse);
    let kappa = (normal[Z] - dot!(a in 2 => normal[a], shift[a])) * per_lapse;
    let trace = inverse[0][0] * k[0][0] + inverse[0][1] * k[0][1] * 2.0 + inverse[1][1] * k[1][1];
    let tracefree = symmetric!(a, b in 2 => k[a][b] - h[a][b] * (trace * 0.5));
    (Free { inverse, shift, kappa, tracefree }, [lapse, normal[0], normal[1], trace])
}

/// The inverse of [`split`]: the xx, xy, xz, yy, yz and zz components of h_ij, then of K_ij.
#[inline(always)]
pub(crate) fn reconstruct<T: Real>(free: &Free<T>, fields: [T; 4]) -> [T; 12] {
    let [lapse, kx, ky, trace] = fields;
    let (k, shift, gamma) = ([kx, ky], free.shift, invert(free.inverse));

    let h_z = each!(a in 2 => dot!(b in 2 => gamma[a][b], shift[b]));
    let h_zz = lapse.squared() + dot!(a in 2 => shift[a], h_z[a]);

    let k_leaf = symmetric!(a, b in 2 => free.tracefree[a][b] + gamma[a][b] * (trace * 0.5));
    let k_z = each!(a in 2 => lapse * k[a] + dot!(b in 2 => k_leaf[a][b], shift[b]));
    let k_zz = lapse.squared() * free.kappa + sum!(a in 2 => shift[a] * (lapse * k[a] + k_z[a]));

    let ([[gxx, gxy], [_, gyy]], [[kxx, kxy], [_, kyy]]) = (gamma, k_leaf);
    [gxx, gxy, h_z[0], gyy, h_z[1], h_zz, kxx, kxy, k_z[0], kyy, k_z[1], k_zz]
}
