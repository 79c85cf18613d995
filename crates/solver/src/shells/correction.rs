//! The solved corrections, between the leaves and between the nodes.

use rayon::prelude::*;

use super::harmonics::{Modes, SPARE, Truncation};
use super::spheroids::Place;
use super::window::{Correction, Leaf, Recurrence, STENCIL, Target, Window, by_mode, recurrences};
use crate::number::{Isa, vectorised};

/// Every so many leaves one is kept.
pub(super) const STRIDE: usize = 2;
/// Nearer to the segment than this sinh s the start of the march shows, so the corrections are continued as its powers.
const NEAREST: f64 = 1e-4;
/// The most points that one thread takes at a time.
const TASK: usize = 512;

/// The corrections on the kept leaves.
#[derive(Debug)]
pub(super) struct Corrections {
    leaves: Vec<Leaf>,
    is_mirrored: bool,
    /// For each m, and each ℓ from there.
    recurrences: Vec<Vec<Recurrence>>,
}

impl Corrections {
    /// Keeps `kept`, which lie at every [`STRIDE`]-th of the leaves `all`.
    pub fn new(all: &[f64], kept: Vec<Modes>, is_mirrored: bool) -> Corrections {
        let size = |modes: &Modes| Truncation { degree: modes.dim().3 - 1 - SPARE, order: modes.dim().0 - 1 };
        let sizes: Vec<Truncation> = kept.iter().map(size).collect();
        let leaf = |(index, modes): (usize, Modes)| Leaf {
            abscissa: all[index * STRIDE].sinh().ln(),
            truncation: sizes[index],
            orders: by_mode(&sizes[index.saturating_sub(STENCIL - 1)].fit(&modes), is_mirrored),
        };
        let Truncation { degree, order } = sizes[0];
        let recurrences = (0..=order).map(|m| recurrences(m, degree)).collect();
        Corrections { leaves: kept.into_iter().enumerate().map(leaf).collect(), is_mirrored, recurrences }
    }

    /// The largest degree of any leaf.
    pub fn degree(&self) -> usize {
        self.leaves[0].truncation.degree
    }

    /// The corrections at each of `places`. That at one place does not depend on the others, to the last bit.
    pub fn at(&self, isa: Isa, places: &[Place]) -> Vec<Correction<f64>> {
        let farthest = self.leaves[self.leaves.len() - 1].abscissa.exp();
        let locate = |(index, place): (usize, &Place)| {
            let abscissa = place.sinh.clamp(NEAREST, farthest).ln();
            let first = self.leaves.partition_point(|leaf| leaf.abscissa <= abscissa).saturating_sub(STENCIL / 2);
            (first.min(self.leaves.len() - STENCIL), index, abscissa)
        };
        let mut located: Vec<(usize, usize, f64)> = places.par_iter().enumerate().map(locate).collect();
        located.par_sort_unstable_by_key(|&(first, ..)| first);

        let tasks: Vec<_> = located.chunk_by(|a, b| a.0 == b.0).flat_map(|alike| alike.chunks(TASK)).collect();
        let evaluate = |task: &[(usize, usize, f64)]| {
            let target = |&(_, index, abscissa): &(usize, usize, f64)| {
                let Place { theta, phi, .. } = places[index];
                Target { abscissa, theta, phi }
            };
            let window = Window::new(&self.leaves[task[0].0..], self.is_mirrored, &self.recurrences);
            let targets: Vec<_> = task.iter().map(target).collect();
            vectorised!(isa, |zero| window.sum(zero, &targets))
        };
        let found: Vec<Correction<f64>> = tasks.into_par_iter().flat_map_iter(evaluate).collect();
        let mut corrections = vec![Correction::default(); places.len()];
        for ((_, index, _), correction) in located.into_iter().zip(found) {
            corrections[index] = continued(correction, places[index].sinh, farthest);
        }
        corrections
    }
}

/// Carries a correction on to `sinh` from the nearest leaf that is good, by the leading power of the distance.
fn continued(near: Correction<f64>, sinh: f64, farthest: f64) -> Correction<f64> {
    let (inward, outward) = ((sinh / NEAREST).min(1.0), (farthest / sinh).min(1.0));
    let [along, round] = near.covector;
    Correction {
        lapse: near.lapse * inward * inward * outward,
        covector: [along * inward * outward, round * inward * inward * outward],
        divergence: near.divergence * inward * outward,
        trace: near.trace * inward * outward * outward,
        mean: near.mean * inward * outward * outward,
    }
}
