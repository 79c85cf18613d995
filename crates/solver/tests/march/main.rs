//! Whole marches, through the public API.

mod accuracy;
mod cases;
mod stops;

use leafwise_solver::*;
