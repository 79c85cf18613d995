//! Black-hole initial data from Einstein's constraints in Rácz's parabolic-hyperbolic form,
//! after G. Doulis, arXiv:1906.01479.
//!
//! A [`Problem`] names the holes and the box. A [`March`] solves it one [`Leaf`] z = const at a time, and
//! [`Probes`] read it at points. A [`Space`] has the holes in all of space, and gives [`SpaceData`] that can be evolved.
//!
//! ```
//! use leafwise_solver::{Domain, Grid, Hole, March, Metric, Problem, Scheme};
//!
//! let hole = Hole::new(0.5, [0.0; 3]).moving([0.6, 0.0, 0.0]).spinning([0.0, 0.0, 0.15]);
//! let domain = Domain { x: [-4.0, 4.0], y: [-4.0, 4.0], z: [1.0, 4.0] };
//! let problem = Problem::new(Metric::KerrSchild, &[hole], &[], domain)?;
//! let scheme = Scheme::default();
//!
//! let mut march = March::new(&problem, &scheme, Grid::new(&problem, &scheme, 64)?);
//! while let Some(leaf) = march.next_leaf()? {
//!     // One hole is an exact solution, so the departure from its own fields is the error.
//!     assert!(leaf.departure().iter().all(|error| error.abs() < 0.05));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod diagnose;
mod error;
mod geometry;
#[cfg(feature = "measure")]
#[doc(hidden)]
pub mod measure;
mod number;
mod planes;
mod shells;

pub use diagnose::binding::{Binding, Excess, NoExcess};
pub use diagnose::charges::Charges;
pub use diagnose::constraints::Residual;
pub use diagnose::horizon::{Horizon, NotFound};
pub use error::{Cause, Input, InputError, Stop};
pub use geometry::hole::{Hole, Metric, Slicing};
pub use geometry::split::{COMPONENTS, FIELDS};
pub use number::Simd;
pub use planes::{
    ConstraintWindow, Domain, Form, Grid, Leaf, March, Order, Probes, Problem, Resampler, Sample, Scheme, Walls,
};
pub use shells::{Control, ControlError, Orbit, Region, Space, SpaceData};

#[cfg(test)]
#[path = "../tests/march/cases.rs"]
mod cases;
