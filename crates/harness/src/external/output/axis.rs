//! An axis from coordinates that may have been rounded, and may be those of cells' centres.

use crate::measure::rounding;
use crate::model::Axis;

/// Coordinates that look shorter than this are taken to have this many digits: 0.25 is no rounding of 0.2.
const LEAST_DIGITS: i32 = 5;
/// No node moves by more than this part of a cell to make an axis even.
const LARGEST_SHIFT: f64 = 1e-2;

/// The axis through the increasing `nodes`, and how far rounding may have moved them.
pub fn axis(name: &str, mut nodes: Vec<f64>, averages: bool) -> (Axis, f64) {
    let shift = even_out(&mut nodes).unwrap_or_else(|| rounding(&nodes));
    let faces = (averages && nodes.len() > 1).then(|| faces(&nodes));
    (Axis { faces, ..Axis::new(name, nodes) }, shift)
}

/// The axis of the cells between the increasing `faces`.
pub fn axis_of_cells(name: &str, mut faces: Vec<f64>, averages: bool) -> (Axis, f64) {
    let shift = even_out(&mut faces).unwrap_or_else(|| rounding(&faces));
    (Axis::of_cells(name, faces, averages), shift)
}

/// The most that rounding can have moved any of the increasing `nodes`.
pub fn precision(nodes: &[f64]) -> f64 {
    let largest = nodes[0].abs().max(nodes[nodes.len() - 1].abs());
    let coarsest = 0.5 * 10_f64.powi(1 - LEAST_DIGITS) * largest;
    let found = rounding(nodes);
    if found > 0.0 { found.min(coarsest).max(4.0 * f64::EPSILON * largest) } else { coarsest }
}

/// Spaces `nodes` evenly if they differ from that as if written with too few digits, and says how far they moved.
///
/// Otherwise the rounding of the coordinates would be measured as the solver's error.
fn even_out(nodes: &mut [f64]) -> Option<f64> {
    let (first, last, intervals) = (nodes[0], nodes[nodes.len() - 1], (nodes.len() - 1).max(1) as f64);
    let h = (last - first) / intervals;
    let allowed = (2.0 * precision(nodes)).min(LARGEST_SHIFT * h);
    let at = |[first, last]: [f64; 2], k: usize| first + (last - first) * k as f64 / intervals;
    let misfit =
        |ends, nodes: &[f64]| nodes.iter().enumerate().map(|(k, node)| (node - at(ends, k)).abs()).fold(0.0, f64::max);
    let written = misfit([first, last], nodes);
    if written > allowed {
        return None;
    }
    // The end nodes are rounded too, but the walls that they are near to are usually round numbers.
    let is_rounded = written > 8.0 * f64::EPSILON * first.abs().max(last.abs());
    let insets = [[0.0, 0.0], [0.5, 0.5], [0.0, 1.0], [1.0, 1.0]].into_iter().filter(|_| is_rounded);
    let mut candidates = insets.map(|[before, after]| {
        let [low, high] = [first - before * h, last + after * h].map(|wall| round_number(wall, allowed));
        let h = (high - low) / (intervals + before + after);
        [low + before * h, high - after * h]
    });
    let ends = candidates
        .find(|&ends| ends.iter().all(|end| end.is_finite()) && misfit(ends, nodes) <= 0.5 * allowed)
        .unwrap_or([first, last]);
    nodes.iter_mut().enumerate().for_each(|(k, node)| *node = at(ends, k));
    Some((ends[0] - first).abs().max((ends[1] - last).abs()).max(written))
}

/// Gives `times` their lost digits, if their distinct `steps` are multiples of one step up to a round end.
///
/// Each rung's times then follow from that end alone, so those that the rungs share stay equal.
pub fn restore_times(times: &mut [f64], steps: &[f64]) {
    let [first, .., last] = *steps else { return };
    let step = last / (last / (last - first) * (steps.len() - 1) as f64).round();
    let restored = |time: f64| last * ((time / step).round() / (last / step).round());
    let (is_round, allowed) =
        (format!("{last:.3e}").parse() == Ok(last), (2.0 * precision(steps)).min(LARGEST_SHIFT * step));
    if is_round && steps.iter().all(|&time| (restored(time) - time).abs() <= allowed) {
        times.iter_mut().for_each(|time| *time = restored(*time));
    }
}

/// A number with two decimals, or a multiple of π/4, that is within `allowed` of `value`; infinity if there is none.
fn round_number(value: f64, allowed: f64) -> f64 {
    let quarter = std::f64::consts::FRAC_PI_4;
    let candidates = [(value * 100.0).round() / 100.0, (value / quarter).round() * quarter];
    candidates.into_iter().find(|round| (round - value).abs() <= allowed).unwrap_or(f64::INFINITY)
}

/// The faces of the cells that have these centres.
///
/// One face fixes all the others. A wrong one makes the widths zigzag, so the one is taken that leaves them smoothest.
fn faces(centres: &[f64]) -> Vec<f64> {
    let from = |first: f64| {
        let next = |face: &mut f64, centre: &f64| Some(*face).inspect(|_| *face = 2.0 * centre - *face);
        centres.iter().chain([&0.0]).scan(first, next).collect::<Vec<f64>>()
    };
    let guess = centres[0] - 0.5 * (centres[1] - centres[0]);
    // Differences of high order keep a zigzag, and lose what is smooth.
    let order = centres.len().min(6);
    let mut zigzag = from(guess);
    for _ in 0..order {
        zigzag = zigzag.windows(2).map(|pair| 0.5 * (pair[0] - pair[1])).collect();
    }
    let offsets: Vec<f64> = zigzag.iter().zip([1.0, -1.0].iter().cycle()).map(|(value, sign)| value * sign).collect();
    from(guess - usual(&offsets))
}

/// The mean of `values` without those that are far from most, as those beside a jump in the widths are.
fn usual(values: &[f64]) -> f64 {
    const FAR: f64 = 10.0;
    let median = |mut values: Vec<f64>| {
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    };
    let middle = median(values.to_vec());
    let scatter = median(values.iter().map(|value| (value - middle).abs()).collect());
    let near: Vec<f64> = values.iter().copied().filter(|value| (value - middle).abs() <= FAR * scatter).collect();
    near.iter().sum::<f64>() / near.len() as f64
}

#[test]
fn faces_are_found_across_a_jump_in_the_widths() {
    let exact: Vec<f64> = (0..=32).map(|face| f64::from(face.min(16) + 4 * (face - 16).max(0)) / 80.0).collect();
    let centres: Vec<f64> = exact.windows(2).map(|cell| cell[0].midpoint(cell[1])).collect();
    assert!(faces(&centres).iter().zip(&exact).all(|(found, exact)| (found - exact).abs() < 1e-13));
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    fn six_digits(value: f64) -> f64 {
        format!("{value:.5e}").parse().unwrap()
    }

    #[rstest]
    #[case::vertices(0.0, 49, 1.0)]
    #[case::centres(0.5, 48, 1.0)]
    #[case::periodic(0.0, 48, std::f64::consts::TAU)]
    #[case::centres_to_pi(0.5, 48, std::f64::consts::PI)]
    fn six_digits_are_enough_for_an_even_axis(#[case] offset: f64, #[case] count: u32, #[case] length: f64) {
        let exact: Vec<f64> = (0..count).map(|k| length * (f64::from(k) + offset) / 48.0).collect();
        let (axis, _) = axis("x", exact.iter().copied().map(six_digits).collect(), false);
        assert!(axis.nodes.iter().zip(exact).all(|(ours, exact)| (ours - exact).abs() < 1e-14), "{axis:?}");
    }

    #[test]
    fn a_slightly_graded_axis_stays_graded() {
        let nodes: Vec<f64> = (0..20).map(|k| f64::from(k) + 1e-6 * f64::from(k).sin()).collect();
        assert_eq!(axis("x", nodes.clone(), false).0.nodes, nodes);
    }

    #[test]
    fn graded_faces_follow_from_their_centres() {
        let exact: Vec<f64> = (0..=32).map(|k| (f64::from(k) / 16.0).exp()).collect();
        let found = faces(&Axis::of_cells("x", exact.clone(), false).nodes);
        assert!(found.iter().zip(exact).all(|(ours, exact)| (ours - exact).abs() < 1e-9), "{found:?}");
    }
}
