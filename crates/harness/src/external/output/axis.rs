//! An axis from coordinates that may have been rounded, and may be those of cells' centres.

use std::f64::consts::FRAC_PI_4;

use crate::external::tables::Nodes;
use crate::measure::rounding;
use crate::model::Axis;

/// Coordinates that look shorter than this are taken to have this many digits: 0.25 is no rounding of 0.2.
const LEAST_DIGITS: i32 = 5;
/// No node moves by more than this part of a cell to make an axis even.
const LARGEST_SHIFT: f64 = 1e-2;
/// What computing a coordinate may cost, as a part of the largest.
const ROUND_OFF: f64 = 4.0 * f64::EPSILON;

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
    if found > 0.0 { found.min(coarsest).max(ROUND_OFF * largest) } else { coarsest }
}

/// How far from `value` its true value may be: by its own last digit, and at most by the `limit` of its axis.
fn leeway(value: f64, limit: f64) -> f64 {
    let own = rounding(&[value]);
    if own > 0.0 { own.min(limit) } else { limit }
}

/// Whether the increasing `nodes` are the `exact` ones, but for their rounding.
pub fn are_rounded(nodes: &[f64], exact: &[f64]) -> bool {
    let (limit, largest) = (precision(nodes), nodes[0].abs().max(nodes[nodes.len() - 1].abs()));
    nodes.iter().zip(exact).all(|(&node, exact)| (node - exact).abs() <= leeway(node, limit) + ROUND_OFF * largest)
}

/// Spaces `nodes` evenly if an even axis rounds to every one of them, and says how far they moved.
///
/// Otherwise the rounding of the coordinates would be measured as the solver's error.
fn even_out(nodes: &mut [f64]) -> Option<f64> {
    let (first, last, end) = (nodes[0], nodes[nodes.len() - 1], nodes.len() - 1);
    let (h, round_off) = ((last - first) / end.max(1) as f64, ROUND_OFF * first.abs().max(last.abs()));
    let limit = precision(nodes).min(LARGEST_SHIFT * h);
    let misfit = nodes.iter().zip(0..).map(|(node, k)| (node - first - h * f64::from(k)).abs()).fold(0.0, f64::max);
    if misfit <= 2.0 * round_off {
        return Some(misfit);
    } else if misfit > 2.0 * (limit + round_off) {
        return None;
    }
    let mut rooms: Vec<f64> = nodes.iter().map(|&node| leeway(node, limit)).collect();
    // An end such as 0 or 1.25 stays, since a formula may have no value beyond it.
    for k in [0, end].into_iter().filter(|&k| is_short(nodes[k], limit)) {
        rooms[k] = 0.0;
    }
    let ranges: Vec<[f64; 2]> = nodes.iter().zip(&rooms).map(|(node, room)| [node - room, node + room]).collect();
    let (start, step) = between_round_walls(&ranges, round_off).or_else(|| line_through(&ranges, round_off))?;
    let mut moved = 0.0_f64;
    for ((node, [low, high]), k) in nodes.iter_mut().zip(ranges).zip(0..) {
        let written = std::mem::replace(node, (start + step * f64::from(k)).clamp(low, high));
        moved = moved.max((*node - written).abs());
    }
    Some(moved)
}

/// The start and the step of an even sequence that passes within `slack` of each of `ranges`, and whose walls have two
/// decimals or are multiples of π/4. Of all the sequences that the ranges allow, such a one is the likeliest.
fn between_round_walls(ranges: &[[f64; 2]], slack: f64) -> Option<(f64, f64)> {
    let [first, last] = [ranges[0], ranges[ranges.len() - 1]].map(|[low, high]| low.midpoint(high));
    let intervals = (ranges.len() - 1) as f64;
    let h = (last - first) / intervals;
    let round = |wall: f64| [(wall * 100.0).round() / 100.0, (wall / FRAC_PI_4).round() * FRAC_PI_4];
    let fits = |&(start, step): &(f64, f64)| {
        ranges
            .iter()
            .zip(0..)
            .all(|([low, high], k)| (low - slack..=high + slack).contains(&(start + step * f64::from(k))))
    };
    // The walls lie so many cells beyond the ends, for vertices, centres, a periodic axis and inner vertices.
    [[0.0, 0.0], [0.5, 0.5], [0.0, 1.0], [1.0, 1.0]].into_iter().find_map(|[before, after]| {
        let walls =
            round(first - before * h).into_iter().flat_map(|low| round(last + after * h).map(|high| (low, high)));
        let steps = walls.map(|(low, high)| (low, (high - low) / (intervals + before + after)));
        steps.map(|(low, step)| (low + before * step, step)).find(fits)
    })
}

/// The start and the step of the middle one of all even sequences that pass within `slack` of each of `ranges`.
fn line_through(ranges: &[[f64; 2]], slack: f64) -> Option<(f64, f64)> {
    let negated: Vec<[f64; 2]> = ranges.iter().map(|[low, high]| [-high, -low]).collect();
    let step = longest_step(ranges, slack).midpoint(-longest_step(&negated, slack));
    let starts = ranges.iter().zip(0..).map(|(range, k)| range.map(|end| end - step * f64::from(k)));
    let [low, high] = starts.reduce(|[a, b], [c, d]| [a.max(c), b.min(d)])?;
    (low <= high + 2.0 * slack).then_some((low.midpoint(high), step))
}

/// The longest step with which a sequence can rise from each of `ranges` and not overshoot a later one, by bisection.
fn longest_step(ranges: &[[f64; 2]], slack: f64) -> f64 {
    let overshoots = |step: f64| {
        let mut lowest_start = f64::NEG_INFINITY;
        ranges.iter().zip(0..).any(|([low, high], k)| {
            lowest_start = lowest_start.max(low - step * f64::from(k));
            lowest_start > high - step * f64::from(k) + slack
        })
    };
    let mut long = 2.0 * (ranges[1][1] - ranges[0][0]).abs();
    let mut short = -long;
    for _ in 0..=f64::MANTISSA_DIGITS {
        let middle = short.midpoint(long);
        if overshoots(middle) { long = middle } else { short = middle }
    }
    short
}

/// Whether `value` is no rounding: it has few digits, and ends two places before the values that are rounded by `limit`.
fn is_short(value: f64, limit: f64) -> bool {
    let (digits, decimals) = (LEAST_DIGITS as usize - 2, -(100.0 * limit).log10() as usize);
    [format!("{value:.digits$e}"), format!("{value:.decimals$}")].iter().all(|text| text.parse() == Ok(value))
}

/// Gives `times` their lost digits, if their distinct `steps` are roundings of multiples of one step up to a short end.
///
/// Each rung's times then follow from that end alone, so those that the rungs share stay equal.
pub fn restore_times(times: &mut [f64], steps: &[f64]) {
    let [first, .., last] = *steps else { return };
    let step = last / (last / (last - first) * (steps.len() - 1) as f64).round();
    let restored = |time: f64| last * ((time / step).round() / (last / step).round());
    let (limit, round_off) = (precision(steps).min(LARGEST_SHIFT * step), ROUND_OFF * last.abs());
    if is_short(last, limit)
        && steps.iter().all(|&time| (restored(time) - time).abs() <= leeway(time, limit) + round_off)
    {
        times.iter_mut().for_each(|time| *time = restored(*time));
    }
}

/// The coordinates of `count` values in a range; for centres, those of their cells' faces.
pub fn spread([low, high]: [f64; 2], count: usize, nodes: Nodes) -> Vec<f64> {
    let (points, intervals) = match nodes {
        Nodes::Centres => (count + 1, count),
        Nodes::Vertices => (count, (count - 1).max(1)),
        Nodes::Periodic => (count, count),
    };
    (0..points).map(|k| low + (high - low) * k as f64 / intervals as f64).collect()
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

    /// The axis that comes of writing `exact` with six digits, and its distance from that.
    fn restored(exact: &[f64]) -> (Vec<f64>, f64) {
        let nodes = axis("x", exact.iter().copied().map(six_digits).collect(), false).0.nodes;
        let distance = nodes.iter().zip(exact).map(|(ours, exact)| (ours - exact).abs()).fold(0.0, f64::max);
        (nodes, distance)
    }

    #[rstest]
    #[case::short_ends((0..=48).map(|k| f64::from(k) / 48.0).collect())]
    #[case::ties((0..64).map(|k| (f64::from(k) + 0.5) / 64.0 - 0.5).collect())]
    fn six_digits_may_leave_one_even_axis(#[case] exact: Vec<f64>) {
        assert!(restored(&exact).1 < 1e-14, "{:?}", restored(&exact));
    }

    #[test]
    fn no_node_moves_further_than_its_rounding() {
        let (mut before, mut after) = (0.0, 0.0);
        for case in 1..200 {
            let [start, length] = [2_f64, 3.0].map(|seed| (f64::from(case) * seed.sqrt()).fract());
            let exact: Vec<f64> = (0..case + 8).map(|k| start - 0.5 + length * f64::from(k) / 16.0).collect();
            let (nodes, distance) = restored(&exact);
            for (node, written) in nodes.iter().zip(exact.iter().copied().map(six_digits)) {
                assert!((node - written).abs() <= 1.000001 * leeway(written, 5e-5), "{node} for {written}");
            }
            before += exact.iter().map(|&node| (six_digits(node) - node).abs()).fold(0.0, f64::max);
            after += distance;
        }
        assert!(after < 0.2 * before, "{after:e} against {before:e}");
    }

    #[test]
    fn a_small_end_with_fixed_decimals_is_rounded_too() {
        let written = (0..96).map(|k| format!("{:.6}", (f64::from(k) + 0.5) / 96.0).parse().unwrap()).collect();
        let first = axis("x", written, false).0.nodes[0];
        assert!((first - 0.5 / 96.0).abs() < 5e-8, "{first}");
    }

    #[test]
    fn a_wall_that_is_nearly_round_is_not_rounded() {
        let exact: Vec<f64> = (0..48).map(|k| 1.000_000_9 * (f64::from(k) + 0.5) / 48.0).collect();
        assert!(restored(&exact).1 < 1e-7, "{:?}", restored(&exact));
    }

    #[test]
    fn a_time_is_restored_only_within_its_own_rounding() {
        for (written, wanted) in [(0.033_333_3, 1.0 / 30.0), (0.033_333_6, 0.033_333_6)] {
            let mut steps: Vec<f64> = (0..=30).map(|k| six_digits(f64::from(k) / 30.0)).collect();
            steps[1] = written;
            let mut times = [written];
            restore_times(&mut times, &steps);
            assert_eq!(times, [wanted]);
        }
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
