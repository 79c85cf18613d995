//! Every documented item that `leafwise-solver` gained, used as the release offered it.

use std::f64::consts::PI;
use std::fmt::Debug;
use std::ops::RangeInclusive;

use leafwise_solver::{
    Cause, Charges, Control, ControlError, Domain, Grid, Hole, Horizon, Input, March, Metric, NotFound, Probes,
    Problem, Region, Resampler, Residual, Sample, Scheme, Simd, Space, SpaceData, Stop,
};
use ndarray::Array3;

#[test]
fn a_march_is_read_at_points_and_on_other_grids() {
    let domain = Domain { x: [-2.0, 2.0], y: [-2.0, 2.0], z: [2.0, 4.0] };
    let problem = Problem::new(Metric::KerrSchild, &[Hole::new(0.5, [0.0; 3])], &[], domain).unwrap();
    let scheme = Scheme::default();
    let [coarse, fine] = [16, 32].map(|cells| Grid::new(&problem, &scheme, cells).unwrap());
    assert_eq!(Probes::new(&problem, coarse, &[[0.0; 3]]).unwrap_err().input, Input::Point(0));

    let mut probes = Probes::new(&problem, coarse, &[[0.0, 0.0, 3.0]]).unwrap();
    let (mut march, mut resampler) =
        (March::new(&problem, &scheme, coarse), Resampler::new(&problem, &scheme, coarse, fine));
    assert!(!probes.are_finished() && probes.samples() == [None]);
    while let Some(leaf) = march.next_leaf().unwrap() {
        probes.push(&leaf);
        let departure: Array3<f64> = resampler.departure(2 * leaf.index()).unwrap();
        assert!((departure[[0, 16, 16]] - leaf.departure()[[0, 8, 8]]).abs() < 1e-12);
    }
    let Sample { fields: [lapse, _, _, _], components, .. } = probes.samples()[0].unwrap();
    let exact: [f64; 12] = problem.reconstruct([0.0, 0.0, 3.0], problem.unsolved_fields([0.0, 0.0, 3.0]));
    assert!((lapse * lapse - 4.0 / 3.0).abs() < 1e-2 && (components[5] - exact[5]).abs() < 1e-2, "{components:?}");
    assert!(Probes::new(&problem, coarse, &[]).unwrap().are_finished());
    assert!(Resampler::memory(&problem, &scheme, coarse, fine) > March::memory(&problem, &scheme, coarse));
    assert_eq!([problem.limit_unless(&|| false), problem.limit_unless(&|| true)], [Some(problem.limit()), None]);
}

#[test]
fn all_of_space_is_solved_and_checked() {
    let holes = [5.0, -5.0].map(|y| Hole::new(0.5, [0.0, y, 0.0]));
    let space = Space::new(Metric::KerrSchild, &holes).unwrap();
    let (degrees, bytes): (RangeInclusive<usize>, Result<u64, Stop>) = (Space::DEGREES, space.memory(24));
    assert!(space.holes() == holes && !space.is_exact() && degrees == (8..=320) && bytes.unwrap() > 0);
    assert_eq!(space.solve(8, Simd::Auto, &|_: f64| false).unwrap_err().cause, Cause::Cancelled);

    let data: SpaceData = space.solve(24, Simd::Auto, &|_| true).unwrap();
    let Charges { energy, .. } = data.charges();
    let far: Vec<[f64; 12]> = data.at(&[[1e8, 0.0, 0.0]]);
    assert!((energy - 0.98).abs() < 1e-3 && (far[0][0] - 1.0).abs() < 1e-6);
    assert!((data.depth(data.on_horizon(1, [1.0, 0.0, 0.0])) - 1.0).abs() < 1e-9);

    let regions = [Region::Horizons, Region::Near, Region::Between, Region::Axis, Region::Far];
    assert!(regions.iter().all(|region| Region::ALL.contains(region)));
    assert_eq!(regions.map(Region::name), ["horizons", "near", "between", "axis", "far"]);
    let [Residual { linf, .. }, _] = data.residuals(Region::Between).unwrap();
    let sizes: Vec<[f64; 2]> = data.constraints(&data.points_of(Region::Between));
    assert_eq!(sizes.iter().map(|[hamiltonian, _]| *hamiltonian).fold(0.0, f64::max), linf);
    assert!(linf < 0.1 * space.unsolved().residuals(Region::Between).unwrap()[0].linf);
}

#[test]
fn horizons_are_found_and_controlled() {
    let space = Space::new(Metric::BrillLindquist, &[Hole::new(2.0, [1.0, 0.0, 0.0])]).unwrap();
    let mut control: Control = Control::new(&space, Simd::Auto, &|_| true).unwrap();
    let data: Result<SpaceData, ControlError> = control.finish(control.space().unsolved(), 8, &|_| true);
    let data = data.unwrap();
    let found: [Result<Horizon, NotFound>; 2] = [data.horizon(0), data.common_horizon()];
    for horizon in found.map(Result::unwrap) {
        let Horizon { area, centre, spin, error, .. } = horizon;
        let top: [f64; 3] = horizon.point([0.0, 0.0, 1.0]);
        let ones = [area / (64.0 * PI), horizon.mass() / 2.0, horizon.irreducible_mass() / 2.0, centre[0], top[2]];
        assert!(ones.iter().all(|one| (one - 1.0).abs() < 1e-5) && spin[2].abs() + error < 1e-6, "{ones:?}");
    }
}

#[test]
fn the_new_failures_can_be_told_apart() {
    let refusal = Space::new(Metric::KerrSchild, &[]).unwrap_err();
    assert!(matches!(ControlError::from(refusal), ControlError::Input(error) if error.input == Input::Holes));
    let _: [fn(Stop) -> ControlError; 2] = [ControlError::Stop, ControlError::from];
    let _: fn(f64) -> ControlError = ControlError::Unsettled;
    for end in [NotFound::Strayed, NotFound::Pinched, NotFound::Unsettled, NotFound::Unresolved(1e-3)] {
        assert!(ControlError::Horizon(0, end).to_string().contains(&end.to_string()));
    }
    let concave = |cause| match cause {
        Cause::Concave { expansion, depth, .. } => Some::<[f64; 2]>([expansion, depth]),
        _ => None,
    };
    for cause in [Cause::RoundOff(1.0), Cause::Breakdown(1.0), Cause::Cancelled] {
        assert_eq!(concave(cause), None);
    }
}

#[test]
fn the_types_keep_their_traits() {
    fn shared<T: Debug + Send + Sync>() {}
    fn cloned<T: Clone + Debug + Send + Sync>() {}
    fn value<T: Copy + Debug + PartialEq + Send + Sync>() {}
    fn error<T: std::error::Error + Clone + PartialEq + Send + Sync + 'static>() {}
    fn equal<T: Eq>() {}
    let _ = (shared::<SpaceData>, shared::<Resampler>, cloned::<Space>, cloned::<Control>, cloned::<Horizon>);
    let _ = (cloned::<Probes>, value::<Sample>, value::<Region>, value::<NotFound>, equal::<Region>);
    let _ = (error::<ControlError>, error::<NotFound>);
    assert_eq!(Region::ALL[0], Region::Horizons);
}
