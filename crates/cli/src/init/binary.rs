//! The suite of `init --binary`.

use leafwise_solver::Hole;
use leafwise_util::format::{exact, list, short};
use leafwise_util::{Error, Result};

use super::guess::Guess;
use crate::args::Binary;

pub const PATH: &str = "suites/orbit.toml";
pub const CAVEAT: &str = "The velocities are a first guess, from which `solve` finds those of the orbit.";

/// Closer holes have no stable orbit, and farther ones beyond the march's degrees.
const SEPARATIONS: std::ops::RangeInclusive<f64> = 4.0..=500.0;
const MASS_RATIOS: std::ops::RangeInclusive<f64> = 1.0..=100.0;

pub fn suite(args: &Binary) -> Result<String> {
    let orbit = orbit(args)?;
    let [first, second] = orbit.spins.map(|spin| list(spin.map(short)));
    Ok(format!(
        "# Mass ratio {}, separation {}, and spins S / m² of ({first}) and ({second}). The total mass is 1.\n\
         # {CAVEAT}\n\n\
         [problem]\n\
         metric = \"kerr-schild\"\n\
         slicing = \"static\"\n\
         control = true      # the horizons get these masses and spins, and the total momentum is zero\n\
         orbit = \"inspiral\"  # circular, with the approach that radiation causes\n\n\
         {}[domain]\nwhole = true\n",
        short(orbit.mass_ratio),
        short(orbit.separation),
        orbit.holes().map(table).concat(),
    ))
}

/// What is doubtful about a binary that is allowed, a line each.
pub fn cautions(args: &Binary) -> String {
    let is_fast = [args.spin1, args.spin2].iter().any(|[x, y, z]| x.hypot(*y).hypot(*z) > 0.8);
    let is_hard = is_fast || args.mass_ratio > 4.0 || args.separation > 50.0;
    // Spins against the orbit move the last stable one outward.
    let against = ((args.mass_ratio * args.spin1[2] + args.spin2[2]) / (args.mass_ratio + 1.0)).min(0.0);
    let cautions = [
        (
            args.separation < 6.0 - 3.0 * against,
            "so close, the data hold much spurious energy, and it may be that no circular orbit is stable",
        ),
        (is_hard, "beyond a mass ratio of 4, spins of 0.8 or a separation of 50, `solve` may miss 1e-6, or stop"),
    ];
    cautions.iter().filter(|(holds, _)| *holds).map(|(_, caution)| format!("caution: {caution}\n")).collect()
}

fn orbit(args: &Binary) -> Result<Guess> {
    let ranges = [("--mass-ratio", args.mass_ratio, MASS_RATIOS), ("--separation", args.separation, SEPARATIONS)];
    for (flag, value, range) in ranges {
        if !range.contains(&value) {
            return Err(Error::usage(format!("{flag}: {value} is not between {} and {}", range.start(), range.end())));
        }
    }
    for (flag, [x, y, z]) in [("--spin1", args.spin1), ("--spin2", args.spin2)] {
        let size = x.hypot(y).hypot(z);
        if size >= 1.0 {
            return Err(Error::usage(format!("{flag}: the size of S / m² must be below 1, not {}", short(size))));
        }
    }
    Ok(Guess { mass_ratio: args.mass_ratio, spins: [args.spin1, args.spin2], separation: args.separation })
}

fn table(hole: Hole) -> String {
    // Ten digits are more than the control can tell apart.
    let number = |value: f64| exact(format!("{value:.9e}").parse().unwrap_or(value));
    let [position, velocity, spin] = [hole.position, hole.velocity, hole.spin].map(|vector| list(vector.map(number)));
    format!(
        "[[problem.hole]]\nmass = {}\nposition = [{position}]\nvelocity = [{velocity}]\nspin = [{spin}]  # S / mass\n\n",
        number(hole.mass)
    )
}
