//! Solved data, and how good they are.

use leafwise_solver::{Hole, Region, Space, SpaceData};

use crate::solve::accuracy::{Accuracy, fraction};

/// The residual that a degree is chosen for.
pub const GOAL: f64 = 1e-6;
/// The corrections are a few per cent, so values can be close while the constraints are far from solved. Residuals
/// above the first part of the unsolved data's earn a warning, and above the second they fail.
const MOSTLY_SOLVED: f64 = 0.1;
const HALF_SOLVED: f64 = 0.5;

/// The largest Hamiltonian and momentum residual in each region that has points.
pub type Residuals = Vec<(Region, [f64; 2])>;

fn residuals(data: &SpaceData) -> Residuals {
    let of = |&region: &Region| Some((region, data.residuals(region)?.map(|residual| residual.linf)));
    Region::ALL.iter().filter_map(of).collect()
}

/// NaN counts as infinite.
pub fn largest(residuals: &Residuals) -> f64 {
    let sizes = residuals.iter().flat_map(|(_, both)| *both);
    sizes.map(|size| if size.is_nan() { f64::INFINITY } else { size }).fold(0.0, f64::max)
}

/// The data at one degree.
pub struct Rung {
    pub degree: usize,
    pub data: SpaceData,
    pub residuals: Residuals,
}

/// The data, with a second march to hold them against. Exact data need none.
pub struct Solution {
    /// The holes that were solved for, which a control has adjusted.
    pub space: Space,
    pub rung: Rung,
    pub second: Option<SpaceData>,
    /// The residuals before the march, if there was one.
    pub unsolved: Option<Residuals>,
}

impl Solution {
    /// The data of `space` on one `rung`.
    pub fn new(space: Space, rung: Rung, second: Option<SpaceData>) -> Solution {
        let unsolved = (!space.is_exact()).then(|| residuals(&space.unsolved()));
        Solution { space, rung, second, unsolved }
    }

    /// The holes as they stand, without a march.
    pub fn superposed(space: &Space) -> Solution {
        Solution { space: space.clone(), rung: Rung::new(0, space.unsolved()), second: None, unsolved: None }
    }

    /// Whether these data need a march and have had none.
    pub fn is_unsolved(&self) -> bool {
        self.unsolved.is_none() && !self.space.is_exact()
    }

    /// The largest residual as a part of the unsolved data's, if there was a march.
    pub fn left(&self) -> Option<f64> {
        Some(largest(&self.rung.residuals) / largest(self.unsolved.as_ref()?))
    }

    /// What the residuals alone say of the data.
    pub fn accuracy(&self) -> Accuracy {
        match self.left().filter(|_| largest(&self.rung.residuals) > GOAL) {
            _ if self.is_unsolved() => Accuracy::Unsolved,
            None | Some(..=MOSTLY_SOLVED) => Accuracy::Good,
            Some(..=HALF_SOLVED) => Accuracy::Doubtful,
            Some(_) => Accuracy::Bad,
        }
    }

    /// The largest relative error of `values` at `points`, with its place. That of h_ij is relative to its largest
    /// component at the same point, and so is that of K_ij, unless that is less than the holes' pull.
    ///
    /// The errors fall exponentially, so the whole difference from the second march is a generous estimate.
    pub fn error(&self, points: &[[f64; 3]], values: &[[f64; 12]]) -> (f64, [f64; 3]) {
        let others = self.second.as_ref().map(|second| second.at(points));
        let error = |index: usize| {
            let (own, other) = (&values[index], others.as_ref().map(|others| &others[index]));
            let Some(other) = other.or(self.space.is_exact().then_some(own)) else { return f64::INFINITY };
            let largest = |parts: &[f64]| parts.iter().fold(0.0, |size, value| value.abs().max(size));
            let sizes = [largest(&own[..6]), largest(&own[6..]).max(self.pull(points[index]))];
            (0..12).map(|part| fraction(own[part] - other[part], sizes[part / 6])).fold(0.0, f64::max)
        };
        (0..points.len()).map(|index| (error(index), points[index])).fold((0.0, [0.0; 3]), worse)
    }

    /// A size of K_ij that matters at `point`: half of M / r², which the slope of h_ij exceeds. In the static slicing
    /// K_ij itself falls faster, and vanishes for holes at rest.
    fn pull(&self, point: [f64; 3]) -> f64 {
        let holes = self.space.holes();
        let distance = |hole: &Hole| (0..3).map(|axis| (point[axis] - hole.position[axis]).powi(2)).sum::<f64>().sqrt();
        holes.iter().map(|hole| 0.5 * hole.mass / (distance(hole) + 2.0 * hole.mass).powi(2)).sum()
    }
}

pub fn worse(a: (f64, [f64; 3]), b: (f64, [f64; 3])) -> (f64, [f64; 3]) {
    if b.0 > a.0 { b } else { a }
}

impl Rung {
    pub fn new(degree: usize, data: SpaceData) -> Rung {
        Rung { degree, residuals: residuals(&data), data }
    }
}
