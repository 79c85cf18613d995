//! That a control gives the masses, the spins and the momentum that were asked for.

use std::sync::Mutex;

use leafwise_solver::{Cause, Control, ControlError, Hole, Metric, Simd, Space, SpaceData};
use rstest::rstest;

use crate::cases::{binary, distance, hole, in_static_slicing, largest, march};

/// The largest miss of a mass, a spin or the momentum.
fn miss(data: &SpaceData, wanted: &[Hole]) -> f64 {
    let of_hole = |(index, hole): (usize, &Hole)| {
        let horizon = data.horizon(index).unwrap();
        [
            horizon.mass() / hole.mass - 1.0,
            distance(&horizon.spin, &hole.spin.map(|a| a * hole.mass)) / hole.mass.powi(2),
        ]
    };
    largest(wanted.iter().enumerate().flat_map(of_hole).chain(data.charges().momentum))
}

#[rstest]
#[case(Metric::KerrSchild, &binary("spins"), 40)]
#[case(Metric::KerrSchild, &binary("axial spins"), 64)]
#[case(Metric::KerrSchild, &[hole(1.0, 0.0, 0.5).spinning([0.3, 0.0, 0.6])], 8)]
#[case(Metric::BrillLindquist, &[hole(1.0, 0.0, 0.0), hole(0.3, 1.0, 0.0), Hole::new(2.0, [3.0, 0.0, 0.0])], 8)]
fn the_horizons_get_what_was_asked_for(#[case] metric: Metric, #[case] holes: &[Hole], #[case] degree: usize) {
    let (space, parts) = (Space::new(metric, holes).unwrap(), Mutex::new(vec![1.0]));
    assert!(miss(&space.solve(16, Simd::Auto, &|_| true).unwrap(), holes) > 1e-3);

    let mut control = Control::new(&space, Simd::Auto, &|_| true).unwrap();
    let data = control.space().solve(degree, Simd::Auto, &|_| true).unwrap();
    let record = |part: f64| {
        parts.lock().unwrap().push(part);
        true
    };
    let data = control.finish(data, degree, &record).unwrap();
    let marches = parts.into_inner().unwrap().windows(2).filter(|pair| pair[1] < pair[0]).count();
    assert!(miss(&data, holes) < 1e-6 && marches <= 2, "{:e} after {marches} marches", miss(&data, holes));

    // The parameters that it reports give those very data.
    let again = Space::new(metric, control.space().holes()).unwrap().solve(degree, Simd::Auto, &|_| true).unwrap();
    assert_eq!(again.at(&[[0.3, 1.0, 0.2]]), data.at(&[[0.3, 1.0, 0.2]]));
    assert!(control.space().holes().iter().zip(holes).all(|(adjusted, hole)| adjusted.position == hole.position));
}

#[test]
fn after_adjustments_at_lower_degrees_the_last_march_is_not_repeated() {
    let holes = binary("spins");
    let mut control = Control::new(&in_static_slicing(&holes), Simd::Auto, &|_| true).unwrap();
    let unadjusted = miss(&march(control.space(), 40), &holes);
    (0..2).for_each(|_| control.adjust(&march(control.space(), 40)).unwrap());
    let data = control.finish(march(control.space(), 40), 40, &|_| false).unwrap();
    assert!(unadjusted > 1e-6 && miss(&data, &holes) < 1e-6, "{unadjusted:e}");
}

#[test]
fn a_symmetric_binary_stays_symmetric() {
    let control = Control::new(&Space::new(Metric::KerrSchild, &binary("head-on")).unwrap(), Simd::Auto, &|_| true);
    let holes = control.unwrap().space().holes().to_vec();
    assert!(holes.iter().all(|hole| hole.mass < 0.4999 && hole.velocity == [0.0; 3] && hole.spin == [0.0; 3]));
}

#[test]
fn it_can_be_cancelled() {
    let error = Control::new(&Space::new(Metric::KerrSchild, &binary("head-on")).unwrap(), Simd::Auto, &|_| false);
    assert!(matches!(error, Err(ControlError::Stop(stop)) if stop.cause == Cause::Cancelled));
}
