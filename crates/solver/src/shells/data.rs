//! h_ij and K_ij at any point.

use rayon::prelude::*;

use super::correction::Corrections;
use super::rebuild::{Site, rebuild};
use super::spheroids::{Place, Spheroids};
use crate::diagnose::charges::Charges;
use crate::diagnose::surface::charges_at_infinity;
use crate::geometry::hole::{Hole, Slicing};
use crate::geometry::pair::straight;
use crate::geometry::shifted::{Pulled, Shifted};
use crate::geometry::vectors::{Matrix, Vector, apply, identity, inverse, length, moved, unit};
use crate::number::{Isa, Jet, smooth_step};

/// Between these depths in a hole the data blend to a multiple of δ_ij, and to K_ij = 0. A fill that began at 0.85
/// would spoil an evolved mass by 3%.
pub(super) const FILL: [f64; 2] = [0.15, 0.55];
/// That multiple in a Kerr–Schild hole.
const FILL_METRIC: f64 = 6.0;
/// This many times the size of the holes away, the data are flat to round-off.
const FLAT: f64 = 1e18;
/// The most points that one thread takes at a time.
const TASK: usize = 128;

/// The metric of some holes, before any march.
#[derive(Clone, Debug)]
pub(super) enum Free {
    One(Box<Shifted>),
    Two(Box<Spheroids>),
    BrillLindquist(Vec<Hole>),
}

/// Black-hole data on all of space.
#[derive(Debug)]
pub struct SpaceData {
    pub(super) free: Free,
    pub(super) corrections: Option<Corrections>,
    pub(super) isa: Isa,
}

impl SpaceData {
    /// h_ij and K_ij at each of `points`, in the order of [`COMPONENTS`](crate::COMPONENTS).
    ///
    /// Deep inside the horizons they blend to regular values, which do not solve the constraints. Many points at once
    /// are much quicker than one at a time.
    pub fn at(&self, points: &[[f64; 3]]) -> Vec<[f64; 12]> {
        let (centre, size) = self.free.extent();
        let is_flat = |point: &Vector| (0..3).any(|axis| (point[axis] - centre[axis]).abs() > FLAT * size);
        let points: Vec<Vector> = points
            .iter()
            .map(|point| if is_flat(point) { moved(centre, FLAT * size, [1.0; 3]) } else { *point })
            .collect();
        let Free::Two(spheroids) = &self.free else {
            return points.par_iter().map(|&point| self.free.filled(point, || self.free.exact(point))).collect();
        };
        let places: Vec<Place> = points.par_iter().map(|&point| spheroids.place(spheroids.to_local(point))).collect();
        let corrections = self.corrections.as_ref().map(|corrections| corrections.at(self.isa, &places));
        let site = |index: usize| {
            let correction = corrections.as_ref().map(|all| all[index]).unwrap_or_default();
            Site::new(spheroids, spheroids.to_local(points[index]), places[index], correction)
        };
        let mut values = vec![[0.0; 12]; points.len()];
        values.par_chunks_mut(TASK).enumerate().for_each(|(task, values)| {
            let indices = task * TASK..task * TASK + values.len();
            let rebuilt = rebuild(self.isa, spheroids, &indices.clone().map(site).collect::<Vec<_>>());
            for ((value, rebuilt), index) in values.iter_mut().zip(rebuilt).zip(indices) {
                *value = self.free.filled(points[index], || rebuilt);
            }
        });
        values
    }

    /// The ADM energy, momentum and angular momentum about the origin, from surface integrals of the data. Those of a
    /// single Kerr–Schild hole are known, however fast it is.
    pub fn charges(&self) -> Charges {
        match &self.free {
            Free::One(one) => Charges::of(&[one.hole]),
            Free::Two(two) => {
                self.integrated(two.pair.holes.iter().map(|one| one.hole.lorentz_factor()).fold(1.0, f64::max))
            }
            Free::BrillLindquist(_) => self.integrated(1.0),
        }
    }

    fn integrated(&self, gamma: f64) -> Charges {
        let (centre, size) = self.free.extent();
        charges_at_infinity(&|points| self.at(points), centre, size, gamma)
    }

    /// The point on the horizon that the hole with this index would have alone, in a unit `direction` from its centre.
    ///
    /// # Panics
    /// If there is no such hole.
    pub fn on_horizon(&self, hole: usize, direction: [f64; 3]) -> [f64; 3] {
        self.free.on_horizon(hole, direction)
    }

    /// How deep `point` lies in the nearest hole: 0 at its centre, and 1 on the horizon that it would have alone.
    pub fn depth(&self, point: [f64; 3]) -> f64 {
        (0..self.free.holes().len()).map(|hole| self.free.depth(hole, point)).fold(f64::INFINITY, f64::min)
    }
}

impl Free {
    /// The masses and the places of the holes.
    pub fn holes(&self) -> Vec<(f64, Vector)> {
        match self {
            Free::One(one) => vec![(one.hole.mass, one.hole.position)],
            Free::Two(two) => {
                two.pair.holes.iter().map(|one| (one.hole.mass, two.to_global(one.hole.position))).collect()
            }
            Free::BrillLindquist(holes) => holes.iter().map(|hole| (hole.mass, hole.position)).collect(),
        }
    }

    /// The middle of the holes, and a length that spans them and their horizons.
    pub fn extent(&self) -> (Vector, f64) {
        let holes = self.holes();
        let centre = holes.iter().fold([0.0; 3], |sum, (_, place)| moved(sum, (holes.len() as f64).recip(), *place));
        let mass: f64 = holes.iter().map(|(mass, _)| mass).sum();
        (centre, holes.iter().map(|(_, place)| length(moved(*place, -1.0, centre))).fold(2.0 * mass, f64::max))
    }

    /// The point on the horizon that a hole would have alone, in a `direction` from its centre.
    pub fn on_horizon(&self, hole: usize, direction: Vector) -> Vector {
        let of_kerr = |hole: &Shifted, direction| {
            let at_rest = unit(apply(&hole.to_rest, direction));
            moved(hole.hole.position, hole.horizon_along(&at_rest), apply(&inverse(&hole.to_rest), at_rest))
        };
        match self {
            Free::One(one) => of_kerr(one, direction),
            Free::Two(two) => two.to_global(of_kerr(&two.pair.holes[hole], apply(&two.axes, direction))),
            Free::BrillLindquist(holes) => moved(holes[hole].position, throat(holes, hole).0, direction),
        }
    }

    fn depth(&self, hole: usize, point: Vector) -> f64 {
        let depth = match self {
            Free::One(one) if one.slicing == Slicing::KerrSchild => one.plain_depth(point),
            Free::One(one) => one.depth(&point),
            Free::Two(two) => two.pair.holes[hole].depth(&two.to_local(point)),
            Free::BrillLindquist(holes) => length(moved(point, -1.0, holes[hole].position)) / throat(holes, hole).0,
        };
        // At the very centre there is no direction.
        depth.max(0.0)
    }

    /// The data of `outside`, blended to regular values deep within each hole.
    fn filled(&self, point: Vector, outside: impl FnOnce() -> [f64; 12]) -> [f64; 12] {
        let count = if let Free::BrillLindquist(holes) = self {
            holes.len()
        } else {
            1 + usize::from(matches!(self, Free::Two(_)))
        };
        let (mut kept, mut filling) = (1.0, 0.0);
        for hole in 0..count {
            let share = smooth_step((self.depth(hole, point) - FILL[0]) / (FILL[1] - FILL[0]));
            if share < 1.0 {
                (kept, filling) = (kept * share, filling * share + (1.0 - share) * self.fill_metric(hole));
            }
        }
        let mut data = if kept > 0.0 { outside().map(|component| kept * component) } else { [0.0; 12] };
        [0, 3, 5].into_iter().for_each(|diagonal| data[diagonal] += filling);
        data
    }

    fn fill_metric(&self, hole: usize) -> f64 {
        let Free::BrillLindquist(holes) = self else { return FILL_METRIC };
        // ψ⁴ halfway through the blend.
        (throat(holes, hole).1 * (1.0 + 2.0 / (FILL[0] + FILL[1]))).powi(4)
    }

    /// The data of holes that need no march.
    pub fn exact(&self, point: Vector) -> [f64; 12] {
        let (x, basis) = straight(point, &identity());
        let (h, k) = match self {
            Free::One(one) => values(&one.pulled(&x, &basis)),
            Free::Two(_) => unreachable!("two Kerr–Schild holes are not exact"),
            Free::BrillLindquist(holes) => {
                let psi = conformal_factor(holes.iter(), point);
                (identity().map(|row| row.map(|delta| delta * psi.powi(4))), [[0.0; 3]; 3])
            }
        };
        components(&h, &k)
    }
}

/// The radius of a Brill–Lindquist hole's throat if the others' part of ψ is uniform there, and that part.
fn throat(holes: &[Hole], index: usize) -> (f64, f64) {
    let psi = conformal_factor(holes[..index].iter().chain(&holes[index + 1..]), holes[index].position);
    (0.5 * holes[index].mass / psi, psi)
}

/// Brill and Lindquist's ψ.
fn conformal_factor<'a>(holes: impl Iterator<Item = &'a Hole>, point: Vector) -> f64 {
    1.0 + holes.map(|hole| 0.5 * hole.mass / length(moved(point, -1.0, hole.position))).sum::<f64>()
}

fn values(Pulled { h, k }: &Pulled<Jet<f64>>) -> (Matrix, Matrix) {
    (h.map(|row| row.map(|jet| jet.value)), *k)
}

fn components(h: &Matrix, k: &Matrix) -> [f64; 12] {
    let upper = |[[xx, xy, xz], [_, yy, yz], [_, _, zz]]: &Matrix| [*xx, *xy, *xz, *yy, *yz, *zz];
    let both = [upper(h), upper(k)];
    std::array::from_fn(|index| both[index / 6][index % 6])
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case([0.3, -0.4, 0.2], 5e-7, 5e-5)]
    #[case([0.57, -0.76, 0.0], 3e-5, 2e-4)]
    fn the_surface_integrals_give_a_moving_holes_charges(
        #[case] velocity: Vector,
        #[case] of_momentum: f64,
        #[case] of_angular_momentum: f64,
        #[values(Slicing::KerrSchild, Slicing::Static)] slicing: Slicing,
    ) {
        let hole = Hole::new(2.0, [1.0, 2.0, 3.0]).moving(velocity).spinning([0.5, 1.0, -1.4]);
        let data = SpaceData {
            free: Free::One(Box::new(Shifted::alone(&hole, slicing))),
            corrections: None,
            isa: Isa::Portable,
        };
        let (found, exact) = (data.integrated(hole.lorentz_factor()), data.charges());
        let apart = |a: Vector, b: Vector| length(moved(a, -1.0, b)) / exact.energy;
        assert!(
            (found.energy / exact.energy - 1.0).abs() < 5e-7 && apart(found.momentum, exact.momentum) < of_momentum,
            "{found:?} {exact:?}"
        );
        assert!(apart(found.angular_momentum, exact.angular_momentum) < of_angular_momentum, "{found:?} {exact:?}");
    }
}
