//! The static slicing: against exact solutions, and against a separate implementation.

use leafwise_solver::{Hole, Region};
use rstest::rstest;

use crate::cases::{binary, distance, hole, in_static_slicing, largest, march, residual};

/// These figures come from a separate implementation, at degree 96.
#[rstest]
#[case([1.0, -1.0].map(|side| Hole::new(0.5, [6.0 * side, 0.0, 0.0]).moving([0.0076 * side, 0.1635 * side, 0.0])), 0.991096, 1.0202, [0.500019; 2])]
#[case(binary("spins"), 0.986175, 0.9333, [0.587330, 0.392651])]
fn the_reference_binaries_are_met(
    #[case] holes: [Hole; 2],
    #[case] energy: f64,
    #[case] angular_momentum: f64,
    #[case] masses: [f64; 2],
) {
    let data = march(&in_static_slicing(&holes), 64);
    let (charges, found) = (data.charges(), [0, 1].map(|hole| data.horizon(hole).unwrap().irreducible_mass()));
    assert!((charges.energy - energy).abs() < 2e-6 && distance(&found, &masses) < 2e-6, "{charges:?} {found:?}");
    assert!((charges.angular_momentum[2] - angular_momentum).abs() < 6e-5, "{charges:?}");
}

#[rstest]
#[case(0.0, 0.0)]
#[case(0.6, 0.8)]
#[case(0.9, 0.5)]
fn one_hole_solves_the_constraints_and_its_horizon_is_known(#[case] speed: f64, #[case] spin: f64) {
    let hole = Hole::new(2.0, [1.0, 2.0, 3.0]).moving([0.8 * speed, 0.6 * speed, 0.0]);
    let data = in_static_slicing(&[hole.spinning([1.2 * spin, 0.0, -1.6 * spin])]).unsolved();
    assert!(residual(&data) < 1e-7, "{:e}", residual(&data));
    let found = data.horizon(0).unwrap();
    for direction in [[1.0, 0.0, 0.0], [0.6, 0.0, -0.8], [0.0, -0.28, 0.96]] {
        assert!(distance(&found.point(direction), &data.on_horizon(0, direction)) < 1e-5, "{direction:?}");
    }
}

/// In harmonic coordinates Schwarzschild's static slice has h_rr = (r + M) / (r − M), (1 + M/r)² across that, and no K_ij.
#[test]
fn far_from_one_hole_the_slice_is_the_static_one_in_harmonic_coordinates() {
    let (mass, r) = (2.0, 2000.0);
    let data = in_static_slicing(&[Hole::new(mass, [0.0; 3])]).unsolved().at(&[[r, 0.0, 0.0]])[0];
    let [along, across] = [(r + mass) / (r - mass), (1.0 + mass / r).powi(2)];
    assert!(distance(&data[..6], &[along, 0.0, 0.0, across, 0.0, across]) < 20.0 * (mass / r).powi(3), "{data:?}");
    assert!(largest(data[6..].iter().copied()) < 20.0 * mass * mass / r.powi(3), "{data:?}");
}

/// Two holes at rest have Newton's energy. In Kerr and Schild's slicing they fall, and have about twice the binding.
#[test]
fn holes_without_a_velocity_are_at_rest() {
    let energy = march(&in_static_slicing(&[hole(0.5, 20.0, 0.0), hole(0.5, -20.0, 0.0)]), 48).charges().energy;
    assert!(((1.0 - energy) / (0.25 / 40.0) - 1.0).abs() < 0.03, "{energy}");
}

/// Axial symmetry makes high degrees cheap. Explicit steps of the viscosity are the first thing to break there.
#[rstest]
#[case("head-on", 144, 2e-7)]
#[case("axial spins", 144, 1e-6)]
fn the_residuals_become_small(#[case] name: &str, #[case] degree: usize, #[case] goal: f64) {
    let space = in_static_slicing(&binary(name));
    let [solved, unsolved] = [march(&space, degree), space.unsolved()].map(|data| residual(&data));
    assert!(solved < goal && unsolved > 1e-3, "{solved:e} and {unsolved:e}");
}

#[test]
fn high_spins_across_the_axis_converge() {
    let space =
        in_static_slicing(&[1.0, -1.0].map(|side| hole(0.5, 6.0 * side, -0.16 * side).spinning([0.0, 0.0, 0.4])));
    let [coarse, fine] = [24, 56].map(|degree| march(&space, degree));
    assert!(residual(&fine) < 0.25 * residual(&coarse) && residual(&fine) < 3e-4, "{:e}", residual(&fine));
    assert!(fine.residuals(Region::Far).unwrap().iter().all(|far| far.linf < 1e-7));
}

/// A spin that is too small to matter takes the mirror away, and with it the shorter sums.
#[test]
fn a_mirror_changes_nothing() {
    let points = [[0.3, 0.4, 0.2], [1.1, 4.1, 0.6], [-20.0, 11.0, -30.0]];
    let [with, without] = [0.0, 1e-12].map(|tilt| {
        let holes = [hole(0.6, 5.0, -0.12).spinning([tilt, 0.0, 0.2]), hole(0.4, -5.0, 0.18)];
        march(&in_static_slicing(&holes), 16).at(&points).concat()
    });
    assert!(distance(&with, &without) < 1e-10);
}

/// Each of these takes the mirror away, and would leave large residuals if its sines were dropped.
#[rstest]
#[case([0.18, 0.0, 0.1], [0.0; 3])]
#[case([0.18, 0.0, 0.0], [0.15, 0.0, 0.0])]
#[case([0.18, 0.0, 0.0], [0.0, 0.15, 0.0])]
fn no_mirror_is_taken_for_granted(#[case] velocity: [f64; 3], #[case] spin: [f64; 3]) {
    let holes = [hole(0.5, 5.0, -0.18), hole(0.5, -5.0, 0.0).moving(velocity).spinning(spin)];
    let space = in_static_slicing(&holes);
    let [solved, unsolved] =
        [march(&space, 32), space.unsolved()].map(|data| data.residuals(Region::Between).unwrap()[1].l2);
    assert!(solved < 0.03 * unsolved, "{solved:e} and {unsolved:e}");
}

#[test]
fn a_point_has_the_same_bits_among_any_others() {
    let data = march(&in_static_slicing(&binary("spins")), 16);
    let points: Vec<_> = (0..700).map(|index| [0.01 * f64::from(index), 4.0, 0.3]).collect();
    assert_eq!(data.at(&points), points.iter().map(|&point| data.at(&[point])[0]).collect::<Vec<_>>());
}
