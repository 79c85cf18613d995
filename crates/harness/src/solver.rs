//! All that the harness knows of a solver.

use std::path::PathBuf;

use crate::judge::{Band, Expected};
use crate::model::{Failure, Slicing};
use crate::store::Recorder;

/// Something that solves one problem at any resolution.
pub trait Solver: Sync {
    /// Solves with `cells` cells along a side, and gives each result to `out`.
    ///
    /// # Errors
    /// If the rung cannot be finished. What was recorded before is still analysed.
    fn solve(&self, cells: usize, out: &mut Recorder<'_>) -> Result<(), Failure>;

    /// What is known of a rung before it runs.
    fn plan(&self, cells: usize) -> Plan {
        Plan { cost: cells as f64, ..Plan::default() }
    }
}

/// What is known of a rung before it runs. Start from [`Plan::default`] and set what differs.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// Roughly in proportion to its running time. The dearest rungs start first.
    pub cost: f64,
    /// The bytes that it needs.
    pub memory: u64,
    /// What its slices are called.
    pub slicing: Slicing,
    /// The slices that it must record. If there are any, no others are compared, and each must show the order.
    pub slices: Vec<f64>,
    /// If it must record residuals, how they must fall.
    pub residuals: Option<Residuals>,
    /// When a cached rung may stand in for it.
    pub reuse: Reuse,
    /// Whether its slices are times, which each rung chooses for itself.
    pub own_slices: bool,
    /// Whether every rung is sampled at the same places, so that h is 1/cells.
    pub fixed_samples: bool,
    /// A folder in which no other rung may run at the same time.
    pub folder: Option<PathBuf>,
    /// Stands for those files behind `reuse` that are the same on every machine of a cluster.
    pub(crate) shared_inputs: u128,
}

/// How residuals must fall. The default is at the gate's order or faster, with some room.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Residuals {
    /// The order, if it is not the gate's.
    pub order: Option<f64>,
    /// How much more slowly they may fall.
    pub tolerance: Option<f64>,
}

impl Residuals {
    /// How they must fall, which they may as fast as they like, beside `fields` that must fall so.
    pub(crate) fn expected(self, fields: Expected) -> Result<Expected, String> {
        // A residual differences the solution twice, and settles later than the solution does.
        const ROOM: f64 = 0.25;
        let Some(order) = self.order.or(fields.band().map(|band| band.order)) else { return Ok(Expected::Exponential) };
        let usual = fields.band().map_or(ROOM, |band| ROOM.min(0.5 * band.order).max(band.tolerance));
        Ok(Expected::Order(Band { any_higher: true, ..Band::new(order, self.tolerance.unwrap_or(usual), true)? }))
    }
}

/// When a cached rung may be used. The running program, the solver's tables in the suite and the
/// rung must always be the same; the number stands for all else that decides the results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reuse {
    /// What decides the results is not known.
    #[default]
    Never,
    /// Nothing else can decide them.
    Always(u128),
    /// The solver may read things that nobody declared, so a fresh run computes the rung again.
    UnlessFresh(u128),
}
