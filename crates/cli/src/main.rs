//! The `leafwise` program: it joins the harness to the relativity solver.

mod args;
mod console;
mod figures;
mod init;
mod rates;
mod relativity;
mod solve;
mod verify;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use leafwise_solver::Simd;
use leafwise_util::{Error, ErrorKind, Progress, Result, interrupt};

use self::args::{Cli, Command};

fn main() -> ExitCode {
    let cli = Cli::try_parse().unwrap_or_else(|error| {
        if error.use_stderr() {
            verify::misused(&error.to_string());
        }
        error.exit()
    });
    let (status, message) = match run(&cli) {
        Ok(passed) => return ExitCode::from(u8::from(!passed)),
        Err(_) if interrupt::requested() => (130, "interrupted".to_owned()),
        Err(error) => {
            if let Command::Verify(args) = &cli.command {
                verify::abandon(&args.out, &error.to_string());
            }
            (2, format!("error: {error}"))
        }
    };
    Progress::Lines.say(&message);
    ExitCode::from(status)
}

/// Runs the command, and says whether it passed.
fn run(cli: &Cli) -> Result<bool> {
    let simd = if cli.simd == args::Simd::Auto { Simd::Auto } else { Simd::Off };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(cli.threads.map_or(0, usize::from)).stack_size(8 << 20);
    pool.build_global()
        .map_err(|cause| Error::new(ErrorKind::System, format!("threads cannot be started: {cause}")))?;
    if !matches!(cli.command, Command::Rates(_)) {
        interrupt::install()?;
    }
    match &cli.command {
        Command::Verify(args) => verify::run(args, simd),
        Command::Task(args) => verify::task(args, simd),
        // Inside the pool no thread has to be woken between one leaf and the next.
        Command::Solve(args) => rayon::scope(|_| solve::run(args, simd)),
        Command::Rates(args) => rates::run(args),
        Command::Figures(args) => figures::run(args, simd).map(|()| true),
        Command::Init(args) => init::run(args).map(|()| true),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "leafwise", &mut script);
            console::print(&String::from_utf8_lossy(&script)).map(|()| true)
        }
    }
}
