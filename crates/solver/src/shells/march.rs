//! The whole march. While one batch of leaves is solved, the other threads evaluate the free data of the next.

use std::sync::Arc;

use rayon::prelude::*;

use super::background::{Background, SLOTS};
use super::correction::{Corrections, STRIDE};
use super::harmonics::{Modes, SPARE, Truncation};
use super::history::{History, IMPLICIT, Tools};
use super::implicit::Preconditioner;
use super::schedule::Schedule;
use super::sphere::Sphere;
use super::spheroids::Spheroids;
use super::survey::Survey;
use crate::error::{Cause, Stop};
use crate::number::Isa;

/// The leaves that share their harmonics and their preconditioner.
const BATCH: usize = 8;
const _: () = assert!(BATCH.is_multiple_of(STRIDE));

/// Some leaves, ready to be solved.
struct Batch {
    sphere: Arc<Sphere>,
    backgrounds: Vec<Background>,
    preconditioner: Preconditioner,
}

struct March<'a> {
    isa: Isa,
    spheroids: &'a Spheroids,
    schedule: &'a Schedule<'a>,
}

/// About how many bytes a march up to `degree` needs.
pub(super) fn memory(isa: Isa, spheroids: &Spheroids, degree: usize) -> Result<u64, Stop> {
    let schedule = Schedule::new(spheroids, Survey::new(isa, spheroids)?, degree);
    let modes = |Truncation { degree, order }| 8 * (order + 1) * (degree + 1 + SPARE);
    let kept: usize = schedule.leaves().into_iter().step_by(STRIDE).map(|s| modes(schedule.truncation_at(s))).sum();
    // Two batches of free data, and two each of Legendre tables and preconditioners.
    let (rings, meridians) = Sphere::nodes(schedule.truncation);
    let working = 2 * BATCH * SLOTS * rings * meridians + 4 * (schedule.truncation.order + 1) * rings * rings;
    Ok(8 * (kept + working) as u64)
}

/// Solves for the corrections with harmonics up to `degree`. `progress` is told the part that is done, and says whether to go on.
pub(super) fn march(
    isa: Isa,
    spheroids: &Spheroids,
    degree: usize,
    progress: &(dyn Fn(f64) -> bool + Sync),
) -> Result<Corrections, Stop> {
    let survey = Survey::new(isa, spheroids)?;
    let schedule = Schedule::new(spheroids, survey, degree);
    let (leaves, march) = (schedule.leaves(), March { isa, spheroids, schedule: &schedule });
    let mut batches = leaves[1..].chunks_exact(BATCH);
    let count = batches.len();

    let mut next = batches.next().map(|first| march.prepare(first, None, Vec::new())).transpose()?;
    let mut history = History::new(&next.as_ref().expect("a march has many leaves").sphere);
    let (mut kept, mut spare) = (vec![schedule.truncation.zeros(4)], Vec::new());
    while let Some(batch) = next {
        let prepare = || batches.next().map(|leaves| march.prepare(leaves, Some(&batch.sphere), spare)).transpose();
        let (solved, prepared) = rayon::join(|| march.solve(&batch, &mut history), prepare);
        kept.extend(solved?);
        (next, spare) = (prepared?, batch.backgrounds);
        if !progress(1.0 - batches.len() as f64 / count as f64) {
            return Err(Stop { place: spheroids.centre, cause: Cause::Cancelled });
        }
    }
    Ok(Corrections::new(&leaves, kept, spheroids.is_mirrored()))
}

impl March<'_> {
    /// Evaluates `leaves`, in the room of `spare` ones.
    fn prepare(&self, leaves: &[f64], last: Option<&Arc<Sphere>>, spare: Vec<Background>) -> Result<Batch, Stop> {
        let truncation = self.schedule.truncation_at(leaves[0]);
        let sphere = last.filter(|last| last.truncation == truncation).cloned();
        let sphere = sphere.unwrap_or_else(|| Arc::new(Sphere::new(truncation)));
        let mut rooms: Vec<Vec<f64>> = spare.into_iter().map(|background| background.nodes).collect();
        rooms.resize(leaves.len(), Vec::new());
        let evaluate = |(&s, room)| Background::new(self.isa, self.spheroids, &sphere, s, room);
        let backgrounds: Vec<Background> = leaves.par_iter().zip(rooms).map(evaluate).collect();
        backgrounds.iter().try_for_each(|background| background.check(self.spheroids, &sphere))?;
        let middle = &backgrounds[BATCH / 2];
        let preconditioner = Preconditioner::new(&sphere, middle, IMPLICIT / self.schedule.density(middle.s));
        Ok(Batch { sphere, backgrounds, preconditioner })
    }

    /// Solves a batch, and returns the leaves of it that are kept.
    fn solve(&self, batch: &Batch, history: &mut History) -> Result<Vec<Modes>, Stop> {
        let Batch { sphere, backgrounds, preconditioner } = batch;
        let (tools, mut kept) =
            (Tools { isa: self.isa, spheroids: self.spheroids, sphere, preconditioner }, Vec::new());
        history.refit(sphere);
        for leaves in backgrounds.chunks(STRIDE) {
            leaves.iter().try_for_each(|leaf| history.step(&tools, leaf, self.schedule.density(leaf.s).recip()))?;
            kept.push(self.schedule.tapered(leaves[STRIDE - 1].s, &history.lapses[0], &history.waves));
        }
        Ok(kept)
    }
}
