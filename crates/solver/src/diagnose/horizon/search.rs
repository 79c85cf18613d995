//! Finding a horizon with more and more harmonics, and measuring it.

use super::basis::{Basis, Sloped};
use super::expansion::in_basis;
use super::flow::{Bounds, settle};
use super::found::{Horizon, NotFound};
use super::shape::{FIRST_DEGREE, Shape};
use super::spin::{Patch, spin};
use crate::diagnose::pointwise::Data;
use crate::geometry::vectors::{Vector, length, moved};

const DEGREES: [usize; 6] = [FIRST_DEGREE, 12, 16, 24, 32, 48];
/// The search ends when a degree changes the area and the spin by less than the first of these. Past the last degree, a
/// horizon that still changes by the second is not reported.
const RESOLVED: f64 = 3e-8;
const UNRESOLVED: f64 = 1e-5;
/// A flow that missed by less than this, over the square of its degree, may have lacked only harmonics.
const NEAR_MISS: f64 = 2.0;
/// The next one starts this much outside the place of the miss.
const RETREAT: f64 = 1.03;

/// How closely a horizon is measured.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// With as many harmonics as it needs.
    Full,
    /// With the fewest, which is far quicker and changes smoothly with the data. No error is estimated.
    Rough,
}

/// The horizon that `guess` flows to within `bounds`.
pub(crate) fn find(data: Data<'_>, bounds: Bounds<'_>, guess: Shape, effort: Effort) -> Result<Horizon, NotFound> {
    let (mut shape, mut factor) = (guess, 1.0);
    let mut last: Result<Horizon, NotFound> = Err(NotFound::Unsettled);
    for degree in DEGREES {
        let basis = Basis::new(degree);
        match settle(data, bounds, &basis, shape.raised(degree, factor)) {
            Ok(settled) => {
                let mut horizon = measure(data, &basis, settled);
                horizon.error = last.map_or(f64::INFINITY, |last| change(&last, &horizon));
                if horizon.error < RESOLVED || effort == Effort::Rough {
                    return Ok(horizon);
                }
                (shape, factor, last) = (horizon.shape.clone(), 1.0, Ok(horizon));
            }
            Err(lost) if lost.miss < NEAR_MISS / (degree * degree) as f64 => {
                (shape, factor, last) = (lost.nearest, RETREAT, Err(lost.why));
            }
            Err(lost) => return Err(lost.why),
        }
    }
    last.and_then(|last| if last.error < UNRESOLVED { Ok(last) } else { Err(NotFound::Unresolved(last.error)) })
}

/// NaN counts as infinite.
fn change(before: &Horizon, after: &Horizon) -> f64 {
    let of_spin = length(moved(after.spin, -1.0, before.spin)) / after.mass().powi(2);
    if of_spin.is_nan() { f64::INFINITY } else { of_spin.max((after.area / before.area - 1.0).abs()) }
}

fn measure(data: Data<'_>, basis: &Basis, shape: Shape) -> Horizon {
    let radii = basis.sum(&shape.radius);
    let nodes = || basis.nodes.iter().zip(&radii);
    let values = data(&nodes().map(|(node, radius)| shape.point(node.axes[0], radius[0])).collect::<Vec<_>>());
    let patches: Vec<Patch> =
        nodes().zip(&values).map(|((node, radius), data)| Patch::new(in_basis(&shape, node, data), *radius)).collect();
    let area = basis.nodes.iter().zip(&patches).map(|(node, patch)| node.weight * patch.area).sum();
    let centre = shape.point(centroid(basis, &radii), 1.0);
    Horizon { area, centre, spin: spin(basis, &patches), error: f64::INFINITY, shape }
}

/// That of the volume within R(n).
fn centroid(basis: &Basis, radii: &[Sloped]) -> Vector {
    let (mut volume, mut moment) = (0.0, [0.0; 3]);
    for (node, &[radius, ..]) in basis.nodes.iter().zip(radii) {
        let cone = node.weight * radius.powi(3) / 3.0;
        (volume, moment) = (volume + cone, moved(moment, 0.75 * radius * cone, node.axes[0]));
    }
    moment.map(|part| part / volume)
}
