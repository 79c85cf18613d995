//! Circular orbits: against a separate implementation, Newton's and post-Newtonian theory, and the first law.

use std::sync::atomic::{AtomicUsize, Ordering};

use leafwise_solver::{Control, ControlError, Hole, Metric, Orbit, Simd, Space};
use rstest::rstest;

use crate::cases::{binary, distance, in_static_slicing, march};

/// Equal holes on the x axis. The first has this velocity, and the second the opposite one.
fn pair(separation: f64, velocity: [f64; 3]) -> [Hole; 2] {
    [1.0, -1.0].map(|side| Hole::new(0.5, [0.5 * side * separation, 0.0, 0.0]).moving(velocity.map(|part| side * part)))
}

/// The same, near the circular orbit.
fn guess(separation: f64) -> [Hole; 2] {
    pair(separation, [1.1 / (separation * separation), 0.5 / separation.sqrt() * (1.0 + 1.6 / separation), 0.0])
}

fn search(holes: &[Hole], orbit: Orbit) -> Result<Space, ControlError> {
    Ok(Control::orbiting(&in_static_slicing(holes), orbit, Simd::Auto, &|_| true)?.space().clone())
}

fn circular(holes: &[Hole]) -> Space {
    search(holes, Orbit::Circular).unwrap()
}

fn frequency(space: &Space) -> f64 {
    space.orbital_frequency(Simd::Auto, &|_| true).unwrap().unwrap()
}

/// These figures come from a separate implementation.
#[rstest]
#[case(8.0, [0.0175, 0.21072], 0.0373)]
#[case(12.0, [0.0076, 0.16350], 0.0215)]
#[case(20.0, [0.0027, 0.12085], 0.01045)]
fn the_velocities_and_the_frequency_are_met(#[case] separation: f64, #[case] velocity: [f64; 2], #[case] wanted: f64) {
    let space = circular(&guess(separation));
    let [outward, round, across] = space.holes()[0].velocity;
    assert!((outward - velocity[0]).abs() < 3e-4 && (round / velocity[1] - 1.0).abs() < 7e-4, "{outward} and {round}");
    assert!(across == 0.0 && distance(&space.holes()[1].velocity, &[-outward, -round, 0.0]) < 1e-12);
    assert!((frequency(&space) / wanted - 1.0).abs() < 2e-3, "{}", frequency(&space));
}

#[test]
fn a_good_guess_takes_one_round() {
    let marches = AtomicUsize::new(0);
    // A march reports that it is done twice.
    let count = |part: f64| marches.fetch_add(usize::from(part == 1.0), Ordering::Relaxed) < 100;
    Control::orbiting(&in_static_slicing(&guess(12.0)), Orbit::Circular, Simd::Auto, &count).unwrap();
    assert!(marches.into_inner() <= 2 * 9);
}

/// The relative velocity gives the plane and the sense. Without one the holes turn about z, or about x if they lie along z.
#[rstest]
#[case::none(pair(12.0, [0.0; 3]), [0.0076, 0.1635, 0.0])]
#[case::falling(pair(12.0, [-0.7, -0.001, 0.0]), [0.0076, 0.1635, 0.0])]
#[case::slow(pair(12.0, [0.0, -0.002, 0.0]), [0.0076, -0.1635, 0.0])]
#[case::drifting(pair(12.0, [0.0; 3]).map(|hole| hole.moving([0.0, 0.0, 0.9])), [0.0076, 0.1635, 0.0])]
#[case::far_too_fast_and_tilted(pair(12.0, [0.3, -0.48, 0.64]), [0.0076, -0.6 * 0.1635, 0.8 * 0.1635])]
#[case::along_z([6.0, -6.0].map(|z| Hole::new(0.5, [0.0, 0.0, z])), [0.0, -0.1635, 0.0076])]
fn any_guess_leads_to_the_same_orbit(#[case] holes: [Hole; 2], #[case] velocity: [f64; 3]) {
    let found = circular(&holes).holes()[0].velocity;
    assert!(distance(&found, &velocity) < 2e-4, "{found:?}");
}

/// Unequal holes, so that every mass counts.
#[test]
fn an_orbit_does_not_depend_on_the_units_the_origin_or_the_order() {
    let holes = |unit: f64, origin: f64| {
        [(0.7, 3.0, 0.11), (0.3, -7.0, -0.25)].map(|(mass, x, speed)| {
            Hole::new(unit * mass, [unit * x + origin, origin, 0.0]).moving([0.06 * speed, speed, 0.0])
        })
    };
    let [first, second] = holes(40.0, 900.0);
    let [here, there] = [holes(1.0, 0.0), [second, first]].map(|holes| search(&holes, Orbit::Inspiral).unwrap());
    assert!(distance(&here.holes()[0].velocity, &there.holes()[1].velocity) < 1e-6, "{here:?} {there:?}");
    assert!((frequency(&here) / frequency(&there) / 40.0 - 1.0).abs() < 1e-5);
}

/// dE/dJ along a sequence is the frequency only if the energy is stationary in the separation.
#[test]
fn the_first_law_holds_along_a_sequence() {
    let sequence = [11.5, 12.0, 12.5].map(|separation| circular(&guess(separation)));
    let miss = |factor: f64| {
        let faster = |hole: &Hole| hole.moving(hole.velocity.map(|part| factor * part));
        let [near, middle, far] =
            sequence.each_ref().map(|space| in_static_slicing(&space.holes().iter().map(faster).collect::<Vec<_>>()));
        let [near, far] = [near, far].map(|space| {
            let data = march(&space, 32);
            (data.charges().energy - 2.0 * data.horizon(0).unwrap().mass(), data.charges().angular_momentum[2])
        });
        (far.0 - near.0) / (far.1 - near.1) / frequency(&middle) - 1.0
    };
    let [circular, too_fast] = [1.0, 1.01].map(miss);
    assert!(circular.abs() < 5e-3 && too_fast.abs() > 2e-2, "{circular:e} and {too_fast:e}");
}

#[test]
fn an_inspiral_approaches_as_peters_found() {
    let holes = [(0.7, 3.0, 0.11), (0.3, -7.0, -0.25)]
        .map(|(mass, x, speed)| Hole::new(mass, [x, 0.0, 0.0]).moving([0.06 * speed, speed, 0.0]));
    let [still, falling] = [Orbit::Circular, Orbit::Inspiral].map(|orbit| {
        let space = search(&holes, orbit).unwrap();
        [0, 1].map(|axis| space.holes()[0].velocity[axis] - space.holes()[1].velocity[axis])
    });
    let approach = 64.0 / 5.0 * 0.21 / 1e3;
    assert!(((still[0] - falling[0]) / approach - 1.0).abs() < 0.04, "{still:?} {falling:?}");
    assert!((still[1] - falling[1]).abs() < 1e-4);
}

/// Spins in the plane pull by their quadrupoles. At leading order, with A the sum of the two a, the square of the
/// angular momentum changes by the part (3/2) (A² − 3 A_x²) / d², where x is the line between the holes.
#[test]
fn spins_in_the_plane_change_the_orbit_as_post_newtonian_theory_says() {
    let [along, across] = [[0.2, 0.0, 0.0], [0.0, 0.2, 0.0]]
        .map(|spin| march(&circular(&guess(16.0).map(|hole| hole.spinning(spin))), 32).charges().angular_momentum[2]);
    let expected = 4.5 * 0.4_f64.powi(2) / 16_f64.powi(2);
    let part = ((across / along).powi(2) - 1.0) / expected;
    assert!((0.7..1.3).contains(&part), "{part}");
}

/// Spins against the orbit move the last stable one outward.
#[rstest]
#[case(2.6, 0.0, false)]
#[case(4.0, 0.0, false)]
#[case(5.5, 0.0, true)]
#[case(5.5, -0.22, false)]
fn close_holes_have_no_stable_orbit(#[case] separation: f64, #[case] spin: f64, #[case] is_stable: bool) {
    let holes = guess(separation).map(|hole| hole.spinning([0.0, 0.0, spin]));
    assert_eq!(search(&holes, Orbit::Circular).err(), (!is_stable).then_some(ControlError::NoOrbit));
}

#[test]
fn only_two_kerr_schild_holes_have_an_orbit_or_a_frequency() {
    let at_rest = binary("head-on");
    for space in [in_static_slicing(&at_rest[..1]), Space::new(Metric::BrillLindquist, &at_rest).unwrap()] {
        let refused = Control::orbiting(&space, Orbit::Circular, Simd::Auto, &|_| true);
        assert!(matches!(refused, Err(ControlError::Input(_))));
        assert_eq!(space.orbital_frequency(Simd::Auto, &|_| true), Ok(None));
    }
    assert_eq!(in_static_slicing(&at_rest).orbital_frequency(Simd::Auto, &|_| true), Ok(None));
}
