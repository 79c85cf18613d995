//! The excess of energy over a circular orbit.

use leafwise_solver::{Binding, Charges, Control, Hole, Metric, NoExcess, Orbit, Simd, Space};
use rstest::rstest;

use crate::cases::{in_static_slicing, march};

/// Twenty masses apart, with this share of the mass in the first, these spins S / m², and Newton's velocities times 1.08.
fn holes(share: f64, spin: f64) -> [Hole; 2] {
    [(share, 1.0 - share), (1.0 - share, -share)].map(|(mass, arm)| {
        Hole::new(mass, [20.0 * arm, 0.0, 0.0]).moving([0.005 * arm, 0.241 * arm, 0.0]).spinning([
            0.0,
            0.0,
            spin * mass,
        ])
    })
}

fn circular(space: &Space) -> Space {
    Control::orbiting(space, Orbit::Circular, Simd::Auto, &|_| true).unwrap().space().clone()
}

fn excess(space: &Space) -> f64 {
    let data = march(space, 48);
    Binding::new([&data.horizon(0).unwrap(), &data.horizon(1).unwrap()], &data.charges()).excess.unwrap().value
}

#[rstest]
#[case(0.5, 0.0, 7e-6)]
#[case(0.8, 0.0, 7e-6)]
#[case(0.5, 0.8, 1.3e-5)]
fn a_circular_orbit_has_little_excess(#[case] share: f64, #[case] spin: f64, #[case] ceiling: f64) {
    let excess = excess(&circular(&in_static_slicing(&holes(share, spin))));
    assert!(excess > 0.0 && excess < ceiling, "{excess:e}");
}

/// A separate implementation found 8.1e-5 at the best velocities.
#[test]
fn kerr_and_schilds_slicing_has_far_more() {
    let excess = excess(&circular(&Space::new(Metric::KerrSchild, &holes(0.5, 0.0)).unwrap()));
    assert!((7e-5..9e-5).contains(&excess), "{excess:e}");
}

/// Single holes of masses 1.2 and 0.8, whose horizons are exact, with the charges of a binary.
fn binding(spin: [f64; 3], energy: f64, momentum: f64, total: [f64; 3]) -> Binding {
    let horizons = [Hole::new(1.2, [8.0, 0.0, 0.0]).spinning(spin), Hole::new(0.8, [-2.0, 0.0, 0.0])]
        .map(|hole| Space::new(Metric::KerrSchild, &[hole]).unwrap().unsolved().horizon(0).unwrap());
    let mut charges = Charges::default();
    (charges.energy, charges.momentum, charges.angular_momentum) = (energy, [0.0, momentum, 0.0], total);
    Binding::new(horizons.each_ref(), &charges)
}

/// Far apart, the circular orbit has Newton's binding energy, m₁³ m₂³ / 2 M L².
#[test]
fn half_of_newtons_binding_energy_is_an_eccentricity_of_the_root_of_a_half() {
    let (orbital, newton) = (100.0, 0.96_f64.powi(3) / 4e4);
    let found = binding([0.0, -0.3, 0.0], 2.0 - 0.5 * newton, 0.0, [0.0, orbital - 0.36, 0.0]);
    assert!((found.mass - 2.0).abs() < 1e-9 && (found.energy / newton + 0.5).abs() < 1e-4, "{found:?}");
    assert!((found.angular_momentum - 99.64).abs() < 1e-9);
    assert!((found.eccentricity().unwrap() - 0.5_f64.sqrt()).abs() < 1e-3, "{found:?}");
    // There only J is uncertain, by 1e-4 of itself.
    assert!((found.excess.unwrap().uncertainty / newton / 2e-4 - 1.0).abs() < 0.01, "{found:?}");
    assert_eq!(binding([0.0; 3], 2.0 - 1.1 * newton, 0.0, [0.0, 0.0, orbital]).eccentricity(), Some(0.0));
}

/// The centre of mass is at x = 4, so a momentum along y adds four times itself to J.
#[test]
fn a_drift_changes_only_the_uncertainty() {
    let (energy, momentum) = (1.985_f64, 0.02);
    let still = binding([0.0; 3], energy, 0.0, [0.0, 0.0, 4.4]);
    let drifting = binding([0.0; 3], energy.hypot(momentum), momentum, [0.0, 0.0, 4.4 + 4.0 * momentum]);
    assert!((still.energy - drifting.energy).abs() < 1e-12 && (drifting.angular_momentum - 4.4).abs() < 1e-8);
    let [still, drifting] = [still, drifting].map(|binding| binding.excess.unwrap());
    // It adds the momentum times the mass, and a little more, to the doubt in J.
    let ratio = drifting.uncertainty / still.uncertainty / (0.04088 / 4.4e-4);
    assert!((still.value - drifting.value).abs() < 1e-9 && (ratio - 1.0).abs() < 0.06, "{ratio}");
}

/// Near the last stable orbit the model's calibration matters.
#[test]
fn close_holes_have_a_less_certain_excess() {
    let [close, far] = [3.2, 4.4].map(|total| binding([0.0; 3], 1.97, 0.0, [0.0, 0.0, total]).excess.unwrap());
    assert!(close.uncertainty > 3.0 * far.uncertainty, "{close:?} {far:?}");
}

#[rstest]
#[case([0.0; 3], 0.0, Some(NoExcess::NoOrbit))]
#[case([0.3, 0.0, 0.0], 0.5, Some(NoExcess::NoOrbit))]
#[case([0.0; 3], 2.5, Some(NoExcess::NoOrbit))]
#[case([0.0013, 0.0, 0.0], 4.4, Some(NoExcess::Tilted))]
#[case([0.0011, 0.0, 0.0], 4.4, None)]
fn without_a_circular_orbit_there_is_no_excess(
    #[case] spin: [f64; 3],
    #[case] total: f64,
    #[case] why: Option<NoExcess>,
) {
    let found = binding(spin, 1.985, 0.0, [0.0, 0.0, total]);
    assert_eq!((found.excess.err(), found.eccentricity().is_some()), (why, why != Some(NoExcess::NoOrbit)));
}

/// With a = 0.5 across the axis, ten apart, the spins account for 0.96 × 0.5² / 10³ of the energy.
#[test]
fn tilted_spins_account_for_some_of_the_excess() {
    let circular = 1.99 - binding([0.0; 3], 1.99, 0.0, [0.0, 0.0, 4.4]).excess.unwrap().value;
    let energy = circular + 2.4e-4 + 0.01 * (2.0 - circular);
    let found = binding([0.5, 0.0, 0.0], energy, 0.0, [0.6, 0.0, 4.4]).eccentricity().unwrap();
    assert!((found - 0.101).abs() < 1e-3, "{found}");
}
