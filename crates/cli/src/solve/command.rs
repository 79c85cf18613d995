//! Which march a suite asks for.

use leafwise_harness::Suite;
use leafwise_solver::Simd;
use leafwise_util::{Error, Result};

use super::{places, planes, space};
use crate::args::Solve;
use crate::relativity::{Setup, SpaceSetup, TABLES};

pub fn run(args: &Solve, simd: Simd) -> Result<bool> {
    let document = Suite::open(&args.suite, TABLES)?;
    if let Some(external) = document.root().get("external") {
        return Err(external.error("`solve` runs the built-in solver; use `verify` for an external one"));
    }
    let listed = args.points.as_deref().map(places::read).transpose()?.unwrap_or_default();
    let places = [&args.at[..], &listed].concat();
    if let Some(setup) = SpaceSetup::read(&document, simd)? {
        return space::run(args, &document, &setup, &places);
    }
    if args.summary.is_some() || args.unsolved {
        let flag = if args.unsolved { "--unsolved" } else { "--summary" };
        return Err(Error::usage(format!("{flag} is for data on all of space, which have `whole = true` in [domain]")));
    }
    planes::run(args, &document, &Setup::read(&document, simd)?, &places)
}
