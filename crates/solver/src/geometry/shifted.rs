//! A moving Kerr hole in coordinates that suit the march through all of space.
//!
//! With a symmetric stretch B, the hole's rest frame has the time t′ and the place y:
//!
//! ```text
//! ξ = B (x − p)      t′ = γ (t − v·ξ)      y = ξ + γ²/(γ + 1) (v·ξ) v − γ v t
//! X = y + 0.6 M ŷ + 0.75 ŷ × a + 0.1 (a² ŷ − (a·ŷ) a) / M
//! g = −dt′² + dX² + 2H (dt′ + l·dX)²
//! ```
//!
//! H and l are Kerr and Schild's at X. The step from y to X blows the centre up into a surface inside the horizon and
//! round the ring, so that leaves which start at the centre bulge round the hole, and K* stays positive outside it.
//!
//! In the static slicing, with ρ = |y|, Kerr and Schild's time is t′ + F(ρ) and X gains e(ρ) ŷ:
//!
//! ```text
//! dF/dρ = 2M ρ² / (ρ² + 9M²)^(3/2)      e = 0.4 M (ρ² / (ρ² + 4M²))²
//! ```
//!
//! Far out t′ is then Schwarzschild's time, and ρ the harmonic radius. Near the hole little changes, since a slice that
//! tilted or shifted sooner would make K* negative for high spins.
//!
//! Time runs along the Killing vector, on which y is constant and dt′ = dt / γ. So ∂_t h_ij = 0.

use super::hole::{Hole, Slicing};
use super::metric::curvature;
use super::vectors::{Matrix, Vector, apply, dot3, identity, product};
use crate::number::{Differentiable, Plain, Real, dot, each, symmetric};

/// h_ab with its derivatives, and K_ab with one fewer.
pub(crate) struct Pulled<J: Differentiable> {
    pub h: [[J; 3]; 3],
    pub k: [[J::Lower; 3]; 3],
}

/// A hole with its coordinates worked out.
#[derive(Clone, Debug)]
pub(crate) struct Shifted {
    pub hole: Hole,
    pub slicing: Slicing,
    /// ∂y/∂x.
    pub to_rest: Matrix,
    /// ∂t′/∂x.
    clock: Vector,
    /// The matrix of ŷ ↦ X − y.
    shift: Matrix,
    /// 1 / γ.
    slowing: f64,
    /// Kerr's r on the horizon.
    horizon: f64,
}

/// What the static slicing adds at one ρ.
#[derive(Clone, Copy)]
struct Bend<T> {
    /// e and de/dρ.
    lift: T,
    slope: T,
    /// dF/dρ.
    tilt: T,
}

impl Shifted {
    pub fn new(hole: &Hole, stretch: &Matrix, slicing: Slicing) -> Shifted {
        let (Hole { mass, spin: a, .. }, plain) = (*hole, Shifted::plain(hole));
        let cross = [[0.0, a[2], -a[1]], [-a[2], 0.0, a[0]], [a[1], -a[0], 0.0]];
        let radial = 0.6 * mass + 0.1 * dot3(a, a) / mass;
        Shifted {
            slicing,
            to_rest: product(&plain.to_rest, stretch),
            clock: apply(stretch, plain.clock),
            shift: each!(i, j in 3 => radial * identity()[i][j] + 0.75 * cross[i][j] - 0.1 * a[i] * a[j] / mass),
            ..plain
        }
    }

    /// The hole in Kerr–Schild coordinates, with no stretch and no shift.
    pub fn plain(hole: &Hole) -> Shifted {
        let (Hole { mass, velocity: v, spin, .. }, gamma) = (*hole, hole.lorentz_factor());
        Shifted {
            hole: *hole,
            slicing: Slicing::KerrSchild,
            to_rest: each!(i, j in 3 => identity()[i][j] + gamma * gamma / (gamma + 1.0) * v[i] * v[j]),
            clock: v.map(|v| -gamma * v),
            shift: [[0.0; 3]; 3],
            slowing: gamma.recip(),
            horizon: mass + (mass * mass - dot3(spin, spin)).sqrt(),
        }
    }

    /// The hole with no companion. In Kerr and Schild's slicing it keeps their coordinates.
    pub fn alone(hole: &Hole, slicing: Slicing) -> Shifted {
        match slicing {
            Slicing::KerrSchild => Shifted::plain(hole),
            Slicing::Static => Shifted::new(hole, &identity(), slicing),
        }
    }

    /// y at the point `x`.
    #[inline(always)]
    fn rest<T: Real>(&self, x: &[T; 3]) -> [T; 3] {
        let offset = each!(i in 3 => x[i] + -self.hole.position[i]);
        times(&self.to_rest, &offset)
    }

    /// The components along the three `basis` vectors at `x`, which must be those of the jets' coordinates.
    #[inline(always)]
    pub fn pulled<J: Differentiable>(&self, x: &[J; 3], basis: &[[J; 3]; 3]) -> Pulled<J> {
        let y = self.rest(x);
        let square = dot!(i in 3 => y[i], y[i]);
        let per_length = square.sqrt().recip();
        let direction = each!(i in 3 => y[i] * per_length);
        let shift = times(&self.shift, &direction);
        let mut position = each!(i in 3 => y[i] + shift[i]);

        // dy, dρ, dX and dt′ along each basis vector.
        let dy = each!(a in 3 => times(&self.to_rest, &basis[a]));
        let outward = each!(a in 3 => dot!(i in 3 => direction[i], dy[a][i]));
        let mut place = each!(a in 3 => {
            let turning = times(&self.shift, &each!(i in 3 => direction[i].times_plus(-outward[a], dy[a][i])));
            each!(i in 3 => turning[i].times_plus(per_length, dy[a][i]))
        });
        let mut time = each!(a in 3 => dot!(i in 3 => basis[a][i], Plain(self.clock[i])));
        if let Some(Bend { lift, slope, tilt }) = self.bend(square, per_length) {
            let across = lift * per_length;
            let along = each!(a in 3 => (slope - across) * outward[a]);
            position = each!(i in 3 => lift.times_plus(direction[i], position[i]));
            place = each!(a, i in 3 => across.times_plus(dy[a][i], along[a].times_plus(direction[i], place[a][i])));
            time = each!(a in 3 => tilt.times_plus(outward[a], time[a]));
        }

        let (two_h, null) = self.kerr_schild(&position);
        let ingoing = each!(a in 3 => time[a] + dot!(i in 3 => null[i], place[a][i]));
        let weighted = each!(a in 3 => two_h * ingoing[a]);

        let h = symmetric!(a, b in 3 => {
            weighted[a].times_plus(ingoing[b], dot!(i in 3 => place[a][i], place[b][i]) - time[a] * time[b])
        });
        let beta = each!(a in 3 => (weighted[a] - time[a]) * self.slowing);
        let flow = symmetric!(a, b in 3 => beta[b].partial(a) + beta[a].partial(b));
        let g_tt = (two_h.lower() + -1.0) * self.slowing.powi(2);
        Pulled { k: curvature(&h, &each!(a in 3 => beta[a].lower()), &flow, -g_tt).0, h }
    }

    /// e, de/dρ and dF/dρ, from ρ² and 1/ρ; `None` in the slicing that has none.
    #[inline(always)]
    fn bend<T: Real>(&self, square: T, per_length: T) -> Option<Bend<T>> {
        if self.slicing == Slicing::KerrSchild {
            return None;
        }
        let mass = self.hole.mass;
        let onset = square * (square + 4.0 * mass * mass).recip();
        let lift = onset.squared() * (0.4 * mass);
        let per_reach = (square + 9.0 * mass * mass).recip();
        Some(Bend {
            lift,
            slope: lift * per_length * (-onset + 1.0) * 4.0,
            tilt: square * per_reach * per_reach.sqrt() * (2.0 * mass),
        })
    }

    /// ρ + e(ρ).
    #[inline(always)]
    fn lifted<T: Real>(&self, length: T) -> T {
        match self.bend(length.squared(), length.recip()) {
            Some(bend) => length + bend.lift,
            None => length,
        }
    }

    /// 2H and l at the place `x` in the rest frame.
    #[inline(always)]
    fn kerr_schild<T: Real>(&self, x: &[T; 3]) -> (T, [T; 3]) {
        let a = self.hole.spin;
        let (r, root, along) = self.radius(x);
        let (axial, scale) = (along * r.recip(), (r.squared() + dot3(a, a)).recip());
        let null = each!(i in 3 => {
            let (j, k) = ((i + 1) % 3, (i + 2) % 3);
            axial.scaled_plus(a[i], x[j].scaled_plus(a[k], x[k].scaled_plus(-a[j], r * x[i]))) * scale
        });
        (r * root.recip() * self.hole.mass, null)
    }

    /// Kerr's r at the place `x`, with (r⁴ + (a·x)²) / 2r² and a·x.
    #[inline(always)]
    fn radius<T: Real>(&self, x: &[T; 3]) -> (T, T, T) {
        let a = self.hole.spin;
        let (along, half) = (dot!(i in 3 => x[i], Plain(a[i])), (dot!(i in 3 => x[i], x[i]) + -dot3(a, a)) * 0.5);
        let root = (half.squared() + along.squared()).sqrt();
        ((half + root).sqrt(), root, along)
    }

    /// |y| on the horizon that the hole would have alone, in the `direction` ŷ.
    pub fn horizon_along(&self, direction: &Vector) -> f64 {
        // de/dρ is below 0.12, so each round gains about a digit.
        let lifted = self.lifted_horizon(direction);
        (0..18).fold(lifted, |length, _| length + (lifted - self.lifted(length)))
    }

    /// ρ + e(ρ) there.
    #[inline(always)]
    fn lifted_horizon<T: Real>(&self, direction: &[T; 3]) -> T {
        // The horizon is X² + (a·X)² / r² = r² + a², which is quadratic in that.
        let (a, r) = (self.hole.spin, self.horizon);
        let shift = times(&self.shift, direction);
        let [u, w] = [dot!(i in 3 => direction[i], Plain(a[i] / r)), dot!(i in 3 => shift[i], Plain(a[i] / r))];
        let (square, linear) = (u.squared() + 1.0, dot!(i in 3 => direction[i], shift[i]) + u * w);
        let constant = dot!(i in 3 => shift[i], shift[i]) + w.squared() + -(r * r + dot3(a, a));
        ((linear.squared() - square * constant).sqrt() - linear) * square.recip()
    }

    /// ρ + e(ρ) as a part of its value on that horizon in the same direction. It is NaN at the centre.
    #[inline(always)]
    pub fn depth<T: Real>(&self, x: &[T; 3]) -> T {
        let y = self.rest(x);
        let length = dot!(i in 3 => y[i], y[i]).sqrt();
        let per_length = length.recip();
        self.lifted(length) * self.lifted_horizon(&each!(i in 3 => y[i] * per_length)).recip()
    }

    /// Kerr's r as a part of the horizon's, for a [`Shifted::plain`] hole. It vanishes on the whole disc within the ring.
    pub fn plain_depth(&self, x: Vector) -> f64 {
        self.radius(&self.rest(&x)).0 / self.horizon
    }
}

#[inline(always)]
fn times<T: Real>(matrix: &Matrix, vector: &[T; 3]) -> [T; 3] {
    each!(i in 3 => dot!(j in 3 => vector[j], Plain(matrix[i][j])))
}
