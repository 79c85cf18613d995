//! How tightly two holes are bound, and how much energy they have beyond that of a circular orbit.
//!
//! For given horizon masses, spins and angular momentum, a circular orbit has the least energy. What the data have above
//! that is eccentricity or spurious radiation. This *excess* does not depend on the coordinates.

use leafwise_solver::{Charges, Hole, Horizon, SpaceData};

use super::circular::Circular;

/// A spin S / m² that is no further than this from the axis changes the energy by less than 10⁻⁹.
const TILT: f64 = 1e-3;
/// The spheres of the surface integrals leave this part of J uncertain. In the static slicing it is less.
const OF_ANGULAR_MOMENTUM: f64 = 1e-4;

type Vector = [f64; 3];

/// Two holes in the frame of their centre of mass.
pub struct Binding {
    /// The sum of the horizons' masses.
    pub mass: f64,
    /// The ADM energy less that mass. It is negative if they are bound.
    pub energy: f64,
    /// The size of J.
    pub angular_momentum: f64,
    /// Or why there is none, to follow "since".
    pub excess: Result<Excess, &'static str>,
}

#[derive(Clone, Copy)]
pub struct Excess {
    pub value: f64,
    /// That of the circular orbit's energy and of J. It leaves out the error of the march.
    pub uncertainty: f64,
}

fn dot(a: Vector, b: Vector) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn length(a: Vector) -> f64 {
    dot(a, a).sqrt()
}

fn cross(a: Vector, b: Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(j, k)| a[j] * b[k] - a[k] * b[j])
}

fn less(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|i| a[i] - b[i])
}

impl Binding {
    /// That of the `data` of two `holes`; `None` if a horizon is not found.
    pub fn measure(holes: &[Hole], data: &SpaceData) -> Option<Binding> {
        let [first, second] = [data.horizon(0).ok()?, data.horizon(1).ok()?];
        Some(Binding::new(holes, [&first, &second], &data.charges()))
    }

    pub fn new(holes: &[Hole], horizons: [&Horizon; 2], charges: &Charges) -> Binding {
        let masses = horizons.map(Horizon::mass);
        let mass = masses[0] + masses[1];
        let centre = [0, 1, 2].map(|i| (masses[0] * holes[0].position[i] + masses[1] * holes[1].position[i]) / mass);
        let about_centre = less(charges.angular_momentum, cross(centre, charges.momentum));
        let (momentum, angular_momentum) = (length(charges.momentum), length(about_centre));
        let at_rest = (charges.energy.powi(2) - momentum.powi(2)).sqrt();

        // The centre is Newton's, and so is uncertain by about the mass. A boost also changes J at second order.
        let doubt = (OF_ANGULAR_MOMENTUM + (momentum / mass).powi(2)) * angular_momentum + momentum * mass;
        let excess = excess(horizons, about_centre, doubt, at_rest);
        Binding { mass, energy: at_rest - mass, angular_momentum, excess }
    }

    /// The eccentricity that would account for all of the excess, in Newton's theory.
    pub fn eccentricity(&self) -> Option<f64> {
        let excess = self.excess.ok()?.value;
        Some((excess / (excess - self.energy)).max(0.0).sqrt())
    }
}

/// That of the `energy`, where the size of the angular momentum `total` is known to within `doubt`.
fn excess(horizons: [&Horizon; 2], total: Vector, doubt: f64, energy: f64) -> Result<Excess, &'static str> {
    const NO_ORBIT: &str = "no stable circular orbit has so little angular momentum";
    let orbital = less(less(total, horizons[0].spin), horizons[1].spin);
    if length(orbital) <= doubt.max(TILT * horizons[0].mass() * horizons[1].mass()) {
        return Err(NO_ORBIT);
    }
    let axis = orbital.map(|part| part / length(orbital));
    if horizons.iter().any(|horizon| length(cross(horizon.spin, axis)) > TILT * horizon.mass().powi(2)) {
        return Err("a spin is not along the orbit's axis");
    }
    let (orbits, along) = (Circular::new(horizons.map(|own| (own.mass(), dot(own.spin, axis)))), dot(total, axis));
    let circular = orbits.energy(along).ok_or(NO_ORBIT)?;
    // Where the other model has no orbit left, nothing of the binding energy is certain.
    let mass = horizons[0].mass() + horizons[1].mass();
    let change = |other: Option<f64>| (other.unwrap_or(mass) - circular).abs();
    let uncertainty = change(orbits.uncalibrated().energy(along)) + change(orbits.energy(along + doubt));
    Ok(Excess { value: energy - circular, uncertainty })
}
