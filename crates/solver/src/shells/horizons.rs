//! Where to look for the horizons of data on all of space.

use super::data::{FILL, Free, SpaceData};
use crate::diagnose::horizon::{Effort, Horizon, NotFound, Shape, find};
use crate::geometry::vectors::{
    Matrix, Vector, apply, identity, inverse, length, moved, product, square_root, transposed,
};
use crate::number::each;

/// The sizes of the first guesses for a hole, in turn, as parts of the horizon that it would have alone. A close
/// companion makes it smaller, and from outside it the surface would flow on to the common horizon.
const GUESSES: [f64; 4] = [1.0, 0.7, 0.3, 0.1];
/// The first guess for a common horizon lies this much farther out than any hole's.
const CLEARANCE: f64 = 1.5;

impl SpaceData {
    /// The apparent horizon round the hole with this index, and round no other.
    ///
    /// # Errors
    /// If the search finds none, which does not show that there is none.
    ///
    /// # Panics
    /// If there is no such hole.
    pub fn horizon(&self, hole: usize) -> Result<Horizon, NotFound> {
        self.search_round(hole, Effort::Full)
    }

    pub(super) fn search_round(&self, hole: usize, effort: Effort) -> Result<Horizon, NotFound> {
        let (centre, frame) = (self.free.holes()[hole].1, self.free.rest_frame(hole));
        let alone = |n: Vector| {
            let point = self.free.on_horizon(hole, apply(&frame, n));
            length(apply(&inverse(&frame), moved(point, -1.0, centre)))
        };
        let guesses = GUESSES.map(|size| Shape::new(centre, frame, |n| size * alone(n)));
        self.first_horizon(guesses, &|other| other == hole, effort)
    }

    /// The apparent horizon round all the holes.
    ///
    /// # Errors
    /// If the search finds none, which does not show that there is none.
    pub fn common_horizon(&self) -> Result<Horizon, NotFound> {
        self.first_horizon([self.round_all()], &|_| true, Effort::Full)
    }

    /// The first horizon that one of the `guesses` leads to, round just the holes that are `wanted`.
    fn first_horizon(
        &self,
        guesses: impl IntoIterator<Item = Shape>,
        wanted: &dyn Fn(usize) -> bool,
        effort: Effort,
    ) -> Result<Horizon, NotFound> {
        // Brill–Lindquist data are known at any depth. Other data are made up where they are filled.
        let is_known = matches!(self.free, Free::BrillLindquist(_));
        let data = |points: &[Vector]| match is_known {
            true => points.iter().map(|&point| self.free.exact(point)).collect(),
            false => self.at(points),
        };
        let holes = self.free.holes();
        let bounds = |shape: &Shape, nodes: &[Vector]| {
            holes.iter().enumerate().all(|(hole, (_, place))| shape.encloses(*place) == wanted(hole))
                && (is_known || nodes.iter().all(|&node| self.depth(node) > FILL[1]))
        };
        let mut first_fault = None;
        for guess in guesses {
            match find(&data, &bounds, guess, effort) {
                Ok(horizon) => return Ok(horizon),
                Err(fault) => first_fault = first_fault.or(Some(fault)),
            }
        }
        Err(first_fault.unwrap_or(NotFound::Unsettled))
    }

    /// An ellipsoid well outside all the holes, drawn out the way that they are spread.
    fn round_all(&self) -> Shape {
        let holes = self.free.holes();
        let mass: f64 = holes.iter().map(|(mass, _)| mass).sum();
        // A light hole pulls the horizon out farther than its share of the mass says.
        let roots: f64 = holes.iter().map(|(mass, _)| mass.sqrt()).sum();
        let centre = holes.iter().fold([0.0; 3], |sum, (own, place)| moved(sum, own.sqrt() / roots, *place));
        let offsets = || holes.iter().map(|(own, place)| (own / mass, moved(*place, -1.0, centre)));
        let spread: Matrix = each!(i, j in 3 => offsets().map(|(share, x)| share * x[i] * x[j]).sum());
        // The radius of one hole with all the mass, or more if that would make a needle of the ellipsoid.
        let alone = if matches!(self.free, Free::BrillLindquist(_)) { 0.5 * mass } else { 1.4 * mass };
        let waist = (alone * alone).max(spread[0][0] + spread[1][1] + spread[2][2]);
        let frame = square_root(&each!(i, j in 3 => identity()[i][j] + 2.0 * spread[i][j] / waist));

        let reach = |(own, place): &(f64, Vector)| {
            length(apply(&inverse(&frame), moved(*place, -1.0, centre))) + alone * own / mass
        };
        let radius = CLEARANCE * holes.iter().map(reach).fold(alone, f64::max);
        Shape::new(centre, frame, |_| radius)
    }
}

impl Free {
    /// What takes a place in a hole's rest frame to its offset from the hole in ours.
    fn rest_frame(&self, hole: usize) -> Matrix {
        match self {
            Free::One(one) => inverse(&one.to_rest),
            Free::Two(two) => {
                product(&transposed(&two.axes), &product(&inverse(&two.pair.holes[hole].to_rest), &two.axes))
            }
            Free::BrillLindquist(_) => identity(),
        }
    }
}
