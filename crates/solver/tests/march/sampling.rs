//! Reading a march between its nodes and leaves.

use leafwise_solver::*;

use crate::cases::*;

/// The distorted hole, whose departure is large and smooth, at fourth order.
fn distorted(cells: usize) -> (Problem, Scheme, Grid) {
    let (problem, mut scheme) = (paper("distorted-kerr", 2.0), Scheme::default());
    scheme.order = Order::Fourth;
    let grid = Grid::new(&problem, &scheme, cells).unwrap();
    (problem, scheme, grid)
}

#[test]
fn a_resampled_march_and_its_probes_agree_with_a_march_on_the_other_grid() {
    let ((problem, scheme, coarse), (.., fine)) = (distorted(45), distorted(64));
    let (leaves, _) = departures(March::new(&problem, &scheme, fine));
    let mut resampler = Resampler::new(&problem, &scheme, coarse, fine);
    // N rings for a few leaves after the first. Later the marches are far closer than neighbouring leaves.
    for (index, leaf) in leaves.iter().enumerate().skip(6) {
        let (miss, step) = (rms(&(resampler.departure(index).unwrap() - leaf)), rms(&(leaf - &leaves[index - 1])));
        assert!((0..4).all(|field| 3.0 * miss[field] < step[field]), "leaf {index}: {miss:?} against {step:?}");
    }
    assert!(resampler.departure(0).is_none() && resampler.departure(leaves.len()).is_none());

    let point = [(0, 21.0), (1, 40.0), (2, 9.0)].map(|(axis, index)| fine.coordinate(axis, index));
    let (mut march, mut probes) =
        (March::new(&problem, &scheme, coarse), Probes::new(&problem, coarse, &[point]).unwrap());
    while let Some(leaf) = march.next_leaf().unwrap() {
        probes.push(&leaf);
    }
    let (sample, own) = (probes.samples()[0].unwrap(), problem.unsolved_fields(point));
    for field in 0..4 {
        let miss = sample.fields[field] - own[field] - leaves[9][[field, 40, 21]];
        assert!(miss.abs() < 0.05 * rms(&leaves[9])[field], "field {field} is off by {miss:e}");
    }
}

#[test]
fn nothing_is_read_beyond_a_stop() {
    let (problem, scheme) = (paper("schwarzschild", 0.25), Scheme::default());
    let grid = Grid::new(&problem, &scheme, 32).unwrap();
    let mut probes = Probes::new(&problem, grid, &[[0.0, 0.0, 2.0], [0.0, 0.0, 0.3]]).unwrap();
    let mut march = March::new(&problem, &scheme, grid);
    while let Ok(Some(leaf)) = march.next_leaf() {
        probes.push(&leaf);
    }
    assert!(matches!(probes.samples()[..], [Some(_), None]) && !probes.are_finished());
    assert!(Resampler::new(&problem, &scheme, grid, grid).departure(grid.steps()).is_none());
}

#[test]
fn probes_refuse_points_outside_the_box_and_ignore_another_grids_leaves() {
    let ((problem, scheme, grid), (.., other)) = (distorted(32), distorted(24));
    for outside in [[0.0, 0.0, 1.9], [f64::NAN, 0.0, 3.0]] {
        assert_eq!(Probes::new(&problem, grid, &[[0.0, 0.0, 3.0], outside]).unwrap_err().input, Input::Point(1));
    }
    let mut probes = Probes::new(&problem, grid, &[[4.0, 6.5, 4.0]]).unwrap();
    probes.push(&March::new(&problem, &scheme, other).next_leaf().unwrap().unwrap());
    assert_eq!(probes.samples(), [None]);
    probes.push(&March::new(&problem, &scheme, grid).next_leaf().unwrap().unwrap());
    assert!(probes.samples()[0].is_some());
}
