//! Marching at a degree that is given or found, and how good the result is.

use leafwise_solver::{Control, ControlError, Region, Simd, Space, SpaceData, Stop};
use leafwise_util::{Progress, interrupt, machine};

use crate::relativity::SpaceSetup;
use crate::solve::accuracy::{Accuracy, fraction};

/// The residual that a degree is chosen for.
pub const GOAL: f64 = 1e-6;
/// A degree aims this far below it, so that the next march is the last.
const AIM: f64 = 0.4 * GOAL;
/// The first two degrees tried, and the most that one may be of the one before.
const FIRST: [usize; 2] = [32, 56];
const GROWTH: f64 = 2.6;
/// The corrections are a few per cent, so values can be close while the constraints are far from solved. Residuals
/// above the first part of the unsolved data's earn a warning, and above the second they fail.
const MOSTLY_SOLVED: f64 = 0.1;
const HALF_SOLVED: f64 = 0.5;
/// Marches that are fewer degrees apart share too much of their error for their difference to show it.
const APART: usize = 16;
/// The search goes no further than a march of this many bytes, which takes a minute or two on two cores.
const BUDGET: u64 = 512 << 20;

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
    second: Option<SpaceData>,
    /// The residuals before the march, if there was one.
    pub unsolved: Option<Residuals>,
}

struct Marches<'a> {
    space: &'a Space,
    simd: Simd,
    progress: &'a Progress,
}

impl Solution {
    /// Solves at `degree`, or at one that reaches the [`GOAL`] if any within the budget does.
    pub fn new(setup: &SpaceSetup, degree: Option<usize>, progress: &Progress) -> Result<Solution, ControlError> {
        let SpaceSetup { space, simd, .. } = setup;
        if !setup.control {
            return Ok(Marches { space, simd: *simd, progress }.solve(degree)?);
        }
        let mut control = watched(progress, "adjusting the holes", |go_on| Control::new(space, *simd, go_on))?;
        let near = Marches { space: control.space(), simd: *simd, progress }.solve(degree)?;
        let Rung { degree, data, .. } = near.rung;
        let data = watched(progress, "adjusting the holes", |go_on| control.finish(data, degree, go_on))?;
        Ok(Solution { space: control.space().clone(), rung: Rung::new(degree, data), ..near })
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
    /// component at the same point, and so is that of K_ij.
    ///
    /// The errors fall exponentially, so the whole difference from the second march is a generous estimate.
    pub fn error(&self, points: &[[f64; 3]], values: &[[f64; 12]]) -> (f64, [f64; 3]) {
        let others = self.second.as_ref().map(|second| second.at(points));
        let error = |index: usize| {
            let (own, other) = (&values[index], others.as_ref().map(|others| &others[index]));
            let Some(other) = other.or(self.space.is_exact().then_some(own)) else { return f64::INFINITY };
            let size = |part: usize| own[part / 6 * 6..][..6].iter().fold(0.0, |size, value| value.abs().max(size));
            (0..12).map(|part| fraction(own[part] - other[part], size(part))).fold(0.0, f64::max)
        };
        (0..points.len()).map(|index| (error(index), points[index])).fold((0.0, [0.0; 3]), worse)
    }
}

pub fn worse(a: (f64, [f64; 3]), b: (f64, [f64; 3])) -> (f64, [f64; 3]) {
    if b.0 > a.0 { b } else { a }
}

/// Does some `work` under a bar, and tells it when to stop.
fn watched<T>(progress: &Progress, label: &str, work: impl FnOnce(&(dyn Fn(f64) -> bool + Sync)) -> T) -> T {
    let task = progress.start(label);
    work(&|part| {
        task.set(part);
        !interrupt::requested()
    })
}

impl Rung {
    fn new(degree: usize, data: SpaceData) -> Rung {
        Rung { degree, residuals: residuals(&data), data }
    }
}

impl Marches<'_> {
    fn solve(&self, degree: Option<usize>) -> Result<Solution, Stop> {
        if self.space.is_exact() {
            return Ok(Solution::superposed(self.space));
        }
        let Some(degree) = degree else { return self.search() };
        let (rung, most) = (self.rung(degree)?, *Space::DEGREES.end());
        // Where a coarser march cannot be had, a finer one serves.
        let coarser =
            Some((2 * degree / 3).min(degree.saturating_sub(APART))).filter(|less| Space::DEGREES.contains(less));
        let finer = Some((degree + 2 * APART).min(most)).filter(|_| degree < most);
        let second = [coarser, finer].into_iter().flatten().find_map(|other| self.data(other).ok());
        Ok(self.solution(rung, second))
    }

    fn solution(&self, rung: Rung, second: Option<SpaceData>) -> Solution {
        Solution { space: self.space.clone(), rung, second, unsolved: Some(residuals(&self.space.unsolved())) }
    }

    fn data(&self, degree: usize) -> Result<SpaceData, Stop> {
        watched(self.progress, &format!("degree {degree}"), |go_on| self.space.solve(degree, self.simd, go_on))
    }

    fn rung(&self, degree: usize) -> Result<Rung, Stop> {
        let rung = Rung::new(degree, self.data(degree)?);
        self.progress.say(&format!("degree {degree}: the largest residual is {:.1e}", largest(&rung.residuals)));
        Ok(rung)
    }

    fn search(&self) -> Result<Solution, Stop> {
        let (mut coarse, mut fine) = (self.rung(FIRST[0])?, self.rung(FIRST[1])?);
        while let Some(wanted) = next_degree([&coarse, &fine].map(|rung| (rung.degree, largest(&rung.residuals)))) {
            let is_affordable = |degree: &usize| {
                self.space.memory(*degree).is_ok_and(|bytes| bytes <= BUDGET.min(machine::memory() / 2))
            };
            let Some(degree) = (fine.degree + 8..=wanted).rev().step_by(8).find(is_affordable) else { break };
            // A march that breaks down leaves the last good one.
            match self.rung(degree) {
                Ok(finer) => (coarse, fine) = (fine, finer),
                Err(stop) => {
                    self.progress.say(&format!("degree {degree}: {stop}"));
                    break;
                }
            }
        }
        Ok(self.solution(fine, Some(coarse.data)))
    }
}

/// The degree to try after two with these residuals; `None` if the last is good enough, or a higher one will not help.
fn next_degree([(coarse, before), (fine, residual)]: [(usize, f64); 2]) -> Option<usize> {
    let decay = (before / residual).ln() / (fine - coarse) as f64;
    let wanted = (fine as f64 + (residual / AIM).ln() / decay).min(GROWTH * fine as f64).ceil() as usize;
    let wanted = wanted.next_multiple_of(8).min(*Space::DEGREES.end());
    (residual > GOAL && decay > 0.0 && wanted > fine).then_some(wanted)
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case::reached([(32, 1e-4), (56, 9e-7)], None)]
    #[case::on_the_line([(32, 4e-4), (56, 3e-5)], Some(104))]
    #[case::slow([(32, 4e-3), (56, 3e-3)], Some(152))]
    #[case::stalled([(32, 4e-3), (56, 5e-3)], None)]
    #[case::at_the_limit([(200, 4e-3), (320, 1e-3)], None)]
    #[case::broken([(32, 4e-3), (56, f64::INFINITY)], None)]
    fn the_next_degree(#[case] tried: [(usize, f64); 2], #[case] next: Option<usize>) {
        assert_eq!(next_degree(tried), next);
    }
}
