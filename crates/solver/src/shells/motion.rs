//! The relative motion of two holes, and small changes of it that leave their centre of mass at rest.

use crate::geometry::hole::Hole;
use crate::geometry::vectors::{Vector, cross, dot3, identity, length, moved, unit};

/// A first guess is held within these multiples of Newton's tangential momentum.
const GUESSES: [f64; 2] = [0.8, 2.0];

/// Two holes, and the directions of their relative motion.
#[derive(Clone, Copy)]
pub(super) struct Motion {
    pub holes: [Hole; 2],
    /// From the second hole to the first, the way that the first moves round the second, and the orbit's axis.
    pub axes: [Vector; 3],
    pub separation: f64,
}

impl Motion {
    /// Holes that do not move round one another are taken to turn about z, or about x if they lie near the z axis.
    pub fn new(holes: [Hole; 2]) -> Motion {
        let apart = moved(holes[0].position, -1.0, holes[1].position);
        let radial = unit(apart);
        let turning = cross(radial, moved(holes[0].velocity, -1.0, holes[1].velocity));
        let default = identity()[if radial[2].abs() < 0.9 { 2 } else { 0 }];
        let tangent = unit(cross(if length(turning) > 1e-9 { turning } else { default }, radial));
        Motion { holes, axes: [radial, tangent, cross(radial, tangent)], separation: length(apart) }
    }

    fn mass(&self) -> f64 {
        self.holes[0].mass + self.holes[1].mass
    }

    fn reduced_mass(&self) -> f64 {
        self.holes[0].mass * self.holes[1].mass / self.mass()
    }

    pub fn centre(&self) -> Vector {
        moved(self.holes[1].position, self.holes[0].mass / self.mass() * self.separation, self.axes[0])
    }

    /// The radial and the tangential part of the relative momentum.
    pub fn momentum(&self) -> [f64; 2] {
        let [first, second] = self.holes.map(|hole| hole.proper_velocity());
        [0, 1].map(|axis| self.reduced_mass() * dot3(moved(first, -1.0, second), self.axes[axis]))
    }

    /// Kepler's frequency.
    pub fn kepler(&self) -> f64 {
        (self.mass() / self.separation.powi(3)).sqrt()
    }

    /// ∂E/∂m of each hole on Newton's circular orbit. The masses differ so little between marches that no more is needed.
    pub fn redshifts(&self) -> [f64; 2] {
        let of = |other: f64| 1.0 - other / self.separation * (1.0 + 0.5 * other / self.mass());
        [of(self.holes[1].mass), of(self.holes[0].mass)]
    }

    /// With this much more radial and tangential momentum.
    pub fn pushed(mut self, [radial, tangential]: [f64; 2]) -> Motion {
        let push = moved(moved([0.0; 3], radial, self.axes[0]), tangential, self.axes[1]);
        for (hole, side) in self.holes.iter_mut().zip([1.0, -1.0]) {
            let proper = moved(hole.proper_velocity(), side / hole.mass, push);
            hole.velocity = proper.map(|part| part / length(proper).hypot(1.0));
        }
        self
    }

    /// With 1/d larger by this `part` of it, and about the same angular momentum.
    pub fn closer(self, part: f64) -> Motion {
        let (centre, scale) = (self.centre(), (1.0 + part).recip());
        let mut closer = self.pushed([0.0, part * self.momentum()[1]]);
        for hole in &mut closer.holes {
            hole.position = moved(centre, scale, moved(hole.position, -1.0, centre));
        }
        Motion { separation: scale * self.separation, ..closer }
    }

    /// With a momentum from which the search can start.
    pub fn plausible(self) -> Motion {
        let (newton, [radial, tangential]) = (self.reduced_mass() * self.separation * self.kepler(), self.momentum());
        let [least, most] = GUESSES.map(|factor| factor * newton);
        self.pushed([radial.clamp(-0.5 * newton, 0.5 * newton) - radial, tangential.clamp(least, most) - tangential])
    }

    /// With the approach that radiation causes (Peters, Phys. Rev. 136, B1224).
    pub fn inspiralling(self) -> Motion {
        let approach = 12.8 * self.reduced_mass() * self.mass().powi(2) / self.separation.powi(3);
        self.pushed([-self.reduced_mass() * approach, 0.0])
    }

    /// Whether the holes move round one another.
    pub fn turns(&self) -> bool {
        self.momentum()[1] > 1e-6 * self.reduced_mass()
    }
}
