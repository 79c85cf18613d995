//! Marching at a degree that is given or found, while a control adjusts the holes.

use leafwise_solver::{Control, ControlError, Slicing, Space, SpaceData, Stop};
use leafwise_util::{Progress, interrupt, machine};

use super::degrees::{self, APART, FIRST};
use super::solution::{Rung, Solution, largest};
use crate::relativity::SpaceSetup;

/// The search goes no further than a march of this many bytes, which takes a minute or two on two cores.
const BUDGET: u64 = 512 << 20;

struct Marches<'a> {
    setup: &'a SpaceSetup,
    control: Option<Control>,
    progress: &'a Progress,
}

/// The last march, and one to hold it against.
type Pair = (Rung, Option<SpaceData>);

/// Solves at `degree`, or at one that reaches the goal if any within the budget does.
pub fn solve(setup: &SpaceSetup, degree: Option<usize>, progress: &Progress) -> Result<Solution, ControlError> {
    let label = if setup.orbit.is_some() { "finding the orbit" } else { "adjusting the holes" };
    let mut marches = Marches { setup, control: watched(progress, label, |go_on| setup.control(go_on))?, progress };
    let (mut rung, second) = match degree {
        _ if setup.space.is_exact() => (Rung::new(0, marches.space().unsolved()), None),
        Some(degree) => marches.at(degree)?,
        None => marches.search()?,
    };
    if let Some(control) = &mut marches.control {
        let (before, Rung { degree, data, residuals }) = (control.space().holes().to_vec(), rung);
        let data = watched(progress, "adjusting the holes", |go_on| control.finish(data, degree, go_on))?;
        rung =
            if control.space().holes() == before { Rung { degree, data, residuals } } else { Rung::new(degree, data) };
    }
    Ok(Solution::new(marches.space().clone(), rung, second))
}

/// Does some `work` under a bar, and tells it when to stop.
pub fn watched<T>(progress: &Progress, label: &str, work: impl FnOnce(&(dyn Fn(f64) -> bool + Sync)) -> T) -> T {
    let task = progress.follow(label);
    work(&|part| {
        task.set(part);
        !interrupt::requested()
    })
}

impl Marches<'_> {
    fn space(&self) -> &Space {
        self.control.as_ref().map_or(&self.setup.space, Control::space)
    }

    /// Whether the lower degrees prepare the last march, so that it need not be repeated. Kerr and Schild's slicing keeps
    /// the degrees and the parameters that it has always had.
    fn rehearses(&self) -> bool {
        self.setup.slicing == Slicing::Static || self.setup.orbit.is_some()
    }

    fn data(&self, degree: usize) -> Result<SpaceData, Stop> {
        watched(self.progress, &format!("degree {degree}"), |go_on| self.space().solve(degree, self.setup.simd, go_on))
    }

    fn rung(&self, degree: usize) -> Result<Rung, Stop> {
        let rung = Rung::new(degree, self.data(degree)?);
        self.progress.say(&format!("degree {degree}: the largest residual is {:.1e}", largest(&rung.residuals)));
        Ok(rung)
    }

    /// Marches at `degree`, with the holes that the march `before` it calls for. A march that stops changes nothing.
    fn rung_after(&mut self, before: &SpaceData, degree: usize) -> Result<Rung, ControlError> {
        let (rehearses, unchanged) = (self.rehearses(), self.control.clone());
        let adjusted = self.control.iter_mut().filter(|_| rehearses).try_for_each(|control| control.adjust(before));
        adjusted.and_then(|()| Ok(self.rung(degree)?)).inspect_err(|_| self.control = unchanged)
    }

    fn at(&mut self, degree: usize) -> Result<Pair, ControlError> {
        let coarser = Some((2 * degree / 3).min(degree.saturating_sub(APART)));
        if let Some(coarse) = coarser.filter(|less| Space::DEGREES.contains(less)).and_then(|less| self.data(less).ok())
        {
            return Ok((self.rung_after(&coarse, degree)?, Some(coarse)));
        }
        // Where a coarser march cannot be had, a finer one serves.
        let (rung, most) = (self.rung(degree)?, *Space::DEGREES.end());
        Ok((rung, (degree < most).then(|| self.data((degree + 2 * APART).min(most)).ok()).flatten()))
    }

    fn search(&mut self) -> Result<Pair, ControlError> {
        let mut coarse = self.rung(FIRST[0])?;
        let mut fine = self.rung_after(&coarse.data, FIRST[1])?;
        let mut tried = [&coarse, &fine].map(|rung| (rung.degree, largest(&rung.residuals))).to_vec();
        while let Some(degree) = self.next_degree(&tried) {
            // A march that breaks down leaves the last good one.
            match self.rung_after(&fine.data, degree) {
                Ok(finer) => (coarse, fine) = (fine, finer),
                Err(stop) => {
                    self.progress.say(&format!("degree {degree}: {stop}"));
                    break;
                }
            }
            tried.push((degree, largest(&fine.residuals)));
        }
        Ok((fine, Some(coarse.data)))
    }

    /// The next that is wanted, or the highest below it that can be afforded.
    fn next_degree(&self, tried: &[degrees::Tried]) -> Option<usize> {
        let last: [degrees::Tried; 2] = *tried.last_chunk()?;
        let wanted = if self.rehearses() { degrees::next_rehearsed(tried) } else { degrees::next(last) }?;
        let is_affordable =
            |degree: &usize| self.space().memory(*degree).is_ok_and(|bytes| bytes <= BUDGET.min(machine::memory() / 2));
        (last[1].0 + 8..=wanted).rev().step_by(8).find(is_affordable)
    }
}
