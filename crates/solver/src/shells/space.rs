//! What to solve on all of space, checked before any march starts.

use super::data::{Free, SpaceData};
use super::march::{march, memory};
use super::spheroids::Spheroids;
use crate::error::{Input, InputError, Stop};
use crate::geometry::hole::{Hole, Metric, Slicing};
use crate::geometry::shifted::Shifted;
use crate::geometry::vectors::{length, moved};
use crate::number::{Isa, Simd};

/// The masses whose curvature and its square fit in double precision with room to spare.
const MASSES: std::ops::RangeInclusive<f64> = 1e-30..=1e30;
/// The farthest that a hole may be from the origin, in its own masses. Round-off in the points blurs it there.
const FARTHEST: f64 = 1e6;

/// Holes in all of space, known to be physical.
///
/// ```
/// use leafwise_solver::{Hole, Metric, Region, Simd, Space};
///
/// let holes = [5.0, -5.0].map(|y| Hole::new(0.5, [0.0, y, 0.0]));
/// let data = Space::new(Metric::KerrSchild, &holes)?.solve(32, Simd::Auto, &|_| true)?;
/// let [hamiltonian, _] = data.residuals(Region::Horizons).expect("there are horizons");
/// assert!(hamiltonian.linf < 1e-3 && (data.charges().energy - 0.98).abs() < 1e-3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Space {
    holes: Vec<Hole>,
    slicing: Slicing,
    free: Free,
}

impl Space {
    /// The least and the greatest degree of a march.
    pub const DEGREES: std::ops::RangeInclusive<usize> = 8..=320;

    /// One or two Kerr–Schild holes, or any number of Brill–Lindquist ones. Two Kerr–Schild holes have one superposition
    /// here, whichever of those metrics is named.
    ///
    /// # Errors
    /// If a hole is unphysical, there are too many, or two are too close.
    pub fn new(metric: Metric, holes: &[Hole]) -> Result<Space, InputError> {
        Space::sliced(metric, holes, Slicing::KerrSchild)
    }

    /// The same in this `slicing`, which makes no difference to Brill–Lindquist holes.
    ///
    /// # Errors
    /// As for [`Space::new`].
    pub fn sliced(metric: Metric, holes: &[Hole], slicing: Slicing) -> Result<Space, InputError> {
        let blame =
            |index, property, reason| InputError { input: Input::Hole { boundary: false, index, property }, reason };
        for (index, hole) in holes.iter().enumerate() {
            if let Some((property, reason)) = hole.fault(metric).or_else(|| misfit(hole, &holes[..index])) {
                return Err(blame(index, property, reason));
            }
        }
        let free = match (metric, holes) {
            (_, []) => {
                return Err(InputError { input: Input::Holes, reason: "at least one hole is needed".to_owned() });
            }
            (Metric::BrillLindquist, _) => Free::BrillLindquist(holes.to_vec()),
            (_, [one]) => Free::One(Box::new(Shifted::alone(one, slicing))),
            (_, &[first, second]) => {
                let too_close = || blame(1, "position", "the holes are too close to be superposed".to_owned());
                Free::Two(Box::new(Spheroids::new(&[first, second], slicing).ok_or_else(too_close)?))
            }
            _ => {
                let reason =
                    "all of space takes at most two Kerr–Schild holes, since its leaves have one at each focus";
                return Err(blame(2, "mass", reason.to_owned()));
            }
        };
        Ok(Space { holes: holes.to_vec(), slicing, free })
    }

    /// Other holes of the same kind.
    pub(super) fn with(&self, holes: &[Hole]) -> Result<Space, InputError> {
        let is_conformal = matches!(self.free, Free::BrillLindquist(_));
        Space::sliced(if is_conformal { Metric::BrillLindquist } else { Metric::KerrSchild }, holes, self.slicing)
    }

    /// The holes, if they are two of Kerr and Schild's.
    pub(super) fn pair(&self) -> Option<[Hole; 2]> {
        self.holes.first_chunk().copied().filter(|_| !self.is_exact())
    }

    /// The holes.
    pub fn holes(&self) -> &[Hole] {
        &self.holes
    }

    /// Whether the data are exact, and need no march.
    pub fn is_exact(&self) -> bool {
        !matches!(self.free, Free::Two(_))
    }

    /// The data before any march. They are the solution if [`Space::is_exact`].
    pub fn unsolved(&self) -> SpaceData {
        SpaceData { free: self.free.clone(), corrections: None, isa: Isa::Portable }
    }

    /// About how many bytes [`Space::solve`] needs. The time that it takes grows a little faster than that.
    ///
    /// # Errors
    /// If a first look at the free data shows that they allow no march.
    pub fn memory(&self, degree: usize) -> Result<u64, Stop> {
        let Free::Two(spheroids) = &self.free else { return Ok(0) };
        memory(Isa::choose(Simd::Auto), spheroids, allowed(degree))
    }

    /// Solves with spherical harmonics up to `degree`, which is held to [`Space::DEGREES`].
    ///
    /// `progress` is told the part that is done, and says whether to go on.
    ///
    /// # Errors
    /// If the march cannot go on, or is told not to.
    pub fn solve(&self, degree: usize, simd: Simd, progress: &(dyn Fn(f64) -> bool + Sync)) -> Result<SpaceData, Stop> {
        let Free::Two(spheroids) = &self.free else { return Ok(self.unsolved()) };
        let (isa, degree) = (Isa::choose(simd), allowed(degree));
        Ok(SpaceData { free: self.free.clone(), corrections: Some(march(isa, spheroids, degree, progress)?), isa })
    }
}

fn allowed(degree: usize) -> usize {
    degree.clamp(*Space::DEGREES.start(), *Space::DEGREES.end())
}

/// The first property of a physical hole that all of space cannot take, and why.
fn misfit(hole: &Hole, earlier: &[Hole]) -> Option<(&'static str, String)> {
    if !MASSES.contains(&hole.mass) {
        Some((
            "mass",
            format!("the mass must lie between {:e} and {:e}; use other units", MASSES.start(), MASSES.end()),
        ))
    } else if length(hole.position) > FARTHEST * hole.mass {
        Some((
            "position",
            format!("the hole is over {FARTHEST:e} times its mass from the origin, where round-off blurs it"),
        ))
    } else {
        let coincides = |other: &Hole| length(moved(hole.position, -1.0, other.position)) < 1e-6 * hole.mass;
        earlier.iter().any(coincides).then(|| ("position", "two holes are at the same place".to_owned()))
    }
}
