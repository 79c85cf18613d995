//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};

/// Where reports go unless the command line says otherwise.
pub const OUT: &str = "reports/verify";

/// Convergence gates, goldens and reports for any PDE solver, with a solver for black-hole initial data.
#[derive(Debug, Parser)]
#[command(
    name = "leafwise",
    version,
    after_help = "\
Examples:
  leafwise init && leafwise verify       run the paper's five cases
  leafwise init --external               start a suite for your own solver
  leafwise rates results.csv --order 2   gate a table that you already have

Exit status: 0 passed; 1 a check did not pass or a march stopped early; 2 bad input or usage;
130 interrupted."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=1024), help_heading = "Machine")]
    pub threads: Option<u16>,
    /// Use the processor's vector instructions, or the portable path
    #[arg(long, global = true, value_enum, default_value_t = Simd::Auto, help_heading = "Machine")]
    pub simd: Simd,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    Verify(Verify),
    Solve(Solve),
    Rates(Box<crate::rates::Arguments>),
    Figures(Figures),
    Init(Init),
    /// Print completions for a shell
    #[command(
        after_help = "Example:\n  leafwise completions bash > ~/.local/share/bash-completion/completions/leafwise"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
    #[command(hide = true)]
    Task(Task),
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Simd {
    Auto,
    Off,
}

/// Run suites, gate them, compare them with their goldens, and write reports
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  leafwise verify                    every suite in suites/
  leafwise verify kerr binary        two of them, by name
  leafwise verify --quick            small ladders, in seconds
  leafwise verify heat.toml --bless  accept this run's numbers as the golden
  leafwise verify --base main        also fail if a suite or golden is weaker than on main")]
pub struct Verify {
    /// Suite files, folders of them, or names of suites under suites/
    #[arg(value_name = "SUITE.toml | DIR | NAME", default_value = "suites")]
    pub suites: Vec<PathBuf>,
    /// Where to write the reports
    #[arg(long, value_name = "DIR", default_value = OUT)]
    pub out: PathBuf,
    /// Where the goldens are
    #[arg(long, value_name = "DIR", default_value = "golden")]
    pub golden: PathBuf,
    /// If every gate passes, make this run's numbers the goldens
    #[arg(long, conflicts_with = "no_golden")]
    pub bless: bool,
    /// Do not compare with goldens
    #[arg(long)]
    pub no_golden: bool,
    /// Run each suite's small ladder, if it has one
    #[arg(long)]
    pub quick: bool,
    /// Also fail if a suite or golden is weaker than in this git revision, at its merge base with HEAD
    #[arg(long, value_name = "REVISION")]
    pub base: Option<String>,
    /// With --base, list what has become weaker, but do not fail for it
    #[arg(long, requires = "base")]
    pub allow_weaker: bool,
    /// Where finished rungs are kept [default: $LEAFWISE_CACHE or .leafwise]. Only with this flag do
    /// --bless, and runs with CI set, use those of an external solver. Without DIR, put it after the suites
    #[arg(long, value_name = "DIR")]
    pub cache: Option<Option<PathBuf>>,
    /// Neither use nor keep finished rungs
    #[arg(long)]
    pub no_cache: bool,
    /// Where the rungs run
    #[arg(long, value_enum, default_value_t = Executor::Local)]
    pub executor: Executor,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Executor {
    Local,
    Slurm,
}

/// Solve one black-hole problem, and print or export the data
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  leafwise solve suites/binary.toml --at 0,1,2 --at 2,-1,1
  leafwise solve suites/kerr.toml --out data
  leafwise solve suites/space-orbit.toml --out data --summary data/summary.json

The error of every point and exported leaf is estimated. Above 1% there is a warning, and above 10%
the exit status is 1.")]
pub struct Solve {
    /// A file with [problem] and [domain], or the name of a suite under suites/
    #[arg(value_name = "SUITE.toml")]
    pub suite: PathBuf,
    /// Cells along each side [default: the ladder's finest, or 128]; on all of space, the largest degree [default: one that reaches 1e-6]
    #[arg(long, value_name = "N")]
    pub cells: Option<usize>,
    /// Write every leaf, or the boxes of all of space, into this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// The format of --out
    #[arg(long, value_enum, default_value_t = DataFormat::Hdf5)]
    pub format: DataFormat,
    /// Print the solution at this point as CSV; the summary then goes to standard error
    #[arg(long, value_name = "X,Y,Z", value_parser = point, allow_hyphen_values = true)]
    pub at: Vec<[f64; 3]>,
    /// The same for each row of a table with the columns x, y and z
    #[arg(long, value_name = "FILE")]
    pub points: Option<PathBuf>,
    /// On all of space, write the charges, the horizons and the residuals as JSON
    #[arg(long, value_name = "FILE")]
    pub summary: Option<PathBuf>,
    /// On all of space, give the superposed holes as they stand, with no march and no control
    #[arg(long, conflicts_with = "cells")]
    pub unsolved: bool,
    /// With --at alone, show the errors of whole leaves too; other runs always do
    #[arg(long)]
    pub estimate_error: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum DataFormat {
    Hdf5,
    Npy,
    Csv,
}

fn point(text: &str) -> Result<[f64; 3], &'static str> {
    let numbers = text.split(',').map(|part| part.trim().parse().ok().filter(|number: &f64| number.is_finite()));
    numbers
        .collect::<Option<Vec<_>>>()
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or("expected three numbers, such as 0,1.5,2")
}

/// Recompute and draw the paper's figures
#[derive(Debug, Args)]
#[command(after_help = "Examples:\n  leafwise figures\n  leafwise figures 8 9 --out plots")]
pub struct Figures {
    /// The paper's numbers, 1 to 10; ours are 11 (wall conditions), 12 (all of space) and 13 (a common horizon) [default: all]
    #[arg(value_name = "NUMBER", value_parser = value_parser!(u8).range(1..=13))]
    pub numbers: Vec<u8>,
    /// Where to write them
    #[arg(long, value_name = "DIR", default_value = "reports/figures")]
    pub out: PathBuf,
    /// Use coarse grids, for a first look
    #[arg(long)]
    pub quick: bool,
}

/// Write the paper's suites with their goldens, or a suite for your own solver or your own binary
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  leafwise init paper && cd paper && leafwise verify
  leafwise init --external && leafwise verify
  leafwise init --from results/u_64.vtu
  leafwise init --binary --mass-ratio 2 --spin1 0,0,0.5 --separation 12")]
pub struct Init {
    /// The project's folder
    #[arg(default_value = ".")]
    pub dir: PathBuf,
    /// Write a commented suite for an external solver, with a small Python solver to replace
    #[arg(long)]
    pub external: bool,
    /// Write a commented suite for the solver that wrote this file
    #[arg(long, value_name = "OUTPUT_FILE", conflicts_with = "external")]
    pub from: Option<PathBuf>,
    /// Write a suite for two black holes of total mass 1 on a circular orbit about z
    #[arg(long, conflicts_with_all = ["external", "from"])]
    pub binary: bool,
    #[command(flatten)]
    pub orbit: Binary,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "With --binary")]
pub struct Binary {
    /// The heavier hole's mass over the lighter one's
    #[arg(long, value_name = "Q", default_value_t = 1.0, requires = "binary")]
    pub mass_ratio: f64,
    /// The heavier hole's spin S / m²
    #[arg(long, value_name = "X,Y,Z", default_value = "0,0,0", value_parser = point, allow_hyphen_values = true, requires = "binary")]
    pub spin1: [f64; 3],
    /// The lighter hole's
    #[arg(long, value_name = "X,Y,Z", default_value = "0,0,0", value_parser = point, allow_hyphen_values = true, requires = "binary")]
    pub spin2: [f64; 3],
    /// The distance between the holes
    #[arg(long, value_name = "D", default_value_t = 10.0, requires = "binary")]
    pub separation: f64,
}

/// One rung of a Slurm job array
#[derive(Debug, Args)]
pub struct Task {
    /// The task's folder, which says what to solve and takes the results
    pub folder: PathBuf,
}
