//! The relative motion of two holes, and small changes of it that leave their centre of mass at rest.

use crate::geometry::hole::Hole;
use crate::geometry::vectors::{Vector, cross, dot3, identity, length, moved, unit};

/// A first guess is held within these multiples of Newton's tangential momentum.
const GUESSES: [f64; 2] = [0.8, 2.0];

/// A tangential speed below this part of Newton's may be the rounding of a radial one, and so says nothing of the plane.
const SLOWEST: f64 = 0.01;

/// Two holes, and the directions of their relative motion.
#[derive(Clone, Copy)]
pub(super) struct Motion {
    pub holes: [Hole; 2],
    /// From the second hole to the first, the way that the first moves round the second, and the orbit's axis.
    pub axes: [Vector; 3],
    pub separation: f64,
    /// Whether the holes were moving round one another.
    pub turns: bool,
}

impl Motion {
    /// Holes that hardly move round one another are taken to turn about z, or about x if they lie near the z axis.
    pub fn new(holes: [Hole; 2]) -> Motion {
        let apart = moved(holes[0].position, -1.0, holes[1].position);
        let radial = unit(apart);
        let turning = cross(radial, moved(holes[0].velocity, -1.0, holes[1].velocity));
        let default = identity()[if radial[2].abs() < 0.9 { 2 } else { 0 }];
        let turns = length(turning) > SLOWEST * ((holes[0].mass + holes[1].mass) / length(apart)).sqrt();
        let tangent = unit(cross(if turns { turning } else { default }, radial));
        Motion { holes, axes: [radial, tangent, cross(radial, tangent)], separation: length(apart), turns }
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

    /// With a momentum from which the search can start, and no drift, which would tilt the plane as the control took it out.
    pub fn plausible(self) -> Motion {
        let (newton, [radial, tangential]) = (self.reduced_mass() * self.separation * self.kepler(), self.momentum());
        let [least, most] = GUESSES.map(|factor| factor * newton);
        let at_rest = Motion { holes: self.holes.map(|hole| hole.moving([0.0; 3])), ..self };
        at_rest.pushed([radial.clamp(-0.5 * newton, 0.5 * newton), tangential.clamp(least, most)])
    }

    /// With the approach that radiation causes (Peters, Phys. Rev. 136, B1224).
    pub fn inspiralling(self) -> Motion {
        let approach = 12.8 * self.reduced_mass() * self.mass().powi(2) / self.separation.powi(3);
        self.pushed([-self.reduced_mass() * approach, 0.0])
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::diagnose::charges::Charges;

    /// Masses of 3 and 1, 100 apart along y, so that μ = 0.75 and Newton's relative speed is 0.2.
    fn motion(first: Vector, second: Vector) -> Motion {
        Motion::new([Hole::new(3.0, [5.0, 25.0, 7.0]).moving(first), Hole::new(1.0, [5.0, -75.0, 7.0]).moving(second)])
    }

    #[track_caller]
    fn assert_near(found: &[f64], wanted: &[f64]) {
        assert!(found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-12), "{found:?} and {wanted:?}");
    }

    #[test]
    fn newtons_orbit_is_known() {
        let motion = motion([0.0; 3], [0.6, 0.0, 0.0]);
        assert_near(&motion.centre(), &[5.0, 0.0, 7.0]);
        assert_near(&[motion.kepler()], &[0.002]);
        assert_near(&motion.momentum(), &[0.0, 0.75 * 0.75]);
        // E = m₁ + m₂ − m₁³ m₂³ / 2 M L², and L² = μ² M d.
        let energy = |[a, b]: [f64; 2]| a + b - (a * b).powi(3) / (2.0 * (a + b) * 225.0);
        let slopes =
            [[1e-4, 0.0], [0.0, 1e-4]].map(|[a, b]| (energy([3.0 + a, 1.0 + b]) - energy([3.0 - a, 1.0 - b])) / 2e-4);
        assert!(motion.redshifts().iter().zip(slopes).all(|(found, slope)| (found - slope).abs() < 1e-9));
    }

    #[test]
    fn pushing_and_closing_in_keep_the_centre_of_mass_and_the_angular_momentum() {
        let pushed = motion([0.0; 3], [0.0; 3]).pushed([0.1, 0.4]);
        let closer = pushed.closer(0.25);
        assert_near(&pushed.momentum(), &[0.1, 0.4]);
        assert_near(&closer.centre(), &pushed.centre());
        assert_near(
            &[closer.separation, closer.holes[0].position[1], closer.holes[1].position[1]],
            &[80.0, 20.0, -60.0],
        );
        for Charges { momentum, angular_momentum, .. } in [pushed, closer].map(|motion| Charges::of(&motion.holes)) {
            assert_near(&[momentum, angular_momentum].concat(), &[0.0, 0.0, 0.0, 0.0, 0.0, 40.0]);
        }
        assert_near(&pushed.inspiralling().momentum(), &[0.1 - 0.75 * 12.8 * 0.1875 * 0.04_f64.powi(3), 0.4]);
    }

    #[rstest]
    #[case([0.0, 0.8, 0.0], [0.075, 0.12], [0.0, 0.0, 1.0])]
    #[case([0.0019, -0.8, 0.0], [-0.075, 0.12], [0.0, 0.0, 1.0])]
    #[case([0.0021, 0.0, 0.0], [0.0, 0.12], [0.0, 0.0, -1.0])]
    #[case([0.0, 0.0, 0.6], [0.0, 0.3], [1.0, 0.0, 0.0])]
    fn a_guess_is_brought_near_newtons(#[case] velocity: Vector, #[case] momentum: [f64; 2], #[case] axis: Vector) {
        let guess = motion(velocity, [0.0; 3]).plausible();
        assert_near(&guess.momentum(), &momentum);
        assert_near(&Motion::new(guess.holes).axes[2], &axis);
        assert_near(&Charges::of(&guess.holes).momentum, &[0.0; 3]);
    }
}
