//! Data on all of space: against a separate implementation, against exact solutions, and against the constraints.

use leafwise_solver::{Cause, Charges, Hole, Metric, Simd, Space};
use rstest::rstest;

use crate::cases::{binary, distance, hole, largest, residual, solve};

/// `data/whole_space.csv` and these charges come from a separate implementation, with explicit steps.
#[rstest]
#[case("head-on", 80, 0.980055, [0.0; 3], [0.0; 3])]
#[case("orbit", 72, 0.989321, [0.0; 3], [0.0, 0.0, 0.76971])]
#[case("spins", 72, 0.990054, [0.002855, 0.000272, 0.000139], [0.03333, 0.02584, 0.91527])]
fn the_reference_values_are_met(
    #[case] name: &str,
    #[case] degree: usize,
    #[case] energy: f64,
    #[case] momentum: [f64; 3],
    #[case] spin: [f64; 3],
) {
    let data = solve(&binary(name), degree);
    let rows =
        include_str!("../data/whole_space.csv").lines().filter_map(|line| line.strip_prefix(name)?.strip_prefix(','));
    let rows: Vec<Vec<f64>> = rows.map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect()).collect();
    assert_eq!(rows.len(), 6);
    for row in rows {
        let error = distance(&data.at(&[[row[0], row[1], row[2]]])[0], &row[3..15]);
        assert!(error <= row[15], "{error:e} at {:?}", &row[..3]);
    }
    let found = data.charges();
    assert!((found.energy - energy).abs() < 1e-6 && distance(&found.momentum, &momentum) < 1e-6, "{found:?}");
    assert!(distance(&found.angular_momentum, &spin) < 3e-5, "{found:?}");
}

#[rstest]
#[case("head-on", 176, 1e-7)]
#[case("unequal", 264, 1e-6)]
#[case("axial spins", 128, 1e-6)]
fn the_constraints_hold_at_points_of_no_region(#[case] name: &str, #[case] degree: usize, #[case] goal: f64) {
    let holes = binary(name);
    let data = solve(&holes, degree);
    let point = |index: usize| {
        let [a, b, c] = [2_f64, 3.0, 5.0].map(|number| (index as f64 * number.sqrt()).fract());
        let (radius, cos) = (0.2 * 1e7_f64.powf(a.powi(4)), (3.2 * b).cos());
        let across = radius * (1.0 - cos * cos).sqrt();
        [across * (7.0 * c).cos(), holes[index % 2].position[1] + radius * cos, across * (7.0 * c).sin()]
    };
    let on_the_axis = [0.0, 1e-9, 1e-5, 3e-4].map(|x| [x, 0.3, 0.0]);
    let points: Vec<_> = (0..1500).map(point).chain(on_the_axis).filter(|&point| data.depth(point) >= 1.0).collect();
    let [solved, unsolved] = [data, Space::new(Metric::KerrSchild, &holes).unwrap().unsolved()]
        .map(|data| largest(data.constraints(&points).concat()));
    assert!(points.len() > 500 && solved < goal && unsolved > 1e-3, "{solved:e} and {unsolved:e}");
}

#[test]
fn moving_and_rotating_a_binary_only_moves_and_rotates_its_data() {
    let turn = [[2.0, -1.0, 2.0], [2.0, 2.0, -1.0], [-1.0, 2.0, 2.0]].map(|row| row.map(|entry: f64| entry / 3.0));
    let rotate = |v: [f64; 3]| turn.map(|row| (0..3).map(|j| row[j] * v[j]).sum::<f64>());
    let offset = [3.0, -7.0, 11.0];
    let carry = |point: [f64; 3]| [0, 1, 2].map(|i| rotate(point)[i] + offset[i]);
    let holes = binary("spins");
    let carried = |hole: Hole| {
        Hole::new(hole.mass, carry(hole.position)).moving(rotate(hole.velocity)).spinning(rotate(hole.spin))
    };
    let (here, there) = (solve(&holes, 16), solve(&holes.map(carried), 16));

    const PLACE: [[usize; 3]; 3] = [[0, 1, 2], [1, 3, 4], [2, 4, 5]];
    for point in
        [[0.3, 0.4, 0.2], [0.0, 1.0, 0.0], [0.0, 7.0, 0.0], [1.1, 4.1, 0.6], [0.1, 5.2, 0.1], [-20.0, 11.0, 30.0]]
    {
        let (old, new) = (here.at(&[point])[0], there.at(&[carry(point)])[0]);
        for (first, i, j) in [0, 6].into_iter().flat_map(|first| (0..9).map(move |index| (first, index / 3, index % 3)))
        {
            let turned: f64 =
                (0..9).map(|kl| turn[i][kl / 3] * turn[j][kl % 3] * old[first + PLACE[kl / 3][kl % 3]]).sum();
            assert!((new[first + PLACE[i][j]] - turned).abs() < 1e-8, "{point:?}: {new:?}, {turned}");
        }
    }
    let (old, new) = (here.charges(), there.charges());
    let p = rotate(old.momentum);
    let orbital = |i: usize| offset[(i + 1) % 3] * p[(i + 2) % 3] - offset[(i + 2) % 3] * p[(i + 1) % 3];
    assert!((old.energy - new.energy).abs() < 1e-9 && distance(&new.momentum, &p) < 1e-9);
    assert!(distance(&new.angular_momentum, &[0, 1, 2].map(|i| rotate(old.angular_momentum)[i] + orbital(i))) < 1e-7);
}

#[test]
fn the_data_do_not_depend_on_the_units_the_order_or_the_processor() {
    let (holes, point) = (binary("spins"), [1.1, 4.1, 0.6]);
    let plain = solve(&holes, 12).at(&[point])[0];
    let times = |v: [f64; 3]| v.map(|part| 1e6 * part);
    let large = holes
        .map(|hole| Hole::new(1e6 * hole.mass, times(hole.position)).moving(hole.velocity).spinning(times(hole.spin)));
    let mut scaled = solve(&large, 12).at(&[times(point)])[0];
    scaled[6..].iter_mut().for_each(|curvature| *curvature *= 1e6);
    assert!(distance(&plain, &scaled) < 1e-10);
    assert!(distance(&plain, &solve(&[holes[1], holes[0]], 12).at(&[point])[0]) < 1e-6);

    let space = Space::new(Metric::KerrSchild, &holes).unwrap();
    assert!(distance(&plain, &space.solve(12, Simd::Off, &|_| true).unwrap().at(&[point])[0]) < 1e-11);
    let on_threads = |count| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(count)
            .build()
            .unwrap()
            .install(|| solve(&holes, 12).at(&[point])[0])
    };
    assert_eq!([on_threads(1), on_threads(3)], [plain; 2]);
}

#[rstest]
#[case(Metric::KerrSchild, &binary("spins"))]
#[case(Metric::KerrSchild, &[hole(1.0, 5.0, 0.6).spinning([0.0, 0.0, 0.99])])]
#[case(Metric::BrillLindquist, &[hole(1.0, 5.0, 0.0), hole(0.1, 5.3, 0.0), hole(2.0, -5.0, 0.0)])]
fn every_number_is_finite_and_the_metric_is_positive(#[case] metric: Metric, #[case] holes: &[Hole]) {
    let data = Space::new(metric, holes).unwrap().solve(16, Simd::Auto, &|_| true).unwrap();
    let offsets = [0.0, 1e-300, 1e-12, 1e-6, 0.03, 0.1, 0.2, 0.35, 0.5, 0.99, 5.0, 10.0, 1e5, 1e9, 1e300];
    let signed: Vec<f64> = offsets.iter().flat_map(|&offset| [offset, -offset]).collect();
    let points = signed.iter().flat_map(|&x| signed.iter().flat_map(move |&y| [0.0, 0.1].map(|z| [x, 5.0 + y, z])));
    let points: Vec<_> = points.collect();
    for (point, values @ [xx, xy, xz, yy, yz, zz, ..]) in points.iter().zip(data.at(&points)) {
        let determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
        assert!(largest(values) < 1e5 && xx > 0.0 && xx * yy > xy * xy && determinant > 0.5, "{point:?}: {values:?}");
    }
    // Through a hole, no value jumps: its change over a step shrinks with the step.
    let steepest = |steps: usize| {
        let line: Vec<_> = (0..=steps).map(|step| [1.5 * step as f64 / steps as f64, 5.0, 0.01]).collect();
        largest(data.at(&line).windows(2).map(|pair| distance(&pair[0], &pair[1])))
    };
    assert!(steepest(4000) < 0.3 * steepest(1000));
}

#[test]
fn far_beyond_the_last_leaf_the_mass_is_the_same() {
    let data = solve(&binary("head-on"), 24);
    let [near, far] = [1e4, 1e9].map(|r| r * (data.at(&[[r, 0.0, 0.0]])[0][0] - 1.0));
    assert!((near / far - 1.0).abs() < 1e-3, "{near} and {far}");
}

/// The moving hole's numbers come from boosting its four-momentum and its tensor of spin as matrices.
#[rstest]
#[case(
    Metric::KerrSchild,
    &[Hole::new(2.0, [1.0, 2.0, 3.0]).moving([0.3, -0.4, 0.2]).spinning([0.5, 1.0, -1.4])],
    [2.37356332, 0.71206899, -0.94942533, 0.47471266],
    [5.18929871, 3.76196997, -5.56000813],
)]
#[case(
    Metric::BrillLindquist,
    &[hole(1.0, 2.0, 0.0), hole(0.5, -1.0, 0.0), Hole::new(0.3, [3.0, 0.0, 1.0])],
    [1.8, 0.0, 0.0, 0.0],
    [0.0; 3],
)]
fn exact_data_have_the_charges_of_their_parameters(
    #[case] metric: Metric,
    #[case] holes: &[Hole],
    #[case] four_momentum: [f64; 4],
    #[case] angular_momentum: [f64; 3],
) {
    let space = Space::new(metric, holes).unwrap();
    let data = space.unsolved();
    assert!(space.is_exact() && residual(&data) < 1e-6, "{:e}", residual(&data));
    for found @ Charges { energy, momentum: [x, y, z], .. } in [data.charges(), Charges::of(holes)] {
        assert!(distance(&[energy, x, y, z], &four_momentum) < 1e-6, "{found:?}");
        assert!(distance(&found.angular_momentum, &angular_momentum) < 1e-4, "{found:?}");
    }
}

#[test]
fn a_march_stops_where_the_leaves_do_not_expand() {
    let holes = [hole(0.5, 2.0, 0.6).spinning([0.0, 0.0, 0.49]), hole(0.5, -2.0, -0.6).spinning([0.0, 0.0, -0.49])];
    let space = Space::new(Metric::KerrSchild, &holes).unwrap();
    let stop = space.solve(16, Simd::Auto, &|_| true).unwrap_err();
    let Cause::Concave { expansion, depth, .. } = stop.cause else { panic!("{stop}") };
    assert!(expansion <= 0.0 && (space.unsolved().depth(stop.place) - depth).abs() < 1e-9, "{stop}");
}

#[test]
fn a_march_can_be_cancelled() {
    let space = Space::new(Metric::KerrSchild, &binary("head-on")).unwrap();
    assert_eq!(space.solve(16, Simd::Auto, &|part| part < 0.5).unwrap_err().cause, Cause::Cancelled);
}
