//! What the parameters alone imply: conserved charges, horizons, and how far a march can go.

use rayon::prelude::*;

use crate::equations::Coefficients;
use crate::error::{Cause, Stop};
use crate::metric::Source;
use crate::number::{each, sum};
use crate::problem::{Hole, Problem};

/// The ADM quantities of a set of holes: the sums of those of each hole alone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Charges {
    /// The mass-energy. Each mass carries its Lorentz factor.
    pub energy: f64,
    /// The linear momentum.
    pub momentum: [f64; 3],
    /// The angular momentum about the origin, orbital and spin together.
    pub angular_momentum: [f64; 3],
}

impl Charges {
    /// The charges of these holes.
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
}

impl Problem {
    /// The coordinate radius of the horizon that each hole would have alone and at rest.
    pub fn horizon_radii(&self) -> Vec<f64> {
        let radius = |&Hole { mass, spin, .. }: &Hole| match self.is_time_symmetric() {
            true => 0.5 * mass,
            false => mass + (mass * mass - sum!(i in 3 => spin[i] * spin[i])).sqrt(),
        };
        self.holes.iter().map(radius).collect()
    }

    /// The first place, past the end of the box if need be, at which the free data stop a march.
    ///
    /// There always is one, since K* vanishes on the plane of the holes at the latest. This is a
    /// search on a finite set of planes, so it can miss an obstacle much smaller than the holes.
    pub fn limit(&self) -> Stop {
        const PLANES: i32 = 48;
        let start = self.span()[0];
        let depth = self.clearance(start);
        let end = start + self.direction() * depth;
        let mut good = start;
        for plane in 0..=PLANES {
            // Crowd the planes toward the holes, where the data change fastest.
            let z = end - self.direction() * depth * (1.0 - f64::from(plane) / f64::from(PLANES)).powi(2);
            let mut stop = self.nearest_obstacle(z);
            if self.margin(&self.free, stop.place).0 > 0.0 && plane < PLANES {
                good = z;
                continue;
            }
            while (good - stop.place[2]).abs() > 2e-5 * depth {
                let middle = self.nearest_obstacle(0.5 * (good + stop.place[2]));
                if self.margin(&self.free, middle.place).0 > 0.0 { good = middle.place[2] } else { stop = middle }
            }
            return stop;
        }
        unreachable!("the last plane always ends the search")
    }

    /// Where the plane `z` comes closest to stopping a march: ever finer grids around the worst node,
    /// started from the whole box and from each hole.
    fn nearest_obstacle(&self, z: f64) -> Stop {
        let ranges = [self.domain.x, self.domain.y];
        let whole = (ranges.map(|[low, high]| 0.5 * (low + high)), ranges.map(|[low, high]| 0.5 * (high - low)));
        let around = self.holes.iter().map(|hole| ([hole.position[0], hole.position[1]], [2.0 * hole.mass; 2]));
        let starts: Vec<_> = around.chain([whole]).collect();
        let found: Vec<[f64; 3]> = (starts.into_par_iter())
            .map(|(mut centre, mut reach)| {
                for side in [12, 3, 3, 3, 3] {
                    let offsets = (-side..=side).flat_map(|j| (-side..=side).map(move |i| [i, j]));
                    let points = offsets.map(|offset| {
                        let [x, y] = each!(a in 2 => {
                            (centre[a] + reach[a] * f64::from(offset[a]) / f64::from(side)).clamp(ranges[a][0], ranges[a][1])
                        });
                        [x, y, z]
                    });
                    let [x, y, _] = self.worst_obstacle(points).place;
                    (centre, reach) = ([x, y], reach.map(|r| r / f64::from(side)));
                }
                [centre[0], centre[1], z]
            })
            .collect();
        self.worst_obstacle(found.into_iter())
    }

    /// The point with the least margin, and what would stop a march there.
    pub(crate) fn worst_obstacle(&self, points: impl Iterator<Item = [f64; 3]>) -> Stop {
        Stop::at_worst(points.map(|point| (point, self.margin(&self.free, point))))
    }

    /// A number that is positive if a march can pass the point, and the nearest reason why not.
    pub(crate) fn margin(&self, source: &Source, point: [f64; 3]) -> (f64, Cause) {
        let slice = source.slice(point);
        let alpha_squared = slice.alpha_squared;
        let expansion = Coefficients::of(&slice).0.expansion;
        // Far from the holes K* falls as Σ M z / r³. Dividing by that leaves a number of order one,
        // so the search is drawn to real obstacles and not to the corners of the box.
        let usual: f64 = (self.holes.iter())
            .map(|hole| {
                let offset = each!(i in 3 => point[i] - hole.position[i]);
                hole.mass * offset[2].abs() / sum!(i in 3 => offset[i] * offset[i]).powf(1.5)
            })
            .sum();
        let relative = self.direction() * expansion / usual;
        if alpha_squared <= 0.0 {
            // Of two faults on one leaf this is the one to report: it leaves no data at all.
            (alpha_squared - 1e9, Cause::NotLorentzian(alpha_squared))
        } else if alpha_squared < relative {
            (alpha_squared, Cause::NotLorentzian(alpha_squared))
        } else {
            (if relative.is_nan() { 0.0 } else { relative }, Cause::WrongExpansion(expansion))
        }
    }
}

impl Stop {
    /// The stop at the point with the least margin.
    pub(crate) fn at_worst(margins: impl Iterator<Item = ([f64; 3], (f64, Cause))>) -> Stop {
        let (place, (_, cause)) = margins.min_by(|(_, a), (_, b)| a.0.total_cmp(&b.0)).expect("there is a point");
        Stop { place, cause }
    }
}
