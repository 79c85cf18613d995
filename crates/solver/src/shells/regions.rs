//! Where the constraints are checked.

use std::f64::consts::PI;

use super::data::{Free, SpaceData};
use crate::diagnose::constraints::Residual;
use crate::diagnose::pointwise::constraints_at;
use crate::geometry::hole::Slicing;
use crate::geometry::vectors::{Vector, cross, identity, length, moved, unit};

/// The step of the differences, as a part of the distance to the nearest hole's centre.
const STEP: f64 = 1.0 / 80.0;
/// Far out that step is too long for the shortest waves of a degree above 150, and itself leaves residuals of 10⁻⁹. Users'
/// goldens hold those in Kerr and Schild's slicing; the static one takes this step.
const SHORT_STEP: f64 = 1.0 / 200.0;

/// A part of space outside the horizons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Region {
    /// The horizons that the holes would have alone.
    Horizons,
    /// From those out to several times their size.
    Near,
    /// Round the segment between the first two holes.
    Between,
    /// The line through them.
    Axis,
    /// From beyond the holes out to a hundred times as far.
    Far,
}

impl Region {
    /// Every region.
    pub const ALL: &[Region] = &[Region::Horizons, Region::Near, Region::Between, Region::Axis, Region::Far];

    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Region::Horizons => "horizons",
            Region::Near => "near",
            Region::Between => "between",
            Region::Axis => "axis",
            Region::Far => "far",
        }
    }
}

/// `count` directions that cover the sphere evenly, each with a number that covers 0 to 1 evenly.
fn spread(count: usize, axes: [Vector; 3]) -> impl Iterator<Item = (Vector, f64)> {
    (0..count).map(move |index| {
        let (cos, phi) = (1.0 - (2 * index + 1) as f64 / count as f64, PI * (3.0 - 5_f64.sqrt()) * index as f64);
        let sin = (1.0 - cos * cos).sqrt();
        let parts = [sin * phi.cos(), sin * phi.sin(), cos];
        (
            parts.into_iter().zip(axes).fold([0.0; 3], |sum, (part, axis)| moved(sum, part, axis)),
            (index as f64 * 2_f64.sqrt() + 0.5).fract(),
        )
    })
}

impl SpaceData {
    /// The points at which `region` is checked. They are the same for every degree.
    pub fn points_of(&self, region: Region) -> Vec<[f64; 3]> {
        let (holes, (centre, size)) = (self.free.holes(), self.free.extent());
        let apart = holes.get(1).map(|second| moved(holes[0].1, -1.0, second.1));
        let along = apart.map_or([0.0, 0.0, 1.0], unit);
        let across =
            identity().map(|axis| cross(along, axis)).into_iter().find(|v| length(*v) > 0.5).map_or(along, unit);
        let axes = [across, cross(along, across), along];
        let poles = [along, along.map(|part| -part)];
        let beyond = |hole: usize, direction: Vector, factor: f64| {
            moved(holes[hole].1, factor, moved(self.free.on_horizon(hole, direction), -1.0, holes[hole].1))
        };
        let round_each = |directions: Vec<(Vector, f64)>, reach: f64| -> Vec<Vector> {
            let round =
                |hole| directions.iter().map(move |&(direction, part)| beyond(hole, direction, reach.powf(part)));
            (0..holes.len()).flat_map(round).collect()
        };
        let mut points = match region {
            Region::Horizons => {
                // A truncated series rings most near the poles.
                let near_poles = spread(80, axes)
                    .enumerate()
                    .map(|(index, (direction, part))| (unit(moved(poles[index % 2], 0.7 * part, direction)), 0.0));
                round_each(spread(120, axes).chain(poles.map(|pole| (pole, 0.0))).chain(near_poles).collect(), 1.0)
            }
            Region::Near => round_each(spread(100, axes).collect(), 6.0),
            Region::Axis => {
                round_each((0..24).map(|index| (poles[index % 2], (index / 2) as f64 / 11.0)).collect(), 12.0)
            }
            Region::Between => {
                let Some(apart) = apart else { return Vec::new() };
                let on_segment = |part: f64| moved(holes[1].1, part, apart);
                let point = |(index, (direction, part)): (usize, (Vector, f64))| {
                    moved(on_segment(part), 0.3 * length(apart) * (index % 4) as f64 / 3.0, direction)
                };
                spread(80, axes).enumerate().map(point).collect()
            }
            Region::Far => spread(80, axes)
                .map(|(direction, part)| moved(centre, 2.0 * size * 100_f64.powf(part * part), direction))
                .collect(),
        };
        points.retain(|&point| self.depth(point) > 1.0 - 1e-6);
        points
    }

    /// The sizes of the Hamiltonian and the momentum constraint at each of `points`, times the square of the total mass.
    ///
    /// They come from Cartesian differences of h_ij and K_ij, and share no formula with the march.
    pub fn constraints(&self, points: &[[f64; 3]]) -> Vec<[f64; 2]> {
        let holes = self.free.holes();
        let mass: f64 = holes.iter().map(|(mass, _)| mass).sum();
        let is_static = matches!(&self.free, Free::Two(two) if two.slicing == Slicing::Static);
        let part = if is_static { SHORT_STEP } else { STEP };
        let step = |point: &Vector| {
            let distance = |(mass, place): &(f64, Vector)| length(moved(*point, -1.0, *place)).max(0.1 * mass);
            part * holes.iter().map(distance).fold(f64::INFINITY, f64::min)
        };
        let stepped: Vec<(Vector, f64)> = points.iter().map(|point| (*point, step(point))).collect();
        constraints_at(&|points| self.at(points), &stepped)
            .into_iter()
            .map(|both| both.map(|size| size * mass * mass))
            .collect()
    }

    /// The same over the points of `region`; `None` if it has none. A NaN anywhere gives NaN.
    pub fn residuals(&self, region: Region) -> Option<[Residual; 2]> {
        let sizes = Some(self.constraints(&self.points_of(region))).filter(|sizes| !sizes.is_empty())?;
        Some([0, 1].map(|constraint| {
            let l2 = (sizes.iter().map(|both| both[constraint].powi(2)).sum::<f64>() / sizes.len() as f64).sqrt();
            Residual {
                l2,
                linf: if l2.is_nan() { l2 } else { sizes.iter().map(|both| both[constraint]).fold(0.0, f64::max) },
            }
        }))
    }
}
