//! The conserved charges that the holes' parameters imply.

use crate::geometry::hole::Hole;
use crate::geometry::vectors::{Vector, cross, dot3, moved};
use crate::number::sum;

/// The ADM quantities of some data.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Charges {
    /// The mass-energy.
    pub energy: f64,
    /// The linear momentum.
    pub momentum: [f64; 3],
    /// The angular momentum about the origin, orbital and spin together.
    pub angular_momentum: [f64; 3],
}

impl Charges {
    /// The sums of the charges of each hole alone. Each mass carries its Lorentz factor.
    pub fn of(holes: &[Hole]) -> Charges {
        let mut total = Charges::default();
        for hole in holes {
            let (x, v, a, gamma) = (hole.position, hole.velocity, hole.spin, hole.lorentz_factor());
            let energy = gamma * hole.mass;
            // A boost multiplies the spin across it by γ and leaves the spin along it alone.
            let along = gamma / (gamma + 1.0) * sum!(i in 3 => a[i] * v[i]);
            total.energy += energy;
            for i in 0..3 {
                let (j, k) = ((i + 1) % 3, (i + 2) % 3);
                total.momentum[i] += energy * v[i];
                total.angular_momentum[i] += energy * (x[j] * v[k] - x[k] * v[j] + a[i] - along * v[i]);
            }
        }
        total
    }

    /// The energy in the frame that has no momentum, and the angular momentum about `centre`.
    pub(crate) fn at_rest(&self, centre: Vector) -> (f64, Vector) {
        let energy = (self.energy * self.energy - dot3(self.momentum, self.momentum)).sqrt();
        (energy, moved(self.angular_momentum, -1.0, cross(centre, self.momentum)))
    }
}
