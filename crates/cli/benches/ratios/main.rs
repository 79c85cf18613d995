//! `cargo xtask bench`: the speed targets, each a ratio of two measurements of one run.

#[path = "../../../solver/tests/march/cases.rs"]
mod cases;
mod marches;
mod orbits;
mod precision;
mod space;

use std::path::{Path, PathBuf};
use std::process::Command;

use leafwise_solver::*;
use leafwise_util::machine::Machine;

use self::marches::*;

/// A figure, and the measurements behind it.
type Measured = (f64, String);

/// A name, what is measured, the target (a least value, or negated a greatest), and how.
type Ratio = (&'static str, &'static str, Option<f64>, fn() -> Measured);

const RATIOS: [Ratio; 22] = [
    ("simd", "vector path against --simd off", Some(3.0), simd),
    ("threads", "two threads against one", Some(1.7), threads),
    ("step", "a step against its coefficients alone", Some(-2.0), step),
    ("size", "time a node and step, 1024 cells against 128", Some(-1.3), size),
    ("verify", "verify against the sum of its marches", Some(-1.3), verify),
    ("py-pde", "py-pde's time to equal error against ours", None, py_pde),
    ("order", "time to 1e-6, second order against fourth", Some(30.0), order),
    ("memory", "peak KB a node at 1024 cells", Some(-1.0), memory),
    ("peak", "coefficient kernel's share of the peak rate", None, peak),
    ("csv", "reading ten million rows, against pandas", Some(-1.0), || outputs("csv")),
    ("quoted", "the same with every cell quoted", Some(-1.0), || outputs("quoted")),
    ("csv-verify", "all of verify on those rows, against pandas reading them", None, || outputs("csv-verify")),
    ("csv-memory", "its peak memory against the size of the numbers", Some(-2.0), || outputs("csv-memory")),
    ("vtu", "verify on a million triangles against meshio and scikit-fem", Some(-0.2), || outputs("vtu")),
    ("rows", "ten times the rows", Some(-12.0), || outputs("rows")),
    ("cells", "ten times the cells of a mesh", Some(-12.0), || outputs("cells")),
    ("slices", "ten times the slices", Some(-12.0), || outputs("slices")),
    ("two-punctures", "TwoPunctures' time to a residual of 1e-6 against ours", Some(3.0), space::two_punctures),
    ("space-memory", "peak GB of that solve", Some(-1.0), space::memory),
    ("points", "its data at a million points against the solve", None, space::points),
    ("binary", "the README's `solve` of a binary against its final march", Some(-2.5), orbits::command),
    ("spins", "a march with spins of 0.8 against none, at equal residual", Some(-12.0), orbits::spins),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|arg| arg != "--bench").collect();
    if let [flag, path] = &wanted[..]
        && flag == "--read"
    {
        return drop(leafwise_read::Table::read(Path::new(path), &Default::default()).expect("the table is sound"));
    }
    let names = RATIOS.map(|ratio| ratio.0);
    if let Some(unknown) = wanted.iter().find(|name| *name != "plot" && !names.contains(&name.as_str())) {
        eprintln!("error: there is no benchmark `{unknown}`; choose from {}, plot", names.join(", "));
        std::process::exit(2);
    }
    let chosen = |name: &str| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name);
    println!("{}\n\n| ratio | target | measured | from |\n|---|---|---|---|", Machine::detect(Simd::Auto.name()));
    for (_, title, target, measure) in RATIOS.into_iter().filter(|ratio| chosen(ratio.0)) {
        let (value, details) = measure();
        let met = target.is_none_or(|target| value * target.signum() >= target);
        let target =
            target.map_or(String::new(), |target| format!("{} {}", if target > 0.0 { '≥' } else { '≤' }, target.abs()));
        println!("| {title} | {target} | {value:.2}{} | {details} |", if met { "" } else { " (missed)" });
    }
    if chosen("plot") {
        precision::draw(&workspace().join("reports/bench")).expect("the plot can be written");
        println!("\nWrote reports/bench/work-precision.png");
    }
}

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The seconds for the binary down to z = 1.
fn binary(threads: usize, simd: Simd, cells: usize) -> f64 {
    let mut scheme = Scheme::default();
    scheme.simd = simd;
    on_threads(threads, || time(&paper("binary", 1.0), &scheme, cells))
}

/// `seconds` of a march of the binary down to `bottom`, as nanoseconds a node and step.
fn per_node(seconds: f64, bottom: f64, cells: usize) -> f64 {
    1e9 * seconds / ((cells + 1).pow(2) * grid(&paper("binary", bottom), &Scheme::default(), cells).steps()) as f64
}

fn coefficients(cells: usize) -> f64 {
    let mut march = cases::march(&paper("binary", 1.0), &Scheme::default(), cells);
    on_threads(1, || seconds(|| march.evaluate_coefficients_only().expect("the free data are good")))
}

fn simd() -> Measured {
    let [off, on] = side_by_side(1, || binary(1, Simd::Off, 320), || binary(1, Simd::Auto, 320));
    (off / on, format!("{off:.2} s and {on:.2} s"))
}

fn threads() -> Measured {
    let [one, two] = side_by_side(7, || binary(1, Simd::Auto, 320), || binary(2, Simd::Auto, 320));
    // Cores that share caches and memory do not double the work, even when they share no data.
    let both = || {
        let times = std::thread::scope(|scope| {
            [0, 1].map(|_| scope.spawn(|| binary(1, Simd::Auto, 320))).map(|march| march.join())
        });
        times.into_iter().map(|time| time.expect("the march ends").recip()).sum::<f64>().recip()
    };
    let [alone, beside] = side_by_side(3, || binary(1, Simd::Auto, 320), both);
    (one / two, format!("{one:.2} s and {two:.2} s; two separate marches gain {:.2}", alone / beside))
}

fn step() -> Measured {
    let [whole, alone] =
        side_by_side(5, || binary(1, Simd::Auto, 320), || coefficients(320)).map(|time| per_node(time, 1.0, 320));
    (whole / alone, format!("{whole:.0} ns and {alone:.0} ns a node"))
}

fn size() -> Measured {
    // Both sides run for about as long, so that neither can hide in a quiet moment.
    let large = || per_node(on_threads(1, || time(&paper("binary", 9.0), &Scheme::default(), 1024)), 9.0, 1024);
    let small = || per_node((0..40).map(|_| binary(1, Simd::Auto, 128)).sum::<f64>() / 40.0, 1.0, 128);
    let [large, small] = side_by_side(3, large, small);
    (large / small, format!("{large:.0} ns and {small:.0} ns"))
}

fn verify() -> Measured {
    let suites = [("schwarzschild", 64), ("kerr", 64), ("brill-lindquist", 80), ("distorted-kerr", 64), ("binary", 80)];
    let program = |threads: &str| {
        let folder = tempfile::tempdir().expect("a folder can be made");
        let mut command = Command::new(env!("CARGO_BIN_EXE_leafwise"));
        command.current_dir(workspace()).args(["verify", "--threads", threads]).args(suites.map(|(name, _)| name));
        command.arg("--out").arg(folder.path()).arg("--cache").arg(folder.path().join("cache"));
        seconds(|| assert!(command.output().expect("the program runs").status.success()))
    };
    let ladder = |(name, coarsest): (&str, usize)| {
        [1, 2, 4].map(|rung| time(&paper(name, 0.5), &Scheme::default(), rung * coarsest))
    };
    let [whole, marches] =
        side_by_side(5, || program("1"), || on_threads(1, || suites.map(ladder).as_flattened().iter().sum()));
    (
        whole / marches,
        format!("{whole:.2} s and {marches:.2} s on one thread; {:.2} s on two", program("2").min(program("2"))),
    )
}

/// What a script of this folder prints, on one thread.
fn python(script: &str, args: &[&str]) -> String {
    python_in("tools", 1, script, args)
}

/// The same in the environment of `interop/ENVIRONMENT.txt`, on so many threads.
fn python_in(environment: &str, threads: usize, script: &str, args: &[&str]) -> String {
    let output = Command::new(workspace().join(format!("target/python/{environment}/bin/python")))
        .arg(workspace().join("crates/cli/benches/ratios").join(script))
        .args(args)
        .envs(["OMP_NUM_THREADS", "NUMBA_NUM_THREADS"].map(|name| (name, threads.to_string())))
        .output()
        .expect("`cargo xtask bench` sets Python up");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

fn outputs(case: &str) -> Measured {
    let reader = std::env::current_exe().expect("the benchmark has a path");
    let text = python("outputs.py", &[case, env!("CARGO_BIN_EXE_leafwise"), &reader.to_string_lossy()]);
    let (ratio, details) = text.trim().split_once(';').expect("the script prints two cells");
    (ratio.parse().expect("a ratio"), details.to_owned())
}

fn py_pde() -> Measured {
    let text = python("brill_lindquist.py", &[]);
    let attempts: Vec<(&str, f64, f64)> = (text.lines().map(|line| line.split(';').collect::<Vec<_>>()))
        .map(|cells| (cells[0], cells[1].parse().expect("seconds"), cells[2].parse().expect("an error")))
        .collect();

    // The last attempt is the tightest, so its error is that of the grid. A set-up works if it is near that.
    let goal = attempts[attempts.len() - 1].2;
    let working = attempts.iter().filter(|attempt| attempt.2 <= 1.1 * goal);
    let (name, theirs, _) = working.min_by(|a, b| a.1.total_cmp(&b.1)).expect("the tightest attempt works");
    // Ours is tuned as theirs is: over both orders, and the length of the step.
    let tuned =
        [0, 1].into_iter().flat_map(|kind| [1.0, 2.0, 3.0, 4.0].map(|step| (KINDS[kind], step))).map(|(kind, step)| {
            let mut scheme = scheme(kind);
            scheme.step = step;
            (on_threads(1, || to_error(&paper("brill-lindquist", 1.0), &scheme, goal)), kind.0, step)
        });
    let ((ours, cells), kind, step) = tuned.min_by(|a, b| a.0.0.total_cmp(&b.0.0)).expect("there is a set-up");
    (
        theirs / ours,
        format!(
            "error {goal:.1e}: {theirs:.2} s ({name}) and {:.2} ms ({kind}, {cells} cells, step {step})",
            1e3 * ours
        ),
    )
}

fn order() -> Measured {
    let [second, fourth] = [0, 1].map(|kind| to_error(&paper("kerr", 1.0), &scheme(KINDS[kind]), 1e-6));
    (second.0 / fourth.0, format!("{:.0} s ({} cells) and {:.2} s ({} cells)", second.0, second.1, fourth.0, fourth.1))
}

/// The most memory that this process holds during `work`, where the system tells.
fn peak_bytes(work: impl FnOnce()) -> Option<f64> {
    // Linux resets a process's high-water mark when 5 is written here.
    std::fs::write("/proc/self/clear_refs", "5").ok()?;
    work();
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(1024.0 * kibibytes)
}

fn memory() -> Measured {
    let peak = |kind: usize, bottom: f64| {
        let bytes = peak_bytes(|| _ = time(&paper("binary", bottom), &scheme(KINDS[kind]), 1024))?;
        Some(1e-3 * bytes / 1025.0_f64.powi(2))
    };
    let [few, many, largest] =
        [(0, 9.9), (0, 9.0), (3, 9.9)].map(|(kind, bottom)| peak(kind, bottom).unwrap_or(f64::NAN));
    (
        largest.max(many),
        format!("order 2: {few:.2} after 6 steps, {many:.2} after 52; order 4 with deviation: {largest:.2}"),
    )
}

fn peak() -> Measured {
    const ROUNDS: u64 = 500_000_000;
    let operations = measure::operations(&paper("binary", 1.0));
    let [kernel, chains] =
        side_by_side(3, || coefficients(320), || seconds(|| assert!(measure::multiply_add(Simd::Auto, ROUNDS) > 0)));
    let (ours, most) = (
        operations as f64 / per_node(kernel, 1.0, 320),
        1e-9 * (ROUNDS * measure::multiply_add(Simd::Auto, 1)) as f64 / chains,
    );
    (ours / most, format!("{operations} operations a node: {ours:.0} of {most:.0} GFLOP/s"))
}
