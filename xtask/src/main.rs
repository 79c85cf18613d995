//! `cargo xtask`: the project's chores. Each is a few commands; the logic lives in what they run.

mod arm;
mod commands;
mod jobs;

use std::process::ExitCode;

use self::commands::{Done, cargo, command, python, run};

const USAGE: &str = "\
usage: cargo xtask TASK [ARGUMENT]...

  verify    run the suites; takes the arguments of `leafwise verify`
  figures   draw the paper's figures; takes the arguments of `leafwise figures`
  bench     measure the speed ratios; takes the names of the ones to run
  interop   check against other people's tools; takes a filter on the tests' names
  evolve    evolve a head-on pair with NRPy's BSSN code, and draw it; takes `--out DIR` and `--refinement FACTOR`.
            `evolve spins` compares our spinning holes with Bowen and York's instead
  orbits    draw the energy of our circular orbits and of Bowen and York's; takes `--out DIR`
  arm       build for 64-bit ARM, and run the quick suites on its vector path under qemu
  mutants   count the mutants that the tests catch; takes `solver` (the default), `formulas`, `norms`,
            `goldens`, `judge`, `space` or `orbits`, and then cargo-mutants' arguments
  ci        what a pull request must pass; `ci slow` runs its slow part";

/// The slow tests of `interop`: other people's solvers, and a build from outside the workspace.
const SLOW: [&str; 2] = ["solvers::", "outside::"];

/// What is type-checked for Windows and macOS here is run there by the workflow. `.ci/run` installs both targets.
const OTHER_SYSTEMS: &str = "--target x86_64-pc-windows-msvc --target aarch64-apple-darwin";

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let args: Vec<&str> = args.iter().map(String::as_str).collect();
    let done = match args[..] {
        ["verify", ref rest @ ..] => verify(rest),
        ["figures", ref rest @ ..] => cargo("run --release --package leafwise -- figures", rest),
        ["bench", ref rest @ ..] => bench(rest),
        ["interop", ref rest @ ..] => interop(rest),
        ["evolve", "spins", ref rest @ ..] => experiment("evolve.spins", rest),
        ["evolve", ref rest @ ..] => experiment("evolve", rest),
        ["orbits", ref rest @ ..] => experiment("orbits", rest),
        ["arm"] => arm::check(),
        ["mutants", ref rest @ ..] => mutants(rest),
        ["ci"] => ci(),
        ["ci", "slow"] => slow_ci(),
        ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            Err(2)
        }
    };
    done.map_or_else(ExitCode::from, |()| ExitCode::SUCCESS)
}

fn verify(args: &[&str]) -> Done {
    cargo("run --profile verify --package leafwise -- verify", args)?;
    // The project's own goldens include the snapshots of its text.
    if args.contains(&"--bless") && !args.iter().any(|arg| arg.starts_with("--golden")) {
        run(command("cargo", "test --workspace --test snapshots", &[]).env("INSTA_UPDATE", "always"))?;
    }
    Ok(())
}

fn bench(names: &[&str]) -> Done {
    python("tools")?;
    if names.is_empty() || names.contains(&"two-punctures") {
        python("nrpy")?;
    }
    cargo("bench --package leafwise --features measure --bench ratios --", names)
}

fn interop(filter: &[&str]) -> Done {
    python("tools")?;
    python("kuibit")?;
    python("nrpy")?;
    cargo("test --workspace --test interop -- --ignored", filter)
}

/// Runs a module of `interop` on the program, after the tests of the rules that judge it.
fn experiment(module: &str, args: &[&str]) -> Done {
    cargo("build --profile verify --package leafwise", &[])?;
    python("nrpy")?;
    test_experiments()?;
    let target = std::env::var("CARGO_TARGET_DIR").unwrap_or_else(|_| "target".into());
    with_nrpy(&format!("-m {module}"), &[&[&*format!("{target}/verify/leafwise")], args].concat())
}

fn test_experiments() -> Done {
    with_nrpy("-m unittest --quiet evolve.test_gates evolve.test_protocol evolve.test_diagnostics", &[])
}

fn with_nrpy(words: &str, args: &[&str]) -> Done {
    run(command("target/python/nrpy/bin/python", words, args).env("PYTHONPATH", "interop"))
}

fn mutants(args: &[&str]) -> Done {
    if !command("cargo", "mutants --version", &[]).output().is_ok_and(|output| output.status.success()) {
        cargo("install --locked cargo-mutants", &[])?;
    }
    match args {
        [group @ ("formulas" | "norms" | "goldens" | "judge" | "space" | "orbits"), rest @ ..] => {
            unit_mutants(group, rest)
        }
        ["solver", rest @ ..] | rest => solver_mutants(rest),
    }
}

/// Mutants that their own crate's tests decide. The group's file says which, and where the results go.
fn unit_mutants(group: &str, args: &[&str]) -> Done {
    // A mutant fails many tests, and nobody reads their backtraces.
    run(command("cargo", &format!("mutants --config .cargo/mutants/{group}.toml"), args).env("RUST_BACKTRACE", "0"))
}

fn solver_mutants(args: &[&str]) -> Done {
    // The portable path has the same formulas and builds much faster. What survives it, which includes
    // all the code for lanes, is tried again with vectors.
    cargo("mutants --package leafwise-solver --no-default-features", args)
        .or_else(|_| cargo("mutants --package leafwise-solver --iterate", args))
}

fn ci() -> Done {
    // pip mostly waits, so it runs beside the compiler.
    let environments = std::thread::spawn(|| ["tools", "kuibit", "nrpy"].into_iter().try_for_each(python));
    let checked = rust_checks();
    checked.and(environments.join().unwrap_or(Err(1)))?;
    interop(SLOW.map(|name| ["--skip", name]).as_flattened())?;
    let scripts = "interop examples crates/cli/assets/template crates/cli/benches";
    for check in ["ruff format --check", "ruff check", "mypy --config-file interop/mypy.ini"] {
        run(&mut command("target/python/tools/bin/python", &format!("-m {check} {scripts}"), &[]))?;
    }
    test_experiments()?;
    jobs::lint()
}

fn rust_checks() -> Done {
    cargo("fmt --all --check", &[])?;
    cargo("clippy --workspace --all-targets --all-features --locked -- --deny warnings", &[])?;
    cargo("clippy --package leafwise-harness --no-default-features --locked -- --deny warnings", &[])?;
    cargo("check --workspace --all-targets --locked", &[])?;
    cargo(
        &format!("clippy --workspace --all-targets --all-features --locked {OTHER_SYSTEMS} -- --deny warnings"),
        &[],
    )?;
    cargo("test --workspace", &[])?;
    verify(&["--no-cache"])
}

fn slow_ci() -> Done {
    verify(&["--no-cache", "suites/heavy", "--out", "reports/verify/heavy"])?;
    interop(&SLOW)
}
