//! The leaves: confocal spheroids, in the coordinates (θ, φ, s).
//!
//! In the binary's own frame the holes are at z = ±c, and a leaf reaches A cos θ along the axis and b sin θ across it,
//! with A = c cosh s and b = c sinh s. The leaf s = 0 is the segment between the holes.

use crate::geometry::hole::{Hole, Slicing};
use crate::geometry::pair::Pair;
use crate::geometry::vectors::{Matrix, Vector, apply, cross, dot3, identity, length, moved, transposed, unit};
use crate::number::{Jet, Jet2, Real, each};

/// Between these spins |a| / M, the measures for high spins set in.
const SPINS: [f64; 2] = [0.45, 0.6];
/// Nearer to the axis than this part of c, a distance from it could underflow when it is squared.
const ON_THE_AXIS: f64 = 1e-100;

/// Two holes in their own frame.
#[derive(Clone, Debug)]
pub(super) struct Spheroids {
    pub pair: Pair,
    /// c.
    pub focus: f64,
    /// The sum of the masses.
    pub mass: f64,
    pub centre: Vector,
    /// The frame's axes.
    pub axes: Matrix,
    pub slicing: Slicing,
    /// How far the measures for high spins are taken, from 0 to 1.
    pub whirl: f64,
}

/// Where a point lies.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    /// cosh s and sinh s.
    pub cosh: f64,
    pub sinh: f64,
    /// Each as its cosine and its sine.
    pub theta: [f64; 2],
    pub phi: [f64; 2],
}

impl Spheroids {
    /// `None` if the holes cannot be superposed.
    pub fn new([first, second]: &[Hole; 2], slicing: Slicing) -> Option<Spheroids> {
        let half = each!(i in 3 => 0.5 * (first.position[i] - second.position[i]));
        let (focus, along) = (length(half), unit(half));
        // φ starts at a direction of the holes' own, so that the nodes turn with the binary.
        let own =
            [first.velocity, second.velocity, first.spin.map(|a| a / first.mass), second.spin.map(|a| a / second.mass)];
        let across = |v: Vector| moved(v, -dot3(v, along), along);
        let any = identity().map(across).into_iter().find(|v| length(*v) > 0.5)?;
        let start = unit(across(own.map(across).into_iter().find(|v| length(*v) > 1e-9).map_or(any, unit)));
        let axes = [start, cross(along, start), along];

        let local = |hole: &Hole, side: f64| {
            let at_rest = Hole::new(hole.mass, [0.0, 0.0, side * focus]);
            at_rest.moving(apply(&axes, hole.velocity)).spinning(apply(&axes, hole.spin))
        };
        let pair = Pair::new(&[local(first, 1.0), local(second, -1.0)], slicing)?;
        let (mass, centre) = (first.mass + second.mass, moved(second.position, 1.0, half));
        let part = ((length(own[2]).max(length(own[3])) - SPINS[0]) / (SPINS[1] - SPINS[0])).clamp(0.0, 1.0);
        Some(Spheroids { pair, focus, mass, centre, axes, slicing, whirl: part * part * (3.0 - 2.0 * part) })
    }

    /// Whether the plane φ = 0 is a mirror, as it is for an orbit whose spins lie along its axis.
    pub fn is_mirrored(&self) -> bool {
        const ROUND_OFF: f64 = 1e-14;
        let breaking = |Hole { mass, velocity, spin, .. }: Hole| [velocity[1], spin[0] / mass, spin[2] / mass];
        self.pair.holes.iter().flat_map(|one| breaking(one.hole)).all(|part| part.abs() < ROUND_OFF)
    }

    /// About the last leaf that meets a horizon.
    pub fn horizon_leaf(&self) -> f64 {
        self.horizon_reach().acosh()
    }

    /// Its cosh s.
    pub fn horizon_reach(&self) -> f64 {
        1.0 + 2.0 * self.pair.holes[0].hole.mass.max(self.pair.holes[1].hole.mass) / self.focus
    }

    /// A point of the user's in this frame.
    pub fn to_local(&self, point: Vector) -> Vector {
        apply(&self.axes, moved(point, -1.0, self.centre))
    }

    pub fn to_global(&self, local: Vector) -> Vector {
        moved(self.centre, 1.0, apply(&transposed(&self.axes), local))
    }

    /// The coordinates of a `local` point, to full relative precision near the axis.
    pub fn place(&self, local: Vector) -> Place {
        let [x, y, z] = local.map(|coordinate| coordinate / self.focus);
        let across = Some((x * x + y * y).sqrt()).filter(|&across| across > ON_THE_AXIS).unwrap_or(0.0);
        // sinh² s and −sin² θ are the roots of one quadratic. The larger is found first.
        let half = 0.5 * (across * across + (z - 1.0) * (z + 1.0));
        let larger = (half.abs() + (half * half + across * across).sqrt()).sqrt();
        let smaller = if larger > 0.0 { across / larger } else { 0.0 };
        let (sinh, sin) = if half >= 0.0 { (larger, smaller) } else { (smaller, larger) };
        let phi = if across > 0.0 { [x / across, y / across] } else { [1.0, 0.0] };
        let cosh = (sinh * sinh + 1.0).sqrt();
        Place { cosh, sinh, theta: [z / cosh, sin], phi }
    }

    /// The local point at these coordinates.
    pub fn point(&self, Place { cosh, sinh, theta, phi }: Place) -> Vector {
        let across = self.focus * sinh * theta[1];
        [across * phi[0], across * phi[1], self.focus * cosh * theta[0]]
    }

    /// The unit vectors along θ, φ and s, and the length of ∂x/∂θ.
    pub fn directions(&self, Place { cosh, sinh, theta: [cos, sin], phi }: Place) -> (Matrix, f64) {
        let length = (sinh * sinh + sin * sin).sqrt();
        let (out, up) = (cosh * sin / length, sinh * cos / length);
        let frame = [[up * phi[0], up * phi[1], -out], [-phi[1], phi[0], 0.0], [out * phi[0], out * phi[1], up]];
        (frame, self.focus * length)
    }

    /// The local point, and its derivatives by θ, φ and s, as jets in those. `radii` are A and b.
    #[inline(always)]
    pub fn jets<T: Real>(radii: [T; 2], theta: [T; 2], phi: [T; 2]) -> ([Jet2<T>; 3], [[Jet2<T>; 3]; 3]) {
        let ([cos, sin], [cos_phi, sin_phi]) = (turning(theta, 0, -1.0), turning(phi, 1, -1.0));
        let [along, across] = turning(radii, 2, 1.0);
        let (ring, widening, narrowing) = (across * sin, along * sin, across * cos);
        let x = [ring * cos_phi, ring * sin_phi, along * cos];
        let basis = [
            [narrowing * cos_phi, narrowing * sin_phi, -widening],
            [-x[1], x[0], ring.constant(0.0)],
            [widening * cos_phi, widening * sin_phi, narrowing],
        ];
        (x, basis)
    }
}

/// A cosine and a sine of the coordinate `axis` as jets; hyperbolic ones if `sign` is 1, and plain ones if it is −1.
#[inline(always)]
fn turning<T: Real>([cos, sin]: [T; 2], axis: usize, sign: f64) -> [Jet2<T>; 2] {
    let (zero, values, slopes) = (cos.constant(0.0), [cos, sin], [sin * sign, cos]);
    each!(k in 2 => Jet2 {
        first: Jet { value: values[k], d: each!(i in 3 => if i == axis { slopes[k] } else { zero }) },
        dd: each!(i, j in 3 => if i == axis && j == axis { values[k] * sign } else { zero }),
    })
}
