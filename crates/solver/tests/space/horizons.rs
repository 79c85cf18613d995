//! Horizons against exact ones, and against two other finders.

use std::f64::consts::PI;

use leafwise_solver::{Hole, Metric, Slicing, Space, SpaceData};
use rstest::rstest;

use crate::cases::{binary, distance, hole, solve};

/// Brill–Lindquist holes of mass 1 and `mass`, on a line that no node of a surface lies on.
fn pair(mass: f64, separation: f64) -> SpaceData {
    let holes =
        [(1.0, 0.7), (mass, -0.3)].map(|(mass, side)| Hole::new(mass, [0.6, 0.0, 0.8].map(|n| n * side * separation)));
    Space::new(Metric::BrillLindquist, &holes).unwrap().unsolved()
}

#[rstest]
fn kerr_has_its_own_area_and_spin_however_it_moves(
    #[values(0.0, 0.5, 0.95)] spin: f64,
    #[values((1.0, 0.0), (3.0, 0.6), (1e-6, 0.95))] mass_and_speed: (f64, f64),
    #[values(Slicing::KerrSchild, Slicing::Static)] slicing: Slicing,
) {
    let (mass, speed) = mass_and_speed;
    let [place, velocity, a] = [([1.0, 2.0, 3.0], mass), ([0.8, 0.6, 0.0], speed), ([0.6, 0.0, -0.8], mass * spin)]
        .map(|(vector, size)| vector.map(|part: f64| size * part));
    let hole = Hole::new(mass, place).moving(velocity).spinning(a);
    let data = Space::sliced(Metric::KerrSchild, &[hole], slicing).unwrap().unsolved();
    let found = data.horizon(0).unwrap();
    let area = 8.0 * PI * mass * mass * (1.0 + (1.0 - spin * spin).sqrt());
    assert!((found.area / area - 1.0).abs() < 1e-8 && (found.mass() / mass - 1.0).abs() < 1e-8, "{found:?}");
    assert!(distance(&found.spin, &a.map(|part| mass * part)) < 1e-8 * mass * mass, "{:?}", found.spin);
    assert!(distance(&found.centre, &place) < 1e-7 * mass && found.error < 1e-7);
    assert!((data.depth(found.point([0.3, -0.5, 0.1])) - 1.0).abs() < 1e-6);
}

/// The search for a common horizon knows nothing of the hole's speed or spin, and starts from a sphere far outside.
#[test]
fn a_blind_search_finds_kerr_too() {
    let hole = Hole::new(1.0, [0.0; 3]).moving([0.5, 0.3, 0.0]).spinning([0.57, 0.0, 0.76]);
    let found = Space::new(Metric::KerrSchild, &[hole]).unwrap().unsolved().common_horizon().unwrap();
    let spin = found.spin.iter().map(|part| part * part).sum::<f64>().sqrt();
    assert!((found.mass() - 1.0).abs() < 1e-7 && (spin - 0.95).abs() < 1e-7, "{spin} and {}", found.mass());
}

/// These areas and the critical separations below come from shooting with axial symmetry, in separate implementations.
#[rstest]
#[case(1.0, 0.5, 201.017615)]
#[case(1.0, 1.0, 200.358194)]
#[case(1.0, 1.4, 198.146281)]
#[case(1.0, 1.5, 196.959487)]
#[case(0.5, 0.7, 112.841040)]
#[case(0.25, 0.7, 78.273239)]
fn a_common_horizon_has_the_right_area(#[case] mass: f64, #[case] separation: f64, #[case] area: f64) {
    let found = pair(mass, separation).common_horizon().unwrap();
    assert!((found.area - area).abs() < 1e-6 && found.spin == [0.0; 3], "{}", found.area);
}

#[rstest]
#[case(1.0, 1.532395, 1e-5)]
#[case(0.25, 0.873394, 1e-4)]
fn it_appears_at_the_right_separation(#[case] mass: f64, #[case] critical: f64, #[case] margin: f64) {
    assert!(pair(mass, critical - margin).common_horizon().is_ok());
    assert!(pair(mass, critical + margin).common_horizon().is_err());
}

/// At this separation an inversion exchanges the three ends, so each hole's horizon is as large as the common one.
#[test]
fn holes_deep_within_a_common_horizon_keep_their_own() {
    let data = pair(1.0, 0.5);
    let [own, common] = [data.horizon(1).unwrap(), data.common_horizon().unwrap()];
    assert!((own.area / common.area - 1.0).abs() < 1e-9 && distance(&own.centre, &common.centre) > 0.2);
}

#[test]
fn a_horizon_round_two_of_three_holes_is_neither_common_nor_a_holes_own() {
    let holes = [hole(1.0, 0.4, 0.0), hole(1.0, -0.4, 0.0), hole(1.0, 9.0, 0.0)];
    let data = Space::new(Metric::BrillLindquist, &holes).unwrap().unsolved();
    assert!(data.common_horizon().is_err());
    assert!((0..3).all(|index| distance(&data.horizon(index).unwrap().centre, &holes[index].position) < 0.1));
}

/// The masses come from a separate implementation of both the march and the finder.
#[rstest]
#[case("head-on", [0.500296; 2])]
#[case("orbit", [0.500300; 2])]
#[case("spins", [0.587658, 0.392853])]
fn the_reference_binaries_have_their_irreducible_masses(#[case] name: &str, #[case] masses: [f64; 2]) {
    let data = solve(&binary(name), 56);
    let found = [0, 1].map(|hole| data.horizon(hole).unwrap().irreducible_mass());
    assert!(distance(&found, &masses) < 2e-6 && data.common_horizon().is_err(), "{found:?}");
}

#[test]
fn close_kerr_schild_holes_have_a_common_horizon_that_keeps_to_penroses_bound() {
    let data = solve(&[hole(0.5, 0.6, 0.0), hole(0.5, -0.6, 0.0)], 48);
    let [first, second, common] = [data.horizon(0), data.horizon(1), data.common_horizon()].map(Result::unwrap);
    let share = common.irreducible_mass() / data.charges().energy;
    assert!(common.area > first.area + second.area && (0.95..1.0).contains(&share), "{share}");
}
