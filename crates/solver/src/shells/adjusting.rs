//! What the control and the search for an orbit share.

use thiserror::Error;

use super::data::SpaceData;
use crate::diagnose::horizon::{Effort, Horizon, NotFound};
use crate::error::{InputError, Stop};

/// The most steps of a control at one degree.
pub(super) const MOST_MARCHES: usize = 20;

/// Why the parameters could not be adjusted.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum ControlError {
    /// A march could not go on.
    #[error(transparent)]
    Stop(#[from] Stop),
    /// The horizon of the hole with this index was not found.
    #[error("the masses and spins cannot be controlled, since the horizon of hole {} was not found: {}", .0 + 1, .1)]
    Horizon(usize, NotFound),
    /// The parameters that it would take are unphysical.
    #[error("no parameters give these masses and spins: on the way to them, {0}")]
    Input(#[from] InputError),
    /// The iteration does not converge. Holds the last miss.
    #[error("the masses, spins and momentum still miss by {0:.1e} after {MOST_MARCHES} adjustments")]
    Unsettled(f64),
    /// At this separation the energy is nowhere stationary, or is so only within the last stable orbit.
    #[error("there is no stable circular orbit at this separation; move the holes apart")]
    NoOrbit,
}

/// Is told the part of a march that is done, and says whether to go on.
pub(super) type Progress<'a> = &'a (dyn Fn(f64) -> bool + Sync);

impl SpaceData {
    /// The horizon of a hole, which an adjustment cannot do without.
    pub(super) fn own_horizon(&self, hole: usize, effort: Effort) -> Result<Horizon, ControlError> {
        self.search_round(hole, effort).map_err(|why| ControlError::Horizon(hole, why))
    }
}
