//! The free data of two holes on all of space.
//!
//! ```text
//! h⁰ = δ + Σ (h⁽ᵃ⁾ − B_a²)      K⁰ = Σ K⁽ᵃ⁾      B₁² = δ + h⁽²⁾(p₁) − B₂², and 1 ↔ 2
//! ```
//!
//! Each hole is stretched to fit the other's field at its centre, so that near it h⁰ is that hole's own metric.

use super::hole::{Hole, Slicing};
use super::shifted::{Pulled, Shifted};
use super::vectors::{Matrix, identity, square_root};
use crate::number::{Differentiable, Jet, Plain, Real, dot, each, symmetric};

/// Two superposed holes.
#[derive(Clone, Debug)]
pub(crate) struct Pair {
    pub holes: [Shifted; 2],
    /// δ − Σ B_a².
    flat: Matrix,
}

/// The point `x` and the vectors of `frame`, as jets in the distances along those.
#[inline(always)]
pub(crate) fn straight<T: Real>(x: [T; 3], frame: &[[T; 3]; 3]) -> ([Jet<T>; 3], [[Jet<T>; 3]; 3]) {
    let point = each!(i in 3 => Jet { value: x[i], d: each!(a in 3 => frame[a][i]) });
    (point, each!(a, i in 3 => Jet { value: frame[a][i], d: [x[0].constant(0.0); 3] }))
}

impl Pair {
    /// `None` if the holes are so close that their stretches do not settle.
    pub fn new(holes: &[Hole; 2], slicing: Slicing) -> Option<Pair> {
        let mut squares = [identity(); 2];
        for _ in 0..500 {
            let shifted = each!(a in 2 => Shifted::new(&holes[a], &square_root(&squares[a]), slicing));
            let wanted = each!(a in 2 => {
                let (x, basis) = straight(holes[a].position, &identity());
                let other = shifted[1 - a].pulled(&x, &basis).h;
                each!(i, j in 3 => identity()[i][j] + other[i][j].value - squares[1 - a][i][j])
            });
            let [old, new] = [&squares, &wanted].map(|matrices| matrices.as_flattened().as_flattened());
            if old.iter().zip(new).all(|(old, new)| (old - new).abs() < 1e-14) {
                let flat = each!(i, j in 3 => identity()[i][j] - squares[0][i][j] - squares[1][i][j]);
                return Some(Pair { holes: shifted, flat });
            }
            squares = wanted;
        }
        None
    }

    /// The components along the `basis` vectors at `x`, which must be those of the jets' coordinates.
    #[inline(always)]
    pub fn pulled<J: Differentiable>(&self, x: &[J; 3], basis: &[[J; 3]; 3]) -> Pulled<J> {
        let lowered = each!(a, i in 3 => dot!(j in 3 => basis[a][j], Plain(self.flat[i][j])));
        let h = symmetric!(a, b in 3 => dot!(i in 3 => lowered[a][i], basis[b][i]));
        let mut total = Pulled { h, k: [[x[0].constant(0.0).lower(); 3]; 3] };
        for hole in &self.holes {
            let own = hole.pulled(x, basis);
            total.h = symmetric!(a, b in 3 => total.h[a][b] + own.h[a][b]);
            total.k = symmetric!(a, b in 3 => total.k[a][b] + own.k[a][b]);
        }
        total
    }
}
