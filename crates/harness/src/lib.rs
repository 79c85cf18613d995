//! Convergence tests for any solver: run it on a ladder of resolutions, and gate on its order.
//!
//! This test passes only if Euler's method for u′ = u is of first order.
//!
//! ```
//! use leafwise_harness::{Field, Reference, Study};
//!
//! let report = Study::new([32, 64, 128], Reference::Exact, 1.0).run(|cells, out| {
//!     let h = 1.0 / cells as f64;
//!     let t: Vec<f64> = (0..=cells).map(|i| i as f64 * h).collect();
//!     let mut u = vec![1.0];
//!     for i in 0..cells {
//!         u.push(u[i] + h * u[i]);
//!     }
//!     let exact: Vec<f64> = t.iter().map(|t| t.exp()).collect();
//!     out.record(Field::new("u", &u).axis("t", &t).exact(&exact))
//! })?;
//! report.assert_pass();
//! # Ok::<(), leafwise_harness::Error>(())
//! ```
//!
//! Without an exact solution, use [`Reference::Richardson`] and three or more rungs.
//! A [`Verification`] runs suite files, as the `leafwise` program does.
//!
//! Two features are on by default, and take most of the time to build: `formats` reads VTK, HDF5, NumPy and
//! workbooks, and `plots` draws the pictures in reports. Verdicts need neither.

mod base;
mod compare;
mod estimate;
mod external;
mod golden;
mod judge;
mod measure;
mod model;
mod outcome;
mod process;
mod rates;
mod report;
mod run;
mod solver;
mod store;
mod study;
mod suite;
mod terms;
mod verification;

pub use base::Base;
pub use external::starter as starter_suite;
pub use golden::Goldens;
pub use judge::{Method, Verdict};
pub use leafwise_util::{Document, Error, ErrorKind, Progress};
pub use model::{Failure, Field, Reference, Slicing};
pub use rates::{Rates, RatesGrid, RatesOptions};
pub use report::Report;
pub use run::Cluster;
pub use solver::{Plan, Residuals, Reuse, Solver};
pub use store::Recorder;
pub use study::Study;
pub use suite::Suite;
pub use verification::{Solvers, Verification};
