//! Results stay as they are, truncation errors and all, since users' goldens hold those.

use leafwise_solver::{Control, Hole, Metric, Orbit, Simd, Slicing, Space};
use rstest::rstest;

use crate::cases::{binary, distance, in_static_slicing, largest, march};

#[rstest]
fn the_recorded_values_stay(
    #[values(Slicing::KerrSchild, Slicing::Static)] slicing: Slicing,
    #[values("spins", "high spins", "head-on")] name: &str,
) {
    let start = format!("{slicing:?},{name},");
    let rows = include_str!("../data/kept_values.csv").lines().filter_map(|line| line.strip_prefix(&start));
    let rows: Vec<Vec<f64>> = rows.map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect()).collect();
    let data = march(&Space::sliced(Metric::KerrSchild, &binary(name), slicing).unwrap(), rows[0][0] as usize);
    assert_eq!(rows.len(), 6);
    for row in rows {
        let found = data.at(&[[row[1], row[2], row[3]]])[0];
        let [of_h, of_k] = [distance(&found[..6], &row[4..10]), distance(&found[6..], &row[10..])];
        assert!(of_h < 1e-11 && of_k < 1e-8 * largest(row[10..].iter().copied()), "{of_h:e}, {of_k:e} at {row:?}");
    }
}

/// The guess is a little off in each direction, so that every step of the search counts.
#[test]
fn the_recorded_orbit_stays() {
    let holes = [
        Hole::new(1.4, [6.0, 1.0, 0.0]).moving([0.0, 0.167, 0.0]).spinning([0.0, 0.0, 0.3]),
        Hole::new(0.8, [-10.0, 0.0, 0.0]).moving([-0.008, -0.272, 0.0]).spinning([0.0, 0.0, -0.2]),
    ];
    let control = Control::orbiting(&in_static_slicing(&holes), Orbit::Inspiral, Simd::Auto, &|_| true).unwrap();
    let found: Vec<f64> = control.space().holes().iter().flat_map(|hole| hole.velocity).collect();
    assert!(
        distance(&found, &[0.0018319535, 0.1686738499, 0.0, -0.0082375631, -0.2732017077, 0.0]) < 1e-8,
        "{found:.10?}"
    );
}
